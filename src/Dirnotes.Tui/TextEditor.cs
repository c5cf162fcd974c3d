using Dirnotes.Platform.Text;

namespace Dirnotes.Tui;

/// <summary>Text that is being typed. The cursor moves over a character and its combining marks in one step.</summary>
internal sealed class TextEditor(string text, bool multiline)
{
    private int width = 80;

    public string Text { get; private set; } = text;

    public int Position { get; private set; } = text.Length;

    private int LineStart => Text.AsSpan(0, Position).LastIndexOf('\n') + 1;

    private int LineEnd => Text.IndexOf('\n', Position) is int end and >= 0 ? end : Text.Length;

    /// <summary>Puts another text in its place, with the cursor at the end.</summary>
    public void Replace(string text) => (Text, Position) = (text, text.Length);

    public void Handle(Key key)
    {
        if ((key.Name is "Alt+Enter" or "Ctrl+J" ? "\n" : key.Text) is { } typed)
        {
            typed = multiline ? typed : typed.TrimEnd('\n').Replace('\n', ' ');
            (Text, Position) = (Text.Insert(Position, typed), Position + typed.Length);
            return;
        }

        int? cutTo = key.Name switch
        {
            "Backspace" => Before(Position),
            "Delete" or "Ctrl+D" => After(Position),
            "Ctrl+W" or "Alt+Backspace" => WordEdge(-1),
            "Alt+d" or "Ctrl+Delete" => WordEdge(1),
            "Ctrl+U" => LineStart,
            "Ctrl+K" => LineEnd,
            _ => null,
        };
        if (cutTo is int edge)
        {
            (Text, Position) = (
                Text.Remove(Math.Min(edge, Position), Math.Abs(edge - Position)),
                Math.Min(edge, Position)
            );
        }

        Position = key.Name switch
        {
            "Left" or "Ctrl+B" => Before(Position),
            "Right" or "Ctrl+F" => After(Position),
            "Ctrl+Left" or "Alt+b" => WordEdge(-1),
            "Ctrl+Right" or "Alt+f" => WordEdge(1),
            "Home" or "Ctrl+A" => LineStart,
            "End" or "Ctrl+E" => LineEnd,
            "Ctrl+Home" or "PgUp" => 0,
            "Ctrl+End" or "PgDn" => Text.Length,
            "Up" => Vertically(-1),
            "Down" => Vertically(1),
            _ => Position,
        };
    }

    /// <summary>The text as escaped lines of at most a width, and the cursor's place among them.</summary>
    public (List<string> Lines, int Row, int Column) Layout(int columns)
    {
        width = Math.Max(8, columns);
        List<int> starts = RowStarts();
        int row = starts.FindLastIndex(start => start <= Position);
        return (
            [.. starts.Select((start, i) => Shown(start, RowEnd(starts, i)))],
            row,
            TextLayout.Width(Shown(starts[row], Position))
        );
    }

    private string Shown(int start, int end) => TerminalText.Escape(Text[start..end]);

    private int RowEnd(List<int> starts, int row) =>
        row + 1 == starts.Count ? Text.Length : starts[row + 1] - (Text[starts[row + 1] - 1] == '\n' ? 1 : 0);

    /// <summary>Rows break after a space where they can, and leave a cell for the cursor.</summary>
    private List<int> RowStarts()
    {
        List<int> starts = [0];
        for (int at = 0, used = 0, afterSpace = 0; at < Text.Length; )
        {
            int next = After(at);
            used += Text[at] is >= ' ' and <= '~' && next == at + 1 ? 1 : TextLayout.Width(Shown(at, next));
            if (Text[at] == '\n' || (used >= width && at > starts[^1]))
            {
                starts.Add(
                    at =
                        Text[at] == '\n' ? next
                        : afterSpace > starts[^1] ? afterSpace
                        : at
                );
                used = 0;
                continue;
            }

            (afterSpace, at) = (Text[at] == ' ' ? next : afterSpace, next);
        }

        return starts;
    }

    private int Vertically(int step)
    {
        (_, int row, int column) = Layout(width);
        List<int> starts = RowStarts();
        if ((row += step) < 0 || row >= starts.Count)
        {
            return Position;
        }

        int at = starts[row];
        int limit = row + 1 < starts.Count ? starts[row + 1] : int.MaxValue;
        while (at < Text.Length && After(at) < limit && TextLayout.Width(Shown(starts[row], After(at))) <= column)
        {
            at = After(at);
        }

        return at;
    }

    private int After(int at) => at + TextLayout.CharacterLength(Text.AsSpan(at));

    private int Before(int at)
    {
        int start = at == 0 ? 0 : Text.AsSpan(0, at - 1).LastIndexOf('\n') + 1;
        while (After(start) < at)
        {
            start = After(start);
        }

        return start;
    }

    private int WordEdge(int step)
    {
        int at = Position;
        foreach (bool space in (bool[])[true, false])
        {
            while ((step < 0 ? at > 0 : at < Text.Length) && char.IsWhiteSpace(Text[step < 0 ? at - 1 : at]) == space)
            {
                at += step;
            }
        }

        return at;
    }
}
