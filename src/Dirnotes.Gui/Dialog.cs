using Dirnotes.Gui.Interop;

namespace Dirnotes.Gui;

/// <summary>A modal window with a question, perhaps a block of text, and one or two buttons.</summary>
/// <param name="Yes">The label of the button that agrees. Null when there is nothing to agree to.</param>
internal sealed record Dialog(string Title, string? Question, string? Details, string? Yes, string No = "_Cancel")
{
    /// <summary>What Esc and closing the window mean, when it is not simply no.</summary>
    public bool ClosingAgrees { get; init; }

    public void Show(Widget parent, Action<bool>? answered = null)
    {
        using Layout layout = new(parent.Loop, "dialog.ui");
        Widget dialog = layout["dialog"].Set("title", Title).Set("transient-for", parent);
        layout["question"].Say(Question);
        layout["text"].Set("text", Details ?? "");
        layout["frame"].Set("visible", Details is not null);
        if (Details is { Length: < 400 })
        {
            layout["scroller"].Set("min-content-height", 110).Set("min-content-width", 400);
        }

        layout["no"].Set("label", No).On("clicked", () => Answer(false));
        layout["yes"].Set("label", Yes ?? "").Set("visible", Yes is not null).On("clicked", () => Answer(true));
        dialog.On("close-request", () => Answer(ClosingAgrees));
        new Actions(dialog).Add("close", ["Esc"], () => Answer(ClosingAgrees));
        dialog.Present();
        layout[ClosingAgrees ? "yes" : "no"].Focus();

        void Answer(bool agreed)
        {
            dialog.Destroy();
            answered?.Invoke(agreed);
        }
    }
}
