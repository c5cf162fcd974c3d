namespace Dirnotes.Gui.Interop;

/// <summary>A GtkColumnView over rows that it knows only by number. Sorting and contents are the caller's.</summary>
internal sealed class ColumnView : IDisposable
{
    private readonly Widget view;
    private readonly BlankList list = new();
    private readonly Widget selection;
    private readonly Widget[] columns;
    private readonly Dictionary<nint, Cell> cells = [];
    private int compared;
    private bool quiet;

    /// <summary>
    /// The layout must have the objects <c>table</c> and <c>selection</c>, and <c>NAME-column</c> and <c>NAME-cells</c>
    /// (the column's factory) for each name.
    /// </summary>
    /// <param name="create">Makes the cell of a list item and a column.</param>
    public ColumnView(Layout layout, string[] names, Func<Widget, int, Cell> create)
    {
        (view, selection, columns) = (
            layout["table"],
            layout["selection"],
            Array.ConvertAll(names, name => layout[$"{name}-column"])
        );
        selection.Set("model", view with { Handle = list.Handle });
        foreach ((int column, string name) in names.Index())
        {
            Widget factory = layout[$"{name}-cells"];
            factory.On("setup", item => cells[item.First] = create(view with { Handle = item.First }, column));
            factory.On("bind", item => Fill?.Invoke(cells[item.First]));
            factory.On("unbind", item => Unbound?.Invoke(cells[item.First]));
            factory.On("teardown", item => cells.Remove(item.First));

            // Before 4.10, the view tells which column it sorts by only by calling that column's comparison.
            using Owned sorter = new(
                Gtk.gtk_custom_sorter_new(
                    Callback.DataThird,
                    new Callback(view.Loop, _ => Compared(column)).Pin(),
                    Callback.Release
                )
            );
            columns[column].Set("sorter", view with { Handle = sorter.Handle });
        }

        Widget viewSorter = view with { Handle = Gtk.gtk_column_view_get_sorter(view.Handle) };
        OnUserChange(viewSorter, "changed", () =>
            SortChosen?.Invoke(Gtk.gtk_sorter_compare(viewSorter.Handle, view.Handle, list.Handle) > 0, compared)
        );
        OnUserChange(selection, "selection-changed", () => SelectionChanged?.Invoke());
        view.On("activate", () => Activated?.Invoke());
    }

    public Action<Cell>? Fill { get; set; }

    public Action<Cell>? Unbound { get; set; }

    public Action? Activated { get; set; }

    public Action? SelectionChanged { get; set; }

    /// <summary>Told whether the order is descending, and by which column.</summary>
    public Action<bool, int>? SortChosen { get; set; }

    public Widget Widget => view;

    public List<int> Selected
    {
        get
        {
            nint set = Gtk.gtk_selection_model_get_selection(selection.Handle);
            List<int> rows =
            [
                .. Enumerable
                    .Range(0, (int)Gtk.gtk_bitset_get_size(set))
                    .Select(nth => (int)Gtk.gtk_bitset_get_nth(set, (uint)nth)),
            ];
            Gtk.gtk_bitset_unref(set);
            return rows;
        }
    }

    public Widget Column(int column) => columns[column];

    public Cell? CellAt(int row, int column) =>
        cells.Values.FirstOrDefault(cell => cell.Column == column && cell.Row == row);

    /// <summary>The cell under a point of the view, unless it is one that shows no row.</summary>
    public Cell? CellUnder(double x, double y)
    {
        for (
            Widget under = view with { Handle = Gtk.gtk_widget_pick(view.Handle, x, y, 0) };
            under.Handle != 0;
            under = under.Parent
        )
        {
            if (cells.Values.FirstOrDefault(cell => cell.Widget == under) is { Row: >= 0 } found)
            {
                return found;
            }
        }

        return null;
    }

    /// <summary>
    /// Updates the rows, the selection and the sort arrow, without calling <c>SelectionChanged</c> or
    /// <c>SortChosen</c>. Items are added or removed only at the end of the list, so a refresh keeps the scroll
    /// position.
    /// </summary>
    /// <returns>False when the list had to be made anew, and so has lost its place and its focus.</returns>
    public bool Show(int rows, int cursor, IEnumerable<int> selected, int sortColumn, bool descending)
    {
        quiet = true;
        try
        {
            // If a list in GTK 4.8 is shortened at a row that has no cells, it keeps the cells of later rows and shows
            // them in the wrong places. In that case the list is emptied first.
            bool anew = CellAt(rows, 0) is null && cells.Values.Any(cell => cell.Row > rows);
            if (anew)
            {
                list.Count = 0;
            }

            List<Cell> before = [.. cells.Values];
            list.Count = rows;

            // The sort column is cleared first, because GTK 4.8 would otherwise leave the arrow on the old column.
            Gtk.gtk_column_view_sort_by_column(view.Handle, 0, 0);
            Gtk.gtk_column_view_sort_by_column(view.Handle, columns[sortColumn].Handle, descending ? 1 : 0);
            Select(cursor);
            AddToSelection(selected);
            before.FindAll(cell => cells.ContainsValue(cell) && cell.Row >= 0).ForEach(cell => Fill?.Invoke(cell));
            return !anew;
        }
        finally
        {
            quiet = false;
        }
    }

    public void Refill(int column)
    {
        foreach (Cell cell in cells.Values.Where(cell => cell.Column == column && cell.Row >= 0).ToList())
        {
            Fill?.Invoke(cell);
        }
    }

    /// <summary>Selects one row as a click would, so that Shift extends from it.</summary>
    public void Select(int row)
    {
        if (row >= 0 && row < list.Count)
        {
            view.LastChild.Activate("list.select-item", $"(uint32 {row}, false, false)");
        }
    }

    /// <summary>Brings a row into view. GTK makes its cells in the next frame.</summary>
    public void ScrollTo(int row)
    {
        if (row < list.Count)
        {
            view.LastChild.Activate("list.scroll-to-item", $"uint32 {row}");
        }
    }

    /// <summary>Gives a row the keyboard, so that the arrows go on from it.</summary>
    public void Focus(int row)
    {
        if (CellAt(row, 0) is null)
        {
            ScrollTo(row);
        }

        (CellAt(row, 0)?.Widget.Parent.Parent ?? view).Focus();
    }

    public void Dispose() => list.Dispose();

    private void AddToSelection(IEnumerable<int> rows)
    {
        nint set = Gtk.gtk_bitset_new_range(0, 0);
        foreach (int row in rows)
        {
            _ = Gtk.gtk_bitset_add(set, (uint)row);
        }

        _ = Gtk.gtk_selection_model_set_selection(selection.Handle, set, set);
        Gtk.gtk_bitset_unref(set);
    }

    private void OnUserChange(Widget source, string signal, Action handler) => source.On(signal, () =>
        {
            if (!quiet)
            {
                handler();
            }
        });

    private int Compared(int column)
    {
        compared = column;
        return -1;
    }
}
