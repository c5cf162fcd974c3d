namespace Dirnotes.Gui.Interop;

/// <summary>A GtkListBox whose rows are all replaced at once.</summary>
internal sealed class ListBox(Widget box)
{
    private readonly List<Widget> rows = [];

    public void OnActivated(Action<int> handler) =>
        box.On("row-activated", row => handler(Gtk.gtk_list_box_row_get_index(row.First)));

    public void Clear()
    {
        rows.ForEach(row => Gtk.gtk_list_box_remove(box.Handle, row.Handle));
        rows.Clear();
    }

    public void Add(Widget row)
    {
        rows.Add(row);
        Gtk.gtk_list_box_append(box.Handle, row.Handle);
    }

    /// <param name="index">-1 for none.</param>
    public void Select(int index) => Gtk.gtk_list_box_select_row(box.Handle, index < 0 ? 0 : rows[index].Handle);
}
