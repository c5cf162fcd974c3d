using Dirnotes.Core;
using Dirnotes.Core.Browsing;
using Dirnotes.Core.Config;
using Dirnotes.Core.Interop;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Text;
using Dirnotes.Core.Transfers;
using Dirnotes.Core.Values;
using Dirnotes.Gui.Interop;

namespace Dirnotes.Gui;

/// <summary>The desktop browser's window: it ties the parts to the model, and says what each command does here.</summary>
internal sealed class DesktopBrowser : IBrowserHost, IDisposable
{
    private const int RefreshDelayMilliseconds = 400;
    private const int MenuDelayMilliseconds = 70;

    private readonly MainLoop loop;
    private readonly Layout layout;
    private readonly Widget window;
    private readonly Browser browser;
    private readonly JobRunner jobs;
    private readonly FileTable table;
    private readonly RowEditor rowEditor;
    private readonly NotePane pane;
    private readonly Toolbars toolbars;
    private DirectoryWatch? watch;
    private Job? repairCheck;
    private (View? View, BytePath? Cursor) shown;
    private bool refreshDue;
    private bool closing;
    private int unsavedTexts;

    private DesktopBrowser(MainLoop loop, Settings settings, Variables variables, View view)
    {
        Layout.UseStyleSheet("style.css");
        Desktop.FollowColourScheme(loop);
        this.loop = loop;
        layout = new Layout(loop, "window.ui");
        window = layout["window"];
        browser = new Browser(settings, variables, this, view);
        table = new FileTable(layout, browser) { CursorMoved = OnCursorMoved, Tabbed = OnTabbed };
        rowEditor = new RowEditor(layout, browser, table, Save);
        pane = new NotePane(loop, browser, Save);
        toolbars = new Toolbars(layout, browser, table.Focus);
        jobs = new JobRunner(loop) { Progressed = toolbars.ShowProgress, WritesDone = QuitWhenSafe };

        layout["panes"].Set("end-child", pane.Widget);
        layout["show-pane"].On("toggled", () => pane.Widget.Set("visible", layout["show-pane"].Flag("active")));
        browser.Loaded += OnLoaded;
        browser.MessageChanged += toolbars.ShowMessage;
        table.View.Activated = OnActivated;
        loop.Failed = exception =>
            browser.Fail(exception as Failure ?? new Failure($"internal error: {exception.Message}"));
        loop.OnTermination(Close);
        window.On("close-request", Close);
        AddActions();
    }

    /// <summary>Runs the window until it is closed. When there can be none, returns why.</summary>
    public static string? TryRun(Settings settings, Variables variables, View view, BytePath? focus)
    {
        Func<Contents?>? early = MainLoop.Display(variables) is null
            ? null
            : Contents.ReadAhead(view, reporter => new Notebook(settings, variables, reporter));
        if (MainLoop.TryStart(variables, out string? obstacle) is { } loop)
        {
            using DesktopBrowser desktop = new(loop, settings, variables, view);
            desktop.browser.Show(view, focus, reread: true, early);
            loop.Run(desktop.window, variables);
        }

        return obstacle;
    }

    public void Start(Job job) => jobs.Start(job);

    public void Confirm(string question, string verb, IReadOnlyList<string> details, Action<bool> answered) =>
        new Dialog(verb, question, details.Count == 0 ? null : string.Join('\n', details.Take(5000)), $"_{verb}").Show(
            window,
            answered
        );

    public void Dispose()
    {
        watch?.Dispose();
        pane.Dispose();
        table.Dispose();
        layout.Dispose();
        browser.Dispose();
    }

    private void AddActions()
    {
        Actions actions = new(window);
        void Add(Command command, string name, Action run, bool saveFirst = false) =>
            actions.Add(name, KeyTable.DesktopKeys(command), () =>
            {
                browser.Message = null;
                if (saveFirst)
                {
                    CommitEdits();
                }

                run();
            });

        Add(Command.Up, "Up", browser.Up);
        Add(Command.Location, "Location", layout["path"].Focus);
        Add(Command.Launch, "Launch", () =>
            Desktop.Launch((browser.Current is { IsParent: false } row ? row : browser.Own).Path)
        );
        Add(Command.Edit, "Edit", Edit);
        Add(Command.EditLong, "EditLong", EditInPane);
        Add(Command.Save, "Save", table.Focus, saveFirst: true);
        Add(Command.Clear, "Clear", browser.Clear, saveFirst: true);
        Add(Command.Undo, "Undo", () => browser.Undo(browser.Targets), saveFirst: true);
        Add(Command.Details, "Details", () => layout["show-pane"].Set("active", !layout["show-pane"].Flag("active")));
        Add(Command.Filter, "Filter", () => toolbars.BeginSearch(everywhere: false));
        Add(Command.Search, "Search", () => toolbars.BeginSearch(everywhere: true));
        Add(Command.SortByName, "SortByName", () => browser.SortBy(SortKey.Name));
        Add(Command.SortByDate, "SortByDate", () => browser.SortBy(SortKey.Date));
        Add(Command.SortBySize, "SortBySize", () => browser.SortBy(SortKey.Size));
        Add(Command.SortByNote, "SortByNote", () => browser.SortBy(SortKey.Note));
        Add(Command.Hidden, "Hidden", browser.ToggleHidden);
        Add(Command.Mode, "Mode", browser.SwitchMode);
        Add(Command.CopyHome, "CopyHome", () => browser.CopyToOtherHome(all: false), saveFirst: true);
        Add(Command.Copy, "Copy", () => Transfer(TransferKind.Copy, "Copy"), saveFirst: true);
        Add(Command.Move, "Move", () => Transfer(TransferKind.Move, "Move"), saveFirst: true);
        Add(Command.Repair, "Repair", browser.Repair, saveFirst: true);
        Add(Command.Reload, "Reload", Refresh);
        Add(Command.Menu, "Menu", table.ShowMenu);
        Add(Command.Help, "Help", ShowHelp);
        Add(Command.Back, "Back", Back);
        Add(Command.Quit, "Quit", Close);

        // GTK moves the focus on in the frame after a menu has closed, which would end an edit begun before then.
        actions.Add("EditLater", [], () => loop.Post(Edit, 2 * MenuDelayMilliseconds));
        layout["context"].On("closed", () => loop.Post(table.Focus, MenuDelayMilliseconds));
    }

    private void OnLoaded()
    {
        View view = browser.View;
        bool moved = view.Directory != shown.View?.Directory;
        bool arrived =
            moved || (view is { Search: null, Filter: "" } && shown.View is not { Search: null, Filter: "" });
        rowEditor.RowsReplaced();
        toolbars.Show(arrived && browser.Wanted == view);
        bool resorted = view.Sort != shown.View?.Sort || view.Reversed != shown.View.Reversed;
        table.Show(
            jump: view != shown.View || browser.Current?.Path != shown.Cursor,
            focus: arrived ? moved || !toolbars.HasFocus : resorted && !pane.HasFocus
        );
        pane.Show(stale: jobs.IsWriting);
        shown = (view, browser.Current?.Path);
        if (moved)
        {
            watch?.Dispose();
            watch = new DirectoryWatch(loop, view.Directory, RefreshSoon);
            toolbars.OfferRepair(0);
        }

        CheckForRepairs();
    }

    private void OnCursorMoved()
    {
        browser.Message = browser.Message is { IsError: true } error ? error : null;
        pane.Show(stale: jobs.IsWriting);
        shown.Cursor = browser.Current?.Path;
    }

    /// <summary>It acts on the highlighted row, wherever GTK's focus is.</summary>
    private void OnActivated()
    {
        browser.Message = null;
        table.View.Select(browser.Cursor);
        if (!browser.Open())
        {
            Edit();
        }
    }

    private void OnTabbed(bool forward)
    {
        if (forward && pane.Widget.IsOnScreen)
        {
            pane.Focus();
        }
        else
        {
            layout[forward ? "path" : "everywhere"].Focus();
        }
    }

    private void CheckForRepairs()
    {
        repairCheck?.Cancel();
        Job? check = null;
        repairCheck = check = browser.CountRepairable(count =>
        {
            if (check == repairCheck)
            {
                toolbars.OfferRepair(count);
            }
        });

        // Passing through a directory, or typing a filter, should not read every note in it.
        loop.Post(
            () =>
            {
                if (check == repairCheck)
                {
                    jobs.Start(check);
                }
            },
            RefreshDelayMilliseconds
        );
    }

    /// <summary>Waits while a row is being edited or a copy is filling the directory.</summary>
    private void Refresh()
    {
        if (table.IsEditing || jobs.IsWriting || browser.IsLoading)
        {
            RefreshSoon();
        }
        else
        {
            browser.Reload();
        }
    }

    /// <summary>Many changes make one refresh.</summary>
    private void RefreshSoon()
    {
        if (!refreshDue)
        {
            refreshDue = true;
            loop.Post(
                () =>
                {
                    refreshDue = false;
                    Refresh();
                },
                RefreshDelayMilliseconds
            );
        }
    }

    private void Edit()
    {
        pane.Commit();
        if (browser.Targets is not [Row row] || !rowEditor.Begin(row))
        {
            EditInPane();
        }
    }

    private void EditInPane()
    {
        layout["show-pane"].Set("active", true);
        pane.Focus();
    }

    private void Back()
    {
        if (!rowEditor.End(keep: false, refocus: true))
        {
            toolbars.RestorePath();
            toolbars.EndSearch(table.Focus);
        }
    }

    private void CommitEdits()
    {
        rowEditor.End(keep: true, refocus: true);
        pane.Commit();
    }

    /// <summary>Text that could not be saved stays in a dialog until it is saved or given up.</summary>
    private void Save(List<Row> rows, string text)
    {
        unsavedTexts++;
        rows.ForEach(row => row.Expect(text));
        browser.Save(rows, text, saved =>
        {
            if (saved)
            {
                unsavedTexts--;
                return;
            }

            closing = false;
            Dialog dialog = new(
                "Note not saved",
                TerminalText.Escape(browser.Message!.Text),
                text,
                "_Try Again",
                "_Discard"
            )
            {
                ClosingAgrees = true,
            };
            dialog.Show(window, again =>
            {
                unsavedTexts--;
                if (again)
                {
                    Save(rows, text);
                }
            });
        });
    }

    private void Transfer(TransferKind kind, string verb)
    {
        // Taken now: a refresh may move the cursor while the chooser is open.
        List<Row> rows = browser.Targets is [_, ..] targets
            ? targets
            : throw new Failure($"choose the files to {verb.ToLowerInvariant()} first");
        Desktop.ChooseFolder(window, $"{verb} To", $"_{verb}", browser.View.Directory, folder =>
            browser.Transfer(rows, kind, folder)
        );
    }

    private void ShowHelp() =>
        new Dialog(
            "Keyboard Shortcuts",
            "A note lives in the file's attributes and in the database. A highlight shows where the two differ.",
            string.Join(
                '\n',
                KeyTable
                    .All.Where(binding => binding.Desktop != "")
                    .Select(binding => $"{binding.Desktop, -18}{binding.Description}")
            ),
            null,
            "_Close"
        ).Show(window);

    private void Close()
    {
        CommitEdits();
        closing = true;
        QuitWhenSafe();
    }

    private void QuitWhenSafe()
    {
        if (closing && !jobs.IsWriting && unsavedTexts == 0)
        {
            loop.Quit();
        }
    }
}
