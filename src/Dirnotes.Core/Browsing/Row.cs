using Dirnotes.Core.Files;
using Dirnotes.Core.Interop;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Text;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Browsing;

/// <summary>One line of a browser. Its status and note are read, and even its path is made, when it is first shown.</summary>
internal sealed class Row
{
    private readonly DirectoryListing? listing;
    private readonly int index;

    public Row(BytePath path, FileKind kind)
    {
        (Path, Kind, IsHidden) = (path, kind, path.Name is [(byte)'.', ..]);
        Opens = IsOrLeadsToDirectory();
    }

    public Row(DirectoryListing listing, int index)
    {
        (this.listing, this.index, Kind, IsHidden) = (listing, index, listing.KindAt(index), listing.IsHiddenAt(index));
        Opens = IsOrLeadsToDirectory();
    }

    public BytePath Path => field ??= listing!.PathAt(index);

    public FileKind Kind { get; }

    public bool IsHidden { get; }

    /// <summary>A directory, or a symlink to one.</summary>
    public bool Opens { get; }

    /// <summary>The <c>..</c> row.</summary>
    public bool IsParent { get; init; }

    /// <summary>A search hit, which shows its whole path.</summary>
    public bool IsHit { get; init; }

    /// <summary>Null until it is loaded. Its status is null when the file is gone.</summary>
    public ListedFile? File { get; set; }

    public NoteState State => File?.State ?? NoteState.None;

    public bool IsMarked => State.IsAlarming;

    public string Name => IsParent ? ".." : TerminalText.Escape(IsHit ? Path.ToString() : Path.NameText);

    public string Size =>
        File?.Status is { IsDirectory: false } status ? TextLayout.Size(status.Size)
        : IsHit && File?.Status is null ? "gone"
        : "";

    /// <summary>To the minute.</summary>
    public string Date => File?.Status is { } status ? LocalTime.Format(status.Modified.Seconds)[..^3] : "";

    /// <summary>The beginning of the note on one line. No screen is wider than this, and a note may be a megabyte.</summary>
    public string Excerpt(Home mode) =>
        State.Shown(mode)?.Text is { } text
            ? TerminalText.Escape(TextLayout.Clip(text, 400).Replace('\n', ' ').Replace('\t', ' '))
            : "";

    /// <summary>Takes a text that is being saved for the note already, so that an edit begun meanwhile starts from it.</summary>
    public void Expect(string text)
    {
        Note? note = text.Length > 0 ? new Note(text) : null;
        File = File is null ? null : File with { State = new NoteState(note, note) };
    }

    /// <summary>Reads the rows that have not been read yet.</summary>
    public static void Load(IEnumerable<Row> rows, Notebook notebook)
    {
        Locator locator = new();
        List<(Row Row, LocatedFile File)> found = [];
        foreach (Row row in rows.Where(row => row is { File: null, IsParent: false }))
        {
            try
            {
                found.Add((row, locator.Locate(row.Path)));
            }
            catch (Failure)
            {
                row.File = new ListedFile(row.Path, row.Kind, NoteState.None, null);
            }
        }

        List<NotedFile> noted =
            found.Count == 0
                ? []
                : new NoteReader(notebook).Read(found.ConvertAll(item => item.File), Details.Signature);
        for (int i = 0; i < found.Count; i++)
        {
            found[i].Row.File = new ListedFile(
                found[i].Row.Path,
                found[i].File.Status.Kind,
                noted[i].State,
                found[i].File.Status
            );
        }
    }

    private bool IsOrLeadsToDirectory() =>
        Kind == FileKind.Directory || (Kind == FileKind.Symlink && FileSystem.IsDirectory(Path));
}
