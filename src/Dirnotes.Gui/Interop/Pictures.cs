using System.Runtime.InteropServices;
using Dirnotes.Platform.Values;

namespace Dirnotes.Gui.Interop;

/// <summary>Reads images and finds thumbnails. Any thread may call these, but for <see cref="Show"/>.</summary>
internal static unsafe class Pictures
{
    /// <summary>Whether a file is an image, judged by its name alone.</summary>
    public static bool IsImage(BytePath path)
    {
        nint type = GLib.g_content_type_guess(path.Terminated, 0, 0, 0);
        bool isImage = Marshal.PtrToStringUTF8(type)!.StartsWith("image/", StringComparison.Ordinal);
        GLib.g_free(type);
        return isImage;
    }

    /// <summary>An image's size, read from its header. Null when no image loader can read the header.</summary>
    public static (int Width, int Height)? Measure(BytePath path) =>
        Gtk.gdk_pixbuf_get_file_info(path.Terminated, out int width, out int height) == 0 ? null : (width, height);

    /// <summary>
    /// Loads an image, scaled to fit a square and rotated by its EXIF orientation. Null when the image is broken.
    /// </summary>
    public static Owned? Load(BytePath path, int side)
    {
        using Owned scaled = new(Gtk.gdk_pixbuf_new_from_file_at_scale(path.Terminated, side, side, 1, 0));
        return scaled.Handle == 0 ? null : new Owned(Gtk.gdk_pixbuf_apply_embedded_orientation(scaled.Handle));
    }

    /// <summary>
    /// The path of a file's thumbnail in the desktop's cache. Null if there is none, or the file has changed since the
    /// thumbnail was made.
    /// </summary>
    public static BytePath? Thumbnail(BytePath path)
    {
        using Owned file = Desktop.FileAt(path);
        using Owned info = new(GLib.g_file_query_info(file.Handle, "thumbnail::*", 0, 0, 0));
        bool isValid =
            info.Handle != 0 && GLib.g_file_info_get_attribute_boolean(info.Handle, "thumbnail::is-valid") != 0;
        byte* found = isValid ? GLib.g_file_info_get_attribute_byte_string(info.Handle, "thumbnail::path") : null;
        return found is null ? null : new BytePath(MemoryMarshal.CreateReadOnlySpanFromNullTerminated(found));
    }

    public static void Show(Widget picture, Owned? image) =>
        Gtk.gtk_picture_set_pixbuf(picture.Handle, image?.Handle ?? 0);
}
