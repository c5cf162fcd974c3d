using Dirnotes.Core.Files;
using Dirnotes.Core.Interop;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Search;

internal sealed record SearchHit(BytePath Path, Note Note);

/// <summary>Finds current notes in the database. Writers only queue names; the index is brought up to date here.</summary>
internal sealed class NoteSearch(Database database)
{
    /// <summary>So few queued names are quicker to read than to index and sync.</summary>
    private const int Tolerable = 200;

    private const int BatchSize = 50_000;

    public Action<JobProgress>? Progress { get; init; }

    /// <summary>The notes that match within a directory, by path.</summary>
    public List<SearchHit> Find(Query query, BytePath within)
    {
        if (query.IndexExpression is not null && IsBehind())
        {
            CatchUp();
        }

        using Transaction? tables = database.BeginRead();
        List<SearchHit> hits = [];
        Locator locator = new();
        foreach ((BytePath name, HistoryEntry entry) in tables is null ? [] : Candidates(tables, query, within))
        {
            if (
                entry.Note is { } note
                && query.Matches(name.NameText, note.Text)
                && !IsOutdatedAlias(name, entry, locator, tables!)
            )
            {
                hits.Add(new SearchHit(name, note));
            }
        }

        return hits;
    }

    /// <summary>The Python tools keyed a note by the path as typed. A later one under the resolved path has replaced it.</summary>
    private static bool IsOutdatedAlias(BytePath name, HistoryEntry entry, Locator locator, Transaction tables) =>
        FileSystem.Find(name) is not null
        && locator.Names(name).Key is var key
        && key != name
        && HistoryEntry.Compare(tables.History.Newest(key), entry) > 0;

    private static List<NamedEntry> Candidates(Transaction tables, Query query, BytePath within)
    {
        if (
            query.IndexExpression is not { } expression
            || tables.Search?.Queued(Tolerable + 1) is not { Count: <= Tolerable } queued
        )
        {
            return tables.History.NewestWithin(within);
        }

        List<NamedEntry> candidates = [];
        foreach (
            BytePath name in tables
                .Search.Matching(expression)
                .Union(queued)
                .Where(name => name.IsWithin(within))
                .Order()
        )
        {
            if (tables.History.Newest(name) is { } newest)
            {
                candidates.Add(new NamedEntry(name, newest));
            }
        }

        return candidates;
    }

    private bool IsBehind()
    {
        using Transaction? tables = database.BeginRead();
        return tables?.Search?.Queued(Tolerable + 1).Count > Tolerable;
    }

    private void CatchUp()
    {
        try
        {
            for (long done = 0; IndexBatch() is { Count: BatchSize } batch; )
            {
                Progress?.Invoke(new JobProgress(batch[^1], done += batch.Count));
                Database.LetOthersWrite();
            }
        }
        catch (Failure)
        {
            // A read-only or busy database is searched without the index.
        }
    }

    private List<BytePath> IndexBatch()
    {
        using Transaction tables = database.BeginWrite(TimeSpan.FromMilliseconds(500));
        List<BytePath> names = tables.Search!.Queued(BatchSize);
        tables.Search.Index(
            names.ConvertAll(name =>
                (
                    name,
                    tables.History.Newest(name)?.Note is { } note ? Query.IndexWords(name.NameText, note.Text) : null
                )
            )
        );
        tables.Commit();
        return names;
    }
}
