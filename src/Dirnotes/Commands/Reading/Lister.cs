using Dirnotes.Browsing;
using Dirnotes.CommandLine;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Values;
using Dirnotes.Exchange;
using Dirnotes.Platform;
using Dirnotes.Platform.Files;
using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Text;
using Dirnotes.Platform.Values;
using Dirnotes.Search;

namespace Dirnotes.Commands.Reading;

internal enum ListingForm
{
    Aligned,
    Lines,
    Json,
    Paths,
}

/// <summary>What ls was asked for.</summary>
internal sealed record ListingRequest(ListingForm Form, SortKey Order)
{
    public Condition? Where { get; init; }

    /// <summary>Set to sort by a tag's value. <see cref="Order"/> then settles ties.</summary>
    public TagOrder? ByTag { get; init; }

    /// <summary>Whether a pipe gets the tags too, and a file with only tags counts as noted.</summary>
    public bool ShowsTags { get; init; }

    public bool FollowsLinks { get; init; }

    public bool IsDetailed { get; init; }

    public bool ShowsHidden { get; init; }

    public bool IsRecursive { get; init; }

    public bool IsReversed { get; init; }

    public bool OpensDirectories { get; init; }

    /// <summary>Whether a file must have a note, or must not. Null for either.</summary>
    public bool? Noted { get; init; }
}

/// <summary>Reads, picks and orders the files of a listing.</summary>
internal sealed class Lister(Invocation run, Notebook notebook, Palette palette, ListingRequest request)
{
    /// <summary>
    /// How many files are aligned at a time, so that a terminal need not wait for all of a huge directory.
    /// </summary>
    private const int Page = 1024;

    private readonly NoteReader reader = new(notebook);
    private readonly Home preferred = notebook.Settings.Preferred;
    private bool hasSeveral;

    private ListingTable Table => field ??= new(run, palette, preferred, request.IsDetailed, request.ShowsTags);

    private Details Details =>
        (request.IsDetailed || request.Form == ListingForm.Json ? Details.Signature | Details.Status : Details.None)
        | (request.Order is SortKey.Size or SortKey.Date || palette.IsOn ? Details.Status : Details.None)
        | (request.Form is ListingForm.Aligned or ListingForm.Json ? Details.Tags : Details.None)
        | (request.ShowsTags || request.ByTag is not null ? Details.Tags : Details.None)
        | (request is { IsDetailed: true, Form: ListingForm.Aligned } ? Details.Change : Details.None)
        | (request.Where?.Needs ?? Details.None);

    /// <summary>
    /// Whether a tree's lines can be printed as they are read, since nothing has to be sorted or aligned first.
    /// </summary>
    private bool IsPlainWalk =>
        request
            is {
                IsRecursive: true,
                Form: not ListingForm.Aligned,
                Order: SortKey.Name,
                ByTag: null,
                IsReversed: false
            };

    /// <summary>As ls does: the files that were named come first, then each directory's contents.</summary>
    public void List(List<BytePath> paths)
    {
        bool Opens(LocatedFile file) => request.OpensDirectories && FileSystem.IsDirectory(file.Path);

        hasSeveral = request.IsRecursive || paths.Count > 1;
        (List<LocatedFile> files, List<LocatedFile> directories) = ([], []);
        run.Locate(paths).ForEach(file => (Opens(file) ? directories : files).Add(file));
        if (files.Count > 0)
        {
            ListNamed(files);
        }

        directories.Select(directory => directory.Path).ToList().ForEach(IsPlainWalk ? ListTree : ListDirectory);
        Table.ExplainMarks();
    }

    private void ListNamed(List<LocatedFile> files)
    {
        Dictionary<BytePath, BytePath> keys = [];
        files.ForEach(file => keys.TryAdd(file.Path, file.Key));
        Show(Sorted(Followed(reader.Read(files, Details).ConvertAll(file => file.AsListed()))), null, file =>
            keys[file.Path]
        );
    }

    private void ListTree(BytePath path) =>
        run.Attempt(() =>
        {
            foreach (
                (LocatedFile place, List<ListedFile> files) in reader.Walk(
                    Locator.Directory(path),
                    Details,
                    request.ShowsHidden,
                    _ => true,
                    run.Fail
                )
            )
            {
                Show(Followed(files), place, file => place.Key.Join(file.Path.Name));
            }
        });

    private void ListDirectory(BytePath path) =>
        run.Attempt(() =>
        {
            LocatedFile place = Locator.Directory(path);
            IEnumerable<ListedFile> files = reader.List(
                place,
                Details,
                request.ShowsHidden,
                naturally: request.Order == SortKey.Natural
            );

            // Files that come in the right order flow straight through to a pipe.
            files = request is { Order: SortKey.Name or SortKey.Natural, ByTag: null }
                ? Followed(files)
                : Sorted(Followed(files));
            List<BytePath> beneath = Show(files, place, file => place.Key.Join(file.Path.Name));
            if (request is { Form: ListingForm.Aligned, Where: null } && SidecarHint.For(place, notebook) is { } hint)
            {
                run.Out.Line(palette.Paint(TerminalText.Escape(hint), Palette.Dim));
            }

            if (request.IsRecursive)
            {
                beneath.ForEach(ListDirectory);
            }
        });

    /// <summary>
    /// With <c>-L</c>, a symlink shows its target's note under its own name. It is still not gone into.
    /// </summary>
    private IEnumerable<ListedFile> Followed(IEnumerable<ListedFile> files)
    {
        ListedFile Follow(ListedFile file) =>
            file.Kind == FileKind.Symlink && Locator.TargetOf(file.Path) is { } target
                ? reader.Read([target], Details)[0].AsListed() with
                {
                    Path = file.Path,
                    Kind = file.Kind,
                }
                : file;
        return request.FollowsLinks ? files.Select(Follow) : files;
    }

    private IEnumerable<ListedFile> Sorted(IEnumerable<ListedFile> files)
    {
        files = files.Order(Comparer<ListedFile>.Create(FileOrder.By(request.Order, preferred)));
        return request.ByTag?.Sort(files, file => file.Tags.Shown(preferred), request.IsReversed) ?? files;
    }

    private bool IsWanted(ListedFile file, Func<ListedFile, BytePath> keyOf)
    {
        bool IsNoted() =>
            file.State.Shown(preferred) is not null || (request.ShowsTags && file.Tags.Shown(preferred) is not null);
        return (request.Noted is not bool noted || noted == IsNoted())
            && request.Where?.Matches(Subject.Of(file, keyOf(file), preferred)) != false;
    }

    /// <summary>Returns the directories among the files.</summary>
    private List<BytePath> Show(IEnumerable<ListedFile> files, LocatedFile? inside, Func<ListedFile, BytePath> keyOf)
    {
        List<BytePath> directories = [];
        IEnumerable<ListedFile> Wanted()
        {
            // A sort by a tag has been reversed already, in such a way that the files without a value stay last.
            foreach (ListedFile file in request is { IsReversed: true, ByTag: null } ? files.Reverse() : files)
            {
                if (file.Kind == FileKind.Directory)
                {
                    directories.Add(file.Path);
                }

                if (IsWanted(file, keyOf))
                {
                    yield return file;
                }
            }
        }

        if (request.Form == ListingForm.Aligned)
        {
            ShowAligned(Wanted(), inside, keyOf);
        }
        else
        {
            ShowLines(Wanted(), wholePaths: inside is null || hasSeveral, keyOf);
        }

        return directories;
    }

    private void ShowLines(IEnumerable<ListedFile> files, bool wholePaths, Func<ListedFile, BytePath> keyOf)
    {
        foreach (ListedFile file in files)
        {
            switch (request.Form)
            {
                case ListingForm.Json:
                    run.Out.Line(AsJson(file, keyOf(file)));
                    break;
                case ListingForm.Paths:
                    run.Out.Write(file.Path.Terminated);
                    break;
                default:
                    Table.PrintLine(file, wholePaths);
                    break;
            }
        }
    }

    private void ShowAligned(IEnumerable<ListedFile> files, LocatedFile? inside, Func<ListedFile, BytePath> keyOf)
    {
        using IEnumerator<ListedFile[]> pages = files.Chunk(Page).GetEnumerator();
        bool hasFiles = pages.MoveNext();
        if (inside is not null && (hasFiles || !hasSeveral))
        {
            Table.PrintHeading(reader.Read([inside], Details)[0].AsListed(), hasSeveral);
        }

        for (int nameWidth = 0; hasFiles; hasFiles = pages.MoveNext())
        {
            nameWidth = Table.PrintAligned(
                pages.Current,
                wholePaths: inside is null,
                Remarks(pages.Current, keyOf),
                nameWidth
            );
        }
    }

    /// <summary>How many notes lie beneath each directory among some files.</summary>
    private Dictionary<BytePath, string?> Remarks(ListedFile[] files, Func<ListedFile, BytePath> keyOf)
    {
        List<ListedFile> directories = [.. files.Where(file => file.Kind == FileKind.Directory)];
        List<int> counts = new NoteCount(notebook).Beneath(directories.ConvertAll(file => keyOf(file)));
        Dictionary<BytePath, string?> remarks = [];
        for (int i = 0; i < directories.Count; i++)
        {
            remarks[directories[i].Path] = NoteCount.Phrase(counts[i]);
        }

        return remarks;
    }

    private string AsJson(ListedFile file, BytePath key)
    {
        string type = file.Kind switch
        {
            FileKind.Regular => "file",
            FileKind.Directory => "directory",
            FileKind.Symlink => "symlink",
            _ => "special",
        };
        return new JsonLine(key, file.State.Shown(preferred))
            .Add("type", type)
            .Add("size", file.Status?.Size ?? 0)
            .Add("modified", file.Status is { } status ? LocalTime.Format(status.Modified) : null)
            .Add("differs", file.State.Differs)
            .AddTags(file.Tags.Shown(preferred))
            .ToString();
    }
}
