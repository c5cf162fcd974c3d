using Dirnotes.Browsing;
using Dirnotes.Core.Values;
using Dirnotes.Platform.Text;
using Dirnotes.Platform.Values;
using Dirnotes.Search;
using Dirnotes.Tui.Interop;

namespace Dirnotes.Tui;

/// <summary>Draws the table: its headings, and the rows that fit.</summary>
internal sealed class RowsView(Screen screen, Browser browser)
{
    private readonly Theme theme = screen.Theme;
    private readonly List<Chip> chips = [];

    public ListWindow Window { get; } = new();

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
        Columns columns = Columns.For(screen.Width, browser.View);
        string arrow = order.IsDescending ? " ↓" : " ↑";
        string Heading(string title, SortKey key) => key == order.Key ? title + arrow : title;
        string name = Heading("Name", SortKey.Name).PadRight(columns.Name);
        string figures = columns.Figures(
            Heading("Size", SortKey.Size),
            Heading(browser.View.Search is null ? "Date" : "Noted", SortKey.Date)
        );
        Style underlined = theme.Faint with { Emphasis = theme.Faint.Emphasis | Emphasis.Underline };
        screen.Put(top, 0, $" {name}{figures}  {Heading("Note", SortKey.Note)}", underlined);

        chips.Clear();
        Window.Place(top + 1, height - 1, browser.Cursor, browser.Rows.Count);
        foreach ((int i, Row row) in browser.Visible(Window.Top, Window.Height).Index())
        {
            DrawRow(top + 1 + i, row, columns, isCurrent: Window.Top + i == browser.Cursor);
        }
    }

    private void DrawRow(int line, Row row, Columns columns, bool isCurrent)
    {
        int column = 0;
        void Put(string text, Style style, int width)
        {
            Style cursor = Theme.Cursor with { Emphasis = Emphasis.Reverse | (style.Emphasis & Emphasis.Bold) };
            screen.Put(line, column, text, isCurrent ? cursor : style, width);
            column += width;
        }

        bool isSelected = browser.Selection.Contains(row);
        string name = $"{row.Name}{(row.Kind == FileKind.Symlink ? "@" : "")}{(row.Opens ? "/" : "")}";
        Style ofName =
            isSelected ? Theme.Selected
            : row.Opens ? theme.Directory
            : Theme.Plain;
        string clipped = row.ClipsAtStart
            ? TextLayout.ClipStart(name, columns.Name)
            : TextLayout.ClipMiddle(name, columns.Name);
        Put($"{(isSelected ? '+' : ' ')}{clipped}", ofName, 1 + columns.Name);
        string figures = columns.Figures(row.Size, row.Date);
        Put($"{figures} ", theme.Faint, figures.Length + 1);

        // The note takes the width that it needs, up to half of the screen. The tags get the rest of the row.
        string note = $"{(row.IsMarked ? '*' : ' ')}{row.Excerpt}".TrimEnd();
        int room = screen.Width - column;
        string[] tags = row.Tags;
        string[] labels = Array.ConvertAll(tags, tag => $" {TagLabel.Of(new Note(tag))}");
        int forTags = room - Math.Min(TextLayout.Width(note), 1 + (screen.Width / 2));
        int shown = TagRoom.HowManyFit([.. labels.Select(label => TextLayout.Width(label))], forTags, " +9".Length);
        string more = shown < tags.Length ? $" +{tags.Length - shown}" : "";
        int taken = labels.Take(shown).Sum(label => TextLayout.Width(label)) + more.Length;
        Put(note, row.IsMarked ? Theme.Differs : Theme.Plain, Math.Min(TextLayout.Width(note), room - taken));
        foreach ((string tag, string label) in tags.Zip(labels).Take(shown))
        {
            chips.Add(new Chip(line, column + 1, column + TextLayout.Width(label), tag));
            Put(label, theme.Tag, TextLayout.Width(label));
        }

        Put(more, theme.Tag, more.Length);
        string inside = NoteCount.Phrase(row.NotesInside) is { } phrase ? $" ({phrase})" : "";
        Put(inside.Length <= screen.Width - column ? inside : "", theme.Faint, screen.Width - column);
    }

    private sealed record Chip(int Line, int Start, int End, string Tag);
}
