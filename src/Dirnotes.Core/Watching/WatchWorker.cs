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
    /// <summary>Batches are small, so that a user's command never waits long for the database's lock.</summary>
    private const int BatchSize = 2_000;

    private readonly Membership membership = new(notebook);

    /// <summary>
    /// The orphans that have been searched for. One search is enough, because a copy that is made later causes its own
    /// event.
    /// </summary>
    private readonly HashSet<VersionId> searched = [];

    /// <summary>
    /// The files that look like copies of lost ones, and are left as they are until the search is over.
    /// </summary>
    private readonly HashSet<BytePath> postponed = [];

    /// <param name="syncedFolders">
    /// The directories that hold a <c>.dirnotes</c>, any of which may be a synced folder that has been renamed.
    /// </param>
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

    /// <summary>
    /// Repairs the given paths, except for apparent copies of lost files, and syncs them. Returns the lost files that
    /// must be searched for in all the trees.
    /// </summary>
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

    /// <summary>
    /// Repairs the paths that a <see cref="LostFileSearch"/> has found, now that every copy is among them.
    /// </summary>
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

    /// <summary>
    /// Syncs only the folders that the user has joined. Any other folder may belong to a stranger, who must not get the
    /// user's notes.
    /// </summary>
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

        // The warnings about notes that could be stored only in the database are printed here, at the end of every
        // round, because a watcher's notebook stays open for weeks.
        notebook.DatabaseOnly.Report();
    }

    private void Sync(SyncedFolder folder, LogFolder logs, List<BytePath>? changed)
    {
        using (Transaction tables = notebook.Database.BeginWrite())
        {
            if (changed is null)
            {
                Membership.LookAgain(tables, folder);
            }

            changed?.ForEach(path =>
                tables.QueuesOf(folder)!.RetryHeld(Withholding.HoldsRules(path) ? logs.Root : path)
            );
            tables.Commit();
        }

        List<BytePath> touched = [.. changed ?? [], .. AwaitedBeneath(folder, logs, changed ?? [])];
        log.Synced(logs.Root, new FolderSync(notebook, logs, folder.Id) { BatchSize = BatchSize }.Run(touched));
    }

    /// <summary>
    /// The files beneath the changed directories for which the logs have entries waiting. When a whole directory is
    /// moved in, inotify reports no event for the files inside.
    /// </summary>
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
        return [.. view.WithNews(trees.SelectMany(new TreeWalker().Walk).Select(entry => entry.Path), path => [path])];
    }

    /// <summary>
    /// One repair plan for each root that contains any of the paths. Each plan is made only when the caller reaches it.
    /// </summary>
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
