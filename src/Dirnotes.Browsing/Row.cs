using Dirnotes.Core.Notes;
using Dirnotes.Core.Values;
using Dirnotes.Platform;
using Dirnotes.Platform.Files;
using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Text;
using Dirnotes.Platform.Values;

namespace Dirnotes.Browsing;

/// <summary>
/// One line of a browser. Its status and note are read, and even its path is made, when it is first shown.
/// </summary>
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

    /// <summary>For a search hit, the browser's directory. A hit outside that shows its whole path.</summary>
    public BytePath? SearchedFrom { get; init; }

    public bool IsHit => SearchedFrom is not null;

    /// <summary>Null until it is loaded. Its status is null when the file is gone.</summary>
    public ListedFile? File { get; set; }

    /// <summary>Whether all that a screen shows has been read. A sort or a filter reads only what it needs.</summary>
    public bool IsComplete { get; private set; }

    /// <summary>For a directory, how many files beneath it have a note.</summary>
    public int NotesInside { get; private set; }

    public bool IsGone => IsHit && File is { Status: null };

    public ChosenFile Chosen => new(Path, File?.Status) { IsGone = IsGone };

    public NoteState State => File?.State ?? NoteState.None;

    public Dispute? Dispute => Dispute.Of(State, File?.Rival);

    public bool IsMarked => Dispute is not null;

    public string Name =>
        IsParent ? ".." : TerminalText.Escape(IsHit ? Path.SeenFrom(SearchedFrom).ToString() : Path.NameText);

    public string Size =>
        File?.Status is { IsDirectory: false } status ? TextLayout.Size(status.Size)
        : IsGone ? "gone"
        : "";

    public static List<ChosenFile> Choose(List<Row> rows) => rows.ConvertAll(row => row.Chosen);

    public Texts TextsIn(Home mode) => new(State.Shown(mode)?.Text ?? "", File?.Tags.Shown(mode)?.Text ?? "");

    public string[] Tags(Home mode) => TagSet.Names(File?.Tags.Shown(mode)?.Text);

    /// <summary>When its note was written, or else its tags.</summary>
    public string NotedOn(Home mode) => (State.Shown(mode) ?? File?.Tags.Shown(mode))?.Date ?? "";

    /// <summary>To the minute: the file's date, or for a hit the note's.</summary>
    public string Date(Home mode)
    {
        string date =
            IsHit ? TerminalText.Escape(NotedOn(mode))
            : File?.Status is { } status ? LocalTime.Format(status.Modified)
            : "";
        return date[..TextLayout.Fit(date, "2000-01-01 00:00".Length)];
    }

    /// <summary>
    /// The beginning of the note on one line. No screen is wider than this, and a note may be a megabyte.
    /// </summary>
    public string Excerpt(Home mode) =>
        State.Shown(mode)?.Text is { } text
            ? TerminalText.Escape(TextLayout.Clip(text, 400).Replace('\n', ' ').Replace('\t', ' '))
            : "";

    /// <summary>Reads the rows that have not been read yet.</summary>
    public static void Load(List<Row> rows, Notebook notebook)
    {
        List<Row> unread = rows.FindAll(row => !row.IsComplete);
        if (unread.Count == 0)
        {
            return;
        }

        List<(Row Row, LocatedFile File)> directories = Reread(unread, notebook)
            .FindAll(found => found.File.Status.IsDirectory);
        List<int> counts = new NoteCount(notebook).Beneath(directories.ConvertAll(found => found.File.Key));
        for (int i = 0; i < directories.Count; i++)
        {
            directories[i].Row.NotesInside = counts[i];
        }

        unread.ForEach(row => row.IsComplete = true);
    }

    /// <summary>Reads the rows' own files as they are now, and returns those that are there.</summary>
    public static List<(Row Row, LocatedFile File)> Reread(List<Row> rows, Notebook notebook)
    {
        Locator locator = new();
        List<(Row Row, LocatedFile File)> found = [];
        foreach (Row row in rows.Where(row => row is { IsParent: false, IsGone: false }))
        {
            if (!Reporting.Nowhere.Attempt(() => found.Add((row, locator.Locate(row.Path)))))
            {
                row.File ??= new ListedFile(row.Path, row.Kind, NoteState.None, null);
            }
        }

        List<NotedFile> noted =
            found.Count == 0
                ? []
                : new NoteReader(notebook).Read(found.ConvertAll(item => item.File), Details.Signature | Details.Tags);
        for (int i = 0; i < found.Count; i++)
        {
            found[i].Row.File = noted[i].AsListed();
        }

        return found;
    }

    private bool IsOrLeadsToDirectory() =>
        Kind == FileKind.Directory || (Kind == FileKind.Symlink && FileSystem.IsDirectory(Path));
}
