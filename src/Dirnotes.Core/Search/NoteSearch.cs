using Dirnotes.Core.Files;
using Dirnotes.Core.Interop;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Search;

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
    /// How many names are taken from the index. A caller that only asks whether there is any match can do with few.
    /// </summary>
    public int MostCandidates { get; init; } = int.MaxValue;

    /// <summary>
    /// The files that match within a directory, by path. Each is checked against the note that it shows now.
    /// </summary>
    public List<SearchHit> Find(Condition condition, BytePath within)
    {
        if (condition.IndexExpression is not null)
        {
            new SearchIndex(notebook.Database, Progress).CatchUp();
        }

        using Transaction? tables = notebook.Database.BeginRead();
        if (tables is null)
        {
            return [];
        }

        DiskView disk = notebook.NewDiskViewForReading();
        NoteLookup lookup = new(notebook, tables, disk);
        List<Whereabouts> followed =
        [
            .. Names(tables, condition, within)
                .SelectMany(tables.FilesAt)
                .Where(known => MayMatch(condition, known))
                .Select(lookup.Follow),
        ];
        List<NotedFile> present = [.. followed.Select(where => where.File).OfType<NotedFile>()];
        // In a synced folder, the logs may have newer notes. The preview returns the same files in the same order.
        Queue<NotedFile> shown = new(notebook.Logs?.Preview(present, tables, disk) ?? present);

        HashSet<BytePath> found = [];
        List<SearchHit> hits = [];
        foreach (Whereabouts where in followed)
        {
            Subject now = SubjectOf(where, where.File is null ? null : shown.Dequeue(), condition.Needs);
            SearchHit hit = new(where.Path, now.Note, now.Tags, where.Presence, where.Known);

            // A file may have rows under several names, which all lead to it.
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
        new(known.Name, known.Name.NameText, known.Notes.Note, known.Tags.Note)
        {
            IsDirectory = known.Latest.Kind == FileKind.Directory,
        };

    /// <summary>Whether a known file is worth looking for on disk.</summary>
    private static bool MayMatch(Condition condition, KnownFile known) =>
        known.IsNoted
        && (
            condition.DependsOnFile
            || condition.Matches(AsRecorded(known))
            || (condition.DependsOnPath && FileSystem.IsMissing(known.Name))
        );

    private IEnumerable<BytePath> Names(Transaction tables, Condition condition, BytePath within)
    {
        List<BytePath> names = [.. SearchIndex.Candidates(tables, condition, MostCandidates)];
        List<BytePath> inside = names.FindAll(name => name.IsWithin(within));
        List<BytePath> outside = names.FindAll(name => !name.IsWithin(within));
        IEnumerable<BytePath> strays =
            outside.Count <= MostStrays ? outside : outside.Where(name => FileSystem.IsMissing(name)).Take(MostStrays);
        return inside.Order().Concat(strays);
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
            Name = where.Known.Name.NameText,
            HasChanged = needs.HasFlag(Details.Change) && ContentChange.IsSinceNote(file, notebook),
        };
    }
}
