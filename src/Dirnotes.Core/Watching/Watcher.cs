using Dirnotes.Core.Files;
using Dirnotes.Core.Interop.Linux;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Repair;
using Dirnotes.Core.Values;
using Dirnotes.Xattr.Interop;

namespace Dirnotes.Core.Watching;

/// <summary>Sleeps until some trees change and fall quiet, and then has them mended.</summary>
/// <param name="roots">Resolved, and none within another.</param>
/// <param name="interval">How often to scan what cannot be watched.</param>
internal sealed class Watcher(
    Notebook notebook,
    List<BytePath> roots,
    TimeSpan interval,
    WatchLog log,
    CancellationToken cancellation
)
{
    /// <summary>News that piles up for this many milliseconds is read at once, which spares a busy writer our wakings.</summary>
    private const int Doze = 20;

    private const long Retry = 5_000;
    private const long LongestListening = 5_000;
    private const long OverflowQuiet = 1_000;
    private const long DatabaseQuiet = 1_000;

    private readonly WatchWorker worker = new(notebook, roots, log, cancellation);
    private readonly Changes changes = new();
    private readonly LeftOut leftOut = new(notebook.Settings.Exclude);
    private List<MountLine> mounts = [];
    private bool hasMissedNews;
    private int failures;
    private long allocated;

    // When each kind of work is due, by the steady clock.
    private long? rescanAt;
    private long? pollAt;
    private long? syncAt;

    private static long Now => Environment.TickCount64;

    public void Run()
    {
        OsError error = default;
        using Inotify? inotify = OperatingSystem.IsLinux() ? Inotify.TryOpen(out error) : null;
        if (inotify is null)
        {
            string advice = error.Failed ? "; raise fs.inotify.max_user_instances with sysctl" : "";
            notebook.Reporter.Warn($"changes cannot be watched for here, so all is scanned now and then{advice}");
            ScanForever();
            return;
        }

        using CancellationTokenRegistration waking = cancellation.Register(inotify.Wake);
        WatchedTrees trees = new(inotify, changes, Enters, notebook.Reporter);
        LostFileSearch search = new(roots, leftOut, notebook.Settings.Database!, inotify.Wake, cancellation);
        mounts = MountsInReach();
        Rewatch(trees);
        log.Ready(trees.Count);
        rescanAt = Now;
        while (!cancellation.IsCancellationRequested)
        {
            Listen(inotify, trees);
            DoWhatIsDue(trees, search);
        }
    }

    private void ScanForever()
    {
        log.Ready(0);
        do
        {
            Work(RepairAndSyncAll);
        } while (!cancellation.WaitHandle.WaitOne(interval));
    }

    private bool Enters(BytePath directory) =>
        !AtomicFile.IsTemporary(directory) && (!leftOut.Skips(directory) || HasNotes(directory));

    private bool HasNotes(BytePath directory) =>
        notebook.Reading(tables => tables?.NamesWithin(directory).Count > 0, without: () => false);

    private List<MountLine> MountsInReach() => MountTable.Read().FindAll(mount => roots.Exists(mount.Point.Overlaps));

    /// <summary>The watched trees that a mount holds, or is within.</summary>
    private IEnumerable<BytePath> TreesOn(MountLine mount) =>
        roots
            .Select(root =>
                root.IsWithin(mount.Point) ? root
                : mount.Point.IsWithin(root) ? mount.Point
                : null
            )
            .OfType<BytePath>();

    private void Rewatch(WatchedTrees trees)
    {
        trees.Unwatched.Clear();
        trees.WatchDatabase(notebook.Settings.Database!);
        roots.ForEach(root => trees.Watch(root));
    }

    private void Listen(Inotify inotify, WatchedTrees trees)
    {
        bool needsPolling = trees.Unwatched.Count > 0 || mounts.Exists(mount => mount.IsRemote);
        pollAt ??= needsPolling ? Now + (long)interval.TotalMilliseconds : null;
        long? due = ((long?[])[rescanAt, pollAt, syncAt, changes.DueAt]).Min();
        if (inotify.Wait(due is long at ? (int)Math.Clamp(at - Now, 0, int.MaxValue) : -1))
        {
            WatchNewMounts(trees);
        }

        bool hasNews = false;
        for (long end = Now + LongestListening; Now < end && trees.Read(Now); )
        {
            hasNews = true;
        }

        hasMissedNews |= trees.HasOverflowed;
        rescanAt = trees.HasOverflowed ? Now + OverflowQuiet : rescanAt;
        syncAt = trees.HasDatabaseChanged ? syncAt ?? Now + DatabaseQuiet : syncAt;
        (trees.HasOverflowed, trees.HasDatabaseChanged) = (false, false);
        Thread.Sleep(hasNews ? Doze : 0);
    }

    private void WatchNewMounts(WatchedTrees trees)
    {
        List<MountLine> before = mounts;
        mounts = MountsInReach();
        foreach (
            BytePath tree in mounts
                .Except(before)
                .SelectMany(TreesOn)
                .Where(tree => roots.Contains(tree) || Enters(tree))
        )
        {
            trees.Watch(tree);
            changes.Touch(tree, Now);
        }
    }

    private void DoWhatIsDue(WatchedTrees trees, LostFileSearch search)
    {
        if (pollAt <= Now)
        {
            pollAt = null;
            List<BytePath> unwatched = [.. trees.Unwatched];
            trees.Unwatched.Clear();
            unwatched.ForEach(tree => trees.Watch(tree));
            unwatched.AddRange(mounts.Where(mount => mount.IsRemote).SelectMany(TreesOn));
            unwatched.ForEach(tree => changes.Touch(tree, Now));
        }

        if (rescanAt <= Now)
        {
            rescanAt = null;
            Work(() =>
            {
                if (hasMissedNews)
                {
                    Rewatch(trees);
                }

                hasMissedNews = false;
                RepairAndSyncAll();
            });
        }
        else if (changes.DueAt <= Now)
        {
            (HashSet<BytePath> paths, Renames renames) = changes.Take(Now);
            trees.DropDeparted();
            Work(() =>
            {
                search.Add(worker.Repair(paths, renames));
                worker.Sync(paths);
            });
            FinishSearch(search);
        }
        else if (syncAt <= Now && changes.DueAt is null)
        {
            syncAt = null;
            Work(() => worker.Sync(null));
        }
        else if (syncAt <= Now)
        {
            syncAt = changes.DueAt;
        }

        if (changes.DueAt is null)
        {
            FinishSearch(search);
        }
    }

    /// <summary>Call it only when the changes so far have been dealt with, because this repair does not know their renames.</summary>
    private void FinishSearch(LostFileSearch search)
    {
        if (search.TakeResults() is { Count: > 0 } found)
        {
            Work(() =>
            {
                worker.FinishSearch(found);
                worker.Sync(found);
            });
        }
    }

    private void RepairAndSyncAll()
    {
        worker.RepairAll(new Renames());
        worker.Sync(null);
    }

    /// <summary>After a failure, such as a locked database, all is looked at again.</summary>
    private void Work(Action work)
    {
        const long MuchGarbage = 16 << 20;
        if (Failure.Of(work) is { } failure)
        {
            notebook.Reporter.Warn(failure.Message);
            rescanAt = Now + (++failures < 3 ? Retry : (long)interval.TotalMilliseconds);
        }
        else
        {
            failures = 0;
        }

        notebook.Database.Dispose();
        if (GC.GetTotalAllocatedBytes() - allocated > MuchGarbage)
        {
            GC.Collect(2, GCCollectionMode.Aggressive, blocking: true, compacting: true);
            allocated = GC.GetTotalAllocatedBytes();
        }
    }
}
