using Dirnotes.Core.Logs;
using Dirnotes.Core.Storage;
using Dirnotes.Platform;
using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Interop.Linux;
using Dirnotes.Platform.Values;
using Dirnotes.Platform.Watching;

namespace Dirnotes.Browsing;

/// <summary>
/// Tells, from a thread of its own, when one directory, the database or a synced folder's logs have changed. It hears
/// of changes as the watcher does, but waits less long for quiet, since a reload is cheap.
/// </summary>
internal sealed class Lookout : IDisposable
{
    private const int PollingInterval = 2000;

    private readonly Changes changes = new(isBackup: (_, _) => false) { Quiet = 120, Patience = 2000 };
    private readonly Inotify? inotify = OperatingSystem.IsLinux() ? Inotify.TryOpen(out _) : null;
    private readonly WatchedTrees? trees;
    private readonly ManualResetEventSlim ended = new();
    private readonly BytePath? database;
    private readonly Thread thread;

    /// <summary>The directory, if it cannot be watched. Its modification time is then polled.</summary>
    private BytePath? unwatched;

    /// <summary>The modification times of that directory and of the database, when they were last polled.</summary>
    private (Instant?, Instant?) times;

    public Lookout(BytePath? database, Action changed)
    {
        this.database = database;
        trees = inotify is null ? null : new WatchedTrees(inotify, changes, enters: _ => false, Reporting.Nowhere);
        thread = new Thread(() => Run(changed)) { IsBackground = true };
        thread.Start();
    }

    private static long Now => Environment.TickCount64;

    /// <summary>
    /// Call it before each reading of the directory. The database's folder may have been made since the last.
    /// </summary>
    public void Watch(BytePath directory)
    {
        lock (changes)
        {
            bool isWatched = trees?.WatchOnly(directory, [database?.Parent, LogFolder.Around(directory)?.Path]) == true;
            unwatched = isWatched ? null : directory;
            HasPolledChange();
            if (database is not null)
            {
                trees?.Ignore(database.Parent, LockFile.NamesBeside(database));
            }
        }

        inotify?.Wake();
    }

    public void Dispose()
    {
        ended.Set();
        inotify?.Wake();
        thread.Join();
        inotify?.Dispose();
        ended.Dispose();
    }

    private static Instant? TimeOf(BytePath? path) =>
        path is null ? null : FileSystem.Find(path, follow: true)?.Modified;

    private void Run(Action changed)
    {
        // The pause lets the events of a busy writer be read together.
        while (!ended.Wait(20))
        {
            int idle = inotify is null || unwatched is not null ? PollingInterval : -1;
            int timeout = changes.DueAt is long due ? (int)Math.Max(0, due - Now) : idle;
            if (TakeDueChanges(hasRemounted: inotify?.Wait(timeout) ?? ended.Wait(timeout)))
            {
                changed();
            }
        }
    }

    private bool HasPolledChange()
    {
        (Instant?, Instant?) before = times;
        times = unwatched is null ? default : (TimeOf(unwatched), TimeOf(database));
        return times != before;
    }

    /// <summary>Reads the pending events, and returns whether the changes so far are to be shown now.</summary>
    private bool TakeDueChanges(bool hasRemounted)
    {
        lock (changes)
        {
            trees?.Read(Now);
            if (HasPolledChange() || hasRemounted || trees is { MayHaveNewRoot: true } or { HasOverflowed: true })
            {
                trees?.MayHaveNewRoot = trees.HasOverflowed = false;
                changes.Touch(BytePath.Root, Now);
            }

            bool isDue = changes.DueAt <= Now;
            if (isDue)
            {
                trees?.DropDeparted();
                changes.Handle(Now, _ => { });
            }

            return isDue;
        }
    }
}
