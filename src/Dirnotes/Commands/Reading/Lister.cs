using Dirnotes.CommandLine;
using Dirnotes.Core;
using Dirnotes.Core.Basics.Files;
using Dirnotes.Core.Basics.Interop;
using Dirnotes.Core.Basics.Text;
using Dirnotes.Core.Basics.Values;
using Dirnotes.Core.Keeping.Notes;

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
    private readonly NoteReader reader = new(notebook);
    private readonly Home preferred = notebook.Settings.Preferred;
    private bool hasSeveral;

    private ListingTable Table => field ??= new(run, palette, preferred, request.IsDetailed);

    private Details Details =>
        (request.IsDetailed || request.Form == ListingForm.Json ? Details.Signature | Details.Status : Details.None)
        | (request.Order is SortKey.Size or SortKey.Date || palette.IsOn ? Details.Status : Details.None)
        | (request.Form is ListingForm.Aligned or ListingForm.Json ? Details.Tags : Details.None);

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

        directories.ForEach(directory => ListDirectory(directory.Path));
        Table.ExplainMarks();
    }

    private void ListNamed(List<LocatedFile> files)
    {
        Dictionary<BytePath, BytePath> keys = [];
        files.ForEach(file => keys.TryAdd(file.Path, file.Key));
        Show(Sorted(reader.Read(files, Details).ConvertAll(file => file.AsListed())), null, file => keys[file.Path]);
    }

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
            files = request.Order is SortKey.Name or SortKey.Natural ? files : Sorted(files);
            List<BytePath> beneath = Show(files, place, file => place.Key.Join(file.Path.Name));
            if (request.IsRecursive)
            {
                beneath.ForEach(ListDirectory);
            }
        });

    private IEnumerable<ListedFile> Sorted(IEnumerable<ListedFile> files) =>
        files.Order(Comparer<ListedFile>.Create(FileOrder.By(request.Order, preferred)));

    /// <summary>Returns the directories among the files.</summary>
    private List<BytePath> Show(IEnumerable<ListedFile> files, LocatedFile? inside, Func<ListedFile, BytePath> keyOf)
    {
        (List<BytePath> directories, List<ListedFile> aligned) = ([], []);
        foreach (ListedFile file in request.IsReversed ? files.Reverse() : files)
        {
            if (file.Kind == FileKind.Directory)
            {
                directories.Add(file.Path);
            }

            if (request.Noted is bool noted && noted != (file.State.Shown(preferred) is not null))
            {
                continue;
            }

            switch (request.Form)
            {
                case ListingForm.Json:
                    run.Out.Line(AsJson(file, keyOf(file)));
                    break;
                case ListingForm.Paths:
                    run.Out.Write(file.Path.Terminated);
                    break;
                case ListingForm.Lines:
                    Table.PrintLine(file, wholePath: inside is null || hasSeveral);
                    break;
                default:
                    aligned.Add(file);
                    break;
            }
        }

        if (request.Form == ListingForm.Aligned)
        {
            ShowAligned(aligned, inside, keyOf);
        }

        return directories;
    }

    private void ShowAligned(List<ListedFile> files, LocatedFile? inside, Func<ListedFile, BytePath> keyOf)
    {
        ListedFile? own = inside is null ? null : reader.Read([inside], Details)[0].AsListed();
        if (own is not null && (files.Count > 0 || !hasSeveral))
        {
            Table.PrintHeading(own, hasSeveral);
        }

        List<ListedFile> directories = files.FindAll(file => file.Kind == FileKind.Directory);
        List<int> counts = new NoteCount(notebook).Beneath(directories.ConvertAll(file => keyOf(file)));
        Dictionary<BytePath, string?> remarks = [];
        for (int i = 0; i < directories.Count; i++)
        {
            remarks[directories[i].Path] = NoteCount.Phrase(counts[i]);
        }

        Table.PrintAligned(files, wholePaths: inside is null, remarks);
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
            .Add("modified", file.Status is { } status ? LocalTime.Format(status.Modified.Seconds) : null)
            .Add("differs", file.State.Differs)
            .AddTags(file.Tags.Shown(preferred))
            .ToString();
    }
}
