using Dirnotes.Browsing;
using Dirnotes.Core.Values;
using Dirnotes.Platform.Text;
using Dirnotes.Search;
using Dirnotes.Tui.Interop;

namespace Dirnotes.Tui;

/// <summary>Draws the browser: a header, the rows that fit, a pane with the current note, and a footer.</summary>
internal sealed class MainView(Screen screen, Browser browser, AutoRepair repair)
{
    private const int HeaderHeight = 2;

    private const int LeastWidthForPreview = 100;
    private const int TallestPane = 12;

    private readonly Theme theme = screen.Theme;

    /// <summary>The row that the pane last showed, with what had to be read from disk for it.</summary>
    private (Row? Row, List<Fact> Facts, string[] Preview) described = (null, [], []);

    public RowsView Rows { get; } = new(screen, browser);

    /// <summary>The pane's height in rows, including the rule at its top.</summary>
    public int PaneHeight => Math.Clamp(screen.Height / 4, 2, TallestPane);

    public List<string> MessageLines =>
        browser.Desk.Message is { } message
            ? TextLayout.Wrap(
                $"{(message.IsError ? "Error: " : "")}{TerminalText.Escape(message.Text)}",
                screen.Width - 1,
                screen.Height / 2
            )
            : [];

    /// <param name="paneHeight">A taller pane, for the editor. Null for the usual height.</param>
    public void Draw(int? paneHeight = null)
    {
        int paneTop = screen.Height - 1 - (paneHeight ?? PaneHeight);
        screen.Erase();
        DrawHeader();
        Rows.Draw(HeaderHeight, paneTop - HeaderHeight);
        DrawPane(paneTop);
        DrawFooter();
    }

    /// <summary>The message, which takes as many lines as it needs, or else the main keys.</summary>
    public void DrawFooter()
    {
        if (browser.Desk.Message is { } message)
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

    private static string? Narrowing(View view)
    {
        string?[] parts =
        [
            view.Search switch
            {
                null => view.OnlyUnnoted ? "without a note" : null,
                "" => "most recent notes",
                string query => $"search: {query}",
            },
            view.Filter == "" ? null : $"filter: {view.Filter}",
        ];
        return parts is [null, null] ? null : string.Join("  ", parts.OfType<string>());
    }

    private void DrawHeader()
    {
        View view = browser.View;
        string selected = browser.Selection.Count > 0 ? $"{browser.Selection.Count} selected  " : "";
        string state = $" {selected}{browser.Position}/{browser.FileCount} ";
        string path = TextLayout.ClipStart(
            TerminalText.Escape(view.Directory.ToString()),
            screen.Width - state.Length - 2
        );
        screen.Put(0, 0, $" {path}", theme.Directory);
        screen.Put(0, screen.Width - state.Length, state);
        screen.Put(
            1,
            1,
            Narrowing(view) is { } narrowing
                ? $"{TerminalText.Escape(narrowing)}  ({browser.FileCount} found)"
                : $"{(browser.Own.IsMarked ? "* " : "")}{browser.Own.Excerpt}"
        );
        if (repair.MarkedRows.Count > 0)
        {
            string marked = $" * {Wording.Count(repair.MarkedRows.Count, "note needs", "notes need")} your decision ";
            screen.Put(1, Math.Max(0, screen.Width - marked.Length), marked, Theme.Differs);
        }
    }

    private void DrawPane(int top)
    {
        if (browser.Current is null)
        {
            screen.Rule(top, "");
            return;
        }

        Row row = browser.Subject;
        string?[] title =
        [
            row == browser.Own ? "this directory" : row.Path.NameText,
            row.Dispute is { } marked ? $"{marked.Title}; w chooses" : row.Note?.Signature,
            TagLabel.Of(row.File?.Tags.Shown),
        ];
        screen.Rule(top, TerminalText.Escape(string.Join("  ", title.Where(part => !string.IsNullOrEmpty(part)))));
        int height = screen.Height - 2 - top;
        if (described.Row != row)
        {
            described = (row, browser.FactsOf(row), TextPreview.Of(row.Path, TallestPane));
        }

        bool hasPreview = screen.Width >= LeastWidthForPreview && described.Preview.Length > 0 && !row.IsMarked;
        int width = (hasPreview ? screen.Width * 55 / 100 : screen.Width) - 2;
        List<(string Text, Style Style)> lines = row.IsHit
            ? Dialogs.Wrapped([TerminalText.Escape($"{row.Path}")], width, theme.Faint)
            : [];
        int room = height - lines.Count;
        lines.AddRange(
            row.Dispute is { } dispute
                ? [.. Lines(dispute.First, width, room / 2), .. Lines(dispute.Second, width, room / 2)]
                : Lines("", row.Note, width, room)
        );
        lines.AddRange(described.Facts.Select(fact => (fact.Line, theme.Faint)));
        foreach ((int i, (string text, Style style)) in lines.Take(Math.Max(1, height)).Index())
        {
            screen.Put(top + 1 + i, 1, text, style, width);
        }

        for (int i = 0; hasPreview && i < height; i++)
        {
            screen.Put(top + 1 + i, width + 2, $"│ {described.Preview.ElementAtOrDefault(i)}", theme.Faint);
        }
    }

    private List<(string, Style)> Lines(Candidate candidate, int width, int most) =>
        Lines($"{candidate.Label}: ", candidate.Note, width, most);

    private List<(string, Style)> Lines(string label, Note? note, int width, int most)
    {
        const string More = "… (d for all)";
        int room = Math.Max(1, most);
        List<string> lines = TextLayout.Wrap(
            label + TerminalText.EscapeLines(note?.Text ?? "(no note)"),
            width,
            room + 1
        );
        if (lines.Count > room)
        {
            lines = [.. lines[..(room - 1)], TextLayout.Clip(lines[room - 1], width - More.Length, "") + More];
        }

        return lines.ConvertAll(line => (line, note is null ? theme.Faint : Theme.Plain));
    }
}
