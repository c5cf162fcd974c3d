using Dirnotes.Core.Notes;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;
using Dirnotes.Platform;
using Dirnotes.Platform.Files;

namespace Dirnotes.Search;

/// <summary>
/// Narrows a search to the known files that may match. A write only marks its file as unindexed; this class brings the
/// index up to date.
/// </summary>
internal sealed class SearchIndex(Notebook notebook)
{
    /// <summary>
    /// Up to this many unindexed files are searched directly, which is quicker than indexing them and syncing the
    /// database to disk.
    /// </summary>
    private const int Tolerable = 200;

    private const int FilesPerCommit = 20_000;

    /// <summary>The id of every file that may match, and of some that do not.</summary>
    public static IEnumerable<long> Candidates(SearchTable search, Condition condition, int most) =>
        condition.IndexExpression is { } expression
            ? search.Matching(expression, most).Union(search.Unindexed(int.MaxValue))
            : search.All();

    /// <summary>
    /// Indexes the unindexed files if there are too many. A failure is ignored, because a database that is read-only or
    /// busy can be searched without the index.
    /// </summary>
    public void CatchUp() =>
        Failure.Of(() =>
        {
            for (long done = 0; IsBehind(); Thread.Sleep(WriteTurn.PollingInterval + 1))
            {
                notebook.Reporter.ShowProgress(new JobProgress("indexing", done += IndexSome()));
            }
        });

    /// <summary>A file that only the logs have is indexed too, since it may have arrived without a sync.</summary>
    private static string? WordsOf(KnownFile file) =>
        (file.ListedPath ?? file.Logged?.Place) is { } path && file.NoteOrTags is not null
            ? string.Join(
                ' ',
                new FoldedText($"{path.NameText} {file.Notes.Note?.Text}")
                    .Words()
                    .Union(TagSet.Names(file.Tags.Note?.Text).SelectMany(TagIndex.WordsOf))
            )
            : null;

    private bool IsBehind()
    {
        using NoteLookup lookup = notebook.BeginRead(notebook.NewDiskView());
        return !lookup.Tables.IsStandIn && lookup.Tables.Search.Unindexed(Tolerable + 1).Count > Tolerable;
    }

    private int IndexSome()
    {
        using Tables tables = notebook.Database.BeginWrite(TimeSpan.FromMilliseconds(500));
        List<long> ids = tables.Search.Unindexed(FilesPerCommit);
        foreach (long[] page in ids.Chunk(Batch.Size))
        {
            tables.Files.Get(page).ForEach(file => tables.Search.Put(file.Id, WordsOf(file)));
            tables.Files.Flush();
        }

        tables.Search.MarkIndexed(upTo: ids.LastOrDefault());
        tables.Commit();
        return ids.Count;
    }
}
