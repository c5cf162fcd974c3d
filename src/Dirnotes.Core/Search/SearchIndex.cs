using Dirnotes.Core.Files;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Search;

/// <summary>
/// Narrows a search to the paths that may match. A write only queues its path for indexing; this class brings the index
/// up to date.
/// </summary>
internal sealed class SearchIndex(Database database, Action<JobProgress>? progress)
{
    /// <summary>
    /// Up to this many queued names are searched directly, which is quicker than indexing them and syncing the database
    /// to disk.
    /// </summary>
    private const int Tolerable = 200;

    private const int BatchSize = 50_000;

    /// <summary>Every name that may have a match, and some that have none.</summary>
    public static IEnumerable<BytePath> Candidates(Transaction tables, Condition condition, int most)
    {
        if (condition.IndexExpression is { } expression && Lagging(tables) is { } queued)
        {
            // An older format has not indexed the words and values of tags.
            bool lacksTags = !tables.IsCurrent && condition.Needs.HasFlag(Details.Tags);
            return tables
                .Search!.Matching(expression, most)
                .Union(queued)
                .Union(lacksTags ? tables.Catalog.TaggedNames(BytePath.Root) : []);
        }

        if (condition is OnlyByTags)
        {
            return tables.Catalog.TaggedNames(BytePath.Root);
        }

        Sieve sieve = new(condition.Required?.LongestRun ?? "");
        HashSet<BytePath> names = tables.Rows.NamesWhere(
            (name, text) =>
                !text.IsEmpty && (sieve.Passes(text) || sieve.Passes(name[(name.LastIndexOf((byte)'/') + 1)..]))
        );
        names.UnionWith(tables.Catalog.TaggedNames(BytePath.Root));
        return names;
    }

    /// <summary>Every tag, with the number of files recorded that have it.</summary>
    /// <param name="counted">
    /// Given a file's tags, returns the names to count the file under. Null counts the file under each of its tags.
    /// </param>
    public Dictionary<string, long> CountTags(Func<string[], IEnumerable<string>>? counted = null)
    {
        CatchUp();
        using Transaction? tables = database.BeginRead();
        Dictionary<string, long> counts = [];
        void Count(string tags)
        {
            string[] names = TagSet.Names(tags);
            foreach (string name in counted?.Invoke(names) ?? names)
            {
                counts[name] = counts.GetValueOrDefault(name) + 1;
            }
        }

        if (tables is { HasEntries: true })
        {
            List<BytePath>? queued = Lagging(tables);
            if (queued is not null)
            {
                tables.Search!.ScanTags(Count);
            }

            (queued ?? tables.Catalog.TaggedNames(BytePath.Root)).ForEach(name =>
                Count(Current(tables.FilesAt(name), Field.Tags, ','))
            );
        }

        return counts;
    }

    /// <summary>
    /// Indexes the queued names if there are too many. A failure is ignored, because a database that is read-only, busy
    /// or of an older format can be searched without the index.
    /// </summary>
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

    /// <summary>
    /// The names that the index lacks. Null when there is no index, or the index lacks too many names to be of use.
    /// </summary>
    private static List<BytePath>? Lagging(Transaction tables) =>
        tables.Search?.Queued(Tolerable + 1) is { Count: <= Tolerable } queued ? queued : null;

    /// <summary>
    /// Joins the current notes, or tags, of all the known files under one name. Every file counts, because a file that
    /// has moved away may still be found under its old name.
    /// </summary>
    private static string Current(List<KnownFile> files, Field kind, char separator) =>
        string.Join(separator, files.Select(file => file.HistoryOf(kind).Note?.Text).OfType<string>());

    private static Indexed Describe(BytePath name, List<KnownFile> files)
    {
        (string notes, string tags) = (Current(files, Field.Note, ' '), Current(files, Field.Tags, ','));
        string? words =
            notes == "" && tags == ""
                ? null
                : string.Join(' ', [Query.IndexWords(name.NameText, notes), .. TagIndex.WordsOf(tags).Distinct()]);
        return new Indexed(name, words, tags);
    }

    private bool IsBehind()
    {
        using Transaction? tables = database.BeginRead();
        return tables is { IsCurrent: true } && Lagging(tables) is null;
    }

    private List<BytePath> IndexBatch()
    {
        using Transaction tables = database.BeginWrite(TimeSpan.FromMilliseconds(500));
        List<BytePath> names = tables.Search!.Queued(BatchSize);
        tables.Search.Index(names.ConvertAll(name => Describe(name, KnownFile.Group(tables.Catalog.At(name)))));
        tables.Commit();
        return names;
    }
}
