using Dirnotes.Core.Notes;
using Dirnotes.Core.Repair;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Sync;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Watching;

/// <summary>What a watcher tells of its work.</summary>
internal sealed record WatchLog(Action<int> Ready, Action<Finding> Mended, Action<BytePath, SyncOutcome> Synced);

/// <summary>Does for a watcher what a repair and a sync would do, looking at no more than it must.</summary>
internal sealed class Caretaker(Notebook notebook, List<BytePath> roots, WatchLog log, CancellationToken cancellation)
{
    /// <summary>Few, so that a person's command never waits long for the lock.</summary>
    private const int BatchSize = 2_000;

    /// <summary>Beyond this, it is left to the next whole scan to see whether one has come back as a copy.</summary>
    private const int MostOrphansFollowed = 500;

    /// <summary>By root, the paths of the noted files that are known to be gone.</summary>
    private readonly Dictionary<BytePath, HashSet<BytePath>> orphans = roots.ToDictionary(
        root => root,
        _ => new HashSet<BytePath>()
    );

    public void RepairAll(Renames renames) =>
        roots.ForEach(root =>
        {
            RepairPlan plan = Plan(root, focus: null, renames);
            orphans[root] = [.. plan.Orphans.Where(lost => lost.IsOrphan).Select(lost => lost.Path)];
            Apply(plan);
        });

    public void Repair(HashSet<BytePath> paths, Renames renames)
    {
        foreach (BytePath root in roots)
        {
            HashSet<BytePath> focus = [.. paths.Where(path => path.IsWithin(root))];
            if (focus.Count == 0)
            {
                continue;
            }

            Scope changed = new(root) { Focus = focus };
            focus.UnionWith([.. orphans[root].Take(MostOrphansFollowed).Where(path => !changed.IsInFocus(path))]);
            RepairPlan plan = Plan(root, focus, renames);

            // A copy, or a rival to one, may lie anywhere.
            if (plan.HasGuessed || plan.Orphans.Exists(lost => lost.IsOrphan && !orphans[root].Contains(lost.Path)))
            {
                RepairAll(renames);
                return;
            }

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

    private RepairPlan Plan(BytePath root, HashSet<BytePath>? focus, Renames renames) =>
        Survey.Plan(
            notebook,
            new Scope(root)
            {
                Focus = focus,
                Renames = renames,
                Cancellation = cancellation,
            }
        );

    private void Apply(RepairPlan plan) =>
        new Mender(notebook, null, cancellation) { BatchSize = BatchSize }.Apply(plan, log.Mended);
}
