using System.Runtime.InteropServices;

namespace Dirnotes.Gui.Interop;

/// <summary>
/// A widget or other GObject that something else keeps alive. Text goes in as a property, so it is never markup.
/// </summary>
internal readonly record struct Widget(MainLoop Loop, nint Handle)
{
    private const int CapturePhase = 1;

    private const int Swapped = 2;

    public Widget Parent => this with { Handle = Gtk.gtk_widget_get_parent(Handle) };

    public Widget LastChild => this with { Handle = Gtk.gtk_widget_get_last_child(Handle) };

    /// <summary>False too for a row that is scrolled out of view.</summary>
    public bool IsOnScreen => Gtk.gtk_widget_get_mapped(Handle) != 0;

    /// <summary>The width in pixels after layout, which is 0 before the first frame.</summary>
    public int Width => Gtk.gtk_widget_get_width(Handle);

    /// <summary>For a text field: the caret's position, counted in characters.</summary>
    public int Caret => Gtk.gtk_editable_get_position(Handle);

    // Each of these must be given to a parent, which then owns it.
    public static Widget NewBox(MainLoop loop, int spacing) => new(loop, Gtk.gtk_box_new(0, spacing));

    public static Widget NewInscription(MainLoop loop) => new(loop, Gtk.gtk_inscription_new(0));

    public static Widget NewImage(MainLoop loop) => new(loop, Gtk.gtk_image_new());

    public static Widget NewButton(MainLoop loop) => new(loop, Gtk.gtk_button_new());

    public static Widget NewLabel(MainLoop loop) => new(loop, Gtk.gtk_label_new(0));

    public Widget Set(string property, bool flag) => Set(property, new GLib.Value(GLib.Value.Boolean, flag ? 1 : 0));

    public Widget Set(string property, int number) => Set(property, new GLib.Value(GLib.Value.Integer, number));

    public Widget Set(string property, double number) =>
        Set(property, new GLib.Value(GLib.Value.Double, (nint)BitConverter.DoubleToInt64Bits(number)));

    public Widget Set(string property, Widget other) => Set(property, new GLib.Value(GLib.Value.Object, other.Handle));

    public Widget Set(string property, string? text)
    {
        nint utf8 = Marshal.StringToCoTaskMemUTF8(text);
        Set(property, new GLib.Value(GLib.Value.String, utf8));
        Marshal.FreeCoTaskMem(utf8);
        return this;
    }

    public bool Flag(string property) => Get(property, GLib.Value.Boolean, data => (int)data != 0);

    public int Number(string property) => Get(property, GLib.Value.Integer, data => (int)data);

    public string Text(string property = "text") =>
        Get(property, GLib.Value.String, data => Marshal.PtrToStringUTF8(data) ?? "");

    /// <summary>Shows a label with a text, or hides it when there is none.</summary>
    public void Say(string? text) => Set("label", text ?? "").Set("visible", !string.IsNullOrEmpty(text));

    public Widget Class(string name, bool on = true)
    {
        if (on)
        {
            Gtk.gtk_widget_add_css_class(Handle, name);
        }
        else
        {
            Gtk.gtk_widget_remove_css_class(Handle, name);
        }

        return this;
    }

    public Widget Append(Widget child)
    {
        Gtk.gtk_box_append(Handle, child.Handle);
        return this;
    }

    /// <summary>Returns the child.</summary>
    public Widget Prepend(Widget child)
    {
        Gtk.gtk_box_prepend(Handle, child.Handle);
        return child;
    }

    public void Remove(Widget child) => Gtk.gtk_box_remove(Handle, child.Handle);

    /// <summary>How many pixels a text would take in this widget's font.</summary>
    public int WidthOf(string text)
    {
        using Owned layout = new(Gtk.gtk_widget_create_pango_layout(Handle, text));
        Gtk.pango_layout_get_pixel_size(layout.Handle, out int width, out _);
        return width;
    }

    public void Focus() => _ = Gtk.gtk_widget_grab_focus(Handle);

    /// <summary>
    /// For a text field: takes the focus without selecting the text, which the next key would otherwise replace.
    /// </summary>
    /// <param name="caret">By default at the end.</param>
    public void FocusAt(int caret = -1)
    {
        Focus();
        Gtk.gtk_editable_set_position(Handle, caret);
    }

    /// <summary>For a text field: selects its first characters.</summary>
    public void SelectUpTo(int end) => Gtk.gtk_editable_select_region(Handle, 0, end);

    /// <summary>For a popover: shows it at a point of some widget.</summary>
    public void PopUp(Widget over, double x, double y)
    {
        _ = Gtk.gtk_widget_translate_coordinates(over.Handle, Parent.Handle, x, y, out x, out y);
        Gtk.gtk_popover_set_pointing_to(Handle, [(int)x, (int)y, 1, 1]);
        Gtk.gtk_popover_popup(Handle);
    }

    public void Present() => Gtk.gtk_window_present(Handle);

    public void Destroy() => Gtk.gtk_window_destroy(Handle);

    /// <summary>
    /// Connects a handler for as long as the object lives. If the signal expects a result, GTK is told that the event
    /// was handled.
    /// </summary>
    public void On(string signal, Action<Arguments> handler) => Connect(signal, arguments =>
        {
            handler(arguments);
            return 1;
        });

    public void On(string signal, Action handler) => On(signal, _ => handler());

    /// <param name="isEarly">Whether the controller sees events before the widget's children do.</param>
    public Widget AddController(nint controller, bool isEarly = false)
    {
        Gtk.gtk_widget_add_controller(Handle, controller);
        Widget added = this with { Handle = controller };
        return isEarly ? added.Set("propagation-phase", CapturePhase) : added;
    }

    public void OnRightClick(Action<Arguments> handler) =>
        AddController(Gtk.gtk_gesture_click_new()).Set("button", 3).On("pressed", handler);

    /// <summary>For a window: takes a click of one of the mouse's side buttons, wherever the pointer is.</summary>
    public void OnSideButton(int button, Action handler)
    {
        const int Claimed = 1;
        Widget gesture = AddController(Gtk.gtk_gesture_click_new(), isEarly: true).Set("button", button);
        gesture.On("pressed", () => _ = Gtk.gtk_gesture_set_state(gesture.Handle, Claimed));
        gesture.On("released", handler);
    }

    /// <summary>
    /// For a window: an arrow key that the focused widget has no use for no longer moves the focus to its neighbour.
    /// </summary>
    public void KeepFocusOnArrows()
    {
        const int FirstArrowDirection = 2;
        nint window = Handle;
        On("move-focus", direction =>
        {
            if ((int)direction.First >= FirstArrowDirection)
            {
                GLib.g_signal_stop_emission_by_name(window, "move-focus");
            }
        });
    }

    /// <param name="takes">
    /// Sees each key before the widget's children do, and returns whether to keep it from them.
    /// </param>
    public void OnKey(Func<KeyPress, bool> takes) =>
        AddController(Gtk.gtk_event_controller_key_new(), isEarly: true)
            .Connect("key-pressed", key => takes(new KeyPress((int)key.First, (int)key.Third)) ? 1 : 0);

    /// <param name="parameter">In GVariant's text form.</param>
    public void Activate(string action, string parameter)
    {
        nint variant = GLib.g_variant_parse(0, parameter, 0, 0, 0);
        _ = Gtk.gtk_widget_activate_action_variant(Handle, action, variant);
        GLib.g_variant_unref(variant);
    }

    /// <param name="tooltipAt">The tooltip for a point, or null for none.</param>
    public void OnTooltip(Func<int, int, Tooltip?> tooltipAt)
    {
        nint handle = Handle;
        Set("has-tooltip", true)
            .Connect("query-tooltip", query =>
            {
                Span<float> area = stackalloc float[4];
                if (
                    tooltipAt((int)query.First, (int)query.Second) is not { } tooltip
                    || Gtk.gtk_widget_compute_bounds(tooltip.About.Handle, handle, area) == 0
                )
                {
                    return 0;
                }

                Gtk.gtk_tooltip_set_text(query.Fourth, tooltip.Text);
                Gtk.gtk_tooltip_set_tip_area(query.Fourth, [(int)area[0], (int)area[1], (int)area[2], (int)area[3]]);
                return 1;
            });
    }

    private void Connect(string signal, Func<Arguments, int> handler) =>
        GLib.g_signal_connect_data(
            Handle,
            signal,
            Callback.DataFirst,
            new Callback(Loop, handler).Pin(),
            Callback.Release,
            Swapped
        );

    private Widget Set(string property, GLib.Value value)
    {
        GLib.g_object_set_property(Handle, property, in value);
        return this;
    }

    private T Get<T>(string property, nuint type, Func<nint, T> read)
    {
        GLib.Value value = new(type);
        GLib.g_object_get_property(Handle, property, ref value);
        T result = read(value.Data);
        GLib.g_value_unset(ref value);
        return result;
    }
}

/// <param name="About">
/// The widget that the tooltip describes. The tooltip is shown beside that widget for as long as the pointer is on it.
/// </param>
internal sealed record Tooltip(string Text, Widget About);

/// <summary>One reference to a GObject, given up on disposal.</summary>
internal sealed class Owned(nint handle) : IDisposable
{
    public nint Handle { get; private set; } = handle;

    public void Dispose()
    {
        if (Handle != 0)
        {
            GLib.g_object_unref(Handle);
            Handle = 0;
        }
    }
}
