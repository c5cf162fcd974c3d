using Dirnotes.Browsing;
using Dirnotes.Core.Values;
using Dirnotes.Gui.Interop;

namespace Dirnotes.Gui;

/// <summary>The fields of a <see cref="Draft"/>: a note of any number of lines, and tags with completion.</summary>
internal sealed class NoteForm : IDisposable
{
    private const int MostSuggestions = 4;

    private readonly Layout layout;
    private readonly Chips suggestions;
    private List<string> knownTags = [];
    private Draft? draft;
    private bool isDisposed;

    /// <summary>
    /// The fields' texts just after they were filled. GTK replaces bytes that are not UTF-8, and that replacement must
    /// not count as an edit.
    /// </summary>
    private Texts filled = new("", "");

    /// <param name="submit">Called when Enter is pressed in the tags field.</param>
    public NoteForm(MainLoop loop, Desk desk, Action submit)
    {
        layout = new Layout(loop, "form.ui");
        suggestions = new Chips(layout["suggestions"], tag => TypeTags($"{Completion.Kept}{tag}, "));
        layout["text"].On("changed", () => Changed?.Invoke());
        layout["tags"]
            .On("changed", () =>
            {
                Suggest();
                Changed?.Invoke();
            });
        layout["tags"].On("activate", submit);
        layout["tags"].OnKey(key => key.IsTab && Complete());
        layout["tags-focus"].On("leave", () => suggestions.Show([], room: 0));
        layout["tags-focus"]
            .On("enter", () => desk.WithTags(tags =>
                {
                    // The window may have been closed meanwhile.
                    knownTags = tags;
                    if (!isDisposed)
                    {
                        Suggest();
                    }
                }));
    }

    public Action? Changed { get; set; }

    public Widget Widget => layout["form"];

    public bool HasFocus => layout["form-focus"].Flag("contains-focus");

    /// <summary>Whether the note's field has undone typing that it could redo.</summary>
    public bool CanRedo => layout["text"].Flag("can-redo");

    /// <summary>The draft, including what has been typed. Null until a draft has been shown.</summary>
    public Draft? Draft =>
        draft is null
            ? null
            : draft with
            {
                Typed = new Texts(
                    Fields.Note == filled.Note ? draft.Typed.Note : Fields.Note,
                    Fields.Tags == filled.Tags ? draft.Typed.Tags : Fields.Tags
                ),
            };

    private Texts Fields => new(layout["text"].Text(), layout["tags"].Text());

    private Completion Completion => Completion.OfTags(layout["tags"].Text(), knownTags);

    /// <summary>A field that holds the right text already is left alone, and keeps its caret.</summary>
    public void Show(Draft next)
    {
        Draft? now = Draft;
        if (next.Typed.Note != now?.Typed.Note)
        {
            layout["text"].Set("text", next.Typed.Note);
        }

        if (now is null || TagSet.Normal(next.Typed.Tags) != TagSet.Normal(now.Typed.Tags))
        {
            layout["tags"].Set("text", next.TagLine);
        }

        (draft, filled) = (next, Fields);
        Changed?.Invoke();
    }

    public void ShowLabels(bool visible) => layout["note-label"].Set("visible", visible);

    public void FocusNote() => layout["editor"].Focus();

    public void FocusTags()
    {
        string typed = layout["tags"].Text().TrimEnd();
        TypeTags(typed is "" ? "" : $"{typed.TrimEnd(',')}, ");
    }

    public void Dispose()
    {
        isDisposed = true;
        layout.Dispose();
    }

    private void TypeTags(string text) => layout["tags"].Set("text", text).FocusAt();

    private void Suggest()
    {
        bool isTyping = layout["tags-focus"].Flag("contains-focus");
        suggestions.Show(isTyping ? [.. Completion.Choices.Take(MostSuggestions)] : [], layout["tags"].Width);
    }

    /// <summary>False when there is nothing to add, and Tab goes on to the next widget.</summary>
    private bool Complete()
    {
        bool adds = Completion.Word != "" && Completion.Text != layout["tags"].Text();
        if (adds)
        {
            TypeTags(Completion.Text);
        }

        return adds;
    }
}
