using Dirnotes.Core.Files;
using Dirnotes.Core.Identification;
using Dirnotes.Core.Interop;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Search;

internal sealed record SearchHit(BytePath Path, Note Note, Presence Presence)
{
    public bool IsMissing => Presence is Presence.Missing or Presence.OutOfReach;
}

/// <summary>Finds current notes in the database, and their files where they are now.</summary>
internal sealed class NoteSearch(Notebook notebook)
{
    /// <summary>How many files that were last seen outside a directory are followed, in case they have moved into it.</summary>
    private const int MostStrays = 10_000;

    public Action<JobProgress>? Progress { get; init; }

    /// <summary>The notes that match within a directory, by path.</summary>
    public List<SearchHit> Find(Query query, BytePath within)
    {
        if (query.IndexExpression is not null)
        {
            new SearchIndex(notebook.Database, Progress).CatchUp();
        }

        using Transaction? tables = notebook.Database.BeginRead();
        if (tables is null)
        {
            return [];
        }

        Surroundings around = new(notebook.Variables);
        ILookup<bool, BytePath> names = SearchIndex.Candidates(tables, query).ToLookup(name => name.IsWithin(within));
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
                    KnownFile.HistoryOf(record.Line(records)).Note is not { } recorded
                    || !query.Matches(name.NameText, recorded.Text)
                )
                {
                    continue;
                }

                // The file may have rows under several names, of which these are outdated.
                Whereabouts where = examiner.Follow(record, out NotedFile? file);
                Note? note = file is null ? recorded : Current(file);
                bool matches =
                    note is not null && (note.Text == recorded.Text || query.Matches(name.NameText, note.Text));
                if (matches && where.Path.IsWithin(within) && (where.File is null || found.Add(where.File.Key)))
                {
                    hits.Add(new SearchHit(where.Path, note!, where.Presence));
                }
            }
        }

        return [.. hits.OrderBy(hit => hit.Path)];
    }

    private Note? Current(NotedFile file) =>
        file.State.Shown(notebook.Settings.Preferred) is null ? null : file.History.Note;
}
