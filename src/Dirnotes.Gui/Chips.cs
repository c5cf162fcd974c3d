using Dirnotes.Browsing;
using Dirnotes.Gui.Interop;
using Dirnotes.Platform.Text;
using Dirnotes.Platform.Values;
using Dirnotes.Search;

namespace Dirnotes.Gui;

/// <summary>
/// Some tags as small coloured buttons in a box. The buttons are made when they are first needed, and used again.
/// </summary>
internal sealed class Chips(Widget box, Action<string> clicked)
{
    /// <summary>The number of <c>hue-N</c> classes in style.css.</summary>
    private const int Hues = 8;
    private const int LongestLabel = 24;

    /// <summary>A chip's padding, and the gap to the next.</summary>
    private const int PixelsAroundLabel = 20;

    private readonly List<Widget> chips = [];
    private string[] shown = [];

    /// <summary>
    /// The style class for a tag's colour. The colour is the same on every machine, and depends only on the outermost
    /// name, so <c>tax</c> and <c>tax/2025</c> share it.
    /// </summary>
    public static string HueOf(string tag) => $"hue-{(ulong)Fingerprint.Of(TagNode.Lineage(tag)[0]) % Hues}";

    /// <param name="room">In pixels. The tags that do not fit are counted on one last chip.</param>
    public void Show(string[] tags, int room)
    {
        // Chips are in a smaller font than the box, by the factor that CSS uses for `smaller`.
        int WidthOf(string label) => (box.WidthOf(label) * 5 / 6) + PixelsAroundLabel;
        List<int> widths = [.. tags.Select(tag => WidthOf(LabelOf(tag)))];
        int count = tags.Length == 0 ? 0 : TagRoom.HowManyFit(widths, room, WidthOf($"+{tags.Length}"));
        foreach ((Widget chip, string tag) in chips.Zip(shown))
        {
            chip.Class(HueOf(tag), on: false);
        }

        shown = tags[..count];
        List<string> labels = [.. shown.Select(LabelOf)];
        if (count < tags.Length)
        {
            labels.Add($"+{tags.Length - count}");
        }

        while (chips.Count < labels.Count)
        {
            chips.Add(NewChip(chips.Count));
        }

        foreach ((int i, Widget chip) in chips.Index())
        {
            chip.Set("visible", i < labels.Count)
                .Set("label", labels.ElementAtOrDefault(i) ?? "")
                .Set("can-target", i < count);
            if (i < count)
            {
                chip.Class(HueOf(shown[i]));
            }
        }
    }

    private static string LabelOf(string tag) => TerminalText.Escape(TextLayout.Clip(tag, LongestLabel));

    private Widget NewChip(int index)
    {
        const int Centre = 3;
        Widget button = Widget.NewButton(box.Loop).Class("chip");
        button.Set("can-focus", false).Set("valign", Centre).On("clicked", () => clicked(shown[index]));
        box.Append(button);
        return button;
    }
}
