using Dirnotes.Core.Files;
using Dirnotes.Core.Identification;
using Dirnotes.Core.Interop;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Search;

/// <param name="Path">Where the file is now, or was last seen.</param>
internal sealed record SearchHit(BytePath Path, Note? Note, Note? Tags, Presence Presence, KnownFile Record)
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

        Surroundings around = new(notebook.Variables);
        ILookup<bool, BytePath> names = SearchIndex
            .Candidates(tables, condition)
            .ToLookup(name => name.IsWithin(within));
        IEnumerable<BytePath> strays =
            names[false].Count() <= MostStrays
                ? names[false]
                : names[false].Where(name => FileSystem.IsMissing(name)).Take(MostStrays);
        Examiner examiner = new(notebook, tables, around);
        HashSet<BytePath> found = [];
        List<SearchHit> hits = [];
        foreach (BytePath name in names[true].Order().Concat(strays))
        {
            List<KnownFile> records = tables.RecordsAt(name);
            foreach (KnownFile record in records.FindAll(record => record.ContinuedBy is null))
            {
                if (
                    Try(condition, record.Line(records), examiner) is { } hit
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

    private SearchHit? Try(Condition condition, List<KnownFile> line, Examiner examiner)
    {
        bool Matches(Subject file) => file.Signed is not null && condition.Matches(file);

        KnownFile record = line[^1];
        Subject recorded = new(
            record.Name,
            record.Name.NameText,
            KnownFile.HistoryOf(line).Note,
            KnownFile.HistoryOf(line, Field.Tags).Note
        );
        bool mayHaveMovedToMatch =
            condition.DependsOnPath && recorded.Signed is not null && FileSystem.IsMissing(record.Name);
        if (!mayHaveMovedToMatch && !Matches(recorded))
        {
            return null;
        }

        // The file may have rows under several names, of which these are outdated.
        Whereabouts where = examiner.Follow(record, out NotedFile? file);
        Subject now = file is null
            ? recorded with
            {
                Path = where.Path,
            }
            : recorded with
            {
                Path = where.Path,
                Note = CurrentNote(file),
                Tags = file.Tags.Shown(notebook.Settings.Preferred),
            };
        return Matches(now) ? new SearchHit(where.Path, now.Note, now.Tags, where.Presence, record) : null;
    }

    private Note? CurrentNote(NotedFile file) =>
        file.State.Shown(notebook.Settings.Preferred) is null ? null : file.History.Note;
}
