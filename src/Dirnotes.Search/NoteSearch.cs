using Dirnotes.Core.Identification;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;
using Dirnotes.Platform;
using Dirnotes.Platform.Files;
using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Values;

namespace Dirnotes.Search;

/// <summary>
/// Finds notes in two ways. A walk reads the files of one tree, and so finds what other programs have written there.
/// The database adds the files that the walk has not met: those elsewhere, those that are missing, and those that only
/// a joined folder's logs have. Each hit is checked against the note that its file shows now.
/// </summary>
/// <param name="within">The directory that all hits lie in.</param>
/// <param name="walked">Null to ask the database alone.</param>
internal sealed class NoteSearch(Notebook notebook, BytePath within, Tree? walked)
{
    private readonly HashSet<long> met = [];

    /// <summary>How many files are taken from the index. A search that is still being typed can do with few.</summary>
    public int MostCandidates { get; init; } = int.MaxValue;

    public Tree? Walked => walked;

    /// <summary>Whether the walk covers the whole search, as it does when the user has named a directory.</summary>
    private bool IsAllWalked => walked is { IsImplied: false };

    /// <summary>
    /// A search of all notes, for which the user has named no directory. It walks the current one, unless that is the
    /// home directory or above it, where a walk would take too long for every search. A view would only repeat the
    /// hits.
    /// </summary>
    /// <param name="here">Null to ask the database alone.</param>
    public static NoteSearch Everywhere(Notebook notebook, BytePath? here, int mostCandidates = int.MaxValue)
    {
        bool isTooWide =
            here is null
            || here.IsRoot
            || Views.Contain(here)
            || (Host.HomeDirectory(notebook.Variables) is { } home && Locator.Tree(home).IsWithin(here));
        Tree? tree =
            !isTooWide && LocatedFile.At(here!) is { } root
                ? new Tree(notebook, root) { IsImplied = true, Reporter = Reporting.Nowhere }
                : null;
        return new NoteSearch(notebook, BytePath.Root, tree) { MostCandidates = mostCandidates };
    }

    public static NoteSearch Beneath(Notebook notebook, LocatedFile directory, bool walks = true) =>
        new(
            notebook,
            directory.Key,
            walks ? new Tree(notebook, directory) { Reporter = new Warner(notebook.Reporter) } : null
        );

    /// <summary>The files that match, by path.</summary>
    /// <param name="details">What the caller wants to know of them.</param>
    public List<ListedFile> Find(Condition condition, Details details = Details.None)
    {
        details |= condition.Needs | Details.Tags;
        bool Matches(ListedFile file) =>
            (file.Signed is not null || condition.SeeksAttribute) && condition.Matches(file);
        List<ListedFile> hits = [.. Walk(details).Where(Matches)];
        hits.AddRange(InDatabase(condition, details).Where(file => file.Key.IsWithin(within) && Matches(file)));

        // Two records may lead to one file, until a sync has made one of them.
        HashSet<BytePath> found = [];
        return [.. hits.Where(hit => hit.Presence != Presence.Found || found.Add(hit.Key)).OrderBy(hit => hit.Key)];
    }

    /// <summary>The tags of each file that has any. The database is believed without a look at the files.</summary>
    public List<string[]> TagLists()
    {
        List<string?> lists = [.. Walk(Details.Tags).Select(file => file.Tags.Shown?.Text)];
        if (!IsAllWalked)
        {
            using NoteLookup lookup = notebook.BeginRead(notebook.NewDiskView());
            lists.AddRange(Tagged(lookup).Where(file => !met.Contains(file.Item1)).Select(file => file.Item2));
        }

        return [.. lists.OfType<string>().Select(TagSet.Names)];
    }

    /// <summary>
    /// The id and the tags of each known file that has any, and of each that has arrived in a joined folder.
    /// </summary>
    public static IEnumerable<Tuple<long, string>> Tagged(NoteLookup lookup) =>
        lookup
            .Tables.Search.Tagged()
            .Concat(
                from folder in lookup.Tables.Folders.All
                from known in lookup.Tables.Files.Get(lookup.Tables.Files.Pending(folder.Id, Marks.Awaited))
                where known is { Seen: null, Tags.Note: not null } && lookup.Identifier.Destination(known) is not null
                select Tuple.Create(known.Id, known.Tags.Note!.Text)
            );

    private static ListedFile AsRecorded(KnownFile known, BytePath path) =>
        new(path, path, known.Seen?.Kind ?? FileKind.Unknown)
        {
            State = new NoteState(known.Notes.Note, known.Notes.Note),
            Tags = new NoteState(known.Tags.Note, known.Tags.Note),
            Id = known.Id,
        };

    private IEnumerable<ListedFile> Walk(Details details)
    {
        foreach (ListedFile file in walked?.Files(details) ?? [])
        {
            met.Add(file.Id);
            yield return file with
            {
                Path = file.Key,
            };
        }
    }

    private IEnumerable<ListedFile> InDatabase(Condition condition, Details details)
    {
        if (!IsAllWalked && condition.IndexExpression is not null)
        {
            new SearchIndex(notebook).CatchUp();
        }

        using NoteLookup lookup = notebook.BeginRead(notebook.NewDiskView());
        FileTable files = lookup.Tables.Files;
        List<long> unmet =
        [
            .. (
                IsAllWalked
                    ? files.Within(within)
                    : SearchIndex.Candidates(lookup.Tables.Search, condition, MostCandidates)
            ).Where(id => !met.Contains(id)),
        ];

        // Most files are in their places, and hold what the database expects.
        Glance glance = new(notebook.Attributes, details);
        ListedFile? AtAGlance(FileOutline? file) =>
            file is { Expected.Token: not 0 } ? glance.At(file.Path, file.Path, file.Kind, file.Expected) : null;
        List<long> unsure = [];
        foreach ((int i, ListedFile? file) in unmet.Select(files.OutlineOf).MapInParallel(AtAGlance).Index())
        {
            notebook.Reporter.ShowProgress(new JobProgress("searching", i, unmet.Count));
            if (file is null)
            {
                unsure.Add(unmet[i]);
                continue;
            }

            yield return file;
        }

        bool MayMatch(KnownFile known) =>
            (known.Has(Marks.Awaited) ? known.Logged!.Place : known.ListedPath) is { } path
            && known.NoteOrTags is not null
            && (condition.DependsOnDisk || condition.Matches(AsRecorded(known, path)));
        foreach ((int i, long[] page) in unsure.Chunk(Batch.Size).Index())
        {
            notebook.Reporter.ShowProgress(new JobProgress("looking for files", i * Batch.Size, unsure.Count));
            foreach (
                Whereabouts where in lookup
                    .Follow(files.Get(page).FindAll(MayMatch))
                    .Where(where => (where.File?.File.Key ?? where.Known.ListedPath) is not null)
            )
            {
                yield return (where.File?.AsListed(details) ?? AsRecorded(where.Known, where.Path)) with
                {
                    Presence = where.Presence,
                };
            }

            files.Flush();
        }
    }

    /// <summary>
    /// A directory that cannot be read does not change the exit status, which says whether anything was found.
    /// </summary>
    private sealed class Warner(IReporter reporter) : IReporter
    {
        public void Warn(string message) => reporter.Warn(message);

        public void Fail(Failure failure) => reporter.Warn(failure.Message);
    }
}
