using ConsoleAppFramework;
using Dirnotes.Browsing;
using Dirnotes.CommandLine;
using Dirnotes.Core.Logs;
using Dirnotes.Core.LogTraffic;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Sync;
using Dirnotes.Core.Values;
using Dirnotes.Platform;
using Dirnotes.Platform.Files;
using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Text;
using Dirnotes.Platform.Values;

namespace Dirnotes.Commands.Carrying;

[RegisterCommands]
internal sealed class SyncCommand(Invocation run)
{
    /// <summary>let a folder carry its notes to other machines</summary>
    /// <remarks>
    /// Joins DIRECTORY: from now on its .dirnotes holds the current notes and tags of its files, and every later
    /// change. They travel with the folder, through Syncthing, Nextcloud, Dropbox, git, a zip or a FAT stick. Whoever
    /// gets the folder can read them. So a file's notes are held back if its mode keeps the folder's readers from it,
    /// or if git or .stignore leaves it out.
    ///
    /// Run it once on each machine that writes notes. After that, each write goes to the folder at once, and each read
    /// shows what other machines have written. Another sync sends what programs such as Dolphin have changed, and puts
    /// other machines' notes into the attributes. Without DIRECTORY, it syncs the folder around the current directory.
    ///
    /// It copies no files. To keep two copies of a folder, such as one on a stick, sync the original first, and then
    /// copy the folder with its .dirnotes in either direction, with a tool that keeps newer files, such as rsync -au.
    ///
    /// Of two edits that were made without knowing of each other, the later is the note, and both stay in the history.
    /// </remarks>
    /// <param name="current">publish no earlier versions of the notes and tags; this is the default</param>
    /// <param name="history">publish the earlier versions too</param>
    /// <param name="all">hold back no file's notes in this folder, now or later, until --stop</param>
    /// <param name="stop">leave the folder: nothing more is sent from this machine</param>
    /// <param name="list">show each synced folder, its machines, and what is waiting</param>
    [Command("sync")]
    [Syntax("[--current|--history] [--all] [DIRECTORY]", "--stop [DIRECTORY]", "--list")]
    [Example("dirnotes sync ~/Shared", "once on each machine")]
    [Example("dirnotes sync --history ~/Report", "hand over the notes with their drafts")]
    public void Run(
        [Flag(Group = "action", Generation = 1)] bool current = false,
        [Flag(Group = "action", Generation = 3)] bool history = false,
        [Flag(Generation = 3)] bool all = false,
        [Flag(Group = "action", Generation = 1)] bool stop = false,
        [Flag(Group = "action", Generation = 1)] bool list = false,
        [Config] string? config = null
    ) =>
        run.Do(() =>
        {
            if (all && (stop || list))
            {
                throw run.Misuse("--all goes with neither --stop nor --list");
            }

            BriefReporter brief = new(run);
            using Notebook notebook = new(run.LoadSettings(config), run.Variables, brief);
            notebook.RequireDatabase();
            if (list)
            {
                List(notebook);
            }
            else if (stop)
            {
                Stop(notebook);
            }
            else
            {
                Sync(notebook, publishesHistory: history && !current, all);
            }

            brief.Finish();
        });

    internal static string Summary(SyncOutcome outcome) =>
        $"{outcome.Sent} sent, {outcome.Received} received"
        + (outcome.Waiting > 0 ? $"; {Wording.Count(outcome.Waiting, "file is", "files are")} not here" : "")
        + (outcome.Held.Count > 0 ? $"; {Wording.Count(outcome.Held.Count, "file is", "files are")} held back" : "");

    internal static List<string> Lines(SyncOutcome outcome, BytePath? here) =>
        outcome.Concurrent.ConvertAll(edit =>
            TerminalText.Escape(
                $"concurrent:     {edit.Path.SeenFrom(here)}  ({Note.Quoted(edit.Note)} is the later; "
                    + $"{Note.Quoted(edit.Rival!.Note)} stays in the history)"
            )
        );

    private static string Standing(FolderSummary summary) =>
        summary switch
        {
            { Folder.IsJoined: false } => "stopped",
            { Logs: null } => "not here now",
            _ when summary.Folder.State.HasFlag(Participation.PublishesAll) => "synced, with --all",
            _ => "synced",
        };

    private static string Waiting(FolderSummary summary)
    {
        (int Count, string What)[] kinds =
        [
            (summary.ToSend, "to send"),
            (summary.ToTakeIn, "to take in"),
            (summary.NotHere, "not here"),
            (summary.Held, "held back"),
        ];
        string[] parts =
        [
            .. kinds.Where(kind => kind.Count > 0).Select(kind => $"{Wording.Count(kind.Count, "file")} {kind.What}"),
        ];
        return parts.Length == 0 ? "nothing" : string.Join(", ", parts);
    }

    private void Sync(Notebook notebook, bool publishesHistory, bool publishesAll)
    {
        BytePath place = Locator.Directory(run.Directory()).Key;
        bool isNamed = run.Operands.Count > 0;
        LogFolder logs = LogFolder.Around(place)
            ?? (
                isNamed
                    ? new LogFolder(place)
                    : throw new Failure("this is in no synced folder; to begin one, name it: dirnotes sync DIRECTORY")
            );
        SyncedFolder folder = new SyncStatus(notebook).At(logs.Root);
        if (folder is { Id: not 0, IsJoined: false } && !isNamed)
        {
            throw new Failure(
                logs.Root,
                $"this machine has left the folder; to join again, name it: dirnotes sync {ShellWord.For(logs.Root)}"
            );
        }

        notebook.LogRefused = run.Fail;
        FolderSync sync = new(notebook, logs.Root);
        SyncOutcome outcome = sync.Run(publishesHistory, publishesAll);
        if (sync.Sent.Failure is { } failure)
        {
            throw failure;
        }

        if (!folder.IsJoined)
        {
            Sending count = sync.Sent;
            run.Warn(
                $"{logs.Root} now carries your notes and tags in {LogFolder.Name}; "
                    + "whoever gets the folder can read them"
            );
            run.Warn(
                $"published {Wording.Count(count.Notes, "note")}, the tags of {Wording.Count(count.TagLists, "file")}, "
                    + $"and {Wording.Count(count.EarlierVersions, "earlier version")}"
            );
            Withholding.Messages(outcome.Held, logs.Root).ForEach(run.Warn);
        }

        Lines(outcome, Operands.Here()).ForEach(line => run.Out.Line(line));
        run.Out.Line(Summary(outcome));
    }

    /// <summary>It also works for a folder that has been deleted or unplugged.</summary>
    private void Stop(Notebook notebook)
    {
        BytePath root = FolderSync.Leave(notebook, Locator.Tree(run.Directory()))
            ?? throw new Failure(run.Directory(), "this machine has joined no folder there");
        run.Out.Line(
            TerminalText.Escape(
                $"left {root}; nothing more is sent, and what was published stays in its {LogFolder.Name}"
            )
        );
    }

    private void List(Notebook notebook)
    {
        if (run.Operands.Count > 0)
        {
            throw run.Misuse("--list takes no directory");
        }

        List<FolderSummary> folders = new SyncStatus(notebook).Folders();
        if (folders.Count == 0)
        {
            run.Remark("no folder is synced; to begin one: dirnotes sync DIRECTORY");
        }

        foreach (FolderSummary summary in folders)
        {
            run.Out.Line(TerminalText.Escape($"{summary.Folder.Root}  ({Standing(summary)})"));
            foreach (LogSummary log in summary.Logs ?? [])
            {
                string when = log.Sender?.Time is { } time
                    ? $"last wrote {LocalTime.Format(time)}"
                    : "has written nothing";
                run.Out.Line(
                    TerminalText.Escape(
                        $"  {log.Sender?.Machine ?? log.Log.NameText}{(log.IsOurs ? " (this machine)" : "")}: {when}"
                    )
                );
            }

            if (summary.Folder.IsJoined)
            {
                run.Out.Line($"  waiting: {Waiting(summary)}");
            }
        }
    }
}
