using System.Globalization;
using ConsoleAppFramework;
using Dirnotes.Browsing;
using Dirnotes.CommandLine;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Values;
using Dirnotes.Platform;
using Dirnotes.Platform.Text;
using Dirnotes.Platform.Values;
using Dirnotes.Search;

namespace Dirnotes.Commands.Writing;

[RegisterCommands]
internal sealed class UndoCommand(Invocation run)
{
    /// <summary>bring back an earlier note</summary>
    /// <remarks>
    /// Without a file, takes back your last command that changed notes, on every file whose note nobody has changed
    /// since. Of tags, it takes back what that command added and removed, and keeps later changes. Another undo goes
    /// one command further back. It passes over a repair, a move or a sync, and says so.
    ///
    /// With files, brings back each one's previous text as a new entry, so a second undo undoes the first. Undoing a
    /// file's first note clears it. If a command has changed the tags since the note, that is what is taken back.
    /// </remarks>
    /// <param name="to">bring back this entry, as numbered by history</param>
    /// <param name="tags">bring back earlier tags instead</param>
    [Command("undo")]
    [Syntax("", "[--tags] [--to N] FILE...")]
    [Example("dirnotes undo", "take back the last command")]
    [Example("dirnotes undo lease.pdf", "take back one file's last change")]
    [Example("dirnotes undo --to 1 lease.pdf", "go back to the first note")]
    public void Run(
        [Value("N")] string? to = null,
        [Flag(Generation = 1)] bool tags = false,
        [Config] string? config = null
    ) =>
        run.Do(() =>
        {
            int? number =
                to is null ? null
                : int.TryParse(to, CultureInfo.InvariantCulture, out int n) ? n
                : throw run.Misuse($"--to needs an entry's number, not '{to}'");
            List<BytePath>? paths = run.Operands.Count == 0 && number is null && !tags ? null : run.Files();
            using Notebook notebook = run.OpenNotebook(config);
            Tell(
                paths is null ? UndoCommandWhole(notebook)
                : number is null && !tags ? Undo.Latest(notebook, run.Locate(paths))
                : Undo.Run(notebook, run.Locate(paths), number, tags ? Field.Tags : Field.Note)
            );
        });

    private static string Outcome(Restored restored) =>
        (restored.Field, restored.Text) switch
        {
            (_, "") => $"has no {restored.Field.Name()} again",
            (Field.Tags, string tags) => $"restored {TextLayout.Clip(TagLabel.Of(new Note(tags)), 60)}",
            (_, string text) => $"restored '{TextLayout.Clip(text, 60)}'",
        };

    private List<Restored> UndoCommandWhole(Notebook notebook)
    {
        CommandUndo undo = new(notebook);
        BytePath? here = Operands.Here();
        List<Restored> restored = undo.Run(new Operation(notebook.Author, isUndo: true))
            .ConvertAll(each => each with { Path = each.Path.SeenFrom(here) });
        if (restored.Count == 0 && run.Status == ExitStatus.Success)
        {
            string why = undo.Overtaken > 0 ? "nothing was restored" : "the last command left nothing to restore";
            throw new Failure($"{why}; another undo goes one command further back");
        }

        return restored;
    }

    private void Tell(List<Restored> restored)
    {
        const int MostLines = 20;
        if (!run.Out.IsTerminal)
        {
            return;
        }

        foreach (Restored each in restored.Take(MostLines))
        {
            string caveat = each.IsAway ? ", in the database only: the file was not found" : "";
            run.Out.Line(TerminalText.Escape($"{each.Path}: {Outcome(each)}{caveat}"));
        }

        if (restored.Count > MostLines)
        {
            run.Out.Line($"and {Wording.Count(restored.Count - MostLines, "more file")}");
        }
    }
}
