using Dirnotes.Browsing;
using Dirnotes.Platform;
using Dirnotes.Platform.Files;
using Dirnotes.Platform.Text;
using Dirnotes.Platform.Values;

namespace Dirnotes.Tui;

/// <summary>Walks through directories until the user picks the one that is shown, or types a path.</summary>
internal sealed class DirectoryPicker(Dialogs dialogs, Browser browser)
{
    /// <param name="verb">The action that the directory is picked for, such as "Copy".</param>
    public BytePath? Pick(string verb)
    {
        BytePath here = browser.View.Directory;
        BytePath? focus = null;
        while (true)
        {
            List<BytePath> beneath = [];
            string trouble = browser.Desk.Attempt(() => beneath = Subdirectories(here)) ? "" : " (unreadable)";
            browser.Desk.Message = null;
            Choices choices = new($"{verb} to {TerminalText.Escape(here.ToString())}{trouble}", beneath.Count + 2, i =>
                i == 0 ? $"[ {verb} here ]"
                : i == 1 ? "../"
                : $"{TerminalText.Escape(beneath[i - 2].NameText)}/"
            );
            (string key, int index) = dialogs.Pick(
                choices,
                focus is null ? 0 : beneath.IndexOf(focus) + 2,
                ("Enter", "choose"),
                ("Tab", "type"),
                ("Esc", "cancel")
            );
            switch (key, index)
            {
                case ("Esc" or "q" or "Ctrl+C", _):
                    return null;
                case ("Enter", 0):
                    return here;
                case ("Tab", _)
                    when dialogs.Ask(
                        new Prompt($"{verb} to: ", here.Join("").ToString()) { Complete = browser.CompletePath }
                    )
                        is { Length: > 0 } typed:
                    return browser.Typed(typed).WithSuffix(typed.EndsWith('/') ? "/" : "");
                case ("Left" or "Backspace", _) or ("Enter" or "Right", 1):
                    (focus, here) = (here, here.Parent);
                    break;
                case ("Enter" or "Right", > 1):
                    (focus, here) = (null, beneath[index - 2]);
                    break;
                default:
                    focus = index switch
                    {
                        0 => null,
                        1 => here.Parent,
                        _ => beneath[index - 2],
                    };
                    break;
            }
        }
    }

    private List<BytePath> Subdirectories(BytePath directory) =>
        [
            .. new DirectoryListing(Locator.Directory(directory).Path)
                .Entries(browser.View.ShowHidden)
                .Where(entry => new Row(entry.Path, entry.Kind).Opens)
                .Select(entry => entry.Path),
        ];
}
