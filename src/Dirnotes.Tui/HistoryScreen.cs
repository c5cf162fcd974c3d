using Dirnotes.Browsing;
using Dirnotes.Core.Values;
using Dirnotes.Platform.Text;
using Dirnotes.Tui.Interop;

namespace Dirnotes.Tui;

/// <summary>Lists the versions of a note, shows the chosen one in full with what it changed, and restores it.</summary>
internal sealed class HistoryScreen(Screen screen, Dialogs dialogs, Browser browser)
{
    public void Show()
    {
        Row row = browser.Subject;
        List<NoteVersion> versions = browser.HistoryOf(row);
        if (versions.Count == 0)
        {
            browser.Desk.Warn($"{row.Path.NameText} has no history");
            return;
        }

        Choices choices = new($"History of {row.Name}", versions.Count, i => Summary(versions[i]))
        {
            Describe = (i, width) => Describe(versions[i], width),
        };
        (string key, int index) = ("d", 0);
        while (key == "d")
        {
            (key, index) = dialogs.Pick(choices, index, ("Enter", "restore"), ("d", "full screen"), ("Esc", "close"));
            if (key == "d")
            {
                NoteVersion version = versions[index];
                dialogs.Page(
                    $"Version {version.Number} of {row.Name}",
                    width => Describe(version, width),
                    ("Esc", "back")
                );
            }
        }

        if (key == "Enter")
        {
            browser.Restore(row.Chosen, versions[index].Entry);
        }
    }

    /// <summary>The marks are those of <c>git diff --word-diff</c>, and need no colour.</summary>
    private static string Marked(DiffPiece piece) =>
        piece.Kind switch
        {
            DiffKind.Removed => $"[-{piece.Text}-]",
            DiffKind.Added => $"{{+{piece.Text}+}}",
            _ => piece.Text,
        };

    private static string TextOf(NoteVersion version) => version.Text == "" ? "(cleared)" : version.Text;

    private string Summary(NoteVersion version)
    {
        Entry entry = version.Entry;
        string? signature = screen.Width < 60 ? entry.Date?.Split(' ')[0] : $"{entry.Date}  {entry.Author, -8}";
        string text = TextLayout.Clip(TextOf(version), screen.Width).Replace('\n', ' ');
        return TerminalText.Escape($"{version.Number, 2}  {signature}  {text}");
    }

    private List<(string Text, Style Style)> Describe(NoteVersion version, int width)
    {
        List<(string Text, Style Style)> lines = Dialogs.Wrapped([TerminalText.EscapeLines(TextOf(version))], width);
        if (version.Before is not null)
        {
            string changes = TerminalText.EscapeLines(string.Concat(version.Changes().Select(Marked)));
            lines.AddRange(Dialogs.Wrapped(["", $"Changes from version {version.Number - 1}"], width, Theme.Strong));
            lines.AddRange(Dialogs.Wrapped([changes], width, screen.Theme.Faint));
        }

        return lines;
    }
}
