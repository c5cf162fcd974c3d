using Dirnotes.Core.Files;
using Dirnotes.Core.Interop;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Search;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Browsing;

/// <summary>What a browser is asked to show.</summary>
/// <param name="Directory">Absolute, and as the user reached it, so that going up from a symlink leads back.</param>
internal sealed record View(BytePath Directory, Home Mode)
{
    public SortKey Sort { get; init; }

    public bool Reversed { get; init; }

    public bool ShowHidden { get; init; }

    public string Filter { get; init; } = "";

    /// <summary>Set to show the hits of a search of all notes instead of the directory.</summary>
    public string? Search { get; init; }

    /// <summary>Whether every note or status must be read before anything can be shown.</summary>
    public bool NeedsAll => Sort != SortKey.Name || Filter.Length > 0;

    /// <summary>The view that starts on a directory, or on a file in its directory.</summary>
    public static (View View, BytePath? Focus) StartingAt(BytePath path, Home mode)
    {
        BytePath? file = FileSystem.IsDirectory(path) ? null : Locator.One(path).Key;
        return (new View(file?.Parent ?? FileSystem.Resolve(path), mode) { ShowHidden = file?.Name[0] == '.' }, file);
    }
}

/// <summary>The rows of one directory or search as read from disk, to be filtered and sorted any number of times.</summary>
/// <param name="Own">The directory itself.</param>
/// <param name="IsLoaded">Whether every row's note and status have been read.</param>
internal sealed record Contents(Row Own, List<Row> All, bool IsLoaded)
{
    public static Contents Read(View view, Notebook notebook, Action<JobProgress>? progress)
    {
        LocatedFile place = Locator.Directory(view.Directory);
        Row own = new(place.Key, FileKind.Directory);
        Row.Load([own], notebook);
        if (view.Search is { } query)
        {
            List<SearchHit> hits = new NoteSearch(notebook) { Progress = progress }.Find(
                new AllOf([new HasNote(), new HasWords(new Query(query))]),
                BytePath.Root
            );
            return new Contents(own, hits.ConvertAll(hit => FromHit(hit, notebook)), IsLoaded: true);
        }

        List<Row> rows = view.NeedsAll
            ?
            [
                .. new NoteReader(notebook)
                    .List(place, Details.Signature | Details.Status)
                    .Select(file => new Row(file.Path, file.Kind) { File = file }),
            ]
            : Unread(new DirectoryListing(place.Path));
        return new Contents(own, rows, view.NeedsAll);
    }

    /// <summary>Starts reading on another thread, for a browser that has slow preparations of its own. After any trouble it yields null.</summary>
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

    /// <summary><c>..</c>, then directories, then files.</summary>
    public List<Row> Arrange(View view)
    {
        string filter = new FoldedText(view.Filter).Text;
        bool Has(string? text) =>
            text is not null && new FoldedText(text).Text.Contains(filter, StringComparison.Ordinal);
        List<Row> rows = All.FindAll(row =>
            (view.ShowHidden || row.IsHit || !row.IsHidden)
            && (filter.Length == 0 || Has(row.Path.NameText) || Has(row.State.Shown(view.Mode)?.Text))
        );
        if (view.Sort != SortKey.Name)
        {
            Comparison<ListedFile> order = FileOrder.By(view.Sort, view.Mode);
            rows.Sort((left, right) => order(left.File!, right.File!));
        }

        if (view.Reversed)
        {
            rows.Reverse();
        }

        bool hasParent = view is { Search: null, Filter: "", Directory.IsRoot: false };
        Row[] parent = hasParent ? [new Row(view.Directory.Parent, FileKind.Directory) { IsParent = true }] : [];
        List<Row> directories = rows.FindAll(row => row.Opens);
        rows.RemoveAll(row => row.Opens);
        return [.. parent, .. directories, .. rows];
    }

    private static List<Row> Unread(DirectoryListing listing)
    {
        List<Row> rows = new(listing.Count);
        for (int i = 0; i < listing.Count; i++)
        {
            rows.Add(new Row(listing, i));
        }

        return rows;
    }

    private static Row FromHit(SearchHit hit, Notebook notebook)
    {
        FileStatus? status = hit.IsMissing ? null : FileSystem.Find(hit.Path);
        FileKind kind = status?.Kind ?? FileKind.Unknown;
        Note? attribute = notebook.Attributes.Read(hit.Path, kind, signed: true).Note;
        NoteState state = new(
            attribute,
            hit.Note,
            attribute?.Text == hit.Note?.Text ? Drift.None : Drift.MissedByAttributes
        );
        return new Row(hit.Path, kind) { IsHit = true, File = new ListedFile(hit.Path, kind, state, status) };
    }
}
