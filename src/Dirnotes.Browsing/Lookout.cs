using Dirnotes.Core.Logs;
using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Interop.Linux;
using Dirnotes.Platform.Values;

namespace Dirnotes.Browsing;

/// <summary>
/// Tells, from a thread of its own, when one directory, the database or a synced folder's logs have changed.
/// </summary>
internal sealed class Lookout : IDisposable
{
    /// <summary>
    /// A change is reported after a pause of this many milliseconds. While changes keep coming, the pause doubles up to
    /// the longest.
    /// </summary>
    private const int ShortestPause = 120;
    private const int LongestPause = 2000;

    private readonly Inotify? inotify = OperatingSystem.IsLinux() ? Inotify.TryOpen(out _) : null;
    private readonly ManualResetEventSlim ended = new();
    private readonly BytePath? database;
    private readonly Action changed;
    private readonly Thread thread;
    private volatile Watches watches = new(null, -1, -1, -1);

    public Lookout(BytePath? database, Action changed)
    {
        (this.database, this.changed) = (database, changed);
        thread = new Thread(Run) { IsBackground = true };
        thread.Start();
    }

    /// <summary>
    /// Call it before each reading of the directory. The database's folder may have been made since the last.
    /// </summary>
    public void Watch(BytePath directory)
    {
        int WatchOf(BytePath? path) =>
            path is not null && inotify?.Watch(path.Join("."), out int watch) is { Failed: false } ? watch : -1;
        Watches old = watches;
        watches = new Watches(
            directory,
            WatchOf(directory),
            WatchOf(database?.Parent),
            WatchOf(LogFolder.Around(directory)?.Path)
        );
        foreach (int watch in old.All.Except(watches.All).Where(watch => watch >= 0))
        {
            inotify!.Unwatch(watch);
        }
    }

    public void Dispose()
    {
        ended.Set();
        inotify?.Wake();
        thread.Join();
        inotify?.Dispose();
        ended.Dispose();
    }

    private void Run()
    {
        for (int pause = ShortestPause; AwaitChange() && !ended.Wait(pause); )
        {
            bool keepsChanging = TakeNews();
            changed();
            pause = keepsChanging ? Math.Min(2 * pause, LongestPause) : ShortestPause;
        }
    }

    /// <summary>
    /// Blocks until something changes, and returns false once the lookout is disposed. Without inotify, it polls the
    /// modification times of the directory and the database.
    /// </summary>
    private bool AwaitChange()
    {
        (Instant?, Instant?) before = Times();
        while (!ended.IsSet)
        {
            bool isWatched = watches.OfDirectory >= 0;
            bool hasRemounted = inotify?.Wait(isWatched ? -1 : LongestPause) ?? ended.Wait(LongestPause);
            if (hasRemounted || TakeNews() || (watches.OfDirectory < 0 && Times() != before))
            {
                break;
            }
        }

        return !ended.IsSet;
    }

    private (Instant?, Instant?) Times()
    {
        static Instant? TimeOf(BytePath? path) => path is null ? null : FileSystem.Find(path, follow: true)?.Modified;
        return (TimeOf(watches.Directory), TimeOf(database));
    }

    private bool TakeNews()
    {
        bool matters = false;
        void Visit(int watch, Happening what, uint cookie, ReadOnlySpan<byte> name) =>
            matters |=
                what.HasFlag(Happening.Overflow)
                || watch == watches.OfDirectory
                || watch == watches.OfLogs
                || (watch == watches.OfDatabase && name.SequenceEqual(database!.Name));
        while (!ended.IsSet && inotify?.Read(Visit) == true) { }

        return matters;
    }

    private sealed record Watches(BytePath? Directory, int OfDirectory, int OfDatabase, int OfLogs)
    {
        public int[] All => [OfDirectory, OfDatabase, OfLogs];
    }
}
