namespace Dirnotes.Browsing;

internal enum Command
{
    Previous,
    Next,
    PageUp,
    PageDown,
    First,
    Last,
    Open,
    Up,
    GoBack,
    GoForward,
    Location,
    Launch,
    Select,
    SelectAll,
    Edit,
    EditLong,
    Save,
    SaveAndNext,
    Caption,
    Resume,
    Append,
    Tags,
    CopyNote,
    PasteNote,
    Clear,
    Undo,
    Redo,
    History,
    Details,
    Sidebar,
    Choose,
    NextMarked,
    Filter,
    FilterByTag,
    TagList,
    Unnoted,
    Search,
    Sort,
    SortByName,
    SortByDate,
    SortBySize,
    SortByNote,
    Hidden,
    Mode,
    CopyHome,
    Rename,
    Copy,
    Move,
    Repair,
    Reload,
    Menu,
    Help,
    Back,
    Quit,
}

/// <param name="Terminal">Its keys in the terminal browser, with spaces between.</param>
/// <param name="Desktop">Its keys in the desktop browser, likewise. GTK's list has the movements already.</param>
/// <param name="Hint">A word for the terminal's hint line, on the main commands.</param>
internal sealed record Binding(
    Command Command,
    string Terminal,
    string Desktop,
    string Description,
    string? Hint = null
)
{
    public string[] TerminalKeys => Terminal.Split(' ', StringSplitOptions.RemoveEmptyEntries);
}

internal sealed record KeyGroup(string Title, Binding[] Bindings);

/// <summary>The one table of keys, for both browsers' dispatch and help, and for docs/browsers.md.</summary>
internal static class KeyTable
{
    public static Binding[] All => [.. Groups.SelectMany(group => group.Bindings)];

    public static KeyGroup[] Groups =>
        [
            new(
                "Move around",
                [
                    new(Command.Previous, "Up k", "", "previous row"),
                    new(Command.Next, "Down j", "", "next row"),
                    new(Command.PageUp, "PgUp", "", "a page up"),
                    new(Command.PageDown, "PgDn", "", "a page down"),
                    new(Command.First, "Home g", "", "first row"),
                    new(Command.Last, "End G", "", "last row"),
                    new(
                        Command.Open,
                        "Enter Right l",
                        "Enter",
                        "open a directory, jump to a hit, or edit a file's note"
                    ),
                    new(Command.Up, "Left Backspace", "Alt+Up Backspace", "go to the parent directory"),
                    new(Command.GoBack, "[", "Alt+Left", "go back"),
                    new(Command.GoForward, "]", "Alt+Right", "go forward"),
                    new(Command.Location, "L", "Ctrl+L", "type a path to go to"),
                    new(Command.Launch, "o", "Ctrl+O", "open with the default application"),
                    new(
                        Command.Select,
                        "Space",
                        "",
                        "select the row; edits, copies and moves apply to all selected files"
                    ),
                    new(Command.SelectAll, "A Ctrl+A", "Ctrl+A", "select all that is shown"),
                ]
            ),
            new(
                "Notes and tags",
                [
                    new(Command.Edit, "e", "F2", "edit the note", "edit"),
                    new(Command.EditLong, "E", "", "edit the note in VISUAL or EDITOR"),
                    new(Command.EditLong, "", "Ctrl+E", "edit the note in the side pane"),
                    new(Command.Save, "", "Ctrl+Enter", "save the edit; leaving the row does too"),
                    new(Command.SaveAndNext, "Tab", "Alt+Down", "save, and edit the next file's note"),
                    new(Command.Caption, "", "F4", "caption pictures at the size of the window, or stop"),
                    new(Command.Resume, "b", "Ctrl+B", "bring back the edit that was cancelled"),
                    new(Command.Append, "a", "Alt+A", "append to the note"),
                    new(Command.Tags, "t", "Alt+T", "edit the tags", "tags"),
                    new(Command.CopyNote, "y", "Ctrl+C", "copy the note"),
                    new(Command.PasteNote, "p", "Ctrl+V", "paste it as the note"),
                    new(Command.Clear, "x Delete", "Delete", "clear the note"),
                    new(Command.Undo, "u", "Ctrl+Z", "undo the last action", "undo"),
                    new(Command.Redo, "U", "Ctrl+Shift+Z Ctrl+Y", "redo it"),
                    new(Command.History, "H", "", "show the history, and restore an entry"),
                    new(Command.Details, "d", "", "show the details and the whole note"),
                    new(Command.NextMarked, "*", "F8", "go to the next note that needs your decision"),
                    new(Command.Choose, "w", "", "choose which of its two texts to keep"),
                    new(
                        Command.CopyHome,
                        "C",
                        "",
                        "of two texts, keep the one shown; then 1 for this file, or a for all"
                    ),
                ]
            ),
            new(
                "Find and sort",
                [
                    new(Command.Filter, "/", "Ctrl+F", "filter this directory", "filter"),
                    new(Command.FilterByTag, "#", "Ctrl+Shift+T", "filter by each of this file's tags in turn"),
                    new(Command.TagList, "T", "", "choose from all tags, and list the files that have one"),
                    new(Command.Unnoted, "!", "Ctrl+U", "show only files without a note, or all"),
                    new(Command.Search, "f", "Ctrl+Shift+F", "search all notes, or list the most recent", "find"),
                    new(Command.Sort, "s", "", "sort: then n name, d date, s size or c note", "sort"),
                    new(Command.SortByName, "", "Ctrl+N", "sort by name"),
                    new(Command.SortByDate, "", "Ctrl+D", "sort by date"),
                    new(Command.SortBySize, "", "Ctrl+S", "sort by size; during an edit, save"),
                    new(Command.SortByNote, "", "Ctrl+T", "sort by note"),
                    new(Command.Hidden, ".", "Ctrl+H", "show or hide dot files"),
                ]
            ),
            new(
                "Files",
                [
                    new(Command.Rename, "n", "Shift+F2", "rename the file"),
                    new(Command.Copy, "c", "Alt+C", "copy files, with their notes", "copy"),
                    new(Command.Move, "m", "Alt+M", "move files, with their notes", "move"),
                    new(Command.Repair, "R", "Ctrl+Shift+R", "preview and run a repair here"),
                ]
            ),
            new(
                "General",
                [
                    new(Command.Details, "", "F9", "show or hide the side pane"),
                    new(Command.Sidebar, "", "Shift+F9", "show or hide the sidebar"),
                    new(Command.Mode, "M", "Ctrl+M", "switch which home is shown where the two differ"),
                    new(Command.Reload, "r", "F5 Ctrl+R", "reload"),
                    new(Command.Menu, "", "Menu Shift+F10", "open the context menu"),
                    new(Command.Help, "h F1 ?", "F1", "show the keys", "help"),
                    new(Command.Back, "Esc", "", "dismiss an error; end a selection, filter or search; or else quit"),
                    new(Command.Back, "", "Esc", "cancel an edit, or end captioning or a search"),
                    new(Command.Quit, "q Ctrl+C", "Ctrl+Q Ctrl+W", "quit", "quit"),
                ]
            ),
        ];

    public static string[] DesktopKeys(Command command) =>
        Array.Find(All, binding => binding.Command == command && binding.Desktop != "")?.Desktop.Split(' ') ?? [];
}
