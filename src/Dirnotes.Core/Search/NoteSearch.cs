using Dirnotes.Core.Files;
using Dirnotes.Core.Interop;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Search;

/// <param name="Path">Where the file is now, or was last seen.</param>
internal sealed record SearchHit(BytePath Path, Note? Note, Note? Tags, Presence Presence, KnownFile Known)
{
    /// <summary>What gives it its author and date.</summary>
    public Note Signed => Note ?? Tags!;

    public bool IsMissing => Presence is Presence.Missing or Presence.OutOfReach;
}

/// <summary>Finds current notes in the database, and their files where they are now.</summary>
internal sealed class NoteSearch(Notebook notebook)
{
    /// <summary>How many files that were last seen outside a directory are followed, in case they have moved into it.</summary>
    public const int MostStrays = 10_000;

    public Action<JobProgress>? Progress { get; init; }

    /// <summary>The notes that match within a directory, by path.</summary>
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
        ILookup<bool, BytePath> names = SearchIndex
            .Candidates(tables, condition)
            .ToLookup(name => name.IsWithin(within));
        IEnumerable<BytePath> strays =
            names[false].Count() <= MostStrays
                ? names[false]
                : names[false].Where(name => FileSystem.IsMissing(name)).Take(MostStrays);
        NoteLookup lookup = new(notebook, tables, disk);
        HashSet<BytePath> found = [];
        List<SearchHit> hits = [];
        foreach (BytePath name in names[true].Order().Concat(strays))
        {
            foreach (KnownFile known in tables.FilesAt(name))
            {
                if (
                    Try(condition, known, lookup) is { } hit
                    && hit.Path.IsWithin(within)
                    && (hit.IsMissing || found.Add(hit.Path))
                )
                {
                    hits.Add(hit);
                }
            }
        }

        return [.. hits.OrderBy(hit => hit.Path)];
    }

    private SearchHit? Try(Condition condition, KnownFile known, NoteLookup lookup)
    {
        bool Matches(Subject file) => file.Signed is not null && condition.Matches(file);

        Subject recorded = new(known.Name, known.Name.NameText, known.Notes.Note, known.Tags.Note);
        bool mayHaveMovedToMatch =
            condition.DependsOnPath && recorded.Signed is not null && FileSystem.IsMissing(known.Name);
        if (!mayHaveMovedToMatch && !Matches(recorded))
        {
            return null;
        }

        // The file may have rows under several names, of which these are outdated.
        Whereabouts where = lookup.Follow(known);
        Subject now = recorded with { Path = where.Path };
        if (where.File is { } file)
        {
            now = now with { Note = CurrentNote(file), Tags = file.Tags.Shown(notebook.Settings.Preferred) };
        }

        return Matches(now) ? new SearchHit(where.Path, now.Note, now.Tags, where.Presence, known) : null;
    }

    private Note? CurrentNote(NotedFile file) =>
        file.State.Shown(notebook.Settings.Preferred) is null ? null : file.History.Note;
}
