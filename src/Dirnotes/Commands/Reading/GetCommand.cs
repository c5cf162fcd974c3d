using ConsoleAppFramework;
using Dirnotes.CommandLine;
using Dirnotes.Core;
using Dirnotes.Core.Files;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Text;
using Dirnotes.Core.Values;

namespace Dirnotes.Commands.Reading;

[RegisterCommands]
internal sealed class GetCommand(Invocation run)
{
    /// <summary>print a file's note</summary>
    /// <remarks>
    /// Prints each note's bare text and a newline. A file without a note prints nothing, and makes the exit status 1.
    /// </remarks>
    /// <param name="withName">print each file's name and a tab before its note, on one line</param>
    [Command("get")]
    [Syntax("[-H | --json] FILE...")]
    [Example("dirnotes get /etc/fstab", "print one note")]
    [Example("find . -name '*.pdf' -print0 | dirnotes get --json -0 --files-from -", "many files in one process")]
    public void Run(
        [Flag("H", Group = "format", Generation = 1)] bool withName = false,
        [Json] bool json = false,
        [FilesFrom] string? filesFrom = null,
        [ReadNul] bool nul = false,
        [Config] string? config = null
    ) =>
        run.Do(() =>
        {
            List<BytePath> paths = run.Files(0, filesFrom, nul);
            using Notebook notebook = run.OpenNotebook(config);
            Details details = json ? Details.Signature | Details.Tags : Details.None;
            foreach (NotedFile noted in new NoteReader(notebook).Read(run.Locate(paths), details))
            {
                (LocatedFile file, NoteState state) = (noted.File, noted.State);
                if (state.Shown(notebook.Settings.Preferred) is not { } note)
                {
                    run.Status = ExitStatus.Failure;
                }
                else if (json)
                {
                    run.Out.Line(
                        new JsonLine(file.Key, note)
                            .Add("differs", state.Differs)
                            .AddTags(noted.Tags.Shown(notebook.Settings.Preferred))
                            .ToString()
                    );
                }
                else if (withName)
                {
                    run.Out.Line($"{TerminalText.Escape(file.Path.ToString())}\t{TerminalText.Escape(note.Text)}");
                }
                else
                {
                    run.Out.WriteForeign(note.Text, keepLayout: true).Line();
                }
            }
        });
}
