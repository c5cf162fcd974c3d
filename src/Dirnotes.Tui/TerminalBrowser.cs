using Dirnotes.Browsing;
using Dirnotes.Core.Config;
using Dirnotes.Platform;
using Dirnotes.Platform.Files;
using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Text;
using Dirnotes.Platform.Values;
using Dirnotes.Tui.Interop;

namespace Dirnotes.Tui;

/// <summary>The terminal browser's loop: it reads keys, hands each to its command, and runs the model's jobs.</summary>
internal sealed class TerminalBrowser : IBrowserHost, IDisposable
{
    private readonly Screen screen;
    private readonly Desk desk;
    private readonly Browser browser;
    private readonly MainView main;
    private readonly Dialogs dialogs;
    private readonly NoteCommands notes;
    private readonly FileCommands files;
    private readonly FindCommands finding;
    private readonly Pages pages;
    private readonly AutoRepair repair;
    private bool hasEnded;

    private TerminalBrowser(Settings settings, Variables variables, View view)
    {
        Theme? theme = Theme.Named(variables("NO_COLOR") is null ? settings.Theme : "mono");
        screen = new Screen(variables, theme ?? Theme.Named(null)!);
        desk = new Desk(settings, variables, this);
        browser = new Browser(desk, view);
        repair = new AutoRepair(browser);
        main = new MainView(screen, browser, repair);
        dialogs = new Dialogs(screen, main, browser);
        notes = new NoteCommands(screen, dialogs, browser);
        files = new FileCommands(screen, dialogs, browser);
        finding = new FindCommands(dialogs, browser);
        pages = new Pages(screen, dialogs, browser);

        // A write clears the selection. Selected rows may be scrolled out of view, and the next action would otherwise
        // change them unnoticed.
        desk.Written += browser.Selection.Clear;
        if (theme is null)
        {
            desk.Fail(new Failure($"{settings.Source}: theme must be {Theme.Names}"));
        }
    }

    public static bool HasTerminal => OpenFile.StandardInput.IsTerminal() && OpenFile.StandardOutput.IsTerminal();

    public static ExitStatus Run(Settings settings, Variables variables, View view, BytePath? focus)
    {
        using TerminalBrowser terminal = new(settings, variables, view);
        try
        {
            terminal.browser.Show(view, focus, reread: true);
            terminal.Loop();
            return ExitStatus.Success;
        }
        catch (Terminated terminated)
        {
            return terminated.Status;
        }
    }

    /// <summary>
    /// Runs the job synchronously, so that keys which the user types ahead apply to the job's result.
    /// </summary>
    public void Start(Job job)
    {
        job.Progressed = progress =>
        {
            screen.Put(
                screen.Height - 1,
                0,
                $" {job.Title} (Esc cancels): {TerminalText.Escape(progress.ToString())}",
                Theme.Strong
            );
            screen.Present();
            if (screen.WantsToCancel())
            {
                job.Cancel();
            }
        };
        if (job.Writes)
        {
            screen.Put(screen.Height - 1, 0, $" {job.Title}…", Theme.Strong);
            screen.Present();
        }

        job.Work();
        job.Finish();
    }

    public void Confirm(string question, string verb, IReadOnlyList<Detail> details, Action<bool> answered)
    {
        List<(string, Style)> Lines(int width) =>
            [
                .. details.SelectMany(detail =>
                    Dialogs
                        .Wrapped([detail.Title], width, Theme.Strong)
                        .Concat(Dialogs.Wrapped([detail.Text, ""], width))
                ),
            ];

        string answer =
            details.Count == 0
                ? dialogs.Choose($"{question} [y/N]")
                : dialogs.Page(question, Lines, ("y", verb.ToLowerInvariant()), ("Esc", "cancel"));
        answered(answer is "y" or "Y");
    }

    public void Post(Action action) => screen.Post(action);

    public void Dispose()
    {
        repair.Dispose();
        browser.Dispose();
        screen.Dispose();
        desk.Dispose();
    }

    private void Loop()
    {
        while (!hasEnded)
        {
            if (!screen.HasInput)
            {
                main.Draw();
                screen.Present();
            }

            Key key = screen.ReadKey();
            bool dismissesError = key.Name == "Esc" && desk.Message is { IsError: true };
            desk.Message = key.Name == "" ? desk.Message : null;
            if (!dismissesError)
            {
                desk.Attempt(() => Obey(key));
            }
        }
    }

    private void Obey(Key key)
    {
        if (main.Rows.TagAt(key) is { } tag)
        {
            finding.Filter(TagFilter.For(tag));
        }
        else if (main.Rows.Window.Move(key, browser.Cursor, browser.Rows.Count) is not int moved)
        {
            ActionOf(ListWindow.CommandOf(key), key)?.Invoke();
        }
        else if (key.Name == "Click" && moved == browser.Cursor)
        {
            Open(orEdit: false);
        }
        else
        {
            browser.Cursor = moved;
        }
    }

    private Action? ActionOf(Command? command, Key key) =>
        command switch
        {
            Command.Open => () => Open(orEdit: key.Name == "Enter"),
            Command.Up => browser.Up,
            Command.GoBack => () => browser.Retrace(-1),
            Command.GoForward => () => browser.Retrace(1),
            Command.Location => files.GoTo,
            Command.Launch => files.Launch,
            Command.Select => Select,
            Command.SelectAll => browser.ToggleAll,
            Command.Edit => notes.Edit,
            Command.EditLong => notes.EditOutside,
            Command.SaveAndNext => notes.EditNext,
            Command.Resume => notes.Resume,
            Command.Append => notes.Append,
            Command.Tags => notes.EditTags,
            Command.CopyNote => notes.Copy,
            Command.PasteNote => notes.Paste,
            Command.Clear => browser.Clear,
            Command.Undo => desk.Undo,
            Command.Redo => desk.Redo,
            Command.History => new HistoryScreen(screen, dialogs, browser).Show,
            Command.Details => pages.ShowDetails,
            Command.Choose => notes.Choose,
            Command.NextMarked => () => browser.Cursor = repair.NextMarked() ?? browser.Cursor,
            Command.Filter => finding.AskForFilter,
            Command.FilterByTag => () => finding.Filter(browser.NextTagFilter(browser.View.Filter)),
            Command.TagList => finding.ChooseTag,
            Command.Unnoted => browser.ToggleUnnoted,
            Command.Search => finding.AskForSearch,
            Command.Sort => finding.Sort,
            Command.Hidden => browser.ToggleHidden,
            Command.Mode => browser.Desk.SwitchMode,
            Command.CopyHome => notes.KeepShown,
            Command.Rename => files.Rename,
            Command.Copy => () => files.Transfer(TransferKind.Copy),
            Command.Move => () => files.Transfer(TransferKind.Move),
            Command.Repair => browser.Repair,
            Command.Reload => browser.Refresh,
            Command.Help => pages.ShowHelp,
            Command.Back => Back,
            Command.Quit => () => hasEnded = true,
            _ => null,
        };

    /// <summary>
    /// Takes one step back: clears the selection, or else the filter, the search or the restriction to files without a
    /// note. With none of those left, it quits the browser, unless the key was a quickly repeated Esc.
    /// </summary>
    private void Back()
    {
        View view = browser.View;
        View? wider = view switch
        {
            { Filter: not "" } => view with { Filter = "" },
            { Search: not null } => view with { Search = null },
            { OnlyUnnoted: true } => view with { OnlyUnnoted = false },
            _ => null,
        };
        if (browser.Selection.Count > 0)
        {
            browser.Selection.Clear();
        }
        else if (wider is not null)
        {
            browser.Show(wider);
        }
        else
        {
            hasEnded = !screen.IsEscapeRepeated;
        }
    }

    private void Open(bool orEdit)
    {
        if (!browser.Open() && orEdit)
        {
            notes.Edit();
        }
    }

    private void Select()
    {
        if (browser.Current is { } row)
        {
            browser.Selection.Toggle(row);
            browser.Cursor++;
        }
    }
}
