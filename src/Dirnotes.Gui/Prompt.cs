using Dirnotes.Gui.Interop;

namespace Dirnotes.Gui;

/// <summary>A modal window that asks for one line of text.</summary>
internal sealed record Prompt(string Title, string Question, string Initial = "")
{
    /// <summary>How many characters are selected at first.</summary>
    public int Selected { get; init; }

    /// <summary>Called with the text after each change.</summary>
    public Action<string>? Typed { get; init; }

    /// <param name="answered">Not called when the text is cancelled or empty.</param>
    public void Show(Widget parent, Action<string> answered)
    {
        using Layout layout = new(parent.Loop, "dialog.ui");
        Widget dialog = layout["dialog"].Set("title", Title).Set("transient-for", parent);
        Widget line = layout["line"].Set("text", Initial).Set("visible", true);

        layout["question"].Say(Question);
        layout["frame"].Set("visible", false);
        layout["no"].Set("label", "_Cancel").On("clicked", dialog.Destroy);
        layout["yes"].Set("label", $"_{Title}").On("clicked", Answer);
        line.On("changed", () => Typed?.Invoke(line.Text()));
        line.On("activate", Answer);
        new Actions(dialog).Add("close", ["Esc"], dialog.Destroy);
        dialog.Present();
        line.Focus();
        line.SelectUpTo(Selected);

        void Answer()
        {
            string text = line.Text();
            dialog.Destroy();
            if (text != "")
            {
                answered(WithStrayBytes(text));
            }
        }
    }

    /// <summary>
    /// GTK shows U+FFFD for each byte of a name that is not UTF-8. If the typed text still has the same number of those
    /// signs, each is turned back into its original byte.
    /// </summary>
    private string WithStrayBytes(string typed)
    {
        const char Sign = '\uFFFD';
        Queue<char> hidden = new(
            Initial.Where(
                (c, i) => c == Sign || (char.IsLowSurrogate(c) && (i == 0 || !char.IsHighSurrogate(Initial[i - 1])))
            )
        );
        return typed.Count(c => c == Sign) == hidden.Count
            ? string.Concat(typed.Select(c => c == Sign ? hidden.Dequeue() : c))
            : typed;
    }
}
