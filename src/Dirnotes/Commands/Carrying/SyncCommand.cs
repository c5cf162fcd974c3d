using ConsoleAppFramework;
using Dirnotes.CommandLine;
using Dirnotes.Core;
using Dirnotes.Core.Files;
using Dirnotes.Core.Interop;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Sync;
using Dirnotes.Core.Text;
using Dirnotes.Core.Values;

namespace Dirnotes.Commands.Carrying;

[RegisterCommands]
internal sealed class SyncCommand(Invocation run)
{
    /// <summary>let a folder carry its notes to other machines</summary>
    /// <remarks>
    /// Keeps the notes, tags and histories of DIRECTORY in its .dirnotes, and takes in what other machines have put
    /// there. They then travel with the folder: through Syncthing, Nextcloud, Dropbox, git, a zip or a FAT stick.
    /// Without DIRECTORY, it syncs the folder that the current directory lies in.
    ///
    /// Of two edits that were made without knowing of each other, the later is the note, and both stay in the history.
    /// </remarks>
    [Command("sync")]
    [Syntax("[DIRECTORY]")]
    [Example("dirnotes sync ~/Shared", "once on each machine; afterwards plain sync will do")]
    public void Run([Config] string? config = null) =>
        run.Do(() =>
        {
            BytePath place = Locator.Directory(run.Directory()).Key;
            LogFolder logs = LogFolder.Around(place)
                ?? (
                    run.Operands.Count > 0
                        ? new LogFolder(place)
                        : throw new Failure(
                            "this is in no synced folder; to begin one, name it: dirnotes sync DIRECTORY"
                        )
                );
            BriefReporter brief = new(run);
            using Notebook notebook = new(run.LoadSettings(config), run.Variables, brief);
            bool isFirst = !logs.Exists || new Membership(notebook).Find(logs) is null;
            if (!logs.Exists)
            {
                FileSystem.MakeOrdinaryDirectory(logs.Path);
            }

            if (isFirst)
            {
                run.Warn(
                    $"{logs.Root} now carries your notes, tags and their histories in {LogFolder.Name}; whoever gets the folder can read them"
                );
            }

            SyncOutcome outcome = new FolderSync(notebook, logs).Run();
            brief.Finish();
            Lines(outcome, Operands.Here()).ForEach(line => run.Out.Line(line));
            run.Out.Line(Summary(outcome));
        });

    internal static string Summary(SyncOutcome outcome) =>
        $"{outcome.Sent} sent, {outcome.Received} received"
        + (outcome.Waiting > 0 ? $"; {Wording.Count(outcome.Waiting.Value, "file is", "files are")} not here" : "");

    internal static List<string> Lines(SyncOutcome outcome, BytePath? here)
    {
        static string Quoted(Entry entry) =>
            entry.Note is { } note ? $"'{TextLayout.Clip(note.Text, 40)}'" : "a clearing";

        return outcome.Concurrent.ConvertAll(edit =>
            TerminalText.Escape(
                $"concurrent:     {edit.Path.SeenFrom(here)}  ({Quoted(edit.Later)} is the later; {Quoted(edit.Earlier)} stays in the history)"
            )
        );
    }
}
