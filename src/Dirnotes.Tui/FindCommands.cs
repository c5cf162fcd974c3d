using Dirnotes.Browsing;
using Dirnotes.Platform.Text;
using Dirnotes.Platform.Values;
using Dirnotes.Search;

namespace Dirnotes.Tui;

/// <summary>The commands that choose and order the rows, with what each asks the user.</summary>
internal sealed class FindCommands(Dialogs dialogs, Browser browser)
{
    /// <summary>
    /// The search runs between two key presses, so it must stay quick however much the first letters match.
    /// </summary>
    private const int MostHitsWhileTyping = 1000;

    public void AskForFilter() =>
        Filter(dialogs.Ask(new Prompt("/", browser.View.Filter) { Typed = Filter, Complete = Complete }) ?? "");

    public void Filter(string text)
    {
        if (text != browser.View.Filter)
        {
            browser.Show(browser.View with { Filter = text });
        }
    }

    public void AskForSearch()
    {
        View before = browser.View;
        BytePath? cursor = browser.Current?.Path;
        Prompt prompt = new("Search all notes: ")
        {
            Typed = text => browser.Search(text, MostHitsWhileTyping),
            Complete = Complete,
        };
        if (dialogs.Ask(prompt) is { } query)
        {
            browser.Search(query);
        }
        else if (browser.View != before)
        {
            browser.Show(before, cursor, reread: true);
        }
    }

    public void ChooseTag()
    {
        List<TagNode> tags = [];
        Desk desk = browser.Desk;
        desk.Host.Start(
            desk.NewJob(
                "Counting tags",
                (_, notebook) => tags = TagNode.Of(NoteSearch.Everywhere(notebook, here: null).TagLists()),
                job => desk.Message = job.Summary
            )
        );
        if (tags.Count == 0)
        {
            desk.Warn("No file has a tag yet; t gives this one some");
            return;
        }

        string Line(int i) =>
            $"{tags[i].Count, 6}  {new string(' ', 2 * tags[i].Depth)}{TerminalText.Escape(tags[i].Label)}";
        (string key, int index) = dialogs.Pick(
            new Choices("Tags", tags.Count, Line),
            0,
            ("Enter", "list its files"),
            ("Esc", "close")
        );
        if (key == "Enter")
        {
            browser.Search(TagFilter.For(tags[index].Tag));
        }
    }

    public void Sort()
    {
        SortKey? key = dialogs.Choose("Sort by: n name, d date, s size, c note") switch
        {
            "n" => SortKey.Name,
            "d" => SortKey.Date,
            "s" => SortKey.Size,
            "c" => SortKey.Note,
            _ => null,
        };
        if (key is not null)
        {
            browser.SortBy(key.Value);
        }
    }

    private Completion Complete(string text) => Completion.OfSearch(text, browser.Desk.KnownTags());
}
