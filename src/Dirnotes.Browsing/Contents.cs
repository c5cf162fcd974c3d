using Dirnotes.Core.Notes;
using Dirnotes.Platform;
using Dirnotes.Platform.Files;
using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Text;
using Dirnotes.Platform.Values;
using Dirnotes.Search;

namespace Dirnotes.Browsing;

/// <summary>
/// The rows of one directory or search as read from disk, to be filtered and sorted any number of times.
/// </summary>
/// <param name="Own">The directory itself.</param>
/// <param name="All">In natural order.</param>
/// <param name="Known">What has been read of every row. Null for names alone.</param>
internal sealed record Contents(Row Own, List<Row> All, Details? Known)
{
    /// <summary>How many of the latest changes an empty search looks at.</summary>
    private const int RecentChanges = 200;

    private const Details OfHits = Details.Signature | Details.Status | Details.Tags;

    public static Contents Read(View view, Notebook notebook)
    {
        LocatedFile place = Locator.Directory(view.Directory);
        Row own = new(place.Key, FileKind.Directory);
        Row.Reread([own], notebook);
        if (view.Search is { } query)
        {
            List<Row> hits = query == "" ? Recent(place.Key, notebook) : Hits(view, place.Key, notebook);
            HitLabels.Distinguish(hits);
            return new Contents(own, hits, OfHits);
        }

        List<Row> rows = view.Needs is { } details
            ? new NoteReader(notebook)
                .List(place, details, naturally: true)
                .Select(file => new Row(file.Path, file.Kind) { File = file })
                .ToList()
            : DirectoryListing.Read(place.Path, naturally: true).ConvertAll(entry => new Row(entry.Path, entry.Kind));
        return new Contents(own, rows, view.Needs);
    }

    /// <summary>
    /// Reads a view on another thread while GTK starts. The returned function waits for the result, which is null after
    /// any error or warning.
    /// </summary>
    public static Func<Contents?> ReadAhead(View view, Func<IReporter, Notebook> open)
    {
        Contents? read = null;
        Job job = new(open, (_, notebook) => read = Read(view, notebook), _ => { }) { Title = "Loading" };
        Task reading = Task.Run(job.Work);
        return () =>
        {
            reading.Wait();
            return job.Summary is null ? read : null;
        };
    }

    public bool Suffices(View view) => view.Needs is not { } needs || Known?.HasFlag(needs) == true;

    /// <summary>
    /// In a directory: <c>..</c>, then directories, then files. In a search: the hits beneath the directory, then the
    /// others.
    /// </summary>
    /// <param name="kept">The files that are listed even if <see cref="View.OnlyUnnoted"/> would hide them.</param>
    public List<Row> Arrange(View view, HashSet<BytePath> kept)
    {
        Condition? filter = view.FilterCondition;
        IEnumerable<Row> rows = All.Where(row => IsListed(row, view, kept) && filter?.Matches(row.File!) != false);
        rows = view is { Search: not null, Order.Key: SortKey.Date }
            ? rows.OrderByDescending(row => row.NotedOn, StringComparer.Ordinal)
            : FileOrder.Sort(rows, row => row.File!, view.Order.Key);
        rows = view.Order.IsReversed ? rows.Reverse() : rows;

        bool hasParent = view is { Filter: "", Search: null, Directory.IsRoot: false };
        Row[] parent = hasParent ? [new Row(view.Directory.Parent, FileKind.Directory) { IsParent = true }] : [];
        ILookup<bool, Row> isFirst = rows.ToLookup(row =>
            row.IsHit ? view.Search == "" || row.Path.IsWithin(Own.Path) : row.Opens
        );
        return [.. parent, .. isFirst[true], .. isFirst[false]];
    }

    private static bool IsListed(Row row, View view, HashSet<BytePath> kept) =>
        row.IsHit
        || (
            (view.ShowHidden || !row.IsHidden)
            && !(view.OnlyUnnoted && row.Note is not null && !kept.Contains(row.Path))
        );

    private static List<Row> Hits(View view, BytePath from, Notebook notebook) =>
        NoteSearch
            .Everywhere(notebook, view.MostHits == int.MaxValue ? from : null, view.MostHits)
            .Find(Expression.ParseOrWords(view.Search!, view.Context), OfHits)
            .OrderBy(hit => NaturalOrder.KeyOf(hit.Key.Bytes))
            .Select(hit => new Row(hit.Key, hit.Kind) { SearchedFrom = from, File = hit })
            .ToList();

    private static List<Row> Recent(BytePath from, Notebook notebook)
    {
        IEnumerable<BytePath> paths = new ChangeLog(notebook, BytePath.Root)
            .Latest(RecentChanges)
            .Select(change => change.Path);
        List<Row> rows =
        [
            .. paths
                .Distinct()
                .Select(path => new Row(path, FileSystem.Find(path)?.Kind ?? FileKind.Unknown) { SearchedFrom = from }),
        ];
        Row.Reread(rows, notebook);
        return rows.FindAll(row => row.Texts is not ("", ""));
    }
}
