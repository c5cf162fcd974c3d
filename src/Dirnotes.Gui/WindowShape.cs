using Dirnotes.Browsing;
using Dirnotes.Gui.Interop;

namespace Dirnotes.Gui;

/// <summary>
/// Keeps the columns, the sidebar and the side pane fitting the window, and notes the widths that the user drags them
/// to.
/// </summary>
internal sealed class WindowShape
{
    private readonly Layout layout;
    private readonly FileTable table;
    private readonly NotePane pane;
    private WindowMemory wanted;
    private Room room;

    /// <summary>
    /// Whether the divider has been moved to give the pane its remembered width. This is reset whenever the pane
    /// appears or disappears.
    /// </summary>
    private bool isPanePlaced;

    public WindowShape(Layout layout, FileTable table, NotePane pane, WindowMemory memory)
    {
        (this.layout, this.table, this.pane, wanted) = (layout, table, pane, memory);
        Window
            .Set("default-width", memory.Width)
            .Set("default-height", memory.Height)
            .Set("maximized", memory.IsMaximized);
        layout["panes"].Set("end-child", pane.Widget);
        layout["show-pane"].Set("active", memory.ShowsPane).On("toggled", Fit);
        layout["show-sidebar"].Set("active", memory.ShowsSidebar).On("toggled", Fit);

        // A GTK window has no signal for a resize, so the table's horizontal adjustment is watched instead. Fit is
        // posted, because GTK forbids hiding a widget during that signal.
        layout["sideways"].On("changed", () => Window.Loop.Post(Fit));
        NameColumn.On("notify::fixed-width", () => Window.Loop.Post(Fit));
        room = Room.In(memory.Width, memory);
        Apply();
    }

    public WindowMemory Memory =>
        wanted with
        {
            Width = Window.Number("default-width"),
            Height = Window.Number("default-height"),
            IsMaximized = Window.Flag("maximized"),
        };

    private Widget Window => layout["window"];

    private Widget NameColumn => table.View.Column((int)SortKey.Name);

    public bool TryShowPane()
    {
        if (room.ForPane)
        {
            layout["show-pane"].Set("active", true);
        }

        return room.ForPane;
    }

    /// <summary>
    /// Gives the pane the whole window, or takes it back. The hidden parts are made insensitive in window.ui, because
    /// GTK would still give them the focus.
    /// </summary>
    public void SetCaptioning(bool on)
    {
        (pane.IsCaptioning, isPanePlaced) = (on, false);
        layout["list"].Set("visible", !on);
        Apply();
        pane.Show();
        Window.Loop.Post(Fit, milliseconds: 100);
    }

    private void Fit()
    {
        if (Window.Width == 0 || pane.IsCaptioning)
        {
            return;
        }

        bool hadPane = pane.Widget.Flag("visible");
        int nameWidth = NameColumn.Number("fixed-width");
        wanted = wanted with
        {
            ShowsPane = layout["show-pane"].Flag("active"),
            ShowsSidebar = layout["show-sidebar"].Flag("active"),
            NameWidth = nameWidth == room.NameWidth ? wanted.NameWidth : nameWidth,
            PaneWidth = hadPane && isPanePlaced ? Math.Max(Room.LeastPaneWidth, pane.Widget.Width) : wanted.PaneWidth,
        };
        room = Room.In(Window.Width, wanted);
        Apply();

        bool hasPane = pane.Widget.Flag("visible");
        if (hadPane != hasPane)
        {
            isPanePlaced = false;
            pane.Commit();
            pane.Show();
        }
        else if (hasPane && (!isPanePlaced || pane.Widget.Width > room.PaneWidth))
        {
            const int Divider = 1;
            layout["panes"].Set("position", layout["panes"].Width - room.PaneWidth - Divider);
            Window.Loop.Post(() => isPanePlaced = true, milliseconds: 100);
        }
    }

    private void Apply()
    {
        NameColumn.Set("fixed-width", room.NameWidth);
        ShowColumn(SortKey.Size, room.ForSize, Room.SizeWidth);
        ShowColumn(SortKey.Date, room.ForDate, Room.DateWidth);
        layout["show-pane"].Set("sensitive", room.ForPane && !pane.IsCaptioning);
        layout["sidebar"].Set("visible", room.ForSidebar && wanted.ShowsSidebar && !pane.IsCaptioning);
        pane.Widget.Set("visible", (room.ForPane && wanted.ShowsPane) || pane.IsCaptioning);
        table.FitTagsTo(room.NoteWidth);
    }

    /// <summary>In GTK 4.8 a hidden column still takes its fixed width.</summary>
    private void ShowColumn(SortKey column, bool visible, int width) =>
        table.View.Column((int)column).Set("visible", visible).Set("fixed-width", visible ? width : 0);
}
