using Dirnotes.Core.Notes;
using Dirnotes.Core.Values;
using Dirnotes.Platform.Files;
using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Text;
using Dirnotes.Platform.Values;

namespace Dirnotes.Search;

/// <param name="Path">Where the file is now, or was last seen.</param>
/// <param name="Number">Its place in that field's history, from 1.</param>
internal sealed record LoggedChange(BytePath Path, Entry Entry, int Number, bool IsConcurrent);

/// <summary>The latest entries of all files.</summary>
internal sealed class ChangeLog(Notebook notebook, BytePath within)
{
    /// <summary>A date is its writer's local time, which may be this many seconds from ours.</summary>
    private const long WidestOffset = 26 * 3600;

    /// <summary>
    /// How many more entries are read that have the same time as the last entry listed. Ties are listed by path, but
    /// one <c>dirnotes set</c> may give a million entries the same time. Reading only this many is enough, because a
    /// <c>set</c> of more files stores them in path order already.
    /// </summary>
    private const int MostTies = OrderedParallel.SmallJob;

    /// <summary>
    /// How many files that were last seen outside the directory are followed, in case they have moved into it.
    /// </summary>
    private const int MostStrays = 10_000;

    public string? Author { get; init; }

    /// <summary>From <see cref="DateText.Bound"/>.</summary>
    public string? Since { get; init; }

    /// <summary>Newest first.</summary>
    public List<LoggedChange> Latest(int most)
    {
        using NoteLookup lookup = notebook.BeginRead(notebook.NewDiskView());
        List<LoggedChange> changes = [];
        HashSet<long> met = [];
        Instant? oldest = Since is null
            ? null
            : LocalTime.Parse(DateText.StartOf(Since))?.Utc.AddSeconds(-WidestOffset);
        (int strays, int ties) = (0, 0);
        foreach ((long id, Instant time) in most == 0 ? [] : lookup.Tables.Search.LatestChanges())
        {
            bool isTie = time == oldest && changes.Count >= most;
            if (time < oldest || (isTie && ++ties > MostTies))
            {
                break;
            }
            if (
                met.Add(id)
                && lookup.Tables.Files.Get(id) is { ListedPath: { } path } known
                && known.Entries.Any(IsWanted)
                && (path.IsWithin(within) || ++strays <= MostStrays)
            )
            {
                BytePath now = lookup.Follow(known).Path;
                changes.AddRange(now.IsWithin(within) ? [.. Wanted(now, known.Notes), .. Wanted(now, known.Tags)] : []);
            }

            if (changes.Count >= 2L * most)
            {
                changes = NewestFirst(changes, most);
                Instant last = changes[^1].Entry.ListedAt;
                oldest = Instant.Later(last, oldest ?? last);
            }
        }

        return NewestFirst(changes, most);
    }

    /// <summary>
    /// The latest entries of one file, newest first, from histories that the caller has already read.
    /// </summary>
    public List<LoggedChange> LatestOf(Func<Field, History> historyOf, int most) =>
        NewestFirst([.. Fields.Both.ToArray().SelectMany(kind => Wanted(within, historyOf(kind)))], most);

    private static List<LoggedChange> NewestFirst(List<LoggedChange> changes, int most) =>
        [
            .. changes
                .OrderByDescending(change => change.Entry.ListedAt.InMicroseconds)
                .ThenBy(change => change.Path)
                .ThenByDescending(change => change.Number)
                .Take(most),
        ];

    private bool IsWanted(Entry entry) =>
        (Author is null || Author.Equals(entry.Author, StringComparison.OrdinalIgnoreCase))
        && string.CompareOrdinal(entry.Date, Since) >= 0;

    private IEnumerable<LoggedChange> Wanted(BytePath path, History history) =>
        history
            .Entries.Select((entry, index) => new LoggedChange(path, entry, index + 1, history.IsConcurrent(index)))
            .Where(change => IsWanted(change.Entry));
}
