using System.Globalization;
using ConsoleAppFramework;
using Dirnotes.CommandLine;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Values;

namespace Dirnotes.Commands;

internal sealed class UndoCommand(Invocation run)
{
    public static Syntax Syntax =>
        new("undo", "bring back an earlier note")
        {
            Usage = ["[--to N] FILE..."],
            Description =
                "Brings back the previous text as a new entry, so a second undo undoes the first. Undoing a file's first note clears it.",
            Options = CommonOptions.With(
                new Option("", "to", "bring back this entry, as numbered by history") { Value = "N" }
            ),
            Examples =
            [
                new("dirnotes undo lease.pdf", "take back the last change"),
                new("dirnotes undo --to 1 lease.pdf", "go back to the first note"),
            ],
        };

    [Command("undo")]
    public void Run([Value] string? to = null, [Value] string? config = null) =>
        run.Do(() =>
        {
            int? number =
                to is null ? null
                : int.TryParse(to, CultureInfo.InvariantCulture, out int n) ? n
                : throw run.Misuse($"--to needs an entry's number, not '{to}'");
            List<BytePath> paths = run.Files();
            using Notebook notebook = run.OpenNotebook(config);
            Undo.Run(notebook, run.Locate(paths), number);
        });
}
