using Dirnotes.Browsing;
using Dirnotes.Core.Config;
using Dirnotes.Core.Notes;
using Dirnotes.Gui.Interop;
using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Values;

namespace Dirnotes.Gui;

/// <summary>The desktop browser's window: it makes the parts, and keeps them in step with the model.</summary>
internal sealed class DesktopBrowser : IDisposable
{
    private readonly Layout layout;
    private readonly WindowHost host;
    private readonly Browser browser;
    private readonly FileTable table;
    private readonly RowEditor rowEditor;
    private readonly NotePane pane;
    private readonly WindowShape shape;
    private readonly Editors editors;
    private readonly TopBars bars;
    private readonly StatusLine status;
    private readonly PathBar path;
    private readonly Sidebar sidebar;
    private readonly AutoRepair repair;
    private (View? View, BytePath? Cursor) shown;

    private DesktopBrowser(
        MainLoop loop,
        Settings settings,
        Variables variables,
        View view,
        WindowMemory memory,
        string version
    )
    {
        layout = new Layout(loop, "window.ui");
        host = new WindowHost(layout["window"], settings, variables);
        browser = new Browser(host.Desk, view);
        table = new FileTable(layout, browser) { CursorMoved = OnCursorMoved, Tabbed = OnTabbed };
        rowEditor = new RowEditor(layout, browser, table, host);
        pane = new NotePane(browser, host, submit: () => editors!.Finish());
        shape = new WindowShape(layout, table, pane, memory);
        editors = new Editors(browser, host, table, rowEditor, pane, shape);
        pane.Widget.OnKey(editors.TakesCaptionKey);
        bars = new TopBars(layout, browser, table.Focus);
        status = new StatusLine(layout, browser);
        path = new PathBar(layout, browser, table.Focus);
        sidebar = new Sidebar(layout, browser, host, table.Focus);
        repair = new AutoRepair(browser);
        repair.Checked += () => status.ShowMarked(repair.MarkedRows.Count);
        new DesktopCommands(layout, browser, table, bars, editors) { Path = path, Repair = repair }.Install(
            version,
            Close
        );

        // Otherwise Right in the table would lead into the note's field, where the next Enter would add a line to the
        // note.
        host.Window.KeepFocusOnArrows();

        browser.IsEditing = () => editors.IsEditing;
        browser.Loaded += OnLoaded;
        host.Jobs.Progressed = status.ShowProgress;
        host.Window.On("close-request", Close);
        table.View.Activated = OnActivated;
        table.TagClicked = tag => bars.SearchText = TagFilter.For(tag);
        Dragging.OnDrop(layout["content"], GoToDropped);
        loop.OnTermination(Close);
    }

    /// <summary>
    /// Runs the window until it is closed, and returns null. If no window can be opened, returns the reason.
    /// </summary>
    /// <param name="order">Null for the sort order that the window had when it was last closed.</param>
    public static string? TryRun(
        Settings settings,
        Variables variables,
        View view,
        BytePath? focus,
        Ordering? order,
        string version
    )
    {
        WindowMemory memory = WindowMemory.Load(variables);
        view = view.In(order ?? memory.Order);
        Func<Contents?>? early = MainLoop.Display(variables) is null
            ? null
            : Contents.ReadAhead(view, reporter => new Notebook(settings, variables, reporter));
        if (MainLoop.TryStart(variables, out string? obstacle) is { } loop)
        {
            using DesktopBrowser desktop = new(loop, settings, variables, view, memory, version);
            desktop.browser.Show(view, focus, reread: true, early);
            loop.Run(desktop.host.Window, variables);

            // A sort order from the command line applies to this run only, and is not remembered.
            Ordering left = desktop.browser.Wanted.OrderOfFiles;
            (desktop.shape.Memory with { Order = left == order ? memory.Order : left }).Save(variables);
        }

        return obstacle;
    }

    public void Dispose()
    {
        repair.Dispose();
        browser.Dispose();
        pane.Dispose();
        table.Dispose();
        layout.Dispose();
        host.Dispose();
    }

    private void OnLoaded()
    {
        View view = browser.View;
        bool moved = view.Directory != shown.View?.Directory;
        bool arrived = moved || (!view.IsNarrowed && shown.View!.IsNarrowed);
        bool resorted = view.OrderOfFiles != shown.View?.OrderOfFiles || view.OrderOfHits != shown.View.OrderOfHits;
        bool jumped = view != shown.View || browser.Current?.Path != shown.Cursor;
        bool takesFocus = (arrived ? moved || !bars.HasFocus : resorted) && !pane.Form.HasFocus;
        shown = (view, browser.Current?.Path);
        bars.Show(arrived && browser.Wanted == view);
        rowEditor.Outlast(() => table.Show(jumped, takesFocus));
        pane.Show();
        status.Show();
        path.Show();
        sidebar.Show();
    }

    private void GoToDropped(List<BytePath> files)
    {
        if (files is [BytePath first, ..] && !table.IsDragging)
        {
            browser.GoToTyped(first.ToString());
        }
    }

    private void OnCursorMoved()
    {
        host.Desk.Message = host.Desk.Message is { IsError: true } error ? error : null;
        pane.Show();
        shown.Cursor = browser.Current?.Path;
        browser.DropLeftovers();
    }

    /// <summary>Opens or edits the highlighted row, even if GTK's focus is on another row.</summary>
    private void OnActivated()
    {
        host.Desk.Message = null;
        table.View.Select(browser.Cursor);
        if (!browser.Open())
        {
            editors.Edit();
        }
    }

    private void OnTabbed(bool forward)
    {
        if (forward && rowEditor.IsOpen)
        {
            editors.SaveAndNext();
        }
        else if (forward && pane.Widget.IsOnScreen)
        {
            pane.Form.FocusNote();
        }
        else
        {
            layout[forward ? "menu" : "unnoted"].Focus();
        }
    }

    private void Close()
    {
        editors.CommitAll();
        host.Close();
    }
}
