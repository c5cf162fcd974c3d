using Dirnotes.Browsing;
using Dirnotes.Platform.Text;
using Dirnotes.Tui.Interop;

namespace Dirnotes.Tui;

/// <summary>A question that is answered with a line of text.</summary>
internal sealed record Prompt(string Label, string Initial = "")
{
    /// <summary>
    /// Called with the text after each change. When this is set, Up and Down move the browser's cursor during the
    /// prompt.
    /// </summary>
    public Action<string>? Typed { get; init; }

    public Func<string, Completion>? Complete { get; init; }

    /// <summary>Shown above the question while there are no completions to show.</summary>
    public string? Hint { get; init; }
}

/// <summary>A list to pick from.</summary>
/// <param name="Line">The line for the item at an index.</param>
internal sealed record Choices(string Title, int Count, Func<int, string> Line)
{
    /// <summary>Given the cursor's index and a width, returns the lines to show beneath the list.</summary>
    public Func<int, int, List<(string Text, Style Style)>>? Describe { get; init; }
}

internal enum EditEnd
{
    Cancel,
    Save,
    SaveAndNext,
    SaveAndTag,
}

/// <summary>The small loops that take over the screen or its footer until the user has answered.</summary>
internal sealed class Dialogs(Screen screen, MainView main, Browser browser)
{
    private static bool Cancels(Key key) => key.Name is "Esc" or "Ctrl+C";

    /// <summary>Asks in the footer, and returns the name of the key that answers.</summary>
    public string Choose(string question) =>
        Until(
            () =>
            {
                main.Draw();
                screen.Put(screen.Height - 1, 0, $" {question}", Theme.Strong);
                return null;
            },
            key => key.Name is "" or "Click" ? null : key.Name
        );

    /// <summary>One line in the footer. Null when it is cancelled.</summary>
    public string? Ask(Prompt prompt)
    {
        TextEditor editor = new(prompt.Initial, multiline: false);
        return Ask(prompt, editor) ? editor.Text : null;
    }

    /// <summary>
    /// Asks for one line in the caller's editor, which keeps the text even if the user cancels. Returns false if the
    /// user did.
    /// </summary>
    public bool Ask(Prompt prompt, TextEditor editor)
    {
        string label = TextLayout.Clip(prompt.Label, screen.Width / 2, "… ");
        int indent = 1 + TextLayout.Width(label);
        string told = editor.Text;
        List<string> choices = [];
        bool isAnswered = !Cancels(Until(Draw, Take));
        if (isAnswered)
        {
            Tell();
        }

        return isAnswered;

        // Tell runs before each draw rather than after each key, so that a burst of keys causes only one call of Typed.
        void Tell()
        {
            if (editor.Text != told)
            {
                prompt.Typed?.Invoke(told = editor.Text);
            }
        }

        (int, int)? Draw()
        {
            Tell();
            (List<string> lines, int row, int column) = editor.Layout(screen.Width - indent - 1);
            main.Draw();
            if ((choices.Count > 1 ? string.Join("  ", choices.Take(screen.Width)) : prompt.Hint) is { } line)
            {
                screen.Put(screen.Height - 2, 0, $" {TerminalText.Escape(line)}", screen.Theme.Faint);
            }

            screen.Put(screen.Height - 1, 0, $" {label}", Theme.Strong);
            screen.Put(screen.Height - 1, indent, lines[row]);
            return (screen.Height - 1, indent + column);
        }

        Key? Take(Key key)
        {
            choices = key == Key.None ? choices : [];
            if (key.Name == "Tab" && prompt.Complete?.Invoke(editor.Text) is { } completion)
            {
                editor.Replace(completion.Text);
                choices = completion.Choices;
            }
            else if (key.Name is "Up" or "Down" && prompt.Typed is not null)
            {
                Tell();
                browser.Cursor += key.Name == "Down" ? 1 : -1;
            }

            editor.Handle(key);
            return key.Name == "Enter" || Cancels(key) ? key : null;
        }
    }

    /// <summary>Edits in the pane, which grows with the text.</summary>
    public EditEnd Edit(string title, TextEditor editor)
    {
        return Until(Draw, Take).Name switch
        {
            "Enter" => EditEnd.Save,
            "Tab" => EditEnd.SaveAndNext,
            "Ctrl+T" => EditEnd.SaveAndTag,
            _ => EditEnd.Cancel,
        };

        (int, int)? Draw()
        {
            (List<string> lines, int row, int column) = editor.Layout(screen.Width - 1);
            int footer = Math.Max(0, main.MessageLines.Count - 1);
            int wanted = Math.Max(main.PaneHeight - 1, lines.Count);
            int height = Math.Max(1, Math.Min(wanted, screen.Height - 6 - footer));
            int top = screen.Height - 1 - footer - height;
            int first = Math.Max(0, row - height + 1);
            main.Draw(height + 1 + footer);
            screen.Rule(top - 1, title);
            for (int i = 0; i < height; i++)
            {
                screen.Put(top + i, 0, $" {lines.ElementAtOrDefault(first + i)}");
            }

            if (browser.Desk.Message is null)
            {
                main.DrawHints(
                    ("Enter", "save"),
                    ("Esc", "cancel"),
                    ("Tab", "save and next"),
                    ("Ctrl+T", "tags"),
                    ("Alt+Enter", "new line")
                );
            }

            return (top + row - first, 1 + column);
        }

        Key? Take(Key key)
        {
            browser.Desk.Message = key.Name == "" ? browser.Desk.Message : null;
            editor.Handle(key);
            return key.Name is "Enter" or "Tab" or "Ctrl+T" || Cancels(key) ? key : null;
        }
    }

    /// <summary>Shows text that scrolls, and returns the first key that is no movement.</summary>
    /// <param name="lines">The text for a width.</param>
    public string Page(
        string title,
        Func<int, List<(string Text, Style Style)>> lines,
        params (string Key, string Word)[] hints
    )
    {
        ListWindow window = new();
        (int top, int tops) = (0, 1);
        return Until(
            () =>
            {
                List<(string Text, Style Style)> all = lines(screen.Width - 2);
                tops = Math.Max(1, all.Count - (screen.Height - 2) + 1);
                top = Math.Min(top, tops - 1);
                window.Place(1, screen.Height - 2, 0, 0);
                Frame(title, top < tops - 1 ? [.. hints, ("Down", "more")] : hints);
                for (int i = 0; i < window.Height && top + i < all.Count; i++)
                {
                    screen.Put(1 + i, 1, all[top + i].Text, all[top + i].Style);
                }

                return null;
            },
            key =>
            {
                int? moved = window.Move(key, top, tops);
                top = moved ?? top;
                return moved is not null || key.Name is "" or "Click" ? null : key.Name;
            }
        );
    }

    /// <summary>
    /// Shows a list with a cursor, and returns the first key that is no movement, with the row it was pressed on.
    /// </summary>
    public (string Key, int Index) Pick(Choices choices, int cursor, params (string Key, string Word)[] hints)
    {
        int count = choices.Count;
        ListWindow window = new();
        string pressed = Until(
            () =>
            {
                int height = choices.Describe is null ? screen.Height - 2 : Math.Min(count, screen.Height / 3);
                window.Place(1, height, cursor, count);
                Frame(choices.Title, hints);
                for (int i = window.Top; i < Math.Min(count, window.Top + window.Height); i++)
                {
                    screen.Put(1 + i - window.Top, 0, $" {choices.Line(i)}", i == cursor ? Theme.Cursor : Theme.Plain);
                }

                if (choices.Describe is { } describe)
                {
                    DrawBeneath(1 + window.Height, describe(cursor, screen.Width - 2));
                }

                return null;
            },
            key =>
            {
                (int before, int? moved) = (cursor, window.Move(key, cursor, count));
                cursor = moved ?? cursor;
                return key.Name == "Click" ? (moved == before ? "Enter" : null)
                    : moved is not null || key.Name == "" ? null
                    : key.Name;
            }
        );
        return (pressed, cursor);
    }

    public static List<(string Text, Style Style)> Wrapped(
        IEnumerable<string> paragraphs,
        int width,
        Style style = default
    ) => [.. paragraphs.SelectMany(paragraph => TextLayout.Wrap(paragraph, width)).Select(line => (line, style))];

    private void DrawBeneath(int top, List<(string Text, Style Style)> lines)
    {
        int room = screen.Height - 2 - top;
        screen.Rule(top, lines.Count > room ? "continues beyond the screen" : "");
        foreach ((int i, (string text, Style style)) in lines.Take(room).Index())
        {
            screen.Put(top + 1 + i, 1, text, style);
        }
    }

    private void Frame(string title, (string Key, string Word)[] hints)
    {
        screen.Erase();
        screen.Rule(0, title);
        main.DrawHints(hints);
    }

    /// <summary>
    /// Draws and reads keys until a key gives an answer. <c>draw</c> returns the cursor's position, or null to hide the
    /// cursor.
    /// </summary>
    private T Until<T>(Func<(int Row, int Column)?> draw, Func<Key, T?> answer)
        where T : class
    {
        for (bool first = true; ; first = false)
        {
            if (first || !screen.HasInput)
            {
                screen.Present(draw());
            }

            if (answer(screen.ReadKey()) is { } result)
            {
                return result;
            }
        }
    }
}
