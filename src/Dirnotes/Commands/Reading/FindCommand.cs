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
    /// <summary>How many files are checked, when all that matters is whether any matches only by a tag.</summary>
    private const int EnoughToTell = 50;

    /// <summary>search notes, tags and the names of noted files</summary>
    /// <remarks>
    /// Without DIRECTORY, searches the notes in the database. With one, it also reads the files beneath it, and so
    /// finds the notes that other programs have written. Every word of QUERY must begin a word of the note or of the
    /// file's name; words in double quotes must follow each other, whole. Case and accents do not matter, and
    /// punctuation is text. An empty QUERY matches every note, as does none beside a filter. On a terminal, files that
    /// match only by a tag follow.
    ///
    /// EXPRESSION has such words and phrases, and these terms: /regex/, tag:NAME, tag:GLOB, tag:NAME=VALUE (also with
    /// != and the signs for less and greater), name:GLOB, in:FOLDER, author:NAME, after:DATE, before:DATE, attr:NAME,
    /// attr:NAME=GLOB, is:changed, is:noted, is:dir and is:conflict. Join them with AND, which is implied, OR, NOT or a
    /// leading -, and parentheses. A value may be in double quotes, in which \" is a quote.
    ///
    /// The exit status is 1 when nothing is found.
    /// </remarks>
    /// <param name="where">only files that fit this expression</param>
    /// <param name="author">only notes by this user</param>
    /// <param name="detailed">add each note's date and author</param>
    /// <param name="sort">sort by path, the newest first, or by a tag's value</param>
    /// <param name="reverse">in the opposite order, such as the highest value first</param>
    /// <param name="tags">let words match tags too, and print the tags in a further column</param>
    /// <param name="indexed">ask only the database, and do not read the files in DIRECTORY</param>
    [Command("find")]
    [Syntax("[-l] [--tags] [--since DATE] [QUERY [DIRECTORY]]", "[-l] [--tags] --where EXPRESSION [DIRECTORY]")]
    [Example("dirnotes find 'tax \"second quarter\"'", "a word and a phrase")]
    [Example("dirnotes find --where 'tag:invoice -tag:paid'", "what is still to pay")]
    [Example("dirnotes find --where 'tag:rating>=4' --sort tag:rating -r", "by a tag's value, the best first")]
    [Example(
        "dirnotes find --where 'attr:user.xdg.origin.url=*arxiv*' ~/Downloads",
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
            Condition Asked(bool withTags)
            {
                Condition?[] parts =
                [
                    run.Where(where, withTags) ?? (withTags ? null : new HasNote()),
                    query is null ? null : new HasWords(new Query(query), withTags),
                    author is null ? null : new IsBy(author),
                    run.Bound(since) is { } bound ? new IsSince(bound) : null,
                ];
                return new AllOf([.. parts.OfType<Condition>()]);
            }

            Condition condition = Asked(tags);
            Condition? byTags =
                !tags && condition.Sought.Any(words => words.Words.Any())
                    ? new OnlyByTags(Asked(withTags: true), condition)
                    : null;
            bool isForPerson = run.Out.IsTerminal && !json && !nul;

            using Notebook notebook = run.OpenNotebook(config);
            Condition either = byTags is null ? condition : new AnyOf([condition, byTags]);
            List<(SearchHit Hit, Subject Subject)> read =
                directory is null || indexed ? [] : new TreeSearch(notebook).Find(either, directory);
            List<SearchHit> Search(Condition wanted, int most) =>
                Sorted(
                    Merged(
                        read.Where(each => wanted.Matches(each.Subject)).Select(each => each.Hit),
                        InIndex(notebook, wanted, directory, most)
                    ),
                    sort,
                    reverse
                );

            List<SearchHit> hits = Search(condition, int.MaxValue);
            List<SearchHit> tagged = byTags is null ? [] : Search(byTags, isForPerson ? int.MaxValue : EnoughToTell);
            HitPrinter printer = new(run, new Palette(run, color), [.. condition.Sought], detailed, tags);
            Action<SearchHit> print =
                nul ? printer.PrintPath
                : json ? printer.PrintJson
                : printer.Print;
            hits.ForEach(print);
            if (isForPerson && tagged.Count > 0)
            {
                printer.PrintHeading("Found by a tag:", isFirst: hits.Count == 0);
                tagged.ForEach(print);
            }
            else if (tagged.Count > 0)
            {
                run.Warn($"{(hits.Count > 0 ? "more" : "some")} files match by a tag; --tags includes them");
            }

            run.Status = hits.Count > 0 ? run.Status : ExitStatus.Failure;
            WarnOfMissing(hits);
            if (hits.Count + tagged.Count == 0)
            {
                ExplainNothing(where is null ? query : null, condition, hasDirectory: directory is not null);
            }
        });

    /// <summary>The index adds the files that are missing, in the trash, or where the reading does not go.</summary>
    private static IEnumerable<SearchHit> Merged(IEnumerable<SearchHit> read, List<SearchHit> indexed)
    {
        HashSet<BytePath> paths = [.. read.Select(hit => hit.Path)];
        return read.Concat(indexed.Where(hit => hit.IsMissing || !paths.Contains(hit.Path))).OrderBy(hit => hit.Path);
    }

    private static List<SearchHit> Sorted(IEnumerable<SearchHit> hits, string? key, bool reverse)
    {
        if (TagOrder.Parse(key) is { } byValue)
        {
            return [.. byValue.Sort(hits, hit => hit.Tags, reverse)];
        }

        IEnumerable<SearchHit> sorted =
            key == "date" ? hits.OrderByDescending(hit => hit.Signed?.Date, StringComparer.Ordinal) : hits;
        return [.. reverse ? sorted.Reverse() : sorted];
    }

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

    private List<SearchHit> InIndex(Notebook notebook, Condition condition, LocatedFile? directory, int most)
    {
        notebook.RequireDatabase();
        using ProgressLine progress = new(run);
        return new NoteSearch(notebook) { Progress = progress.Show, MostCandidates = most }.Find(
            condition,
            directory?.Key ?? BytePath.Root
        );
    }

    private void ExplainNothing(string? plainQuery, Condition condition, bool hasDirectory)
    {
        if (plainQuery is not null && Expression.IsLikely(plainQuery))
        {
            run.Warn(
                "that was taken as plain words; "
                    + $"for an expression, try: dirnotes find --where {ShellWord.Quoted(plainQuery)}"
            );
        }
        else if (plainQuery is null && condition.Sought.Any(words => words.LooksLikeComparison))
        {
            run.Warn("nothing was found; to compare a tag's value, write it as tag:rating>=4, or tag:\"my rating\">=4");
        }
        else if (!hasDirectory)
        {
            run.Warn("nothing was found in the database; name a directory, such as ., to read the files there too");
        }
    }

    private void WarnOfMissing(List<SearchHit> hits)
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
