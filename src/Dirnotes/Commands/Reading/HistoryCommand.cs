using ConsoleAppFramework;
using Dirnotes.Browsing;
using Dirnotes.CommandLine;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Values;
using Dirnotes.Platform;
using Dirnotes.Platform.Files;
using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Text;
using Dirnotes.Platform.Values;
using Dirnotes.Search;

namespace Dirnotes.Commands.Reading;

[RegisterCommands]
internal sealed class HistoryCommand(Invocation run)
{
    /// <summary>show every note that a file has had</summary>
    /// <remarks>
    /// Prints the entries newest first, with the numbers that undo --to takes; the oldest is 1. It works for a file
    /// that is gone, too. Without any entry, the exit status is 1. A terminal also shows when the tags changed.
    /// </remarks>
    /// <param name="tags">show the history of its tags instead</param>
    [Command("history")]
    [Syntax("[--tags] [--json] FILE")]
    [Example("dirnotes history lease.pdf", "see who wrote what, and when")]
    public void Run(
        [Flag(Generation = 1)] bool tags = false,
        [Json] bool json = false,
        [Color] string? color = null,
        [Config] string? config = null
    ) =>
        run.Do(() =>
        {
            BytePath path = run.OneFile();
            using Notebook notebook = run.OpenNotebook(config);
            BytePath key = FileSystem.IsMissing(path) ? Locator.Tree(path) : Views.Follow(Locator.One(path)).Key;
            Func<Field, History> historyOf = new NoteReader(notebook).HistoriesAt(path);
            History history = historyOf(tags ? Field.Tags : Field.Note);
            History beside = !tags && !json && run.Out.IsTerminal ? historyOf(Field.Tags) : History.Empty;
            if (history.Newest is null && beside.Newest is null)
            {
                throw new Failure(path, "has no history");
            }

            if (json)
            {
                for (int number = history.Entries.Count; number > 0; number--)
                {
                    run.Out.Line(AsJson(key, history.Entries[number - 1], number, history.IsConcurrent(number - 1)));
                }

                return;
            }

            Print(history, beside, new Palette(run, color));
        });

    internal static string AsJson(BytePath path, Entry entry, int number, bool isConcurrent) =>
        $"{new OutputLine(JsonLine.Of(path, entry)) { Number = number, Concurrent = isConcurrent }}";

    /// <summary>Escaped, with its line breaks.</summary>
    internal static string Describe(Entry entry) =>
        (entry.Field, entry.Note) switch
        {
            (Field.Note, null) => "(cleared)",
            (Field.Note, { } note) => TerminalText.Escape(note.Text, keepLayout: true),
            (_, null) => "(no tags)",
            (_, { } names) => TagLabel.Of(names),
        };

    internal static string? ColourOf(Entry entry) =>
        entry.Note is null ? Palette.Dim
        : entry.Field == Field.Tags ? Palette.Tag
        : null;

    private static string Cell(string? text) => TerminalText.Escape(text ?? "-");

    /// <param name="beside">Entries to show among the others by their time, without numbers.</param>
    private void Print(History history, History beside, Palette palette)
    {
        int numberWidth = $"{history.Entries.Count}".Length;
        int authorWidth = history.Entries.Concat(beside.Entries).Max(entry => TextLayout.Width(Cell(entry.Author)));
        (int number, int other) = (history.Entries.Count, beside.Entries.Count);
        while (number + other > 0)
        {
            bool isBeside =
                number == 0 || (other > 0 && beside.Entries[other - 1].ListedAt > history.Entries[number - 1].ListedAt);
            string label = isBeside ? "" : $"{number}";
            Entry entry = isBeside ? beside.Entries[--other] : history.Entries[--number];

            string lead =
                $"{label.PadLeft(numberWidth)}  {Cell(entry.Date), -19}  "
                + $"{TextLayout.Pad(Cell(entry.Author), authorWidth)}  ";
            string text = palette.Paint(Describe(entry), ColourOf(entry));
            if (!isBeside && run.Out.IsTerminal && history.IsConcurrent(number))
            {
                text += palette.Paint($"  (concurrent with {number + 2})", Palette.Warning);
            }

            run.Out.Write(palette.Paint(lead, Palette.Dim))
                .Line(text.Replace("\n", $"\n{new string(' ', TextLayout.Width(lead))}"));
        }
    }
}
