using ConsoleAppFramework;
using Dirnotes.CommandLine;
using Dirnotes.Core;
using Dirnotes.Core.Browsing;
using Dirnotes.Core.Files;
using Dirnotes.Core.Interop;
using Dirnotes.Core.Logs;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Sync;
using Dirnotes.Core.Text;
using Dirnotes.Core.Values;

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
        + (
            outcome.Held.Count > 0
                ? $"; {Wording.Count(outcome.Held.Distinct().Count(), "file is", "files are")} held back"
                : ""
        );

    internal static List<string> Lines(SyncOutcome outcome, BytePath? here) =>
        outcome.Concurrent.ConvertAll(edit =>
            TerminalText.Escape(
                $"concurrent:     {edit.Path.SeenFrom(here)}  ({Wording.Quoted(edit.Later.Note)} is the later; "
                    + $"{Wording.Quoted(edit.Earlier.Note)} stays in the history)"
            )
        );

    private static string Standing(FolderSummary summary) =>
        summary switch
        {
            { Folder.State: Participation.Stopped } => "stopped",
            { Folder.State: Participation.Lapsed } => $"no longer synced, since its {LogFolder.Name} was deleted",
            { Logs: null } => "not here now",
            { IsActive: false } => "this machine's log is not there",
            { PublishesAll: true } => "synced, with --all",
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
        SyncedFolder? folder = new Membership(notebook).Find(logs);
        if (folder?.State == Participation.Stopped && !isNamed)
        {
            throw new Failure(
                logs.Root,
                $"this machine has left the folder; to join again, name it: dirnotes sync {ShellWord.For(logs.Root)}"
            );
        }

        bool isFirst = AskedSync.IsFirst(folder, logs);
        SyncOutcome outcome = new AskedSync(notebook, logs)
        {
            PublishesHistory = publishesHistory,
            PublishesAll = publishesAll,
        }.Run();
        if (isFirst)
        {
            PublishedCount count = outcome.Published;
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
        BytePath place = Locator.Tree(run.Directory());
        Membership membership = new(notebook);
        SyncedFolder? folder = LogFolder.Around(place) is { } logs
            ? membership.Follow(logs)
            : membership.All().Find(each => place.IsWithin(each.Path));
        membership.Leave(
            folder ?? throw new Failure(run.Directory(), "this machine has joined no folder there"),
            Participation.Stopped
        );
        run.Out.Line(
            TerminalText.Escape(
                $"left {folder.Path}; nothing more is sent, and what was published stays in its {LogFolder.Name}"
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
            run.Out.Line(TerminalText.Escape($"{summary.Folder.Path}  ({Standing(summary)})"));
            foreach (LogSummary log in summary.Logs ?? [])
            {
                string when = log.LastWritten is { } time
                    ? $"last wrote {LocalTime.Format(time)}"
                    : "has written nothing";
                run.Out.Line(
                    TerminalText.Escape(
                        $"  {log.Machine ?? log.Log.NameText}{(log.IsOurs ? " (this machine)" : "")}: {when}"
                    )
                );
            }

            if (summary.Folder.State == Participation.Joined)
            {
                run.Out.Line($"  waiting: {Waiting(summary)}");
            }
        }
    }
}
