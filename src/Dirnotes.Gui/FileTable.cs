using Dirnotes.Browsing;
using Dirnotes.Gui.Interop;
using Dirnotes.Platform.Values;

namespace Dirnotes.Gui;

/// <summary>The table of files: it shows the model's rows, and hands clicks and selections back.</summary>
internal sealed class FileTable : IDisposable
{
    private const int Page = 64;

    private readonly Browser browser;
    private readonly ColumnView view;
    private readonly Widget menu;
    private readonly Widget empty;
    private readonly Widget focusWatch;
    private readonly RowCells cells;
    private readonly TypeAhead typeAhead;
    private int cursorRow;
    private int pressedRow;

    /// <summary>
    /// Whether GTK's focus may be on another row than the cursor. GTK keeps the focus at a row number when the files
    /// shift, and may focus any row when the focus enters the table.
    /// </summary>
    private bool focusMayBeOff;

    public FileTable(Layout layout, Browser browser)
    {
        (this.browser, menu, empty, focusWatch) = (browser, layout["context"], layout["empty"], layout["table-focus"]);

        cells = new RowCells(tag => TagClicked?.Invoke(tag));
        typeAhead = new TypeAhead(browser);

        // In the order of SortKey.
        view = new ColumnView(layout, ["name", "size", "date", "note"], RowCells.New)
        {
            Fill = Fill,
            SelectionChanged = TakeSelection,
            SortChosen = (descending, column) =>
                browser.Show(browser.Wanted.In(Ordering.Going(descending, (SortKey)column))),
        };
        view.Widget.OnRightClick(click => ShowMenuAt(click.X, click.Y));
        Dragging.OfferFiles(view.Widget, FilesToDrag, OnDragging);
        view.Widget.OnTooltip(TooltipAt);
        view.Widget.OnKey(BeforeKey);
        focusWatch.On("enter", () => focusMayBeOff = true);
    }

    public ColumnView View => view;

    public Action? CursorMoved { get; set; }

    public Action<string>? TagClicked { get; set; }

    /// <summary>Whether a row holds an editor, which must keep the keyboard.</summary>
    public bool IsEditing { get; set; }

    /// <summary>Whether some of its rows are being dragged.</summary>
    public bool IsDragging { get; private set; }

    /// <summary>
    /// Called with true for Tab and false for Shift+Tab, to move the focus out of the table. The whole table is one tab
    /// stop, whereas GTK would stop at every row.
    /// </summary>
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
            .Where(i => browser.Selection.Contains(browser.Rows[i]));
        bool keptPlace = view.Show(
            browser.Rows.Count,
            browser.Cursor,
            selected,
            (int)shown.Order.Key,
            shown.Order.IsDescending
        );
        view.Column((int)SortKey.Date).Set("title", shown.Search is null ? "Modified" : "Noted");
        empty.Say(browser.FileCount > 0 ? null : WhyEmpty(shown));
        focusMayBeOff |= browser.Cursor != cursorRow;
        cursorRow = browser.Cursor;
        bool focusMustFollow = hadFocus && focusMayBeOff && wasInView;
        if (jump || !keptPlace || focusMustFollow)
        {
            // Scrolling needs the new rows to have been laid out.
            view.Widget.Loop.Post(() =>
            {
                view.ScrollTo(browser.Cursor);
                if ((focus || hadFocus) && !IsEditing)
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

    /// <summary>Puts the cursor on a row, as a click would.</summary>
    public void MoveTo(int row)
    {
        view.Select(row);
        view.ScrollTo(row);
        Focus();
    }

    public void FitTagsTo(int noteWidth)
    {
        if (noteWidth != cells.NoteWidth)
        {
            cells.NoteWidth = noteWidth;
            if (!IsEditing)
            {
                view.Refill((int)SortKey.Note);
            }
        }
    }

    public void ShowMenu()
    {
        view.ScrollTo(browser.Cursor);
        menu.PopUp(view.CellAt(browser.Cursor, 0)?.Widget ?? view.Widget, 40, 28);
    }

    public void Dispose() => view.Dispose();

    private static string WhyEmpty(View shown) =>
        shown.IsNarrowed ? "Nothing found"
        : shown.OnlyUnnoted ? "No file here is without a note"
        : "This folder is empty";

    private bool BeforeKey(KeyPress key)
    {
        if (key.IsTab || key.IsBackTab)
        {
            Tabbed?.Invoke(key.IsTab);
            return true;
        }

        if (!IsEditing && key.Text is { } text && typeAhead.Takes(text))
        {
            MoveTo(typeAhead.Type(text) ?? browser.Cursor);
            return true;
        }

        if (focusMayBeOff && !IsEditing && key.IsMovement)
        {
            Focus();
        }

        return false;
    }

    private Row? RowOf(Cell? cell) =>
        cell?.Row is int index && index < browser.Rows.Count
            ? browser.Visible(index / Page * Page, Page)[index % Page]
            : null;

    /// <summary>
    /// Dragging a selected row drags the whole selection. During an edit no files are dragged, so that the pointer can
    /// select text.
    /// </summary>
    private List<BytePath> FilesToDrag(double x, double y)
    {
        Cell? cell = view.CellUnder(x, y);
        if (IsEditing || RowOf(cell) is not { IsParent: false } row)
        {
            return [];
        }

        pressedRow = cell!.Row;
        List<Row> rows = browser.Selection.Contains(row) ? browser.Targets : [row];
        return [.. rows.Where(each => !each.IsGone).Select(each => each.Path)];
    }

    /// <summary>
    /// GTK selects a row when the button is released, and takes a click that slips by a few pixels for a drag. The next
    /// key would then act on the row that was selected before.
    /// </summary>
    private void OnDragging(bool isDragging)
    {
        IsDragging = isDragging;
        if (isDragging && !view.Selected.Contains(pressedRow))
        {
            MoveTo(pressedRow);
        }
    }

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
        if (RowOf(cell) is { } row)
        {
            cells.Fill(cell, row);
        }
    }

    private Tooltip? TooltipAt(int x, int y) =>
        !menu.Flag("visible") && view.CellUnder(x, y) is { } cell && RowOf(cell) is { IsParent: false } row
            ? new Tooltip(RowCells.Describe(row), cell.Widget)
            : null;

    private void TakeSelection()
    {
        List<int> selected = view.Selected.FindAll(row => row < browser.Rows.Count);
        if (selected.Count == 0)
        {
            // With nothing selected, actions apply to the current row, so that row must stay highlighted.
            view.Select(browser.Cursor);
            return;
        }

        cursorRow = browser.Cursor = selected.Contains(browser.Cursor) ? browser.Cursor : selected[0];
        browser.Selection.Set(selected.Count > 1 ? selected.Select(index => browser.Rows[index]) : []);

        CursorMoved?.Invoke();
    }
}
