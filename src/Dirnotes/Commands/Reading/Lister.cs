using Dirnotes.CommandLine;
using Dirnotes.Core;
using Dirnotes.Core.Exchange;
using Dirnotes.Core.Files;
using Dirnotes.Core.Interop;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Text;
using Dirnotes.Core.Values;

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
    /// <summary>How many files are aligned at a time, so that a terminal need not wait for all of a huge directory.</summary>
    private const int Page = 1024;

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
            if (request.Form == ListingForm.Aligned && SidecarHint.For(place, notebook) is { } hint)
            {
                run.Out.Line(palette.Paint(TerminalText.Escape(hint), Palette.Dim));
            }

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
        List<BytePath> directories = [];
        IEnumerable<ListedFile> Wanted()
        {
            foreach (ListedFile file in request.IsReversed ? files.Reverse() : files)
            {
                if (file.Kind == FileKind.Directory)
                {
                    directories.Add(file.Path);
                }

                if (request.Noted is not bool noted || noted == (file.State.Shown(preferred) is not null))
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
