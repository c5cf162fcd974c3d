namespace Dirnotes.Gui.Interop;

/// <summary>A cell that GTK shows one row after another in. Only about a screenful of them ever exist.</summary>
internal sealed class Cell(nint item, int column, Widget box, Widget label)
{
    private Widget? icon;

    public int Column => column;

    /// <summary>The row that it shows now, or -1.</summary>
    public int Row => (int)Gtk.gtk_list_item_get_position(item);

    public Widget Box => box;

    /// <summary>Made when it is first asked for: most cells never show one, and there are hundreds of cells.</summary>
    public Widget Icon => icon ??= box.Prepend(Widget.NewImage(box.Loop));

    public bool HasIcon => icon is not null;

    public Widget Label => label;
}

/// <summary>A GtkColumnView over rows that it knows only by number. Sorting and contents are the caller's.</summary>
internal sealed class ColumnView
{
    private readonly Widget view;
    private readonly Widget list;
    private readonly Widget selection;
    private readonly Widget[] columns;
    private readonly Dictionary<nint, Cell> cells = [];
    private int count;
    private int compared;
    private bool quiet;

    /// <summary>The layout has a table, its rows and selection, and for each name a column and its factory.</summary>
    public ColumnView(Layout layout, string[] names)
    {
        (view, list, selection, columns) = (layout["table"], layout["rows"], layout["selection"], Array.ConvertAll(names, name => layout[$"{name}-column"]));
        foreach ((int column, string name) in names.Index())
        {
            Widget factory = layout[$"{name}-cells"];
            factory.On("setup", item => Create(view with { Handle = item.First }, column));
            factory.On("bind", item => Fill?.Invoke(cells[item.First]));
            factory.On("unbind", item => Unbound?.Invoke(cells[item.First]));
            factory.On("teardown", item => cells.Remove(item.First));

            // Before 4.10, the view tells which column it sorts by only by calling that column's comparison.
            using Owned sorter = new(Gtk.gtk_custom_sorter_new(Callback.DataThird, new Callback(view.Loop, _ => Compared(column)).Pin(), Callback.Release));
            columns[column].Set("sorter", view with { Handle = sorter.Handle });
        }

        Widget viewSorter = view with { Handle = Gtk.gtk_column_view_get_sorter(view.Handle) };
        OnUserChange(viewSorter, "changed", () => SortChosen?.Invoke(Gtk.gtk_sorter_compare(viewSorter.Handle, view.Handle, list.Handle) > 0, compared));
        OnUserChange(selection, "selection-changed", () => SelectionChanged?.Invoke());
        view.On("activate", row => Activated?.Invoke((int)row.First));
    }

    public Action<Cell>? Created { get; set; }

    public Action<Cell>? Fill { get; set; }

    public Action<Cell>? Unbound { get; set; }

    public Action<int>? Activated { get; set; }

    public Action? SelectionChanged { get; set; }

    /// <summary>Told whether the order is descending, and by which column.</summary>
    public Action<bool, int>? SortChosen { get; set; }

    public Widget Widget => view;

    public List<int> Selected
    {
        get
        {
            nint set = Gtk.gtk_selection_model_get_selection(selection.Handle);
            List<int> rows = [.. Enumerable.Range(0, (int)Gtk.gtk_bitset_get_size(set)).Select(nth => (int)Gtk.gtk_bitset_get_nth(set, (uint)nth))];
            Gtk.gtk_bitset_unref(set);
            return rows;
        }
    }

    public Cell? CellAt(int row, int column) => cells.Values.FirstOrDefault(cell => cell.Column == column && cell.Row == row);

    /// <summary>Only the tail of the list changes, so a refresh keeps the scroll position. Nothing is reported back.</summary>
    public unsafe void Show(int rows, IEnumerable<int> selected, int sortColumn, bool descending)
    {
        quiet = true;
        try
        {
            byte empty = 0;
            nint[] added = new nint[Math.Max(0, rows - count) + 1];
            Array.Fill(added, (nint)(&empty), 0, added.Length - 1);
            List<Cell> before = [.. cells.Values];
            Gtk.gtk_string_list_splice(list.Handle, (uint)Math.Min(rows, count), (uint)Math.Max(0, count - rows), added);
            count = rows;
            Gtk.gtk_column_view_sort_by_column(view.Handle, columns[sortColumn].Handle, descending ? 1 : 0);
            Select(selected);
            before.FindAll(cell => cells.ContainsValue(cell) && cell.Row >= 0).ForEach(cell => Fill?.Invoke(cell));
        }
        finally
        {
            quiet = false;
        }
    }

    public void Select(IEnumerable<int> rows)
    {
        (nint wanted, nint all) = (Gtk.gtk_bitset_new_range(0, 0), Gtk.gtk_bitset_new_range(0, (uint)count));
        foreach (int row in rows)
        {
            _ = Gtk.gtk_bitset_add(wanted, (uint)row);
        }

        // Rows beyond the list are outside the mask, and so do not count.
        _ = Gtk.gtk_selection_model_set_selection(selection.Handle, wanted, all);
        Gtk.gtk_bitset_unref(wanted);
        Gtk.gtk_bitset_unref(all);
    }

    /// <summary>Brings a row into view. GTK makes its cells in the next frame.</summary>
    public void ScrollTo(int row)
    {
        if (row < count)
        {
            _ = Gtk.gtk_widget_activate_action_variant(view.LastChild.Handle, "list.scroll-to-item", GLib.g_variant_new_uint32((uint)row));
        }
    }

    /// <summary>Gives a row the keyboard, so that the arrows go on from it.</summary>
    public void Focus(int row) => (CellAt(row, 0)?.Box.Parent.Parent ?? view).Focus();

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

    private void Create(Widget item, int column)
    {
        Cell cell = cells[item.Handle] = new(item.Handle, column, Widget.NewBox(view.Loop, 8), Widget.NewLabel(view.Loop));
        item.Set("child", cell.Box.Append(cell.Label.Set("hexpand", true)));
        Created?.Invoke(cell);
    }
}
