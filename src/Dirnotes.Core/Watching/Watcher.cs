using Dirnotes.Core.Identification;
using Dirnotes.Core.Logs;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Storage;
using Dirnotes.Platform;
using Dirnotes.Platform.Interop.Linux;
using Dirnotes.Platform.Text;
using Dirnotes.Platform.Values;
using Dirnotes.Platform.Watching;
using Dirnotes.Xattr.Interop;

namespace Dirnotes.Core.Watching;

/// <summary>
/// Sleeps until the watched trees change and then fall quiet, and has a <see cref="WatchWorker"/> repair and sync the
/// changes.
/// </summary>
internal sealed class Watcher
{
    /// <summary>
    /// After reading events, the watcher sleeps for this many milliseconds. Events are then read in batches, and a busy
    /// writer does not pay for waking the watcher at each one.
    /// </summary>
    private const int Doze = 20;

    private const long Retry = 5_000;
    private const long LongestListening = 5_000;
    private const long OverflowQuiet = 1_000;

    private readonly Notebook notebook;
    private readonly TimeSpan interval;
    private readonly WatchLog log;
    private readonly CancellationToken cancellation;
    private readonly WatchRoots roots;
    private readonly WatchWorker worker;
    private readonly Changes changes = new(BackupName.IsOf);

    private List<MountLine> mounts = [];
    private List<string> status = [];
    private bool hasMissedEvents;
    private bool isWayUnwatched;
    private int failures;
    private long allocated;

    // When each kind of work is due, by the steady clock.
    private long? rescanAt;
    private long? pollAt;

    /// <summary>After a failure, no work is done before this time.</summary>
    private long retryAt;

    /// <param name="named">Resolved, and none within another.</param>
    /// <param name="interval">How often to scan what cannot be watched.</param>
    public Watcher(
        Notebook notebook,
        List<BytePath> named,
        TimeSpan interval,
        WatchLog log,
        CancellationToken cancellation
    )
    {
        (this.notebook, this.interval, this.log, this.cancellation) = (notebook, interval, log, cancellation);
        roots = new WatchRoots(named, notebook.Reporter);
        worker = new WatchWorker(notebook, roots, log, cancellation);
    }

    private static long Now => Environment.TickCount64;

    private string Scanned => $"scanned every {Wording.Count((long)interval.TotalSeconds, "second")}";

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

        WatchNewTrees(trees);
        SayWhatIsWatched(trees);
        log.Ready(trees.Count);
        rescanAt = Now;
        while (!cancellation.IsCancellationRequested)
        {
            Listen(inotify, trees);
            DoWhatIsDue(trees);
            SayWhatIsWatched(trees);
        }
    }

    private void ScanForever()
    {
        log.Ready(0);
        do
        {
            roots.Refresh((_, _) => { });
            log.Status([
                .. roots.Present.Select(root => $"{root} ({Scanned})"),
                .. roots.Gone.Select(root => $"{root} (gone)"),
            ]);
            Work(() => worker.Mend(roots.Present, changes.Renames));
        } while (!cancellation.WaitHandle.WaitOne(interval));
    }

    private bool Enters(BytePath directory) => directory.NameText == LogFolder.Name || notebook.Enters(directory);

    /// <summary>
    /// The watched roots that lie at or beneath a mount point, and the mount point itself if it lies inside a root.
    /// </summary>
    private IEnumerable<BytePath> TreesOn(MountLine mount) =>
        roots.Present.Where(mount.Point.Overlaps).Select(root => root.IsWithin(mount.Point) ? root : mount.Point);

    private List<BytePath> TreesToScan(WatchedTrees trees) =>
        [.. trees.Unwatched.Union(mounts.Where(mount => mount.IsRemote).SelectMany(TreesOn))];

    /// <summary>
    /// Adds watches for each root and mount point whose directory is new or has been replaced, as after a mount.
    /// Returns those paths.
    /// </summary>
    private List<BytePath> WatchNewTrees(WatchedTrees trees)
    {
        List<BytePath> before = [.. roots.Present, .. mounts.SelectMany(TreesOn)];
        roots.Refresh(changes.Renames.Add);
        mounts = MountTable.Read().FindAll(mount => roots.Present.Exists(mount.Point.Overlaps));
        IEnumerable<BytePath> beneath = mounts.SelectMany(TreesOn).Union(before).Except(roots.Present).Where(Enters);
        List<BytePath> changed = [.. roots.Present.Concat(beneath).Where(trees.WatchIfNew)];

        // The database's directory and the directories above the roots are watched last, because the trees themselves
        // matter more if inotify runs out of watches.
        BytePath database = notebook.Settings.Database!;
        trees.Ignore(database.Parent, [new BytePath(database.Name), .. LockFile.NamesBeside(database)]);
        isWayUnwatched = !roots.Present.Concat(roots.Gone).All(trees.WatchWayTo);
        return changed;
    }

    private void SayWhatIsWatched(WatchedTrees trees)
    {
        const int MostToName = 10;
        List<string> now =
        [
            .. roots.Present.Select(root => $"{root}"),
            .. TreesToScan(trees).Take(MostToName).Select(tree => $"{tree} (only {Scanned})"),
            .. roots.Gone.Select(root => $"{root} (gone; it will be watched again when it is back)"),
        ];
        if (!now.SequenceEqual(status))
        {
            status = now;
            log.Status(now);
        }
    }

    private void Listen(Inotify inotify, WatchedTrees trees)
    {
        pollAt ??= isWayUnwatched || TreesToScan(trees).Count > 0 ? Now + (long)interval.TotalMilliseconds : null;
        long? due = ((long?[])[rescanAt, pollAt, changes.DueAt]).Min();
        bool hasNewMounts = inotify.Wait(
            due is long at ? (int)Math.Clamp(Math.Max(at, retryAt) - Now, 0, int.MaxValue) : -1
        );

        bool hasEvents = false;
        for (long end = Now + LongestListening; Now < end && trees.Read(Now); )
        {
            hasEvents = true;
        }

        changes.LookForArrivals();
        if (hasNewMounts || trees.MayHaveNewRoot)
        {
            trees.MayHaveNewRoot = false;
            WatchNewTrees(trees).ForEach(tree => changes.Touch(tree, Now));
        }

        if (trees.HasOverflowed)
        {
            (trees.HasOverflowed, hasMissedEvents, rescanAt) = (false, true, Now + OverflowQuiet);
        }

        Thread.Sleep(hasEvents ? Doze : 0);
    }

    private void DoWhatIsDue(WatchedTrees trees)
    {
        if (Now < retryAt)
        {
            return;
        }

        if (pollAt <= Now)
        {
            pollAt = null;
            Poll(trees);
        }

        if (rescanAt <= Now)
        {
            Work(() => Rescan(trees));
        }
        else if (changes.DueAt <= Now)
        {
            trees.DropDeparted();
            Work(() => changes.Handle(Now, paths => worker.Mend(paths, changes.Renames)));
        }
    }

    /// <summary>
    /// Tries again to watch the trees for which inotify had no watches left, and queues a scan of every tree that was
    /// not being watched.
    /// </summary>
    private void Poll(WatchedTrees trees)
    {
        List<BytePath> scanned = TreesToScan(trees);
        List<BytePath> unwatched = [.. trees.Unwatched];
        trees.Unwatched.Clear();
        unwatched.ForEach(tree => trees.Watch(tree));
        scanned.AddRange(WatchNewTrees(trees));
        scanned.ForEach(tree => changes.Touch(tree, Now));
    }

    private void Rescan(WatchedTrees trees)
    {
        if (hasMissedEvents)
        {
            hasMissedEvents = false;
            trees.Unwatched.Clear();
            WatchNewTrees(trees);
            roots.Present.ForEach(root => trees.Watch(root));
        }

        worker.Mend(roots.Present, changes.Renames);
        rescanAt = null;
    }

    /// <summary>Work that fails, as when the database is locked, stays due and is tried again.</summary>
    private void Work(Action work)
    {
        const long MuchGarbage = 16 << 20;
        const int QuickRetries = 12;
        if (Failure.Of(work) is { } failure)
        {
            notebook.Reporter.Warn(failure.Message);
            failures++;
            retryAt = Now + (failures < QuickRetries ? Retry : (long)interval.TotalMilliseconds);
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
