using Dirnotes.Core.Notes;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;
using Dirnotes.Platform;
using Dirnotes.Platform.Files;
using Dirnotes.Platform.Values;

namespace Dirnotes.Search;

/// <summary>
/// Narrows a search to the known files that may match. A write only marks its file as unindexed; this class brings the
/// index up to date.
/// </summary>
internal sealed class SearchIndex(Notebook notebook, Action<JobProgress>? progress)
{
    /// <summary>
    /// Up to this many unindexed files are searched directly, which is quicker than indexing them and syncing the
    /// database to disk.
    /// </summary>
    private const int Tolerable = 200;

    private const int BatchSize = 20_000;

    /// <summary>The id of every file that may match, and of some that do not.</summary>
    public static IEnumerable<long> Candidates(SearchTable search, Condition condition, int most)
    {
        if (
            condition.IndexExpression is { } expression
            && search.Unindexed(Tolerable + 1) is { Count: <= Tolerable } lagging
        )
        {
            return search.Matching(expression, most).Union(lagging);
        }

        Sieve sieve = new(condition.Required?.LongestRun ?? "");
        return search.Tagged(_ => true).Union(condition is OnlyByTags ? [] : search.Scan(sieve.Passes));
    }

    /// <summary>Every tag, with the number of files recorded that have it.</summary>
    /// <param name="counted">
    /// Given a file's tags, returns the names to count the file under. Null counts the file under each of its tags.
    /// </param>
    public Dictionary<string, long> CountTags(Func<string[], IEnumerable<string>>? counted = null)
    {
        using NoteLookup lookup = notebook.BeginRead(notebook.NewDiskView());
        Dictionary<string, long> counts = [];
        foreach (string[] names in lookup.Tables.Search.AllTags().Select(TagSet.Names))
        {
            foreach (string name in counted?.Invoke(names) ?? names)
            {
                counts[name] = counts.GetValueOrDefault(name) + 1;
            }
        }

        return counts;
    }

    /// <summary>
    /// Indexes the unindexed files if there are too many. A failure is ignored, because a database that is read-only or
    /// busy can be searched without the index.
    /// </summary>
    public void CatchUp() =>
        Failure.Of(() =>
        {
            for (long done = 0; IsBehind(); Thread.Sleep(WriteTurn.PollingInterval + 1))
            {
                done += IndexBatch();
                progress?.Invoke(new JobProgress(BytePath.Root, done));
            }
        });

    private static string? WordsOf(KnownFile file) =>
        file is { ListedPath: { } path, NoteOrTags: not null }
            ? string.Join(
                ' ',
                [
                    Query.IndexWords(path.NameText, file.Notes.Note?.Text ?? ""),
                    .. TagIndex.WordsOf(file.Tags.Note?.Text).Distinct(),
                ]
            )
            : null;

    private bool IsBehind()
    {
        using NoteLookup lookup = notebook.BeginRead(notebook.NewDiskView());
        return !lookup.Tables.IsStandIn && lookup.Tables.Search.Unindexed(Tolerable + 1).Count > Tolerable;
    }

    private int IndexBatch()
    {
        using Tables tables = notebook.Database.BeginWrite(TimeSpan.FromMilliseconds(500));
        List<long> ids = tables.Search.Unindexed(BatchSize);
        foreach (long[] page in ids.Chunk(1_000))
        {
            tables.Files.Get(page).ForEach(file => tables.Search.Put(file.Id, WordsOf(file)));
            tables.Files.Flush();
        }

        tables.Search.MarkIndexed(upTo: ids.LastOrDefault());
        tables.Commit();
        return ids.Count;
    }
}
