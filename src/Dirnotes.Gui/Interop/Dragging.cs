using System.Text;
using Dirnotes.Platform.Values;

namespace Dirnotes.Gui.Interop;

/// <summary>
/// Drag and drop of files. A drag only ever offers to copy, so another program never takes a file away.
/// </summary>
internal static class Dragging
{
    private const int CopyAction = 1;

    /// <summary>
    /// Handles files that are dropped on a widget, before a text field inside the widget can insert them as text.
    /// </summary>
    public static void OnDrop(Widget widget, Action<List<BytePath>> dropped) =>
        widget
            .AddController(Gtk.gtk_drop_target_new(Gtk.gdk_file_list_get_type(), CopyAction), isEarly: true)
            .On("drop", drop =>
                dropped(Desktop.ItemsOf(GLib.g_value_get_boxed(drop.First)).ConvertAll(Desktop.PathOf))
            );

    /// <param name="filesAt">
    /// The files that a drag from a point of the widget carries. With none, no drag begins.
    /// </param>
    /// <param name="isDragging">Told when a drag begins and ends.</param>
    public static void OfferFiles(Widget widget, Func<double, double, List<BytePath>> filesAt, Action<bool> isDragging)
    {
        Widget source = widget.AddController(Gtk.gtk_drag_source_new(), isEarly: true);
        source.On("drag-begin", () => isDragging(true));
        source.On("drag-end", () => isDragging(false));
        source.On("begin", press =>
        {
            _ = Gtk.gtk_gesture_get_point(source.Handle, press.First, out double x, out double y);
            List<BytePath> files = filesAt(x, y);
            using Owned content = new(files.Count == 0 ? 0 : UriList(files));
            source.Set("content", source with { Handle = content.Handle });
        });
    }

    private static nint UriList(List<BytePath> files)
    {
        byte[] list = Encoding.UTF8.GetBytes(string.Concat(files.Select(file => $"{Desktop.UriOf(file)}\r\n")));
        nint bytes = GLib.g_bytes_new(list, list.Length);
        nint provider = Gtk.gdk_content_provider_new_for_bytes("text/uri-list", bytes);
        GLib.g_bytes_unref(bytes);
        return provider;
    }
}
