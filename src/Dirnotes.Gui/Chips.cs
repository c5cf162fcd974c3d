using Dirnotes.Core.Text;
using Dirnotes.Gui.Interop;

namespace Dirnotes.Gui;

/// <summary>Some tags as small buttons in a box. The buttons are made when they are first needed, and used again.</summary>
internal sealed class Chips(Widget box, int most, Action<string> clicked)
{
    private const int EllipsizeMiddle = 2;
    private const int Centre = 3;

    private readonly List<(Widget Button, Widget Label)> chips = [];
    private IReadOnlyList<string> tags = [];

    public void Show(IReadOnlyList<string> all)
    {
        tags = all;
        int count = Math.Min(all.Count, most);
        while (chips.Count < count)
        {
            chips.Add(NewChip(chips.Count));
        }

        foreach ((int i, (Widget button, Widget label)) in chips.Index())
        {
            string more = i == most - 1 && all.Count > most ? $" +{all.Count - most}" : "";
            button.Set("visible", i < count);
            label.Set("label", i < count ? TerminalText.Escape(TextLayout.Clip(all[i], 18)) + more : "");
        }
    }

    private (Widget, Widget) NewChip(int index)
    {
        Widget label = Widget.NewLabel(box.Loop).Set("ellipsize", EllipsizeMiddle);
        Widget button = Widget.NewButton(box.Loop).Set("child", label).Class("chip");
        button.Set("can-focus", false).Set("valign", Centre).On("clicked", () => clicked(tags[index]));
        box.Append(button);
        return (button, label);
    }
}
