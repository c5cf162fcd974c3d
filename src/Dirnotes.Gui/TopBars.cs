using Dirnotes.Browsing;
using Dirnotes.Gui.Interop;
using Dirnotes.Platform.Text;

namespace Dirnotes.Gui;

/// <summary>
/// The controls that choose which rows are shown: the search field, and the switches in the bars and in the menu.
/// </summary>
internal sealed class TopBars
{
    private readonly Layout layout;
    private readonly Browser browser;
    private readonly Action done;

    /// <summary>
    /// True while the widgets are being set from the model, so that their signals do not change the model in turn.
    /// </summary>
    private bool isQuiet;

    /// <param name="done">Hands the keyboard back to the table.</param>
    public TopBars(Layout layout, Browser browser, Action done)
    {
        (this.layout, this.browser, this.done) = (layout, browser, done);
        layout["search"].OnKey(BeforeKey);
        layout["search"].On("search-changed", Search);
        layout["search"].On("activate", done);
        layout["search"].On("stop-search", EndSearch);
        layout["everywhere"].On("toggled", Search);
        OnSwitch("unnoted", on => browser.Wanted with { OnlyUnnoted = on });
        OnSwitch("dot-files", on => browser.Wanted with { ShowHidden = on });
    }

    /// <summary>Whether the user is typing a search, which new rows must not interrupt.</summary>
    public bool HasFocus => layout["search-focus"].Flag("contains-focus");

    public string SearchText
    {
        get => layout["search"].Text();
        set
        {
            layout["search"].Set("text", value);
            Search();
        }
    }

    /// <summary>
    /// Puts a completion into a field, and its choices into the status line. Returns whether there were any.
    /// </summary>
    public static bool Apply(Completion completion, Widget field, Desk desk)
    {
        const int MostChoices = 40;
        field.Set("text", completion.Text).FocusAt();
        string choices = string.Join("   ", completion.Choices.Take(MostChoices));
        desk.Message = completion.Choices.Count > 1 ? new Message(choices, IsError: false) : null;
        return completion.Choices.Count > 0;
    }

    public void BeginSearch(bool everywhere)
    {
        layout["everywhere"].Set("active", everywhere);
        layout["search"].Focus();
    }

    public void EndSearch()
    {
        Quietly(Reset);
        Search();
        done();
    }

    /// <param name="arrived">
    /// Whether the user has changed directory or left a search or filter, rather than narrowed or refreshed the view.
    /// </param>
    public void Show(bool arrived) =>
        Quietly(() =>
        {
            View view = browser.Wanted;
            if (arrived)
            {
                Reset();
                layout["window"].Set("title", $"{TerminalText.Escape(view.Directory.NameText)} - dirnotes");
            }

            // The sidebar and Back begin searches too, which the field must then show.
            if (view.Search is { } search && (arrived || !HasFocus) && SearchText.Trim() != search)
            {
                layout["search"].Set("text", search);
            }

            layout["everywhere"].Set("active", view.Search is not null);
            layout["search"].Set("placeholder-text", view.Search is null ? "Filter this folder" : "Search all notes");
            layout["unnoted"].Set("active", view.OnlyUnnoted).Set("sensitive", view.Search is null);
            layout["dot-files"].Set("active", view.ShowHidden);
            layout["own-note"].Set("label", browser.Own.Excerpt);
        });

    private void Reset()
    {
        layout["search"].Set("text", "");
        layout["everywhere"].Set("active", false);
    }

    private void Quietly(Action action)
    {
        isQuiet = true;
        action();
        isQuiet = false;
    }

    private bool BeforeKey(KeyPress key)
    {
        if (key.IsDownward)
        {
            done();
            return true;
        }

        return key.IsTab && CompleteSearch();
    }

    private bool CompleteSearch()
    {
        string typed = SearchText;
        if (!Completion.EndsInTag(typed))
        {
            return false;
        }

        browser.Desk.WithTags(tags =>
        {
            if (SearchText == typed)
            {
                Apply(Completion.OfSearch(typed, tags), layout["search"], browser.Desk);
            }
        });
        return true;
    }

    private void OnSwitch(string name, Func<bool, View> view) =>
        layout[name].On("toggled", () => Want(view(layout[name].Flag("active"))));

    private void Search() =>
        Want(
            layout["everywhere"].Flag("active")
                ? browser.Wanted with
                {
                    Filter = "",
                    Search = SearchText.Trim(),
                }
                : browser.Wanted with
                {
                    Filter = SearchText,
                    Search = null,
                }
        );

    private void Want(View view)
    {
        if (!isQuiet && view != browser.Wanted)
        {
            browser.Show(view);
        }
    }
}
