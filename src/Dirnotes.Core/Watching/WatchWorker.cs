using Dirnotes.Core.Files;
using Dirnotes.Core.Interop;
using Dirnotes.Core.Logs;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Repair;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Sync;
using Dirnotes.Core.Values;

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
    /// <summary>Few, so that a person's command never waits long for the lock.</summary>
    private const int BatchSize = 2_000;

    private readonly Membership membership = new(notebook);

    /// <summary>The orphans that have been searched for. A later copy of one shows itself when it is made.</summary>
    private readonly HashSet<VersionId> searched = [];

    /// <summary>The files that look like copies of lost ones, and are left as they are until the search is over.</summary>
    private readonly HashSet<BytePath> postponed = [];

    /// <param name="syncedFolders">Where a synced folder may be that has been renamed.</param>
    public void MendAll(Renames renames, IEnumerable<BytePath> syncedFolders)
    {
        FollowFolders(syncedFolders);
        foreach (BytePath root in roots.Present)
        {
            RepairPlan plan = Plan(root, focus: null, renames);
            searched.UnionWith(plan.Orphans.Select(lost => lost.Known.Latest.Id));
            Apply(plan);
        }

        Sync(changed: null);
    }

    /// <summary>Mends what is certain at some paths. Returns the lost files that have to be searched for everywhere.</summary>
    public List<FileVersion> Mend(HashSet<BytePath> paths, Renames renames, IEnumerable<BytePath> syncedFolders)
    {
        FollowFolders(syncedFolders.Where(folder => paths.Any(folder.Overlaps)));
        List<FileVersion> copied = [];
        List<FileVersion> orphans = [];
        foreach (RepairPlan plan in PlansFor(paths, renames))
        {
            // After `cp a b; cp a far/c; rm a`, b looks like the only copy to a repair that sees only these paths.
            HashSet<BytePath> copies = [.. plan.Copies.Select(claim => claim.DiskFile.Key)];
            Apply(plan with { Steps = plan.Steps.FindAll(step => !copies.Contains(step.Path)) });
            postponed.UnionWith(copies);
            copied.AddRange(plan.Copies.Select(claim => claim.Version));
            orphans.AddRange(plan.Orphans.Where(lost => lost.IsOrphan).Select(lost => lost.Known.Latest));
        }

        Sync(paths);
        return [.. copied, .. orphans.Where(version => searched.Add(version.Id))];
    }

    /// <summary>Repairs the paths that a <see cref="LostFileSearch"/> has found, now that every copy is among them.</summary>
    public void FinishSearch(HashSet<BytePath> found)
    {
        HashSet<BytePath> paths = Scope.Outermost([.. found, .. postponed]);
        postponed.Clear();

        // The search has been through every directory, so no lost file need be looked for near its place again.
        Renames searchedFor = new();
        foreach (BytePath path in found.Where(path => FileSystem.IsMissing(path)))
        {
            searchedFor.Unlink(path);
        }

        foreach (RepairPlan plan in PlansFor(paths, searchedFor))
        {
            Apply(plan);
        }

        Sync(paths);
    }

    private void FollowFolders(IEnumerable<BytePath> folders)
    {
        foreach (LogFolder logs in folders.Select(root => new LogFolder(root)).Where(logs => logs.Exists))
        {
            membership.Follow(logs);
        }
    }

    /// <summary>Only folders that the user has joined: any other may be a stranger's, which must not get our notes.</summary>
    /// <param name="changed">Null for everything.</param>
    private void Sync(HashSet<BytePath>? changed)
    {
        foreach (SyncedFolder folder in membership.All().FindAll(folder => roots.Present.Exists(folder.Path.Overlaps)))
        {
            LogFolder logs = new(folder.Path);
            List<BytePath>? paths = changed is null ? null : [.. changed.Where(folder.Path.Overlaps)];
            if (paths is [] && !notebook.Database.HasUnsent)
            {
                continue;
            }

            notebook.Reporter.Attempt(() =>
            {
                if (Membership.IsActive(folder, logs))
                {
                    Sync(folder, logs, paths);
                }
                else
                {
                    membership.LapseIfDeleted(folder);
                }
            });
        }

        notebook.Database.HasUnsent = false;

        // Every round of a watcher ends here, and its notebook stays open for weeks.
        notebook.DatabaseOnly.Report();
    }

    private void Sync(SyncedFolder folder, LogFolder logs, List<BytePath>? changed)
    {
        if (changed is null)
        {
            using Transaction tables = notebook.Database.BeginWrite();
            Membership.LookAgain(tables, folder);
            tables.Commit();
        }

        List<BytePath> touched = [.. changed ?? [], .. AwaitedBeneath(folder, logs, changed ?? [])];
        log.Synced(logs.Root, new FolderSync(notebook, logs, folder.Id) { BatchSize = BatchSize }.Run(touched));
    }

    /// <summary>The files in some directories that the logs have been waiting for. A directory that arrives whole causes no event for them.</summary>
    private List<BytePath> AwaitedBeneath(SyncedFolder folder, LogFolder logs, List<BytePath> changed)
    {
        List<BytePath> trees =
        [
            .. changed
                .Where(path => FileSystem.IsDirectory(path))
                .Select(path => path.IsWithin(logs.Root) ? path : logs.Root),
        ];
        using Transaction? tables = trees.Count == 0 ? null : notebook.Database.BeginRead();
        if (tables?.QueuesOf(folder)?.Incoming(reason: null, most: 1) is not [_])
        {
            return [];
        }

        FolderView view = new SyncedNotes(notebook).View(tables, logs);
        return [.. view.WithNews(trees.SelectMany(new TreeWalker().Walk).Select(entry => entry.Path), path => path)];
    }

    /// <summary>One plan for each root that holds any of some paths. Each is made when it is asked for.</summary>
    private IEnumerable<RepairPlan> PlansFor(HashSet<BytePath> paths, Renames renames)
    {
        foreach (BytePath root in roots.Present)
        {
            HashSet<BytePath> focus = [.. paths.Where(path => path.IsWithin(root))];
            if (focus.Count > 0)
            {
                yield return Plan(root, focus, renames);
            }
        }
    }

    private RepairPlan Plan(BytePath root, HashSet<BytePath>? focus, Renames renames) =>
        RepairSurvey.Plan(
            notebook,
            new Scope(root)
            {
                Focus = focus,
                Renames = renames,
                Cancellation = cancellation,
            }
        );

    private void Apply(RepairPlan plan) =>
        new RepairRunner(notebook, null, cancellation) { BatchSize = BatchSize }.Apply(plan, log.Mended);
}
