using System.Runtime.InteropServices;
using Dirnotes.Platform;
using Dirnotes.Platform.Values;

namespace Dirnotes.Gui.Interop;

/// <summary>
/// What the desktop provides: icons, applications, a folder chooser, the clipboard, its drives, and its choice of light
/// or dark.
/// </summary>
internal static unsafe class Desktop
{
    /// <summary>Sets an image to the icon for a file's name. The file is not opened.</summary>
    public static void ShowIcon(Widget image, BytePath path)
    {
        nint type = GLib.g_content_type_guess(path.Terminated, 0, 0, 0);
        if (GLib.g_content_type_is_unknown(type) != 0)
        {
            // Some icon themes have no symbolic icon for an unknown type, and their fallback is so pale that it is
            // nearly invisible.
            image.Set("icon-name", "text-x-generic-symbolic");
        }
        else
        {
            using Owned icon = new(GLib.g_content_type_get_symbolic_icon(type));
            image.Set("gicon", image with { Handle = icon.Handle });
        }

        GLib.g_free(type);
    }

    public static void Launch(BytePath path)
    {
        using Owned file = FileAt(path);
        nint uri = GLib.g_file_get_uri(file.Handle);
        bool launched = GLib.g_app_info_launch_default_for_uri(uri, 0, out nint error) != 0;
        GLib.g_free(uri);
        if (!launched)
        {
            // A GError is a domain, a code and then the message.
            string? cause = Marshal.PtrToStringUTF8(Marshal.ReadIntPtr(error, 8));
            GLib.g_error_free(error);
            throw new Failure(path, cause ?? "cannot be opened");
        }
    }

    public static void ChooseFolder(Widget window, string title, string accept, BytePath start, Action<BytePath> chosen)
    {
        const int SelectFolder = 2;
        const int Accepted = -3;
        Owned chooser = new(Gtk.gtk_file_chooser_native_new(title, window.Handle, SelectFolder, accept, "_Cancel"));
        Widget dialog = (window with { Handle = chooser.Handle }).Set("modal", true);
        using Owned folder = FileAt(start);
        _ = Gtk.gtk_file_chooser_set_current_folder(dialog.Handle, folder.Handle, 0);
        dialog.On("response", response =>
        {
            using Owned file = new((int)response.First == Accepted ? Gtk.gtk_file_chooser_get_file(dialog.Handle) : 0);
            window.Loop.Post(chooser.Dispose);
            if (file.Handle != 0)
            {
                chosen(PathOf(file.Handle));
            }
        });
        Gtk.gtk_native_dialog_show(dialog.Handle);
    }

    public static void Copy(Widget window, string text) =>
        Gtk.gdk_clipboard_set_text(Gtk.gtk_widget_get_clipboard(window.Handle), text);

    /// <param name="use">Gets an empty text when the clipboard holds none.</param>
    public static void Paste(Widget window, Action<string> use)
    {
        nint data = 0;
        data = new Callback(window.Loop, result =>
        {
            Callback.Unpin(data);
            nint utf8 = Gtk.gdk_clipboard_read_text_finish(result.First, result.Second, 0);
            string text = Marshal.PtrToStringUTF8(utf8) ?? "";
            GLib.g_free(utf8);
            use(text);
            return 0;
        }).Pin();
        Gtk.gdk_clipboard_read_text_async(Gtk.gtk_widget_get_clipboard(window.Handle), 0, Callback.DataThird, data);
    }

    /// <summary>Where the drives that a file manager would list are mounted.</summary>
    public static List<BytePath> Drives()
    {
        List<BytePath> drives = [];
        nint mounts = GLib.g_unix_mounts_get(0);
        foreach (nint mount in ItemsOf(mounts))
        {
            if (GLib.g_unix_mount_guess_should_display(mount) != 0)
            {
                drives.Add(
                    new BytePath(
                        MemoryMarshal.CreateReadOnlySpanFromNullTerminated(GLib.g_unix_mount_get_mount_path(mount))
                    )
                );
            }

            GLib.g_unix_mount_free(mount);
        }

        GLib.g_list_free(mounts);
        return drives;
    }

    /// <summary>
    /// Calls an action whenever the mounts change. GLib's mount monitor is never released, so this lasts as long as the
    /// process.
    /// </summary>
    public static void OnDrivesChanged(MainLoop loop, Action changed) =>
        new Widget(loop, GLib.g_unix_mount_monitor_get()).On("mounts-changed", changed);

    public static string UriOf(BytePath path)
    {
        using Owned file = FileAt(path);
        nint uri = GLib.g_file_get_uri(file.Handle);
        string text = Marshal.PtrToStringUTF8(uri)!;
        GLib.g_free(uri);
        return text;
    }

    /// <summary>Null for anything but a <c>file:</c> URI.</summary>
    public static BytePath? PathOfUri(string uri)
    {
        if (!uri.StartsWith("file:///", StringComparison.Ordinal))
        {
            return null;
        }

        using Owned file = new(GLib.g_file_new_for_uri(uri));
        return GLib.g_file_peek_path(file.Handle) is null ? null : PathOf(file.Handle);
    }

    /// <summary>
    /// Follows the light or dark setting of GNOME and other desktops. Without an XDG desktop portal, GTK ignores that
    /// setting and follows only its own.
    /// </summary>
    public static void FollowColourScheme(MainLoop loop)
    {
        const string Schema = "org.gnome.desktop.interface";
        const string Key = "color-scheme";

        if (
            GLib.g_settings_schema_source_get_default() is not (nint source and not 0)
            || GLib.g_settings_schema_source_lookup(source, Schema, 1) is not (nint schema and not 0)
            || GLib.g_settings_schema_has_key(schema, Key) == 0
        )
        {
            return;
        }

        // Both live as long as the process.
        (Widget desktop, Widget gtk) = (
            new(loop, GLib.g_settings_new(Schema)),
            new(loop, Gtk.gtk_settings_get_default())
        );

        void Apply()
        {
            nint scheme = GLib.g_settings_get_string(desktop.Handle, Key);
            PreferDark(gtk, Marshal.PtrToStringUTF8(scheme) == "prefer-dark");
            GLib.g_free(scheme);
        }

        desktop.On($"changed::{Key}", Apply);
        Apply();
    }

    internal static Owned FileAt(BytePath path) => new(GLib.g_file_new_for_path(path.Terminated));

    /// <summary>A node of a GList or a GSList begins with its item and the next node.</summary>
    internal static List<nint> ItemsOf(nint list)
    {
        List<nint> items = [];
        for (nint* node = (nint*)list; node is not null; node = (nint*)node[1])
        {
            items.Add(node[0]);
        }

        return items;
    }

    internal static BytePath PathOf(nint file) =>
        GLib.g_file_peek_path(file) is var path && path is not null
            ? new BytePath(MemoryMarshal.CreateReadOnlySpanFromNullTerminated(path))
            : throw new Failure("that place has no local path");

    private static void PreferDark(Widget settings, bool dark)
    {
        // GTK 4.20 has a new setting, and warns about the old one.
        const int DarkScheme = 2;
        bool isNew = Gtk.gtk_get_minor_version() >= 20;
        string name = isNew ? "gtk-interface-color-scheme" : "gtk-application-prefer-dark-theme";
        if (dark)
        {
            _ = isNew ? settings.Set(name, DarkScheme) : settings.Set(name, true);
        }
        else
        {
            Gtk.gtk_settings_reset_property(settings.Handle, name);
        }
    }
}
