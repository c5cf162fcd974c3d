using Dirnotes.Core.Browsing;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Text;
using Dirnotes.Core.Values;
using Dirnotes.Tui.Interop;

namespace Dirnotes.Tui;

/// <summary>Draws the browser: a header, the rows that fit, a pane with the current note, and a footer.</summary>
internal sealed class MainView(Screen screen, Browser browser)
{
    private const int HeaderHeight = 3;

    private readonly Theme theme = screen.Theme;

    public ListWindow Window { get; } = new();

    /// <summary>The rule and the lines under it.</summary>
    public int PaneHeight => Math.Clamp(screen.Height / 4, 2, 8);

    public List<string> MessageLines =>
        browser.Message is { } message
            ? TextLayout.Wrap(
                $"{(message.IsError ? "Error: " : "")}{TerminalText.Escape(message.Text)}",
                screen.Width - 1,
                screen.Height / 2
            )
            : [];

    /// <summary>Each text that a row has, under a heading when the homes differ.</summary>
    public static List<(string Text, Style Style)> NoteLines(Row row, Home mode, Theme theme, int width, int most)
    {
        List<(string, Style)> lines = [];
        Home first = row.State.Source(mode);
        Home[] homes = row.IsMarked ? [first, first.Other()] : [first];
        foreach (Home home in homes)
        {
            Note? note = row.IsMarked ? row.State.In(home) : row.State.Shown(mode);
            string text =
                $"{(row.IsMarked ? $"{home.ShortName(), -5}: " : "")}{TerminalText.EscapeLines(note?.Text ?? "(no note)")}";
            int room = Math.Max(1, most / homes.Length);
            List<string> wrapped = TextLayout.Wrap(text, width, room + 1);
            if (wrapped.Count > room)
            {
                const string More = "… (d for all)";
                wrapped =
                [
                    .. wrapped[..(room - 1)],
                    TextLayout.Clip(wrapped[room - 1], width - More.Length, "") + More,
                ];
            }

            lines.AddRange(wrapped.Select(line => (line, note is null ? theme.Faint : Theme.Plain)));
        }

        return lines;
    }

    /// <param name="paneHeight">More than usual, for the editor.</param>
    public void Draw(int? paneHeight = null)
    {
        int paneTop = screen.Height - 1 - (paneHeight ?? PaneHeight);
        screen.Erase();
        DrawHeader();
        DrawRows(paneTop - HeaderHeight);
        DrawPane(paneTop);
        DrawFooter();
    }

    /// <summary>The message, which takes as many lines as it needs, or else the main keys.</summary>
    public void DrawFooter()
    {
        if (browser.Message is { } message)
        {
            List<string> lines = MessageLines;
            for (int i = 0; i < lines.Count; i++)
            {
                screen.Put(
                    screen.Height - lines.Count + i,
                    0,
                    $" {lines[i]}",
                    message.IsError ? theme.Error : Theme.Strong
                );
            }

            return;
        }

        // Help and quit matter most, so a narrow screen drops the others first.
        List<(string Key, string Word)> hints =
        [
            .. KeyTable
                .All.Where(binding => binding.Hint is not null)
                .Select(binding => (binding.TerminalKeys[0], binding.Hint!)),
        ];
        while (hints.Count > 2 && hints.Sum(hint => hint.Key.Length + hint.Word.Length + 3) > screen.Width)
        {
            hints.RemoveAt(hints.Count - 3);
        }

        DrawHints([.. hints]);
    }

    public void DrawHints(params (string Key, string Word)[] hints)
    {
        int column = 1;
        screen.Put(screen.Height - 1, 0, "");
        foreach ((string key, string word) in hints)
        {
            screen.Put(screen.Height - 1, column, key, Theme.Strong);
            screen.Put(screen.Height - 1, column += key.Length + 1, word, theme.Faint);
            column += word.Length + 2;
        }
    }

    /// <summary>Keeps the end of a path, which says the most.</summary>
    private static string ClipStart(string text, int width) =>
        TextLayout.Width(text) <= width ? text : $"…{text[TextLayout.Fit(text, TextLayout.Width(text) - width + 2)..]}";

    private void DrawHeader()
    {
        View view = browser.View;
        string state =
            $"{(browser.Selection.Count > 0 ? $"{browser.Selection.Count} selected  " : "")}mode: {view.Mode.ShortName()} ";
        int room = screen.Width - state.Length - 2;
        screen.Put(0, 0, $" {ClipStart(TerminalText.Escape(view.Directory.ToString()), room)}", theme.Directory);
        screen.Put(0, screen.Width - state.Length, state);

        string? narrowing =
            view.Search is { } query ? $"search: {query}"
            : view.Filter.Length > 0 ? $"filter: {view.Filter}"
            : null;
        screen.Put(
            1,
            1,
            narrowing is null
                ? $"{(browser.Own.IsMarked ? "* " : "")}{browser.Own.Excerpt(view.Mode)}"
                : $"{TerminalText.Escape(narrowing)}  ({browser.Rows.Count} found)"
        );
    }

    private void DrawRows(int height)
    {
        int name = Math.Clamp(screen.Width * (browser.View.Search is null ? 30 : 45) / 100, 14, 60);
        int date =
            screen.Width >= 80 ? 16
            : screen.Width >= 60 ? 10
            : 0;
        string Cells(string size, string when) => $" {size, 5}{(date == 0 ? "" : $"  {when.PadRight(date)[..date]}")} ";
        string Heading(string title, SortKey key) =>
            key != browser.View.Sort
                ? title
                : $"{title}{(browser.View.Reversed ^ key is SortKey.Size or SortKey.Date ? 'v' : '^')}";
        int note = 1 + name + Cells("", "").Length;
        string headings =
            Heading("Name", SortKey.Name).PadRight(name)
            + Cells(Heading("Size", SortKey.Size), Heading("Date", SortKey.Date));
        screen.Put(
            2,
            0,
            $" {headings} {Heading("Note", SortKey.Note)}",
            theme.Faint with
            {
                Emphasis = theme.Faint.Emphasis | Emphasis.Underline,
            }
        );

        Window.Place(HeaderHeight, height, browser.Cursor, browser.Rows.Count);
        foreach ((int i, Row row) in browser.Visible(Window.Top, Window.Height).Index())
        {
            bool selected = browser.Selection.Contains(row.Path);
            Style Own(Style style) =>
                Window.Top + i == browser.Cursor
                    ? Theme.Cursor with
                    {
                        Emphasis = Emphasis.Reverse | (style.Emphasis & Emphasis.Bold),
                    }
                    : style;
            string label = $"{row.Name}{(row.Kind == FileKind.Symlink ? "@" : "")}{(row.Opens ? "/" : "")}";
            screen.Put(
                HeaderHeight + i,
                0,
                $"{(selected ? '+' : ' ')}{(row.IsHit ? ClipStart(label, name) : label)}",
                Own(
                    selected ? Theme.Selected
                    : row.Opens ? theme.Directory
                    : Theme.Plain
                ),
                1 + name
            );
            screen.Put(HeaderHeight + i, 1 + name, Cells(row.Size, row.Date), Own(theme.Faint));
            screen.Put(
                HeaderHeight + i,
                note,
                $"{(row.IsMarked ? '*' : ' ')}{row.Excerpt(browser.View.Mode)}",
                Own(row.IsMarked ? Theme.Differs : Theme.Plain)
            );
        }
    }

    private void DrawPane(int top)
    {
        if ((browser.Current is { IsParent: true } ? browser.Own : browser.Current) is not { } row)
        {
            screen.Rule(top, "");
            return;
        }

        string?[] title =
        [
            row == browser.Own ? "this directory" : row.Path.NameText,
            browser.NoteOf(row)?.Signature,
            row.IsMarked ? "the homes differ" : null,
        ];
        screen.Rule(top, TerminalText.Escape(string.Join("  ", title.Where(part => !string.IsNullOrEmpty(part)))));
        foreach (
            (int i, (string text, Style style)) in NoteLines(
                    row,
                    browser.View.Mode,
                    theme,
                    screen.Width - 2,
                    screen.Height - 2 - top
                )
                .Index()
        )
        {
            screen.Put(top + 1 + i, 1, text, style);
        }
    }
}
