using Dirnotes.Browsing;
using Dirnotes.Gui.Interop;

namespace Dirnotes.Gui;

/// <summary>A modal window with a question, perhaps a list of details, and one or two buttons.</summary>
/// <param name="Yes">The label of the button that agrees. Null when there is nothing to agree to.</param>
internal sealed record Dialog(
    string Title,
    string? Question,
    IReadOnlyList<Detail> Details,
    string? Yes,
    string No = "_Cancel"
)
{
    /// <summary>Each detail is a widget, and thousands would take seconds to lay out.</summary>
    private const int MostDetails = 200;

    /// <summary>Whether Esc and closing the window count as agreeing.</summary>
    public bool ClosingAgrees { get; init; }

    /// <summary>
    /// Whether the details' texts are Pango markup. If so, the caller must escape any text that it puts into the
    /// markup.
    /// </summary>
    public bool HasMarkup { get; init; }

    /// <summary>Whether agreeing replaces or removes something, so that its button is a warning.</summary>
    public bool Destroys { get; init; }

    public void Show(Widget parent, Action<bool>? answered = null)
    {
        using Layout layout = new(parent.Loop, "dialog.ui");
        Widget dialog = layout["dialog"].Set("title", Title).Set("transient-for", parent);
        layout["question"].Say(Question);
        layout["frame"].Set("visible", Details.Count > 0);
        foreach (Detail detail in Details.Take(MostDetails))
        {
            Add(detail, layout["details"]);
        }

        if (Details.Count > MostDetails)
        {
            Add(new Detail($"and {Details.Count - MostDetails} more", ""), layout["details"]);
        }

        layout["no"].Set("label", No).On("clicked", () => Answer(false));
        layout["yes"].Class("suggested-action", !Destroys).Class("destructive-action", Destroys);
        layout["yes"].Set("label", Yes ?? "").Set("visible", Yes is not null).On("clicked", () => Answer(true));
        dialog.On("close-request", () => Answer(ClosingAgrees));
        new Actions(dialog).Add("close", ["Esc"], () => Answer(ClosingAgrees));
        layout[ClosingAgrees ? "yes" : "no"].Focus();
        dialog.Present();

        void Answer(bool agreed)
        {
            dialog.Destroy();
            answered?.Invoke(agreed);
        }
    }

    private void Add(Detail detail, Widget list)
    {
        using Layout item = new(list.Loop, "detail.ui");
        item["title"].Say(detail.Title);
        item["text"].Set("use-markup", HasMarkup).Say(detail.Text);
        list.Append(item["detail"]);
    }
}
