using ConsoleAppFramework;
using Dirnotes.CommandLine;
using Dirnotes.Core;
using Dirnotes.Core.Files;
using Dirnotes.Core.Interop;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Search;
using Dirnotes.Core.Text;
using Dirnotes.Core.Values;

namespace Dirnotes.Commands.Reading;

[RegisterCommands]
internal sealed class FindCommand(Invocation run)
{
    /// <summary>search notes, tags and the names of noted files</summary>
    /// <remarks>
    /// Searches the current notes in the database, everywhere or beneath DIRECTORY. Every word of QUERY must begin a
    /// word of the note or of the file's name; words in double quotes must follow each other, whole. Case and accents
    /// do not matter, and punctuation is text. An empty QUERY matches every note, as does none beside a filter.
    ///
    /// EXPRESSION has such words and phrases, /regex/, tag:NAME, name:GLOB, in:FOLDER, author:NAME, after:DATE and
    /// before:DATE. Join them with AND, which is implied, OR, NOT or a leading -, and parentheses. A value may be in
    /// double quotes.
    ///
    /// The exit status is 1 when nothing is found.
    /// </remarks>
    /// <param name="where">only files that fit this expression</param>
    /// <param name="author">only notes by this user</param>
    /// <param name="detailed">add each note's date and author</param>
    /// <param name="sort">sort by path, or the newest first</param>
    [Command("find")]
    [Syntax("[-l] [--author NAME] [--since DATE] [QUERY [DIRECTORY]]", "[-l] --where EXPRESSION [DIRECTORY]")]
    [Example("dirnotes find 'tax \"second quarter\"'", "a word and a phrase")]
    [Example("dirnotes find --where 'tag:invoice -tag:paid'", "what is still to pay")]
    [Example("dirnotes find --since 7d '' ~/work", "what was noted there this week")]
    public void Run(
        [Value("w", "EXPRESSION", Generation = 1)] string? where = null,
        [Value("NAME")] string? author = null,
        [Since] string? since = null,
        [Flag("l", Name = "long", Generation = 1)] bool detailed = false,
        [Value("KEY", Choices = ["path", "date"], Generation = 1)] string? sort = null,
        [Color] string? color = null,
        [Json] bool json = false,
        [PrintPaths] bool nul = false,
        [Config] string? config = null
    ) =>
        run.Do(() =>
        {
            (string? query, BytePath within) = QueryAndPlace(
                hasExpression: where is not null,
                hasFilter: (author ?? since) is not null
            );
            Condition?[] parts =
            [
                where is null ? new HasNote() : Parse(where),
                query is null ? null : new HasWords(new Query(query)),
                author is null ? null : new IsBy(author),
                run.Bound(since) is { } bound ? new IsSince(bound) : null,
            ];
            Condition condition = new AllOf([.. parts.OfType<Condition>()]);

            using Notebook notebook = run.OpenNotebook(config);
            List<SearchHit> hits = Search(notebook, condition, within);
            HitPrinter printer = new(run, new Palette(run, color), [.. condition.Sought], detailed);
            Action<SearchHit> print =
                nul ? printer.PrintPath
                : json ? printer.PrintJson
                : printer.Print;
            (sort == "date" ? NewestFirst(hits) : hits).ForEach(print);

            Conclude(hits, where is null ? query : null);
        });

    private static List<SearchHit> NewestFirst(List<SearchHit> hits) =>
        [.. hits.OrderByDescending(hit => hit.Signed.Date, StringComparer.Ordinal)];

    private (string? Query, BytePath Within) QueryAndPlace(bool hasExpression, bool hasFilter)
    {
        BytePath Place(string directory) =>
            FileSystem.IsDirectory(new BytePath(directory))
                ? Locator.Tree(new BytePath(directory))
                : throw Unquoted($"{directory}: no such directory");
        Failure Unquoted(string symptom) =>
            run.Misuse($"{symptom}; put {(hasExpression ? "an expression" : "a query")} of several words in quotes");

        return run.Operands switch
        {
            [] => hasExpression || hasFilter ? (null, BytePath.Root) : throw run.Misuse("missing query"),
            [string directory] when hasExpression => (null, Place(directory)),
            [string words] => (words, BytePath.Root),
            [string words, string directory] => (words, Place(directory)),
            _ => throw Unquoted("too many operands"),
        };
    }

    private Condition Parse(string expression)
    {
        try
        {
            return Expression.Parse(expression);
        }
        catch (WrongExpression wrong)
        {
            // Only the stretch around the place is shown, so that the mark stays beneath it on a narrow screen.
            const int Reach = 34;
            int start = Math.Max(0, wrong.Position - Reach);
            string before = (start > 0 ? "…" : "") + TerminalText.Escape(expression[start..wrong.Position]);
            string after = TextLayout.Clip(TerminalText.Escape(expression[wrong.Position..]), Reach);
            string mark = new(' ', TextLayout.Width(before));
            throw new Failure(
                $"{run.Name}: --where, column {wrong.Position + 1}: {wrong.Message}\n  {before}{after}\n  {mark}^",
                ExitStatus.Usage
            )
            {
                IsVerbatim = true,
            };
        }
    }

    private List<SearchHit> Search(Notebook notebook, Condition condition, BytePath within)
    {
        notebook.RequireDatabase();
        using ProgressLine progress = new(run);
        return new NoteSearch(notebook) { Progress = progress.Show }.Find(condition, within);
    }

    private void Conclude(List<SearchHit> hits, string? plainQuery)
    {
        run.Status = hits.Count > 0 ? run.Status : ExitStatus.Failure;
        if (hits.Count == 0 && plainQuery is not null && Expression.IsLikely(plainQuery))
        {
            run.Warn(
                $"that was taken as plain words; for an expression, try: dirnotes find --where {ShellWord.Quoted(plainQuery)}"
            );
        }

        if (hits.Count(hit => hit.Presence == Presence.Missing) is int missing and > 0)
        {
            run.Warn(
                $"{Wording.Count(missing, "file is", "files are")} missing; 'dirnotes repair' may find {(missing == 1 ? "it" : "them")}"
            );
        }
    }
}
