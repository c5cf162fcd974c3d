using Dirnotes.Browsing;
using Dirnotes.Gui.Interop;
using Dirnotes.Platform.Files;
using Dirnotes.Platform.Text;

namespace Dirnotes.Gui;

/// <summary>What each command does in the window.</summary>
internal sealed class DesktopCommands(Layout layout, Browser browser, FileTable table, TopBars bars, Editors editors)
{
    /// <summary>
    /// GTK moves the focus on in the frame after a menu has closed, which would end an edit begun before then.
    /// </summary>
    private const int MenuDelayMilliseconds = 70;

    private const int BackButton = 8;
    private const int ForwardButton = 9;

    private readonly Widget window = layout["window"];

    private Actions Actions => field ??= new(window);

    public required PathBar Path { get; init; }

    public required AutoRepair Repair { get; init; }

    public void Install(string version, Action quit)
    {
        Add(Command.Up, browser.Up);
        Add(Command.GoBack, () => browser.Retrace(-1));
        Add(Command.GoForward, () => browser.Retrace(1));
        Add(Command.Location, Path.BeginTyping);
        Add(Command.NextMarked, () => table.MoveTo(Repair.NextMarked() ?? browser.Cursor));
        Add(Command.Mode, browser.Desk.SwitchMode);
        Add(Command.Launch, () => Desktop.Launch(browser.Subject.Path));
        Add(Command.Edit, editors.Edit);
        Add(Command.EditLong, editors.EditLong);
        Add(Command.Tags, editors.EditTags);
        Add(Command.Save, editors.Finish);
        Add(Command.SaveAndNext, editors.SaveAndNext);
        Add(Command.Caption, editors.ToggleCaptioning);
        Add(Command.Resume, editors.Resume);
        Add(Command.Filter, () => bars.BeginSearch(everywhere: false));
        Add(Command.Search, () => bars.BeginSearch(everywhere: true));
        Add(Command.FilterByTag, () => bars.SearchText = browser.NextTagFilter(bars.SearchText));
        Add(Command.SortByName, () => browser.SortBy(SortKey.Name));
        Add(Command.SortByDate, () => browser.SortBy(SortKey.Date));
        Add(Command.SortBySize, SaveOrSortBySize);
        Add(Command.SortByNote, () => browser.SortBy(SortKey.Note));
        Add(Command.Reload, browser.Refresh);
        Add(Command.Menu, table.ShowMenu);
        Add(Command.Help, () => HelpDialogs.ShowShortcuts(window));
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
        AddSwitch(Command.Sidebar, "show-sidebar");
        Actions.Add("About", [], () => HelpDialogs.ShowAbout(window, version));
        window.OnSideButton(BackButton, () => RetraceByMouse(-1));
        window.OnSideButton(ForwardButton, () => RetraceByMouse(1));

        Actions.Add("EditLater", [], () => window.Loop.Post(editors.Edit, 2 * MenuDelayMilliseconds));
        Actions.Add("TagsLater", [], () => window.Loop.Post(editors.EditTags, 2 * MenuDelayMilliseconds));
        Actions.Add("CaptionLater", [], () => window.Loop.Post(editors.ToggleCaptioning, 2 * MenuDelayMilliseconds));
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

    private void RetraceByMouse(int by)
    {
        // After a side button, GTK 4.8 keeps the pointer grabbed by the widget beneath it, and the next click elsewhere
        // is lost. Turning the window insensitive for an instant ends that grab.
        editors.Commit();
        window.Set("sensitive", false).Set("sensitive", true);
        table.Focus();
        browser.Retrace(by);
    }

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
}
