using Dirnotes.Core.Identification;
using Dirnotes.Core.Logs;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Repair;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Sync;
using Dirnotes.Core.Values;
using Dirnotes.Platform.Files;
using Dirnotes.Platform.Values;
using Dirnotes.Platform.Watching;

namespace Dirnotes.Core.Watching;

/// <summary>What a watcher tells of its work.</summary>
/// <param name="Status">Called with a line for each tree, whenever what it is really watching has changed.</param>
internal sealed record WatchLog(
    Action<int> Ready,
    Action<List<string>> Status,
    Action<Finding> Mended,
    Action<BytePath, SyncOutcome> Synced
);

/// <summary>Does for a watcher what a repair and a sync would do, looking at no more than it must.</summary>
internal sealed class WatchWorker(Notebook notebook, WatchRoots roots, WatchLog log, CancellationToken cancellation)
{
    /// <summary>
    /// Only the folders that the user has joined are synced. Any other folder may belong to a stranger, who must not
    /// get the user's notes.
    /// </summary>
    public void Mend(IReadOnlyCollection<BytePath> changed, Renames renames)
    {
        (List<BytePath> folders, List<BytePath> news) = FoldersAround(changed);
        HashSet<BytePath> paths = PathSets.Outermost([.. changed, .. news]);
        RepairResult result = new();
        foreach (BytePath root in roots.Present.Where(root => paths.Any(path => path.IsWithin(root))))
        {
            Scope scope = new(root)
            {
                Roots = [.. paths.Where(path => path.IsWithin(root))],
                Renames = renames,
                Cancellation = cancellation,
            };
            new Repairer(notebook, scope) { Result = result }.Run();
        }

        result.Findings.FindAll(finding => finding.IsCertain).ForEach(log.Mended);
        bool hasNewRules = changed.Any(Withholding.HoldsRules);
        foreach (BytePath folder in folders)
        {
            if (
                new FolderSync(notebook, folder).Finish(result, held => hasNewRules || paths.Cover(held)) is { } outcome
            )
            {
                log.Synced(folder, outcome);
            }
        }

        // A watcher's notebook stays open for weeks, so its warnings are given at the end of every round.
        notebook.DatabaseOnly.Report();
        if (result.Sent.Failure is { } failure)
        {
            notebook.Reporter.Warn(failure.Message);
        }
    }

    /// <summary>
    /// The joined folders that some paths lie in or above, and the paths that their changed logs have news of.
    /// </summary>
    private (List<BytePath> Folders, List<BytePath> News) FoldersAround(IReadOnlyCollection<BytePath> changed)
    {
        DiskView disk = notebook.NewDiskView();
        HashSet<BytePath> around = [.. changed.Select(disk.SyncedFolders.RootOf).OfType<BytePath>()];
        using NoteLookup lookup = notebook.BeginRead(disk, around);
        HashSet<BytePath> trees = [.. changed];
        around.UnionWith(
            lookup
                .Tables.Folders.All.Select(folder => folder.Root)
                .Where(root => trees.Cover(root) && new LogFolder(root).Exists)
        );
        List<SyncedFolder> folders =
        [
            .. around.Select(lookup.Identifier.Membership.At).Where(folder => folder.IsJoined),
        ];
        FileTable files = lookup.Tables.Files;
        IEnumerable<KnownFile> pending = folders
            .Where(folder => changed.Any(new LogFolder(folder.Root).Path.Overlaps))
            .SelectMany(folder =>
                files.Get(files.Pending(folder.Id, Marks.Fresh).Union(files.Pending(folder.Id, Marks.Awaited)))
            );
        BytePath?[] PathsOf(KnownFile known) => [lookup.Identifier.Destination(known)?.Key, disk.PlaceOf(known.Seen)];
        return (folders.ConvertAll(folder => folder.Root), [.. pending.SelectMany(PathsOf).OfType<BytePath>()]);
    }
}
