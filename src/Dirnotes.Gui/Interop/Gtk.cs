using System.Runtime.InteropServices;

namespace Dirnotes.Gui.Interop;

/// <summary>The calls of GTK that the window needs. All are in 4.8.</summary>
internal static partial class Gtk
{
    public const string Library = "libgtk-4.so.1";

    [LibraryImport(Library)]
    public static partial int gtk_init_check();

    [LibraryImport(Library)]
    public static partial uint gtk_get_minor_version();

    [LibraryImport(Library)]
    public static partial nint gdk_display_get_default();

    [LibraryImport(Library)]
    public static partial nint gtk_settings_get_default();

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial nint gtk_builder_new_from_string(string xml, nint length);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial nint gtk_builder_get_object(nint builder, string id);

    [LibraryImport(Library)]
    public static partial nint gtk_css_provider_new();

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial void gtk_css_provider_load_from_data(nint provider, string css, nint length);

    [LibraryImport(Library)]
    public static partial void gtk_style_context_add_provider_for_display(nint display, nint provider, uint priority);

    [LibraryImport(Library)]
    public static partial void gtk_window_present(nint window);

    [LibraryImport(Library)]
    public static partial void gtk_window_destroy(nint window);

    [LibraryImport(Library)]
    public static partial int gtk_widget_grab_focus(nint widget);

    [LibraryImport(Library)]
    public static partial nint gtk_widget_get_parent(nint widget);

    [LibraryImport(Library)]
    public static partial nint gtk_widget_get_last_child(nint widget);

    [LibraryImport(Library)]
    public static partial nint gtk_widget_pick(nint widget, double x, double y, int flags);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial void gtk_tooltip_set_text(nint tooltip, string text);

    [LibraryImport(Library)]
    public static partial void gtk_tooltip_set_tip_area(nint tooltip, ReadOnlySpan<int> rectangle);

    [LibraryImport(Library)]
    public static partial int gtk_widget_compute_bounds(nint widget, nint target, Span<float> rectangle);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial void gtk_widget_add_css_class(nint widget, string name);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial void gtk_widget_remove_css_class(nint widget, string name);

    [LibraryImport(Library)]
    public static partial void gtk_widget_add_controller(nint widget, nint controller);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial void gtk_widget_insert_action_group(nint widget, string prefix, nint group);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int gtk_widget_activate_action_variant(nint widget, string name, nint parameter);

    [LibraryImport(Library)]
    public static partial int gtk_widget_translate_coordinates(
        nint from,
        nint to,
        double x,
        double y,
        out double toX,
        out double toY
    );

    [LibraryImport(Library)]
    public static partial nint gtk_box_new(int orientation, int spacing);

    [LibraryImport(Library)]
    public static partial void gtk_box_append(nint box, nint child);

    [LibraryImport(Library)]
    public static partial void gtk_box_prepend(nint box, nint child);

    [LibraryImport(Library)]
    public static partial void gtk_box_remove(nint box, nint child);

    [LibraryImport(Library)]
    public static partial nint gtk_inscription_new(nint text);

    [LibraryImport(Library)]
    public static partial nint gtk_image_new();

    [LibraryImport(Library)]
    public static partial void gtk_editable_set_position(nint editable, int position);

    [LibraryImport(Library)]
    public static partial void gtk_popover_set_pointing_to(nint popover, ReadOnlySpan<int> rectangle);

    [LibraryImport(Library)]
    public static partial void gtk_popover_popup(nint popover);

    [LibraryImport(Library)]
    public static partial nint gtk_gesture_click_new();

    [LibraryImport(Library)]
    public static partial nint gtk_event_controller_key_new();

    [LibraryImport(Library)]
    public static partial int gtk_widget_get_mapped(nint widget);

    [LibraryImport(Library)]
    public static partial nint gtk_shortcut_controller_new();

    [LibraryImport(Library)]
    public static partial void gtk_shortcut_controller_add_shortcut(nint controller, nint shortcut);

    [LibraryImport(Library)]
    public static partial nint gtk_shortcut_new(nint trigger, nint action);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial nint gtk_shortcut_trigger_parse_string(string trigger);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial nint gtk_named_action_new(string name);

    [LibraryImport(Library)]
    public static partial uint gtk_list_item_get_position(nint item);

    [LibraryImport(Library)]
    public static partial nint gtk_custom_sorter_new(nint compare, nint data, nint destroy);

    [LibraryImport(Library)]
    public static partial int gtk_sorter_compare(nint sorter, nint left, nint right);

    [LibraryImport(Library)]
    public static partial nint gtk_column_view_get_sorter(nint view);

    [LibraryImport(Library)]
    public static partial void gtk_column_view_sort_by_column(nint view, nint column, int descending);

    [LibraryImport(Library)]
    public static partial nint gtk_selection_model_get_selection(nint model);

    [LibraryImport(Library)]
    public static partial int gtk_selection_model_set_selection(nint model, nint selected, nint mask);

    [LibraryImport(Library)]
    public static partial nint gtk_bitset_new_range(uint start, uint count);

    [LibraryImport(Library)]
    public static partial int gtk_bitset_add(nint set, uint value);

    [LibraryImport(Library)]
    public static partial ulong gtk_bitset_get_size(nint set);

    [LibraryImport(Library)]
    public static partial uint gtk_bitset_get_nth(nint set, uint nth);

    [LibraryImport(Library)]
    public static partial void gtk_bitset_unref(nint set);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial nint gtk_file_chooser_native_new(
        string title,
        nint parent,
        int action,
        string accept,
        string cancel
    );

    [LibraryImport(Library)]
    public static partial int gtk_file_chooser_set_current_folder(nint chooser, nint file, nint error);

    [LibraryImport(Library)]
    public static partial nint gtk_file_chooser_get_file(nint chooser);

    [LibraryImport(Library)]
    public static partial void gtk_native_dialog_show(nint dialog);

    [LibraryImport(Library)]
    public static partial nint gtk_button_new();

    [LibraryImport(Library)]
    public static partial nint gtk_label_new(nint text);

    [LibraryImport(Library)]
    public static partial int gtk_widget_get_width(nint widget);

    [LibraryImport(Library)]
    public static partial int gtk_editable_get_position(nint editable);

    [LibraryImport(Library)]
    public static partial void gtk_editable_select_region(nint editable, int start, int end);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial void gtk_settings_reset_property(nint settings, string name);

    [LibraryImport(Library)]
    public static partial nint gtk_drop_target_new(nuint type, int actions);

    [LibraryImport(Library)]
    public static partial nint gtk_drag_source_new();

    [LibraryImport(Library)]
    public static partial int gtk_gesture_set_state(nint gesture, int state);

    [LibraryImport(Library)]
    public static partial int gtk_gesture_get_point(nint gesture, nint sequence, out double x, out double y);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial nint gdk_content_provider_new_for_bytes(string mimeType, nint bytes);

    [LibraryImport(Library)]
    public static partial nuint gdk_file_list_get_type();

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial nint gtk_widget_create_pango_layout(nint widget, string text);

    [LibraryImport(Library)]
    public static partial void pango_layout_get_pixel_size(nint layout, out int width, out int height);

    [LibraryImport(Library)]
    public static partial void gtk_list_box_append(nint box, nint row);

    [LibraryImport(Library)]
    public static partial void gtk_list_box_remove(nint box, nint row);

    [LibraryImport(Library)]
    public static partial void gtk_list_box_select_row(nint box, nint row);

    [LibraryImport(Library)]
    public static partial int gtk_list_box_row_get_index(nint row);

    [LibraryImport(Library)]
    public static partial uint gdk_keyval_to_unicode(uint key);

    [LibraryImport(Library)]
    public static partial nint gtk_widget_get_clipboard(nint widget);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial void gdk_clipboard_set_text(nint clipboard, string text);

    [LibraryImport(Library)]
    public static partial void gdk_clipboard_read_text_async(
        nint clipboard,
        nint cancellable,
        nint callback,
        nint data
    );

    [LibraryImport(Library)]
    public static partial nint gdk_clipboard_read_text_finish(nint clipboard, nint result, nint error);

    [LibraryImport(Library)]
    public static partial void gtk_picture_set_pixbuf(nint picture, nint pixbuf);

    [LibraryImport(Library)]
    public static partial nint gdk_pixbuf_get_file_info(ReadOnlySpan<byte> path, out int width, out int height);

    [LibraryImport(Library)]
    public static partial nint gdk_pixbuf_new_from_file_at_scale(
        ReadOnlySpan<byte> path,
        int width,
        int height,
        int keepShape,
        nint error
    );

    [LibraryImport(Library)]
    public static partial nint gdk_pixbuf_apply_embedded_orientation(nint pixbuf);
}
