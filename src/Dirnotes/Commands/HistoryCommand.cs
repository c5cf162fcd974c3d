using ConsoleAppFramework;
using Dirnotes.CommandLine;
using Dirnotes.Core;
using Dirnotes.Core.Files;
using Dirnotes.Core.Interop;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Text;
using Dirnotes.Core.Values;

namespace Dirnotes.Commands;

[RegisterCommands]
internal sealed class HistoryCommand(Invocation run)
{
    /// <summary>show every note that a file has had</summary>
    /// <remarks>
    /// Prints the entries newest first, with the numbers that undo --to takes; the oldest is 1. It works for a file
    /// that is gone, too. Without any entry, the exit status is 1.
    /// </remarks>
    [Command("history")]
    [Syntax("[--json] FILE")]
    [Example("dirnotes history lease.pdf", "see who wrote what, and when")]
    public void Run([Json] bool json = false, [Color] string? color = null, [Config] string? config = null) =>
        run.Do(() =>
        {
            BytePath path = run.OneFile();
            using Notebook notebook = run.OpenNotebook(config);
            LocatedFile? file = FileSystem.IsMissing(path) ? null : Locator.One(path);
            BytePath key = file?.Key ?? Locator.Tree(path);
            NoteReader reader = new(notebook);
            IReadOnlyList<Entry> entries = (
                file is null ? reader.HistoryOfMissing(key) : reader.HistoryOf(file)
            ).Entries;
            if (entries.Count == 0)
            {
                throw new Failure(path, file is null ? "No such file or directory" : "has no history");
            }

            Palette palette = new(run, color);
            int numberWidth = $"{entries.Count}".Length;
            int authorWidth = entries.Max(entry => TextLayout.Width(Field(entry.Author)));
            foreach ((int index, Entry entry) in entries.Reverse().Index())
            {
                int number = entries.Count - index;
                if (json)
                {
                    run.Out.Line(new JsonLine(key, entry.AsWritten).Add("number", number).Add(entry).ToString());
                    continue;
                }

                string lead =
                    $"{$"{number}".PadLeft(numberWidth)}  {Field(entry.Date), -19}  {TextLayout.Pad(Field(entry.Author), authorWidth)}  ";
                string text = entry.Note is null
                    ? palette.Paint("(cleared)", Palette.Dim)
                    : TerminalText.Escape(entry.Note.Text, keepLayout: true);
                run.Out.Write(palette.Paint(lead, Palette.Dim))
                    .Line(text.Replace("\n", $"\n{new string(' ', TextLayout.Width(lead))}"));
            }
        });

    private static string Field(string? text) => TerminalText.Escape(text ?? "-");
}
