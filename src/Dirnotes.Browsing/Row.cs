using Dirnotes.Core.Notes;
using Dirnotes.Core.Values;
using Dirnotes.Platform;
using Dirnotes.Platform.Files;
using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Text;
using Dirnotes.Platform.Values;

namespace Dirnotes.Browsing;

/// <summary>One line of a browser. Its status and note are read when it is first shown.</summary>
internal sealed class Row(BytePath path, FileKind kind)
{
    public BytePath Path => path;

    public FileKind Kind => kind;

    public bool IsHidden => path.Name is [(byte)'.', ..];

    /// <summary>A directory, or a symlink to one.</summary>
    public bool Opens { get; } =
        kind == FileKind.Directory || (kind == FileKind.Symlink && FileSystem.IsDirectory(path));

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

    /// <summary>
    /// A link in a view shows its target's status, which says nothing of where the link goes when it is renamed.
    /// </summary>
    public ChosenFile Chosen => new(Path, File?.Status?.Kind == kind ? File.Status : null) { IsGone = IsGone };

    public NoteState State => File?.State ?? NoteState.None;

    public Note? Note => State.Shown;

    public Dispute? Dispute => Dispute.Of(State, File?.Rival);

    public bool IsMarked => Dispute is not null;

    /// <summary>For a hit with a long path and a namesake: the path without the folders that they share.</summary>
    public string? Distinction { get; set; }

    /// <summary>Whether a name that is too long loses its start, and not its middle.</summary>
    public bool ClipsAtStart => IsHit && Distinction is null;

    public string Name =>
        IsParent
            ? ".."
            : TerminalText.Escape(Distinction ?? (IsHit ? $"{Path.SeenFrom(SearchedFrom)}" : Path.NameText));

    public string Size =>
        File?.Status is { IsDirectory: false } status ? TextLayout.Size(status.Size)
        : IsGone ? "gone"
        : "";

    public static List<ChosenFile> Choose(List<Row> rows) => rows.ConvertAll(row => row.Chosen);

    public Texts Texts => new(Note?.Text ?? "", File?.Tags.Shown?.Text ?? "");

    public string[] Tags => TagSet.Names(File?.Tags.Shown?.Text);

    /// <summary>When its note was written, or else its tags.</summary>
    public string NotedOn => (Note ?? File?.Tags.Shown)?.Date ?? "";

    /// <summary>To the minute: the file's date, or for a hit the note's.</summary>
    public string Date =>
        ToTheMinute(
            IsHit ? TerminalText.Escape(NotedOn)
            : File?.Status is { } status ? LocalTime.Format(status.Modified)
            : ""
        );

    /// <summary>
    /// The beginning of the note on one line. No screen is wider than this, and a note may be a megabyte.
    /// </summary>
    public string Excerpt =>
        Note?.Text is { } text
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

        NoteCount count = new(notebook);
        foreach ((Row row, LocatedFile file) in Reread(unread, notebook).Where(found => found.File.Status.IsDirectory))
        {
            row.NotesInside = count.Beneath(file.Key);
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
            if (!Reporting.Nowhere.Attempt(() => found.Add((row, Views.Follow(locator.Locate(row.Path))))))
            {
                row.File ??= new ListedFile(row.Path, row.Path, row.Kind);
            }
        }

        List<NotedFile> noted =
            found.Count == 0 ? [] : new NoteReader(notebook).Read(found.ConvertAll(item => item.File));
        for (int i = 0; i < found.Count; i++)
        {
            found[i].Row.File = noted[i].AsListed(Details.Status | Details.Signature | Details.Tags);
        }

        return found;
    }

    private static string ToTheMinute(string date) => date[..TextLayout.Fit(date, "2000-01-01 00:00".Length)];
}
