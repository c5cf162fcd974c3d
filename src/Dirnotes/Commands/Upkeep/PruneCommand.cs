using ConsoleAppFramework;
using Dirnotes.Browsing;
using Dirnotes.CommandLine;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Repair;
using Dirnotes.Platform;
using Dirnotes.Platform.Files;
using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Text;
using Dirnotes.Platform.Values;
using Dirnotes.Search;

namespace Dirnotes.Commands.Upkeep;

[RegisterCommands]
internal sealed class PruneCommand(Invocation run)
{
    /// <summary>drop the notes of deleted files, or old history</summary>
    /// <remarks>
    /// Drops the histories of files that are gone from DIRECTORY, or the current one, and everything beneath. It
    /// keeps those that a repair there would bring back, those in the trash, and those on a drive that is not plugged
    /// in. It also keeps those of a git work tree, which another branch may have. It asks first, and leaves a backup
    /// beside the database. If files may have moved far out of DIRECTORY, run repair where they are now first.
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
            Pruning pruning = new(notebook);
            List<long> files = notebook.FilesWithin(root);
            if (FileSystem.TryStatus(root, out _) is { Failed: true } error && files.Count == 0)
            {
                // A deleted tree can be pruned, but this is a slip of the finger.
                throw new Failure(run.Directory(), error);
            }

            List<Orphan> orphans = history ? [] : Orphans(notebook, root, force);
            // Unless the count is shown, it is enough to know that there is something to drop.
            IEnumerable<int> counts = history
                ? pruning.CountOldEntries(files)
                : [orphans.Count(orphan => !orphan.IsLent)];
            int count = yes && !dryRun ? counts.FirstOrDefault(each => each > 0) : counts.Sum();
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

            run.Out.Flush();
            BytePath backup = pruning.Backup();
            count = history ? pruning.DropOldEntries(files) : pruning.DropOrphans(orphans);
            run.Attempt(pruning.Wipe);
            run.Out.Line(
                $"{Things(count)} dropped; the database as it was is {TerminalText.Escape(backup.ToString())}"
            );
        });

    private static string Describe(Orphan orphan) =>
        orphan.Note?.Text ?? (orphan.Tags is { } tags ? TagLabel.Of(tags) : "(cleared)");

    /// <summary>Finds and lists the orphans that are to be dropped.</summary>
    private List<Orphan> Orphans(Notebook notebook, BytePath root, bool force)
    {
        List<Orphan> orphans = new Repairer(notebook, new Scope(root) { EntersAll = true }) { IsDryRun = true }
            .Run()
            .Orphans;

        MarkedTrees workTrees = MarkedTrees.GitWorkTrees();
        ILookup<bool, Orphan> byFate = orphans
            .OrderBy(orphan => orphan.Path)
            .ToLookup(orphan => force || workTrees.RootOf(orphan.Path.Parent) is null);
        if (byFate[false].Count(orphan => !orphan.IsLent) is int kept and > 0)
        {
            run.Warn(
                $"keeping {Wording.Count(kept, "missing file")} of a git work tree, which another branch may have; "
                    + "--force drops those too"
            );
        }

        List<Orphan> listed = [.. byFate[true].Where(orphan => !orphan.IsLent)];
        listed.ForEach(orphan =>
            run.Out.Line($"{TerminalText.Escape(orphan.Path.ToString())}\t{TerminalText.Escape(Describe(orphan))}")
        );
        if (listed.Count > 0 && Host.HomeDirectory(run.Variables) is { } home && !Locator.Tree(home).IsWithin(root))
        {
            run.Remark(
                $"only {root} was searched; if a file may have moved out of it, run this first: dirnotes repair ~"
            );
        }

        return [.. byFate[true]];
    }
}
