using Dirnotes.Browsing;
using Dirnotes.Gui.Interop;

namespace Dirnotes.Gui;

/// <summary>The dialogs that only tell about the program.</summary>
internal static class HelpDialogs
{
    private const int Centre = 3;

    public static void ShowAbout(Widget parent, string version)
    {
        using Layout layout = new(parent.Loop, "about.ui");
        layout["about"].Set("version", version).Set("transient-for", parent).Present();
    }

    public static void ShowShortcuts(Widget parent)
    {
        using Layout layout = new(parent.Loop, "shortcuts.ui");
        foreach (KeyGroup group in KeyTable.Groups)
        {
            layout["list"].Append(Label(parent.Loop, group.Title).Class("heading").Class("group"));
            foreach (Binding binding in group.Bindings.Where(binding => binding.Desktop != ""))
            {
                layout["list"].Append(RowOf(parent.Loop, binding));
            }
        }

        Widget dialog = layout["dialog"].Set("transient-for", parent);
        new Actions(dialog).Add("close", ["Esc", "Ctrl+W"], dialog.Destroy);
        dialog.Present();
    }

    private static Widget RowOf(MainLoop loop, Binding binding)
    {
        string description = char.ToUpperInvariant(binding.Description[0]) + binding.Description[1..];
        Widget row = Widget.NewBox(loop, 6).Append(Label(loop, description).Set("hexpand", true).Set("wrap", true));
        foreach (string key in binding.Desktop.Split(' '))
        {
            row.Append(Label(loop, key).Set("valign", Centre).Class("key"));
        }

        return row;
    }

    private static Widget Label(MainLoop loop, string text) =>
        Widget.NewLabel(loop).Set("label", text).Set("xalign", 0.0);
}
