using Dirnotes.Core.Notes;
using Dirnotes.Core.Values;
using Dirnotes.Platform;
using Dirnotes.Platform.Files;
using Dirnotes.Platform.Interop;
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

    public static Contents Read(View view, Notebook notebook, Action<JobProgress>? progress)
    {
        LocatedFile place = Locator.Directory(view.Directory);
        Row own = new(place.Key, FileKind.Directory);
        Row.Reread([own], notebook);
        if (view.Search is { } query)
        {
            List<Row> hits = string.IsNullOrWhiteSpace(query)
                ? Recent(place.Key, notebook, view.Mode)
                : Hits(
                    Expression.ParseOrWords(query, view.Context),
                    place.Key,
                    new NoteSearch(notebook) { Progress = progress, MostCandidates = view.MostHits }
                );
            return new Contents(own, hits, Details.Signature | Details.Status | Details.Tags);
        }

        List<Row> rows = view.Needs is { } details
            ?
            [
                .. new NoteReader(notebook)
                    .List(place, details, naturally: true)
                    .Select(file => new Row(file.Path, file.Kind) { File = file }),
            ]
            : Unread(place);
        return new Contents(own, rows, view.Needs);
    }

    /// <summary>
    /// Reads a view on another thread while GTK starts. The returned function waits for the result, which is null after
    /// any error or warning.
    /// </summary>
    public static Func<Contents?> ReadAhead(View view, Func<IReporter, Notebook> open)
    {
        Contents? read = null;
        Job job = new(open, (_, notebook) => read = Read(view, notebook, null), _ => { }) { Title = "Loading" };
        Thread thread = new(job.Work) { IsBackground = true };
        thread.Start();
        return () =>
        {
            thread.Join();
            return job.Summary is null ? read : null;
        };
    }

    public bool Suffices(View view) => view.Needs is not { } needs || Known?.HasFlag(needs) == true;

    /// <summary>In a directory: <c>..</c>, then directories, then files.</summary>
    public List<Row> Arrange(View view)
    {
        Predicate<Row> passes = FilterOf(view);
        List<Row> rows = Sorted(All.FindAll(row => IsListed(row, view) && passes(row)), view);
        if (view.Search is not null)
        {
            return rows;
        }

        bool hasParent = view is { Filter: "", Directory.IsRoot: false };
        Row[] parent = hasParent ? [new Row(view.Directory.Parent, FileKind.Directory) { IsParent = true }] : [];
        List<Row> directories = rows.FindAll(row => row.Opens);
        rows.RemoveAll(row => row.Opens);
        return [.. parent, .. directories, .. rows];
    }

    private static bool IsListed(Row row, View view) =>
        row.IsHit
        || ((view.ShowHidden || !row.IsHidden) && !(view.OnlyUnnoted && row.State.Shown(view.Mode) is not null));

    /// <summary>Plain words may stand anywhere in a name, a note or a tag, even inside a word.</summary>
    private Predicate<Row> FilterOf(View view)
    {
        if (view.Filter == "")
        {
            return _ => true;
        }

        if (Expression.IsLikely(view.Filter))
        {
            Condition condition = Expression.Parse(view.Filter, view.Context);
            return row =>
                condition.Matches(
                    Subject.Of(row.File!, row.IsHit ? row.Path : Own.Path.Join(row.Path.Name), view.Mode)
                );
        }

        string[] words = new FoldedText(view.Filter).Text.Split(
            [' ', '"', '(', ')'],
            StringSplitOptions.RemoveEmptyEntries
        );
        return row =>
        {
            (string note, string tags) = row.TextsIn(view.Mode);
            string text = new FoldedText($"{row.Path.NameText}\n{note}\n#{tags.Replace(",", " #")}").Text;
            return Array.TrueForAll(words, word => text.Contains(word, StringComparison.Ordinal));
        };
    }

    private static List<Row> Sorted(List<Row> rows, View view)
    {
        SortKey key = view.Order.Key == SortKey.Name && view.Search is not null ? SortKey.Natural : view.Order.Key;
        int Compare(Row left, Row right) =>
            key == SortKey.Date && left.IsHit
                ? string.CompareOrdinal(right.NotedOn(view.Mode), left.NotedOn(view.Mode))
                : FileOrder.Compare(left.File!, right.File!, key, view.Mode);
        List<Row> sorted = key == SortKey.Name ? rows : [.. rows.Order(Comparer<Row>.Create(Compare))];
        if (view.Order.IsReversed)
        {
            sorted.Reverse();
        }

        return sorted;
    }

    private static List<Row> Unread(LocatedFile directory)
    {
        DirectoryListing listing = new(directory.Path, directory.Status.Size);
        List<Row> rows = new(listing.Count);
        foreach (int position in listing.OrderNaturally())
        {
            rows.Add(new Row(listing, position));
        }

        return rows;
    }

    private static List<Row> Hits(Condition condition, BytePath from, NoteSearch search) =>
        search
            .Find(condition, BytePath.Root)
            .ConvertAll(hit =>
            {
                FileStatus? status = hit.IsMissing ? null : FileSystem.Find(hit.Path);
                FileKind kind = status?.Kind ?? FileKind.Unknown;
                ListedFile file = new(hit.Path, kind, new NoteState(hit.Note, hit.Note), status)
                {
                    Tags = new NoteState(hit.Tags, hit.Tags),
                };
                return new Row(hit.Path, kind) { SearchedFrom = from, File = file };
            });

    private static List<Row> Recent(BytePath from, Notebook notebook, Home mode)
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
        return rows.FindAll(row => row.TextsIn(mode) is not ("", ""));
    }
}
