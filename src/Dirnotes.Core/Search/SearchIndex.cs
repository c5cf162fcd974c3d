using Dirnotes.Core.Files;
using Dirnotes.Core.Notes;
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
    /// <param name="counted">From a file's tags to the names that it is to be counted under. By default those are its tags.</param>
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

    /// <summary>The names that the index lacks. Null when there is none, or it lacks too many to be of use.</summary>
    private static List<BytePath>? Lagging(Transaction tables) =>
        tables.Search?.Queued(Tolerable + 1) is { Count: <= Tolerable } queued ? queued : null;

    /// <summary>Of every file that has had a name, since one that has moved away may yet be found.</summary>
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
