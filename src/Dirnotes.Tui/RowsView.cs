using Dirnotes.Core.Browsing;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Text;
using Dirnotes.Core.Values;
using Dirnotes.Tui.Interop;

namespace Dirnotes.Tui;

/// <summary>Draws the table: its headings, and the rows that fit.</summary>
internal sealed class RowsView(Screen screen, Browser browser)
{
    private readonly Theme theme = screen.Theme;
    private readonly List<Chip> chips = [];

    public ListWindow Window { get; } = new();

    private int NameWidth => Math.Clamp(screen.Width * (browser.View.Search is null ? 30 : 45) / 100, 14, 60);

    private int DateWidth =>
        screen.Width >= 80 ? 16
        : screen.Width >= 60 ? 10
        : 0;

    /// <summary>The tag that a click was on.</summary>
    public string? TagAt(Key click) =>
        chips
            .Find(chip =>
                click is { Name: "Click" }
                && chip.Line == click.Row
                && click.Column >= chip.Start
                && click.Column < chip.End
            )
            ?.Tag;

    public void Draw(int top, int height)
    {
        Ordering order = browser.View.Order;
        string Heading(string title, SortKey key) =>
            key == order.Key ? $"{title}{(order.IsDescending ? 'v' : '^')}" : title;
        string name = Heading("Name", SortKey.Name).PadRight(NameWidth);
        string figures = Figures(
            Heading("Size", SortKey.Size),
            Heading(browser.View.Search is null ? "Date" : "Noted", SortKey.Date)
        );
        Style underlined = theme.Faint with { Emphasis = theme.Faint.Emphasis | Emphasis.Underline };
        screen.Put(top, 0, $" {name}{figures} {Heading("Note", SortKey.Note)}", underlined);

        chips.Clear();
        Window.Place(top + 1, height - 1, browser.Cursor, browser.Rows.Count);
        foreach ((int i, Row row) in browser.Visible(Window.Top, Window.Height).Index())
        {
            DrawRow(top + 1 + i, row, isCurrent: Window.Top + i == browser.Cursor);
        }
    }

    private string Figures(string size, string date) =>
        $" {size, 5}{(DateWidth == 0 ? "" : $"  {date.PadRight(DateWidth)[..DateWidth]}")} ";

    private void DrawRow(int line, Row row, bool isCurrent)
    {
        int column = 0;
        void Put(string text, Style style, int width)
        {
            Style cursor = Theme.Cursor with { Emphasis = Emphasis.Reverse | (style.Emphasis & Emphasis.Bold) };
            screen.Put(line, column, text, isCurrent ? cursor : style, width);
            column += width;
        }

        Home mode = browser.View.Mode;
        bool isSelected = browser.Selection.Contains(row.Path);
        string name = $"{row.Name}{(row.Kind == FileKind.Symlink ? "@" : "")}{(row.Opens ? "/" : "")}";
        Style ofName =
            isSelected ? Theme.Selected
            : row.Opens ? theme.Directory
            : Theme.Plain;
        Put(
            $"{(isSelected ? '+' : ' ')}{(row.IsHit ? TextLayout.ClipStart(name, NameWidth) : name)}",
            ofName,
            1 + NameWidth
        );
        string figures = Figures(row.Size, row.Date(mode));
        Put(figures, theme.Faint, figures.Length);

        // Tags and the count may take half of what is left, or all that the note does not need.
        string[] tags = row.Tags(mode);
        string[] labels = Array.ConvertAll(tags, tag => $" {TagLabel.Of(new Note(tag))}");
        string inside = NoteCount.Phrase(row.NotesInside) is { } phrase ? $" ({phrase})" : "";
        string note = $"{(row.IsMarked ? '*' : ' ')}{row.Excerpt(mode)}".TrimEnd();
        int room = screen.Width - column;
        int reserved = Math.Min(room / 2, labels.Sum(label => TextLayout.Width(label)) + inside.Length);
        Put(note, row.IsMarked ? Theme.Differs : Theme.Plain, Math.Min(TextLayout.Width(note), room - reserved));
        foreach ((string tag, string label) in tags.Zip(labels))
        {
            chips.Add(new Chip(line, column + 1, column + TextLayout.Width(label), tag));
            Put(label, theme.Tag, TextLayout.Width(label));
        }

        Put(inside, theme.Faint, screen.Width - column);
    }

    private sealed record Chip(int Line, int Start, int End, string Tag);
}
