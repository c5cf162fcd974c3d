using ConsoleAppFramework;
using Dirnotes.CommandLine;
using Dirnotes.Core;
using Dirnotes.Core.Files;
using Dirnotes.Core.Interop;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Repair;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Sync;
using Dirnotes.Core.Text;
using Dirnotes.Core.Values;

namespace Dirnotes.Commands.Upkeep;

[RegisterCommands]
internal sealed class PruneCommand(Invocation run)
{
    /// <summary>drop the notes of deleted files, or old history</summary>
    /// <remarks>
    /// Drops the histories of files that are gone from DIRECTORY, or the current one, and everything beneath. It
    /// keeps those that a repair there would bring back, those in the trash, and those on a drive that is not plugged
    /// in. It also keeps those of a git work tree, which another branch may have. It asks first, and leaves a backup
    /// beside the database.
    /// </remarks>
    /// <param name="history">instead, drop all but the newest entry of every file</param>
    /// <param name="yes">do not ask</param>
    /// <param name="force">drop those of a git work tree too</param>
    [Command("prune")]
    [Syntax("[--dry-run] [--history] [--force] [-y] [DIRECTORY]")]
    [Example("dirnotes prune --dry-run ~", "see which notes have lost their files")]
    public void Run(
        [DryRun] bool dryRun = false,
        [Flag] bool history = false,
        [Flag("y")] bool yes = false,
        [Flag(Generation = 1)] bool force = false,
        [Config] string? config = null
    ) =>
        run.Do(() =>
        {
            BytePath root = Locator.Tree(run.Directory());
            using Notebook notebook = run.OpenNotebook(config);
            if (
                FileSystem.TryStatus(root, out _) is { Failed: true } error
                && !Pruning.HasEntries(notebook.Database, root)
            )
            {
                // A deleted tree can be pruned, but this is a slip of the finger.
                throw new Failure(run.Directory(), error);
            }

            RepairSurvey survey;
            List<LostFile> orphans;
            using (ProgressLine progress = new(run))
            {
                survey = new RepairSurvey(
                    notebook,
                    new Scope(root) { TracesEverywhere = true, Progress = progress.Show }
                );
                orphans = RepairPlanner.For(survey.Gather(), prefer: null).Orphans;
            }

            MarkedTrees workTrees = MarkedTrees.GitWorkTrees();
            int kept =
                history || force ? 0 : orphans.RemoveAll(orphan => workTrees.RootOf(orphan.Path.Parent) is not null);
            if (kept > 0)
            {
                run.Warn(
                    $"keeping {Wording.Count(kept, "missing file")} of a git work tree, which another branch may "
                        + "have; --force drops those too"
                );
            }

            foreach (LostFile orphan in history ? [] : orphans)
            {
                run.Out.Line(
                    $"{TerminalText.Escape(orphan.Path.ToString())}\t{TerminalText.Escape(Describe(orphan.Known))}"
                );
            }

            Pruning pruning = new(notebook, survey.Disk);
            int count = history ? pruning.CountOldEntries(root) : orphans.Count;
            string Things(int n) => history ? Wording.Count(n, "old entry", "old entries") : Wording.Count(n, "orphan");
            if (dryRun || count == 0)
            {
                run.Out.Line($"{Things(count)} to drop");
                return;
            }

            if (!yes && run.Confirm($"drop {Things(count)}?") != true)
            {
                throw new Failure("nothing was dropped");
            }

            BytePath backup = Maintenance.Backup(notebook.Settings.Database!);
            count = history ? pruning.DropOldEntries(root) : pruning.DropOrphans(orphans);
            LogScrubbing.After(pruning, notebook);
            run.Attempt(() => Maintenance.Wipe(notebook.Settings.Database!));
            run.Out.Line(
                $"{Things(count)} dropped; the database as it was is {TerminalText.Escape(backup.ToString())}"
            );
        });

    private static string Describe(KnownFile orphan) =>
        orphan.Notes.Note?.Text ?? (orphan.Tags.Note is { } tags ? TagLabel.Of(tags) : "(cleared)");
}
