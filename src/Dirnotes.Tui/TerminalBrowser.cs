using Dirnotes.Core;
using Dirnotes.Core.Browsing;
using Dirnotes.Core.Config;
using Dirnotes.Core.Interop;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Text;
using Dirnotes.Core.Transfers;
using Dirnotes.Core.Values;
using Dirnotes.Tui.Interop;

namespace Dirnotes.Tui;

/// <summary>The terminal browser's loop, and what each command does there.</summary>
internal sealed class TerminalBrowser : IBrowserHost, IDisposable
{
    private const string AboutTheRest =
        "A * marks a note whose attributes and database differ. "
        + "In the editor: Alt+Enter starts a line, Ctrl+W deletes a word, Ctrl+U and Ctrl+K delete to the line's ends.";

    private readonly Variables variables;
    private readonly Screen screen;
    private readonly Browser browser;
    private readonly MainView main;
    private readonly Dialogs dialogs;

    private TerminalBrowser(Settings settings, Variables variables, View view)
    {
        Theme? theme = Theme.Named(variables("NO_COLOR") is null ? settings.Theme : "mono");
        this.variables = variables;
        screen = new Screen(variables, theme ?? Theme.Named(null)!);
        browser = new Browser(settings, variables, this, view);
        main = new MainView(screen, browser);
        dialogs = new Dialogs(screen, main, browser);
        browser.Message = theme is null
            ? new Message($"{settings.Source}: theme must be {Theme.Names}", IsError: true)
            : null;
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

    /// <summary>Jobs run right here, so keys typed ahead apply to their results.</summary>
    public void Start(Job job)
    {
        long due = Environment.TickCount64 + 200;
        job.Progress = progress =>
        {
            if (Environment.TickCount64 >= due)
            {
                due = Environment.TickCount64 + 100;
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

    public void Confirm(string question, string verb, IReadOnlyList<string> details, Action<bool> answered) =>
        answered(
            (
                details.Count == 0
                    ? dialogs.Choose($"{question} [y/N]")
                    : dialogs.Page(
                        question,
                        width => Dialogs.Wrapped(details, width),
                        ("y", verb.ToLowerInvariant()),
                        ("Esc", "cancel")
                    )
            )
                is "y"
                    or "Y"
        );

    public void Dispose()
    {
        screen.Dispose();
        browser.Dispose();
    }

    private void Loop()
    {
        for (bool going = true; going; )
        {
            if (!screen.HasInput)
            {
                main.Draw();
                screen.Present();
            }

            Key key = screen.ReadKey();
            browser.Message = key.Name == "" ? browser.Message : null;
            int? moved = main.Window.Move(key, browser.Cursor, browser.Rows.Count);
            Command? command =
                moved is null ? ListWindow.CommandOf(key)
                : key.Name == "Click" && moved == browser.Cursor ? Command.Open
                : null;
            browser.Cursor = moved ?? browser.Cursor;
            going = command != Command.Quit && (command != Command.Back || Back());
            browser.Attempt(() => ActionOf(command, key)?.Invoke());
        }
    }

    private Action? ActionOf(Command? command, Key key) =>
        command switch
        {
            Command.Open => () => Open(orEdit: key.Name == "Enter"),
            Command.Up => browser.Up,
            Command.Location => () => WithAnswer(dialogs.Prompt("Go to: ", ""), browser.GoToTyped),
            Command.Launch => Launch,
            Command.Select => Select,
            Command.Edit => Edit,
            Command.EditLong => EditOutside,
            Command.Clear => browser.Clear,
            Command.Undo => () => browser.Undo(browser.Targets),
            Command.History => ShowHistory,
            Command.Details => ShowDetails,
            Command.Filter => () => Filter(dialogs.Prompt("/", browser.View.Filter, Filter) ?? ""),
            Command.Search => () =>
                WithAnswer(dialogs.Prompt("Search all notes: ", ""), query =>
                    browser.Show(browser.View with { Search = query, Filter = "" })
                ),
            Command.Sort => Sort,
            Command.Hidden => browser.ToggleHidden,
            Command.Mode => browser.SwitchMode,
            Command.CopyHome => CopyHome,
            Command.Copy => () => Transfer(TransferKind.Copy, "Copy"),
            Command.Move => () => Transfer(TransferKind.Move, "Move"),
            Command.Repair => browser.Repair,
            Command.Reload => browser.Reload,
            Command.Help => ShowHelp,
            _ => null,
        };

    private static void WithAnswer(string? answer, Action<string> use)
    {
        if (!string.IsNullOrWhiteSpace(answer))
        {
            use(answer);
        }
    }

    /// <summary>Ends one thing that is going on. False when there is none.</summary>
    private bool Back()
    {
        View view = browser.View;
        bool selecting = browser.Selection.Count > 0;
        browser.Selection.Clear();
        if (!selecting && view is not { Filter: "", Search: null })
        {
            browser.Show(view.Filter != "" ? view with { Filter = "" } : view with { Search = null });
        }

        return selecting || view != browser.View;
    }

    private void Open(bool orEdit)
    {
        if (!browser.Open() && orEdit)
        {
            Edit();
        }
    }

    private void Select()
    {
        browser.ToggleSelection();
        browser.Cursor++;
    }

    private void Filter(string text)
    {
        if (text != browser.View.Filter)
        {
            browser.Show(browser.View with { Filter = text });
        }
    }

    private void Sort()
    {
        if (
            "nsdc".IndexOf(dialogs.Choose("Sort by: n name, d date, s size, c note") is [char letter] ? letter : ' ')
            is int key
                and >= 0
        )
        {
            browser.SortBy((SortKey)key);
        }
    }

    private void CopyHome()
    {
        if (
            dialogs.Choose($"Copy to {browser.View.Mode.Other().ShortName()}: 1 this note, a all")
            is ("1" or "a")
                and string answer
        )
        {
            browser.CopyToOtherHome(all: answer == "a");
        }
    }

    private void Transfer(TransferKind kind, string verb)
    {
        List<Row> rows = Targets();
        if (new DirectoryPicker(dialogs, browser).Pick(verb) is { } destination)
        {
            browser.Transfer(rows, kind, destination);
        }
    }

    private List<Row> Targets() =>
        browser.Targets is [_, ..] targets
            ? targets
            : throw new Failure("choose a file first; a directory's own note is edited from its parent");

    /// <summary>The note to start from: the current row's, or if that is not a target, the first one's.</summary>
    private string StartingText(List<Row> targets) =>
        browser
            .NoteOf(
                browser.Current is { } row && targets.Contains(row)
                    ? row
                    : browser.Visible(browser.Rows.IndexOf(targets[0]), 1)[0]
            )
            ?.Text
        ?? "";

    private void Edit()
    {
        List<Row> targets = Targets();
        string before = StartingText(targets);
        TextEditor editor = new(before, multiline: true);
        bool done = false;
        while (
            !done
            && dialogs.Edit(
                $"Note for {(targets is [Row only] ? TerminalText.Escape(only.Path.NameText) : $"{targets.Count} files")}",
                editor
            )
        )
        {
            done = editor.Text == before && targets.Count == 1;
            browser.Save(done ? [] : targets, editor.Text, saved => done = saved);
        }
    }

    private void EditOutside()
    {
        List<Row> targets = Targets();
        string before = StartingText(targets);
        string after = before;
        using ExternalEditor editor = new(variables);
        screen.Lend(() => after = editor.Edit(before));
        bool saved = true;
        browser.Save(after == before ? [] : targets, after, outcome => saved = outcome);
        if (!saved)
        {
            throw editor.Keep(browser.Message!.Text);
        }
    }

    private void Launch()
    {
        int status = 0;
        string path = Host.ShellWord((browser.Current is { IsParent: false } row ? row : browser.Own).Path);

        // With a desktop the application has a window of its own, and must not hold up the browser.
        string command = (variables("DISPLAY") ?? variables("WAYLAND_DISPLAY")) is null
            ? $"xdg-open {path}"
            : $"(trap '' HUP; xdg-open {path} </dev/null >/dev/null 2>&1 &)";
        screen.Lend(() => status = Host.RunShell($"command -v xdg-open >/dev/null || exit 127; {command}"));
        if (status != 0)
        {
            throw new Failure(
                status == 127
                    ? "opening a file needs xdg-open (package xdg-utils)"
                    : $"xdg-open failed with status {status}"
            );
        }
    }

    private void ShowHistory()
    {
        Row row = browser.Current is { IsParent: false } current ? current : browser.Own;
        List<Entry> entries = browser.HistoryOf(row);
        if (entries.Count == 0)
        {
            browser.Warn($"{row.Path.NameText} has no history");
            return;
        }

        string? Stamp(Entry entry) =>
            screen.Width < 60 ? entry.Date?.Split(' ')[0] : $"{entry.Date}  {entry.Author, -8}";
        string Line(int i) =>
            TerminalText.Escape(
                $"{entries.Count - i, 2}  {Stamp(entries[i])}  {TextLayout.Clip(entries[i].Note?.Text ?? "(cleared)", screen.Width)}"
            );
        if (
            dialogs.Pick($"History of {row.Name}", entries.Count, Line, 0, ("Enter", "restore"), ("Esc", "close")) is
            ("Enter", int index)
        )
        {
            browser.Undo([row], entries.Count - index);
        }
    }

    private void ShowDetails()
    {
        Row row = browser.Current is { IsParent: false } current ? current : browser.Own;
        string facts = row.File?.Status is { } status
            ? $"{status.Size} bytes, modified {LocalTime.Format(status.Modified.Seconds)}, mode {Convert.ToString(status.Permissions, 8)}"
            : "missing";
        List<(string, Style)> Home(string name, Note? note, int width) =>
            [
                ("", Theme.Plain),
                .. Dialogs.Wrapped([TerminalText.Escape($"{name}  {note?.Signature}")], width, Theme.Strong),
                .. Dialogs.Wrapped(
                    [TerminalText.EscapeLines(note?.Text ?? "(no note)")],
                    width,
                    note is null ? screen.Theme.Faint : Theme.Plain
                ),
            ];
        dialogs.Page(
            "Details",
            width =>
                [
                    .. Dialogs.Wrapped([TerminalText.Escape(row.Path.ToString()), facts], width),
                    .. Home("In the attributes", row.State.InAttributes, width),
                    .. Home("In the database", row.State.InDatabase, width),
                ],
            ("Esc", "close")
        );
    }

    private void ShowHelp() =>
        dialogs.Page(
            "Keys",
            width =>
                [
                    .. KeyTable
                        .All.Where(binding => binding.Terminal != "")
                        .SelectMany(binding =>
                            TextLayout
                                .Wrap(binding.Description, width - 16)
                                .Select((line, i) => ($"{(i == 0 ? binding.Terminal : ""), -16}{line}", Theme.Plain))
                        ),
                    .. Dialogs.Wrapped(["", AboutTheRest], width),
                ],
            ("Esc", "close")
        );
}
