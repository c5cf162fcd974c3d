using ConsoleAppFramework;
using Dirnotes.Browsing;
using Dirnotes.CommandLine;
using Dirnotes.Core.Identification;
using Dirnotes.Core.Notes;
using Dirnotes.Platform;
using Dirnotes.Platform.Files;
using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Text;
using Dirnotes.Platform.Values;
using Dirnotes.Search;
using Dirnotes.Tui.Interop;

namespace Dirnotes.Commands.Reading;

[RegisterCommands]
internal sealed class FindCommand(Invocation run)
{
    /// <summary>search notes, tags and the names of noted files</summary>
    /// <remarks>
    /// Searches the database, and the files beneath the current directory, where it also finds the notes that other
    /// programs have written. In the home directory and above it, only the database is searched. DIRECTORY limits the
    /// search to its files, and has them read wherever it is.
    ///
    /// Every word of QUERY must begin a word of the note, of a tag or of the file's name; words in double quotes must
    /// follow each other, whole. Case and accents do not matter, and punctuation is text. An empty QUERY matches every
    /// note, as does none beside a filter.
    ///
    /// A QUERY is an expression if it has one of these terms: tag:NAME, tag:GLOB, tag:NAME=VALUE (also with != and the
    /// signs for less and greater), name:GLOB, in:FOLDER, author:NAME, after:DATE, before:DATE, attr:NAME,
    /// attr:NAME=GLOB, is:changed, is:noted, is:dir and is:conflict. Join terms, words and /regexes/ with and, which is
    /// implied, or, not or a leading -, and parentheses. A value in double quotes is literal; \" is a quote in it.
    ///
    /// The exit status is 1 when nothing is found.
    /// </remarks>
    /// <param name="where">only files that fit this expression</param>
    /// <param name="author">only notes by this user</param>
    /// <param name="detailed">add each note's date and author</param>
    /// <param name="sort">sort by path, the newest first, or by a tag's value</param>
    /// <param name="reverse">in the opposite order, such as the highest value first</param>
    /// <param name="tags">to a pipe, print the tags in a further column</param>
    /// <param name="indexed">ask only the database, and read no directory</param>
    [Command("find")]
    [Syntax("[-l] [--tags] [--since DATE] [QUERY [DIRECTORY]]", "[-l] [--tags] --where EXPRESSION [DIRECTORY]")]
    [Example("dirnotes find 'tax \"second quarter\"'", "a word and a phrase")]
    [Example("dirnotes find 'tag:invoice not tag:paid'", "what is still to pay")]
    [Example("dirnotes find 'tag:rating>=4' --sort tag:rating -r", "by a tag's value, the best first")]
    [Example(
        "dirnotes find 'attr:user.xdg.origin.url=*arxiv*' ~/Downloads",
        "files by where they were downloaded from"
    )]
    public void Run(
        [Value("w", "EXPRESSION", Generation = 1)] string? where = null,
        [Value("NAME")] string? author = null,
        [Since] string? since = null,
        [Flag("l", Name = "long", Generation = 1)] bool detailed = false,
        [Value("KEY", Choices = ["path", "date"], OpenChoice = "tag:", Generation = 1)] string? sort = null,
        [Flag("r", Generation = 2)] bool reverse = false,
        [Flag(Generation = 2)] bool tags = false,
        [Flag(Generation = 2)] bool indexed = false,
        [DateFormat] string? dateFormat = null,
        [Color] string? color = null,
        [Json] bool json = false,
        [PrintPaths] bool nul = false,
        [Config] string? config = null
    ) =>
        run.Do(() =>
        {
            (string? query, LocatedFile? directory) = QueryAndDirectory(
                hasExpression: where is not null,
                hasFilter: (author ?? since) is not null
            );
            using Notebook notebook = run.OpenNotebook(config);
            notebook.RequireDatabase();
            ExpressionContext context = run.Context(notebook, dateFormat);
            Condition?[] parts =
            [
                where is null ? null : run.Where(where, context),
                !string.IsNullOrWhiteSpace(query) ? run.Query(query, context)
                : where is null && !tags ? Condition.HasNote
                : null,
                author is null ? null : Condition.IsBy(author),
                run.Bound(since, dateFormat) is { } bound ? Condition.IsSince(bound) : null,
            ];
            Condition condition = Condition.AllOf([.. parts.OfType<Condition>()]);
            NoteSearch search = directory is null
                ? NoteSearch.Everywhere(notebook, indexed ? null : context.Here)
                : NoteSearch.Beneath(notebook, directory, walks: !indexed);
            List<ListedFile> hits = search.Find(
                condition,
                detailed || json || sort == "date" ? Details.Signature : Details.None
            );

            BytePath? here = run.Out.IsTerminal && !json && !nul ? context.Here : null;
            HitPrinter printer = new(run, new Palette(run, color), condition.Sought, detailed, tags) { Here = here };
            IEnumerable<ListedFile> nearFirst = here is null ? hits : hits.OrderBy(hit => !hit.Key.IsWithin(here));
            nearFirst
                .Sorted(sort, reverse)
                .ToList()
                .ForEach(
                    nul ? printer.PrintPath
                    : json ? printer.PrintJson
                    : printer.Print
                );
            WarnOfMissing(hits);
            if (hits.Count == 0)
            {
                run.Status = ExitStatus.Failure;
                ExplainNothing(
                    query ?? where,
                    where is not null || Expression.HasTerm(query ?? ""),
                    hasWalked: indexed || search.Walked is not null
                );
            }
        });

    private (string? Query, LocatedFile? Directory) QueryAndDirectory(bool hasExpression, bool hasFilter)
    {
        LocatedFile Place(string directory) =>
            FileSystem.IsDirectory(new BytePath(directory))
                ? Locator.Directory(new BytePath(directory))
                : throw Unquoted($"{directory}: no such directory");
        Failure Unquoted(string symptom) =>
            run.Misuse($"{symptom}; put {(hasExpression ? "an expression" : "a query")} of several words in quotes");

        return run.Operands switch
        {
            [] => hasExpression || hasFilter ? (null, null) : throw run.Misuse("missing query"),
            [string directory] when hasExpression => (null, Place(directory)),
            [string words] => (words, null),
            [string words, string directory] => (words, Place(directory)),
            _ => throw Unquoted("too many operands"),
        };
    }

    private void ExplainNothing(string? query, bool isExpression, bool hasWalked)
    {
        if (
            isExpression
            && query!.Split(' ').Any(word => !word.Contains(':') && word.AsSpan().ContainsAny('<', '>', '='))
        )
        {
            run.Warn("nothing was found; to compare a tag's value, write it as tag:rating>=4, or tag:\"my rating\">=4");
        }
        else if (!isExpression && query?.Split(' ').Any(word => word is "OR" or "NOT") == true)
        {
            run.Warn(
                $"nothing was found; if OR or NOT is an operator, run: dirnotes find --where {ShellWord.Quoted(query)}"
            );
        }
        else if (!hasWalked)
        {
            run.Warn(
                $"nothing was found in the database; to read the files too, run: dirnotes find {ShellWord.For(new BytePath(query ?? ""))} ~"
            );
        }
    }

    private void WarnOfMissing(List<ListedFile> hits)
    {
        if (hits.Count(hit => hit.Presence == Presence.Missing) is int missing and > 0)
        {
            run.Warn(
                $"{Wording.Count(missing, "file is", "files are")} missing; "
                    + $"'dirnotes repair' may find {(missing == 1 ? "it" : "them")}"
            );
        }
    }
}
