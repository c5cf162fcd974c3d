namespace Dirnotes.Gui.Interop;

/// <summary>A window's actions, which buttons and menus name as <c>win.NAME</c>, and their keys.</summary>
internal sealed class Actions
{
    private readonly Widget window;
    private readonly nint group;
    private readonly nint shortcuts = Gtk.gtk_shortcut_controller_new();
    private readonly nint earlyShortcuts = Gtk.gtk_shortcut_controller_new();

    public Actions(Widget window)
    {
        using Owned created = new(GLib.g_simple_action_group_new());
        (this.window, group) = (window, created.Handle);
        Gtk.gtk_widget_insert_action_group(window.Handle, "win", group);
        window.AddController(shortcuts);
        window.AddController(earlyShortcuts, isEarly: true);
    }

    /// <param name="keys">
    /// As the key table spells them. A text field that has the focus gets its own keys first.
    /// </param>
    public void Add(string name, IEnumerable<string> keys, Action run)
    {
        using Owned action = new(GLib.g_simple_action_new(name, 0));
        (window with { Handle = action.Handle }).On("activate", run);
        Add(name, keys, action);
    }

    /// <summary>Adds an action that toggles a button, and that a menu shows with a check mark.</summary>
    public void AddSwitch(string name, IEnumerable<string> keys, Widget button)
    {
        using Owned action = new(GLib.g_property_action_new(name, button.Handle, "active"));
        Add(name, keys, action);
    }

    private void Add(string name, IEnumerable<string> keys, Owned action)
    {
        GLib.g_action_map_add_action(group, action.Handle);
        foreach (string[] parts in keys.Select(key => key.Split('+')))
        {
            string key = parts[^1] switch
            {
                "Enter" => "Return",
                "Esc" => "Escape",
                "Backspace" => "BackSpace",
                [char letter] => $"{char.ToLowerInvariant(letter)}",
                var other => other,
            };
            nint trigger = Gtk.gtk_shortcut_trigger_parse_string(
                string.Concat(parts[..^1].Select(modifier => $"<{modifier}>")) + key
            );

            // A text view consumes Enter and Down even with a modifier, so shortcuts such as Ctrl+Enter must be handled
            // before the view sees them.
            nint controller = parts is [_, .., "Enter" or "Down"] ? earlyShortcuts : shortcuts;
            Gtk.gtk_shortcut_controller_add_shortcut(
                controller,
                Gtk.gtk_shortcut_new(trigger, Gtk.gtk_named_action_new($"win.{name}"))
            );
        }
    }
}
