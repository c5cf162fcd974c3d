using Dirnotes.Core.Browsing;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Text;
using Dirnotes.Core.Transfers;
using Dirnotes.Gui.Interop;

namespace Dirnotes.Gui;

/// <summary>What each command does in the window.</summary>
internal sealed class DesktopCommands(Layout layout, Browser browser, FileTable table, TopBars bars, Editors editors)
{
    /// <summary>GTK moves the focus on in the frame after a menu has closed, which would end an edit begun before then.</summary>
    private const int MenuDelayMilliseconds = 70;

    private readonly Widget window = layout["window"];

    private Actions Actions => field ??= new(window);

    public void Install(Action quit)
    {
        Add(Command.Up, browser.Up);
        Add(Command.Location, bars.FocusPath);
        Add(Command.Launch, () => Desktop.Launch(browser.Subject.Path));
        Add(Command.Edit, editors.Edit);
        Add(Command.EditLong, editors.EditLong);
        Add(Command.Tags, editors.EditTags);
        Add(Command.Save, editors.Finish);
        Add(Command.SaveAndNext, editors.SaveAndNext);
        Add(Command.Resume, editors.Resume);
        Add(Command.Filter, () => bars.BeginSearch(everywhere: false));
        Add(Command.Search, () => bars.BeginSearch(everywhere: true));
        Add(Command.FilterByTag, () => bars.SearchText = browser.NextTagFilter(bars.SearchText));
        Add(Command.SortByName, () => browser.SortBy(SortKey.Name));
        Add(Command.SortByDate, () => browser.SortBy(SortKey.Date));
        Add(Command.SortBySize, SaveOrSortBySize);
        Add(Command.SortByNote, () => browser.SortBy(SortKey.Note));
        Add(Command.Reload, browser.Reload);
        Add(Command.Menu, table.ShowMenu);
        Add(Command.Help, ShowHelp);
        Add(Command.Back, Back);
        Add(Command.Quit, quit);

        AddAfterSaving(Command.Append, editors.Append);
        AddAfterSaving(Command.CopyNote, editors.Copy);
        AddAfterSaving(Command.PasteNote, editors.Paste);
        AddAfterSaving(Command.Clear, browser.Clear);
        AddAfterSaving(Command.Undo, browser.Desk.Undo);
        AddAfterSaving(Command.Redo, browser.Desk.Redo);
        AddAfterSaving(Command.Rename, Rename);
        AddAfterSaving(Command.Copy, () => Transfer(TransferKind.Copy));
        AddAfterSaving(Command.Move, () => Transfer(TransferKind.Move));
        AddAfterSaving(Command.Repair, browser.Repair);

        AddSwitch(Command.Details, "show-pane");
        AddSwitch(Command.Unnoted, "unnoted");
        AddSwitch(Command.Hidden, "dot-files");
        AddSwitch(Command.Mode, "database-first");

        Actions.Add("EditLater", [], () => window.Loop.Post(editors.Edit, 2 * MenuDelayMilliseconds));
        Actions.Add("TagsLater", [], () => window.Loop.Post(editors.EditTags, 2 * MenuDelayMilliseconds));
        layout["context"].On("closed", () => window.Loop.Post(table.Focus, MenuDelayMilliseconds));
    }

    private void Add(Command command, Action run) => Actions.Add($"{command}", KeyTable.DesktopKeys(command), () =>
        {
            browser.Desk.Message = null;
            run();
        });

    private void AddAfterSaving(Command command, Action run) => Add(command, () =>
        {
            editors.Commit();
            run();
        });

    private void AddSwitch(Command command, string button) =>
        Actions.AddSwitch($"{command}", KeyTable.DesktopKeys(command), layout[button]);

    private void SaveOrSortBySize()
    {
        if (editors.IsEditing)
        {
            editors.Commit();
        }
        else
        {
            browser.SortBy(SortKey.Size);
        }
    }

    private void Back()
    {
        if (!editors.Cancel())
        {
            bars.EndSearch();
        }
    }

    private void Rename()
    {
        ChosenFile file = browser.FileToRename();
        string name = file.Path.NameText;
        string stem = name.LastIndexOf('.') is int dot and > 0 ? name[..dot] : name;
        Prompt prompt = new("Rename", $"New name for {TerminalText.Escape(name)}", name)
        {
            Selected = stem.EnumerateRunes().Count(),
        };
        prompt.Show(window, typed => browser.Rename(file, typed));
    }

    private void Transfer(TransferKind kind)
    {
        List<ChosenFile> files = browser.FilesToTransfer();
        Desktop.ChooseFolder(window, $"{kind.Verb()} To", $"_{kind.Verb()}", browser.View.Directory, folder =>
            browser.Transfer(files, kind, folder)
        );
    }

    private void ShowHelp()
    {
        const string About =
            "Type the start of a name to go to it. In a row's editor, Tab saves and edits the next. "
            + "The search field takes words, or an expression such as tag:tax -tag:paid.";
        IEnumerable<string> lines = KeyTable
            .All.Where(binding => binding.Desktop != "")
            .Select(binding => $"{binding.Desktop, -21}{binding.Description}");
        new Dialog("Keyboard Shortcuts", About, string.Join('\n', lines), null, "_Close").Show(window);
    }
}
