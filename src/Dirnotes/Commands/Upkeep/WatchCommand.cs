using System.Globalization;
using ConsoleAppFramework;
using Dirnotes.Browsing;
using Dirnotes.CommandLine;
using Dirnotes.Commands.Carrying;
using Dirnotes.Core.Config;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Repair;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Sync;
using Dirnotes.Core.Watching;
using Dirnotes.Platform;
using Dirnotes.Platform.Files;
using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Text;
using Dirnotes.Platform.Values;

namespace Dirnotes.Commands.Upkeep;

[RegisterCommands]
internal sealed class WatchCommand(Invocation run)
{
    /// <summary>repair and sync in the background, as files change</summary>
    /// <remarks>
    /// Watches each DIRECTORY, or those under "watch" in the config, or else the home. Once they fall quiet, it does
    /// what repair would, syncs the folders that you have synced before, and prints a line for each thing done. It runs
    /// until it is stopped; systemctl --user enable --now dirnotes-watch starts it with every login.
    /// </remarks>
    /// <param name="interval">
    /// how often to scan what cannot be watched, such as a network share; 300 unless told
    /// </param>
    [Command("watch")]
    [Syntax("[--interval SECONDS] [DIRECTORY...]")]
    [Example("dirnotes watch ~/papers /media", "keep notes in step there")]
    public void Run([Value("SECONDS")] string? interval = null, [Config] string? config = null) =>
        run.Do(() =>
        {
            int seconds =
                int.TryParse(interval ?? "300", NumberStyles.None, null, out int given) && given is > 0 and <= 86_400
                    ? given
                    : throw run.Misuse($"--interval needs a number of seconds, up to a day's, not '{interval}'");
            Settings settings = run.LoadSettings(config);
            settings = settings with { Database = Anchored(settings.Database ?? throw Database.Homeless()) };
            List<BytePath> roots = Roots(settings);
            using WatchLock turn = WatchLock.Take(settings.Database);
            FileSystem.LeaveWorkingDirectory();

            using Interruption interruption = new();
            using Notebook notebook = new(settings, run.Variables, new OnceReporter(run));
            WatchLog log = new(
                count =>
                    Say($"watching {Wording.Count(count, "directory", "directories")} in {string.Join(", ", roots)}"),
                turn.Say,
                Mended,
                Synced
            );
            try
            {
                new Watcher(notebook, roots, TimeSpan.FromSeconds(seconds), log, interruption.Token).Run();
            }
            catch (OperationCanceledException)
            {
                // Being stopped is how a watcher ends.
            }
        });

    private static BytePath Anchored(BytePath path) =>
        path.IsAbsolute ? path : FileSystem.Resolve(BytePath.Current).Combine(path);

    private List<BytePath> Roots(Settings settings)
    {
        List<BytePath> named =
            run.Operands.Count > 0 ? run.Paths()
            : settings.Watch.Count > 0 ? [.. settings.Watch]
            : [Host.HomeDirectory(run.Variables) ?? throw run.Misuse("there is no home directory; name one to watch")];
        List<BytePath> roots = [.. named.Select(path => Locator.Directory(path).Key).Distinct()];
        return roots.FindAll(root => !roots.Exists(other => other != root && root.IsWithin(other)));
    }

    private void Mended(Finding finding) =>
        Say($"{finding.Label + ":", -15} {finding.Paths(null)}  ({finding.Advice(null)})");

    private void Synced(BytePath folder, SyncOutcome outcome)
    {
        SyncCommand.Lines(outcome, null).ForEach(Say);
        if (outcome.Sent + outcome.Received > 0)
        {
            Say($"synced:         {folder}  ({SyncCommand.Summary(outcome)})");
        }
    }

    private void Say(string line) => run.Out.Line(TerminalText.Escape(line)).Flush();

    /// <summary>Each scan meets the same unreadable directory again, and none of that is a reason to fail.</summary>
    private sealed class OnceReporter(Invocation run) : IReporter
    {
        private readonly HashSet<long> told = [];

        public void Warn(string message)
        {
            if (told.Add(Fingerprint.Of(message)))
            {
                run.Warn(message);
            }
        }

        public void Fail(Failure failure) => Warn(failure.Message);
    }
}
