using Dirnotes.Core.Notes;
using Dirnotes.Gui.Interop;

namespace Dirnotes.Gui;

/// <summary>What a window of some width has room for. Name and Note always stay.</summary>
internal sealed record Room(bool ForSize, bool ForDate, bool ForPane, int NameWidth)
{
    private const int PaneWidth = 300;

    /// <summary>The pane's width stays set aside once it has given way, so that nothing comes back as the window narrows.</summary>
    public static Room In(int width, bool wantsPane)
    {
        int table = width - (wantsPane ? PaneWidth : 0);
        return new Room(table >= 720, table >= 620, width >= 780, table >= 520 ? 240 : 180);
    }
}

/// <summary>Keeps the columns and the side pane fitting the window.</summary>
internal sealed class WindowShape
{
    private readonly Widget window;
    private readonly Widget toggle;
    private readonly ColumnView table;
    private readonly NotePane pane;
    private Room? room;

    public WindowShape(Layout layout, ColumnView table, NotePane pane, WindowMemory memory)
    {
        (window, toggle, this.table, this.pane) = (layout["window"], layout["show-pane"], table, pane);
        window
            .Set("default-width", memory.Width)
            .Set("default-height", memory.Height)
            .Set("maximized", memory.IsMaximized);
        layout["panes"].Set("end-child", pane.Widget);
        toggle.Set("active", memory.ShowsPane).On("toggled", Fit);

        // A window tells nobody of its size, but the table's scrolling does. Nothing may be hidden in the midst of that.
        layout["sideways"].On("changed", () => window.Loop.Post(Fit));
        Apply(Room.In(memory.Width, memory.ShowsPane));
    }

    public WindowMemory Memory =>
        new()
        {
            Width = window.Number("default-width"),
            Height = window.Number("default-height"),
            IsMaximized = window.Flag("maximized"),
            ShowsPane = toggle.Flag("active"),
        };

    public bool TryShowPane()
    {
        toggle.Set("active", toggle.Flag("active") || room!.ForPane);
        return room!.ForPane;
    }

    private void Fit()
    {
        bool hadPane = pane.Widget.Flag("visible");
        Apply(Room.In(window.Width, toggle.Flag("active")));
        if (hadPane != pane.Widget.Flag("visible"))
        {
            pane.Commit();
            pane.Show();
        }
    }

    private void Apply(Room now)
    {
        // A width that the user has given the names stays as long as it can.
        if (now.NameWidth != room?.NameWidth)
        {
            table.Column((int)SortKey.Name).Set("fixed-width", now.NameWidth);
        }

        room = now;
        ShowColumn(SortKey.Size, now.ForSize, width: 88);
        ShowColumn(SortKey.Date, now.ForDate, width: 150);
        toggle.Set("sensitive", now.ForPane);
        pane.Widget.Set("visible", now.ForPane && toggle.Flag("active"));
    }

    /// <summary>In GTK 4.8 a hidden column still takes its fixed width.</summary>
    private void ShowColumn(SortKey column, bool visible, int width) =>
        table.Column((int)column).Set("visible", visible).Set("fixed-width", visible ? width : 0);
}
