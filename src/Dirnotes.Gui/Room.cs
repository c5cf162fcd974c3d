namespace Dirnotes.Gui;

/// <summary>
/// What a window of a given width has room for. As the window narrows, the Size column is hidden first, then Modified,
/// the sidebar and the pane. The note's column shrinks last.
/// </summary>
/// <param name="NoteWidth">What is left for the note.</param>
internal sealed record Room(
    bool ForSize,
    bool ForDate,
    bool ForSidebar,
    bool ForPane,
    int NameWidth,
    int NoteWidth,
    int PaneWidth
)
{
    public const int SizeWidth = 88;
    public const int DateWidth = 150;
    public const int LeastPaneWidth = 300;
    private const int SidebarWidth = 190;
    private const int LeastNameWidth = 180;
    private const int WantedNoteWidth = 280;

    /// <param name="wanted">What the user has turned on, and the widths that they have chosen.</param>
    public static Room In(int width, WindowMemory wanted)
    {
        int sidebar = wanted.ShowsSidebar ? SidebarWidth : 0;
        int roomForPane = width - LeastNameWidth - WantedNoteWidth;
        int pane = wanted.ShowsPane ? Math.Max(LeastPaneWidth, Math.Min(wanted.PaneWidth, roomForPane)) : 0;

        // The sidebar and the pane are subtracted even when the window is too narrow to show them. Otherwise hiding one
        // would free some space, and a column would reappear as the window narrows.
        int spare = width - sidebar - pane - wanted.NameWidth - WantedNoteWidth;
        bool forSize = spare >= DateWidth + SizeWidth;
        bool forDate = spare >= DateWidth;
        bool forSidebar = width - SidebarWidth - pane >= LeastNameWidth + WantedNoteWidth;
        bool forPane = roomForPane >= LeastPaneWidth;

        int table = width - (forSidebar ? sidebar : 0) - (forPane ? pane : 0);
        int name = Math.Min(wanted.NameWidth, Math.Max(LeastNameWidth, table - WantedNoteWidth));
        int note = table - name - (forSize ? SizeWidth : 0) - (forDate ? DateWidth : 0);
        return new Room(forSize, forDate, forSidebar, forPane, name, note, pane);
    }
}
