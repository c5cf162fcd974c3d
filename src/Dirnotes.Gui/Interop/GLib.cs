using System.Runtime.InteropServices;

namespace Dirnotes.Gui.Interop;

/// <summary>
/// The calls of GLib, GObject and GIO that the window needs. They are found through GTK, which links them.
/// </summary>
internal static unsafe partial class GLib
{
    [LibraryImport(Gtk.Library)]
    public static partial nint g_main_loop_new(nint context, int running);

    [LibraryImport(Gtk.Library)]
    public static partial void g_main_loop_run(nint loop);

    [LibraryImport(Gtk.Library)]
    public static partial void g_main_loop_quit(nint loop);

    [LibraryImport(Gtk.Library)]
    public static partial uint g_timeout_add_full(
        int priority,
        uint milliseconds,
        nint function,
        nint data,
        nint destroy
    );

    [LibraryImport(Gtk.Library)]
    public static partial uint g_unix_signal_add_full(int priority, int signal, nint function, nint data, nint destroy);

    [LibraryImport(Gtk.Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial void g_set_prgname(string name);

    [LibraryImport(Gtk.Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int g_setenv(string name, string value, int overwrite);

    [LibraryImport(Gtk.Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial void g_unsetenv(string name);

    [LibraryImport(Gtk.Library)]
    public static partial void g_free(nint memory);

    [LibraryImport(Gtk.Library)]
    public static partial void g_error_free(nint error);

    [LibraryImport(Gtk.Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial nint g_variant_parse(nint type, string text, nint limit, nint end, nint error);

    [LibraryImport(Gtk.Library)]
    public static partial void g_variant_unref(nint variant);

    [LibraryImport(Gtk.Library)]
    public static partial void g_type_query(nuint type, out TypeSizes sizes);

    [LibraryImport(Gtk.Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial nuint g_type_register_static_simple(
        nuint parent,
        string name,
        uint classSize,
        nint classInit,
        uint instanceSize,
        nint instanceInit,
        int flags
    );

    [LibraryImport(Gtk.Library)]
    public static partial void g_type_add_interface_static(nuint type, nuint interfaceType, ReadOnlySpan<nint> info);

    [LibraryImport(Gtk.Library)]
    public static partial nuint g_list_model_get_type();

    [LibraryImport(Gtk.Library)]
    public static partial void g_list_model_items_changed(nint model, uint position, uint removed, uint added);

    [LibraryImport(Gtk.Library)]
    public static partial nint g_object_new_with_properties(nuint type, uint count, nint names, nint values);

    [LibraryImport(Gtk.Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial void g_object_set_data_full(nint instance, string key, nint data, nint destroy);

    [LibraryImport(Gtk.Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial nint g_object_get_data(nint instance, string key);

    [LibraryImport(Gtk.Library)]
    public static partial nint g_object_ref(nint instance);

    [LibraryImport(Gtk.Library)]
    public static partial void g_object_unref(nint instance);

    [LibraryImport(Gtk.Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial void g_object_set_property(nint instance, string name, in Value value);

    [LibraryImport(Gtk.Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial void g_object_get_property(nint instance, string name, ref Value value);

    [LibraryImport(Gtk.Library)]
    public static partial void g_value_unset(ref Value value);

    [LibraryImport(Gtk.Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial nuint g_signal_connect_data(
        nint instance,
        string signal,
        nint handler,
        nint data,
        nint destroy,
        int flags
    );

    [LibraryImport(Gtk.Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial nint g_simple_action_new(string name, nint parameterType);

    [LibraryImport(Gtk.Library)]
    public static partial nint g_simple_action_group_new();

    [LibraryImport(Gtk.Library)]
    public static partial void g_action_map_add_action(nint map, nint action);

    [LibraryImport(Gtk.Library)]
    public static partial nint g_file_new_for_path(ReadOnlySpan<byte> path);

    [LibraryImport(Gtk.Library)]
    public static partial byte* g_file_peek_path(nint file);

    [LibraryImport(Gtk.Library)]
    public static partial nint g_file_get_uri(nint file);

    [LibraryImport(Gtk.Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial nint g_file_query_info(nint file, string attributes, int flags, nint cancellable, nint error);

    [LibraryImport(Gtk.Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial byte* g_file_info_get_attribute_byte_string(nint info, string attribute);

    [LibraryImport(Gtk.Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int g_file_info_get_attribute_boolean(nint info, string attribute);

    [LibraryImport(Gtk.Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial nint g_property_action_new(string name, nint instance, string property);

    [LibraryImport(Gtk.Library)]
    public static partial int g_app_info_launch_default_for_uri(nint uri, nint context, out nint error);

    [LibraryImport(Gtk.Library)]
    public static partial nint g_content_type_guess(ReadOnlySpan<byte> name, nint data, nuint size, nint uncertain);

    [LibraryImport(Gtk.Library)]
    public static partial nint g_content_type_get_symbolic_icon(nint type);

    [LibraryImport(Gtk.Library)]
    public static partial int g_content_type_is_unknown(nint type);

    [LibraryImport(Gtk.Library)]
    public static partial nint g_value_get_boxed(nint value);

    [LibraryImport(Gtk.Library)]
    public static partial nint g_bytes_new(ReadOnlySpan<byte> data, nint size);

    [LibraryImport(Gtk.Library)]
    public static partial void g_bytes_unref(nint bytes);

    [LibraryImport(Gtk.Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial void g_signal_stop_emission_by_name(nint instance, string signal);

    [LibraryImport(Gtk.Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial nint g_file_new_for_uri(string uri);

    [LibraryImport(Gtk.Library)]
    public static partial nint g_unix_mounts_get(nint time);

    [LibraryImport(Gtk.Library)]
    public static partial int g_unix_mount_guess_should_display(nint mount);

    [LibraryImport(Gtk.Library)]
    public static partial byte* g_unix_mount_get_mount_path(nint mount);

    [LibraryImport(Gtk.Library)]
    public static partial void g_unix_mount_free(nint mount);

    [LibraryImport(Gtk.Library)]
    public static partial nint g_unix_mount_monitor_get();

    [LibraryImport(Gtk.Library)]
    public static partial void g_list_free(nint list);

    [LibraryImport(Gtk.Library)]
    public static partial nint g_settings_schema_source_get_default();

    [LibraryImport(Gtk.Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial nint g_settings_schema_source_lookup(nint source, string id, int recursive);

    [LibraryImport(Gtk.Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int g_settings_schema_has_key(nint schema, string key);

    [LibraryImport(Gtk.Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial nint g_settings_new(string id);

    [LibraryImport(Gtk.Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial nint g_settings_get_string(nint settings, string key);

    /// <summary>A GTypeQuery.</summary>
    [StructLayout(LayoutKind.Sequential)]
    public readonly record struct TypeSizes(nuint Type, nint Name, uint Class, uint Instance);

    /// <summary>A GValue. The types are GLib's fundamental ones, whose numbers are fixed.</summary>
    [StructLayout(LayoutKind.Sequential)]
    public readonly record struct Value(nuint Type, nint Data = 0, nint Unused = 0)
    {
        public const nuint Boolean = 5 << 2;
        public const nuint Integer = 6 << 2;
        public const nuint Double = 15 << 2;
        public const nuint String = 16 << 2;
        public const nuint Object = 20 << 2;
    }
}
