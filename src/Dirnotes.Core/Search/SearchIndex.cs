using Dirnotes.Core.Files;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Search;

/// <summary>Narrows a search to some names. Writers only queue names; the index is brought up to date here.</summary>
internal sealed class SearchIndex(Database database, Action<JobProgress>? progress)
{
    /// <summary>So few queued names are quicker to read than to index and sync.</summary>
    private const int Tolerable = 200;

    private const int BatchSize = 50_000;

    /// <summary>Every name that may have a match, and some that have none.</summary>
    public static IEnumerable<BytePath> Candidates(Transaction tables, Query query)
    {
        if (
            query.IndexExpression is { } expression
            && tables.Search?.Queued(Tolerable + 1) is { Count: <= Tolerable } queued
        )
        {
            return tables.Search.Matching(expression).Union(queued);
        }

        Sieve sieve = new(query.LongestRun);
        return tables.Rows.NamesWhere(
            (name, text) =>
                !text.IsEmpty && (sieve.Passes(text) || sieve.Passes(name[(name.LastIndexOf((byte)'/') + 1)..]))
        );
    }

    /// <summary>A database that is read-only, busy or of an older format is searched without the index.</summary>
    public void CatchUp() =>
        Failure.Of(() =>
        {
            for (long done = 0; IsBehind(); )
            {
                if (done > 0)
                {
                    Database.LetOthersWrite();
                }

                List<BytePath> batch = IndexBatch();
                progress?.Invoke(new JobProgress(batch.LastOrDefault() ?? BytePath.Root, done += batch.Count));
            }
        });

    /// <summary>Of every file that has had the name, since one that has moved away may yet be found.</summary>
    private static string? Words(BytePath name, List<KnownFile> records)
    {
        string[] notes =
        [
            .. records
                .Where(record => record.ContinuedBy is null)
                .Select(record => KnownFile.HistoryOf(record.Line(records)).Note?.Text)
                .OfType<string>(),
        ];
        return notes.Length == 0 ? null : Query.IndexWords(name.NameText, string.Join(' ', notes));
    }

    private bool IsBehind()
    {
        using Transaction? tables = database.BeginRead();
        return tables is { IsCurrent: true } && tables.Search!.Queued(Tolerable + 1).Count > Tolerable;
    }

    private List<BytePath> IndexBatch()
    {
        using Transaction tables = database.BeginWrite(TimeSpan.FromMilliseconds(500));
        List<BytePath> names = tables.Search!.Queued(BatchSize);
        tables.Search.Index(names.ConvertAll(name => (name, Words(name, tables.Catalog.At(name)))));
        tables.Commit();
        return names;
    }
}
