using Dirnotes.Core.Notes;
using Dirnotes.Core.Repair;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Sync;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Watching;

/// <summary>What a watcher tells of its work.</summary>
internal sealed record WatchLog(Action<int> Ready, Action<Finding> Mended, Action<BytePath, SyncOutcome> Synced);

/// <summary>Does for a watcher what a repair and a sync would do, looking at no more than it must.</summary>
internal sealed class WatchWorker(Notebook notebook, List<BytePath> roots, WatchLog log, CancellationToken cancellation)
{
    /// <summary>Few, so that a person's command never waits long for the lock.</summary>
    private const int BatchSize = 2_000;

    /// <summary>The orphans that have been searched for. A later copy of one shows itself when it is made.</summary>
    private readonly HashSet<VersionId> searched = [];

    /// <summary>The files that look like copies of lost ones, and are left as they are until the search is over.</summary>
    private readonly HashSet<BytePath> postponed = [];

    public void RepairAll(Renames renames)
    {
        foreach (BytePath root in roots)
        {
            RepairPlan plan = Plan(root, focus: null, renames);
            searched.UnionWith(plan.Orphans.Select(lost => lost.Known.Latest.Id));
            Apply(plan);
        }
    }

    /// <summary>Mends what is certain at some paths. Returns the lost files that have to be searched for everywhere.</summary>
    public List<FileVersion> Repair(HashSet<BytePath> paths, Renames renames)
    {
        List<FileVersion> toSearch = [];
        foreach (RepairPlan plan in PlansFor(paths, renames))
        {
            // After `cp a b; cp a far/c; rm a`, b looks like the only copy to a repair that sees only these paths.
            HashSet<BytePath> copies = [.. plan.Copies.Select(claim => claim.DiskFile.Key)];
            Apply(plan with { Steps = plan.Steps.FindAll(step => !copies.Contains(step.Path)) });
            postponed.UnionWith(copies);
            toSearch.AddRange(plan.Copies.Select(claim => claim.Version));
            foreach (LostFile lost in plan.Orphans)
            {
                if (lost.IsOrphan && searched.Add(lost.Known.Latest.Id))
                {
                    toSearch.Add(lost.Known.Latest);
                }
            }
        }

        return toSearch;
    }

    /// <summary>Repairs the paths that a <see cref="LostFileSearch"/> has found, now that every copy is among them.</summary>
    public void FinishSearch(HashSet<BytePath> found)
    {
        List<BytePath> all = [.. found, .. postponed];
        postponed.Clear();
        foreach (RepairPlan plan in PlansFor(Outermost([.. all]), new Renames()))
        {
            Apply(plan);
        }
    }

    /// <summary>Only folders that the user has synced before: any other may be a stranger's, which must not get our notes.</summary>
    /// <param name="changed">Null for all.</param>
    public void Sync(HashSet<BytePath>? changed)
    {
        bool IsConcerned(SyncedFolder folder) =>
            roots.Exists(folder.Path.IsWithin) && (changed is null || changed.Any(folder.Path.Overlaps));

        foreach (
            LogFolder logs in new Membership(notebook)
                .All()
                .Where(IsConcerned)
                .Select(folder => new LogFolder(folder.Path))
        )
        {
            if (logs.Exists)
            {
                notebook.Reporter.Attempt(() =>
                    log.Synced(
                        logs.Root,
                        new FolderSync(notebook, logs) { BatchSize = BatchSize }.Run(repairsFirst: false)
                    )
                );
            }
        }
    }

    /// <summary>The paths that lie within none of the others.</summary>
    private static HashSet<BytePath> Outermost(HashSet<BytePath> paths)
    {
        bool IsBeneathAnother(BytePath path) =>
            path.Parent != path && (paths.Contains(path.Parent) || IsBeneathAnother(path.Parent));
        return [.. paths.Where(path => !IsBeneathAnother(path))];
    }

    /// <summary>One plan for each root that holds any of some paths. Each is made when it is asked for.</summary>
    private IEnumerable<RepairPlan> PlansFor(HashSet<BytePath> paths, Renames renames)
    {
        foreach (BytePath root in roots)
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
