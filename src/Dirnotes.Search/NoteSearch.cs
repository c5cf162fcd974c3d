using Dirnotes.Core.Identification;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;
using Dirnotes.Platform.Files;
using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Values;

namespace Dirnotes.Search;

/// <param name="Path">Where the file is now, or was last seen.</param>
/// <param name="Known">Null for a file that the database does not know.</param>
internal sealed record SearchHit(BytePath Path, Note? Note, Note? Tags, Presence Presence, KnownFile? Known)
{
    /// <summary>
    /// As <see cref="Subject.Signed"/>. Null for a file with neither a note nor tags, which an <c>attr:</c> filter can
    /// find.
    /// </summary>
    public Note? Signed => Note ?? Tags;

    public bool IsMissing => Presence is Presence.Missing or Presence.OutOfReach;
}

/// <summary>Finds notes through the index in the database, and their files where they are now.</summary>
internal sealed class NoteSearch(Notebook notebook)
{
    /// <summary>
    /// How many files that were last seen outside a directory are followed, in case they have moved into it.
    /// </summary>
    public const int MostStrays = 10_000;

    public Action<JobProgress>? Progress { get; init; }

    /// <summary>
    /// How many files are taken from the index. A caller that only asks whether there is any match can do with few.
    /// </summary>
    public int MostCandidates { get; init; } = int.MaxValue;

    /// <summary>
    /// The files that match within a directory, by path. Each is checked against the note that it shows now.
    /// </summary>
    public List<SearchHit> Find(Condition condition, BytePath within)
    {
        if (condition.IndexExpression is not null)
        {
            new SearchIndex(notebook, Progress).CatchUp();
        }

        using NoteLookup lookup = notebook.BeginRead(notebook.NewDiskView());
        HashSet<BytePath> found = [];
        List<SearchHit> hits = [];
        foreach (Whereabouts where in lookup.Follow(Candidates(lookup.Tables, condition, within)))
        {
            Subject now = SubjectOf(where, where.Presence == Presence.Missing ? null : where.File, condition.Needs);
            SearchHit hit = new(where.Path, now.Note, now.Tags, where.Presence, where.Known);

            // Two records may lead to one file, until a sync has made one of them.
            if (Matches(condition, now) && hit.Path.IsWithin(within) && (hit.IsMissing || found.Add(hit.Path)))
            {
                hits.Add(hit);
            }
        }

        return [.. hits.OrderBy(hit => hit.Path)];
    }

    private static bool Matches(Condition condition, Subject file) =>
        file.Signed is not null && condition.Matches(file);

    private static Subject AsRecorded(KnownFile known) =>
        new(known.Seen!.Path, known.Seen.Path.NameText, known.Notes.Note, known.Tags.Note)
        {
            IsDirectory = known.Seen.Kind == FileKind.Directory,
        };

    /// <summary>Whether a known file is worth looking for on disk.</summary>
    private static bool MayMatch(Condition condition, KnownFile known) =>
        known is { ListedPath: not null, NoteOrTags: not null }
        && (
            condition.DependsOnFile
            || condition.Matches(AsRecorded(known))
            || (condition.DependsOnPath && FileSystem.IsMissing(known.ListedPath))
        );

    private List<KnownFile> Candidates(Tables tables, Condition condition, BytePath within)
    {
        List<KnownFile> files = tables
            .Files.Get(SearchIndex.Candidates(tables.Search, condition, MostCandidates))
            .FindAll(known => MayMatch(condition, known));
        List<KnownFile> outside = files.FindAll(known => !known.Seen!.Path.IsWithin(within));
        IEnumerable<KnownFile> strays =
            outside.Count <= MostStrays
                ? outside
                : outside.Where(known => FileSystem.IsMissing(known.Seen!.Path)).Take(MostStrays);
        return [.. files.Where(known => known.Seen!.Path.IsWithin(within)), .. strays];
    }

    private Subject SubjectOf(Whereabouts where, NotedFile? file, Details needs)
    {
        if (file is null)
        {
            return AsRecorded(where.Known) with { Path = where.Path };
        }

        // After `mv old new`, the index has the words of `old` until a repair, and those are what found the file.
        return Subject.Of(file.AsListed(), where.Path, notebook.Settings.Preferred) with
        {
            Name = (where.Known.Seen?.Path ?? where.Path).NameText,
            HasChanged = needs.HasFlag(Details.Change) && ContentChange.IsSinceNote(file, notebook.Settings.Preferred),
        };
    }
}
