using Dirnotes.Core.Browsing;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Text;
using Dirnotes.Core.Values;
using Dirnotes.Gui.Interop;

namespace Dirnotes.Gui;

/// <summary>The table of files: it shows the model's rows, and hands clicks and selections back.</summary>
internal sealed class FileTable : IDisposable
{
    private const int Page = 64;
    private const int EllipsizeStart = 1;
    private const int EllipsizeMiddle = 2;
    private const int EllipsizeEnd = 3;
    private const int Tab = 0xFF09;
    private const int BackTab = 0xFE20;

    private readonly Browser browser;
    private readonly ColumnView view;
    private readonly Widget menu;
    private readonly Widget empty;
    private readonly Widget focusWatch;
    private int cursorRow;

    /// <summary>GTK's focus stays with a row's number while files shift, and comes into the table at any row.</summary>
    private bool focusMayBeOff;

    public FileTable(Layout layout, Browser browser)
    {
        (this.browser, menu, empty, focusWatch) = (browser, layout["context"], layout["empty"], layout["table-focus"]);

        // In the order of SortKey.
        view = new ColumnView(layout, ["name", "size", "date", "note"], NewCell)
        {
            Fill = Fill,
            SelectionChanged = TakeSelection,
            SortChosen = (descending, column) =>
                browser.Show(
                    browser.Wanted with
                    {
                        Sort = (SortKey)column,
                        Reversed = descending != IsLargestFirst((SortKey)column),
                    }
                ),
        };
        view.Widget.OnRightClick(click => ShowMenuAt(click.X, click.Y));
        view.Widget.OnTooltip(TooltipAt);
        view.Widget.OnKey(BeforeKey);
        focusWatch.On("enter", () => focusMayBeOff = true);
    }

    public ColumnView View => view;

    public Action? CursorMoved { get; set; }

    /// <summary>Whether a row holds an editor, which must keep the keyboard.</summary>
    public bool IsEditing { get; set; }

    /// <summary>Asked to pass the keyboard on, or with false back: the table is one stop, where GTK would make each row one.</summary>
    public Action<bool>? Tabbed { get; set; }

    /// <param name="jump">Whether the cursor has gone somewhere else, so that the view must follow it.</param>
    /// <param name="focus">Whether the table should take the keyboard then.</param>
    public void Show(bool jump, bool focus)
    {
        View shown = browser.View;
        bool hadFocus = focusWatch.Flag("contains-focus") && !IsEditing;
        bool wasInView = view.CellAt(cursorRow, 0)?.Widget.IsOnScreen == true;
        IEnumerable<int> selected = Enumerable
            .Range(0, browser.Selection.Count == 0 ? 0 : browser.Rows.Count)
            .Where(i => browser.Selection.Contains(browser.Rows[i].Path));
        bool keptPlace = view.Show(
            browser.Rows.Count,
            browser.Cursor,
            selected,
            (int)shown.Sort,
            shown.Reversed != IsLargestFirst(shown.Sort)
        );
        empty.Say(
            browser.Rows is [] or [{ IsParent: true }]
                ? shown is { Search: null, Filter: "" }
                    ? "This folder is empty"
                    : "Nothing found"
                : null
        );

        focusMayBeOff |= browser.Cursor != cursorRow;
        cursorRow = browser.Cursor;
        if (jump || !keptPlace || (hadFocus && focusMayBeOff && wasInView))
        {
            // Scrolling needs the new rows to have been laid out.
            view.Widget.Loop.Post(() =>
            {
                view.ScrollTo(browser.Cursor);
                if (focus || hadFocus)
                {
                    Focus();
                }
            });
        }
    }

    public void Focus()
    {
        view.Focus(browser.Cursor);
        focusMayBeOff = false;
    }

    public void ShowMenu()
    {
        view.ScrollTo(browser.Cursor);
        menu.PopUp(view.CellAt(browser.Cursor, 0)?.Widget ?? view.Widget, 40, 28);
    }

    public void Dispose() => view.Dispose();

    private static bool IsLargestFirst(SortKey key) => key is SortKey.Size or SortKey.Date;

    private static string Brief(Note? note) =>
        note is null ? "(no note)" : TerminalText.EscapeLines(TextLayout.Clip(note.Text, 600));

    private static Cell NewCell(Widget item, int column)
    {
        bool isFigure = (SortKey)column is SortKey.Size or SortKey.Date;
        Cell cell = new(item, column, boxed: !isFigure);
        cell.Text.Set("text-overflow", EllipsizeEnd).Class("figures", isFigure);
        if ((SortKey)column == SortKey.Size)
        {
            cell.Text.Set("xalign", 1.0);
        }

        return cell;
    }

    /// <summary>The arrows, Home, End and the page keys, and the same on the keypad.</summary>
    private static bool IsMovement(int key) => key is (>= 0xFF50 and <= 0xFF57) or (>= 0xFF95 and <= 0xFF9C);

    private bool BeforeKey(int key)
    {
        if (key is Tab or BackTab)
        {
            Tabbed?.Invoke(key == Tab);
            return true;
        }

        if (focusMayBeOff && !IsEditing && IsMovement(key))
        {
            Focus();
        }

        return false;
    }

    private Row? RowOf(Cell? cell) =>
        cell?.Row is int index && index < browser.Rows.Count
            ? browser.Visible(index / Page * Page, Page)[index % Page]
            : null;

    private void ShowMenuAt(double x, double y)
    {
        if (view.CellUnder(x, y) is not { } cell)
        {
            return;
        }

        if (!view.Selected.Contains(cell.Row))
        {
            view.Select(cell.Row);
        }

        menu.PopUp(view.Widget, x, y);
    }

    private void Fill(Cell cell)
    {
        if (RowOf(cell) is not { } row)
        {
            return;
        }

        SortKey column = (SortKey)cell.Column;
        cell.Text.Set(
            "text",
            column switch
            {
                SortKey.Name => row.Name,
                SortKey.Size => row.Size,
                SortKey.Date => row.Date,
                _ => row.Excerpt(browser.View.Mode),
            }
        );
        if (column == SortKey.Note)
        {
            cell.Widget.Class("differs", row.IsMarked);
            if (row.IsMarked || cell.HasIcon)
            {
                cell.Icon.Set("icon-name", "dialog-warning-symbolic").Set("visible", row.IsMarked);
            }
        }
        else if (column == SortKey.Name)
        {
            cell.Text.Set("text-overflow", row.IsHit ? EllipsizeStart : EllipsizeMiddle);
            if (row.Opens || row.Kind == FileKind.Symlink)
            {
                cell.Icon.Set(
                    "icon-name",
                    row.IsParent ? "go-up-symbolic"
                        : row.Opens ? "folder-symbolic"
                        : "insert-link-symbolic"
                );
            }
            else
            {
                Desktop.ShowIcon(cell.Icon, row.Path);
            }
        }
    }

    private Tooltip? TooltipAt(int x, int y) =>
        !menu.Flag("visible") && view.CellUnder(x, y) is { } cell && RowOf(cell) is { IsParent: false } row
            ? new Tooltip(Describe(row), cell.Widget)
            : null;

    private string Describe(Row row) =>
        TerminalText.Escape(row.Path.ToString())
        + (browser.NoteOf(row)?.Signature is { } signature ? $"\n{TerminalText.Escape(signature)}" : "")
        + (
            row.IsMarked
                ? $"\n\nThe two homes differ.\nAttributes: {Brief(row.State.InAttributes)}\nDatabase: {Brief(row.State.InDatabase)}"
                : ""
        );

    private void TakeSelection()
    {
        List<int> selected = view.Selected.FindAll(row => row < browser.Rows.Count);
        if (selected.Count == 0)
        {
            // Actions fall back on the current row, so it must be seen to be chosen.
            view.Select(browser.Cursor);
            return;
        }

        cursorRow = browser.Cursor = selected.Contains(browser.Cursor) ? browser.Cursor : selected[0];
        browser.Selection.Clear();
        if (selected.Count > 1)
        {
            browser.Selection.UnionWith(
                selected.Select(index => browser.Rows[index]).Where(row => !row.IsParent).Select(row => row.Path)
            );
        }

        CursorMoved?.Invoke();
    }
}
