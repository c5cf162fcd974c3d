using Dirnotes.Core.Files;
using Dirnotes.Core.Interop.Linux;
using Dirnotes.Core.Values;
using Dirnotes.Xattr.Interop;

namespace Dirnotes.Core.Watching;

/// <summary>Keeps a watch on every directory of some trees, and turns the kernel's news into <see cref="Changes"/>.</summary>
/// <param name="enters">Whether a directory beneath a root is to be watched.</param>
internal sealed class WatchedTrees(Inotify inotify, Changes changes, Func<BytePath, bool> enters, IReporter reporter)
{
    private readonly Dictionary<int, BytePath> paths = [];

    /// <summary>By cookie, the directories that have left their names, and their watches.</summary>
    private readonly Dictionary<uint, (BytePath From, List<(int Watch, BytePath Path)> Watches)> inTransit = [];
    private (int Watch, BytePath Path)? database;

    public int Count => paths.Count;

    /// <summary>The trees that there were no watches left for.</summary>
    public HashSet<BytePath> Unwatched { get; } = [];

    /// <summary>Set when the kernel has dropped news. It is for the caller to reset.</summary>
    public bool HasOverflowed { get; set; }

    /// <summary>Set when the database was written to. It is for the caller to reset.</summary>
    public bool HasDatabaseChanged { get; set; }

    /// <summary>Its changes, and its journal's, are not those of a file with notes.</summary>
    public void WatchDatabase(BytePath file) =>
        database = inotify.Watch(file.Parent, out int watch).Failed ? null : (watch, file);

    /// <param name="isNew">Whether it has only just been made.</param>
    public void Watch(BytePath root, bool isNew = false)
    {
        // A directory is watched before it is read, so that nothing is made in it unseen.
        bool Enter(TreeEntry entry) => enters(entry.Path) && TryWatch(entry.Path, isNew);

        foreach (
            TreeEntry _ in TryWatch(root, isNew)
                ? new TreeWalker { Enter = Enter, OnlyDirectories = true }.Walk(root)
                : []
        ) { }
    }

    /// <summary>Takes in what has happened. Returns whether there was anything.</summary>
    public bool Read(long now) => inotify.Read((watch, what, cookie, name) => Note(watch, what, cookie, name, now));

    /// <summary>Lets go of the directories that have left the trees.</summary>
    public void DropDeparted()
    {
        foreach (
            (int watch, _) in inTransit
                .Values.SelectMany(moved => moved.Watches)
                .Where(each => !paths.ContainsKey(each.Watch))
        )
        {
            inotify.Unwatch(watch);
        }

        inTransit.Clear();
    }

    /// <summary>Whether a name beside a database is its own, its journal's or the watcher's lock.</summary>
    private static bool IsPartOf(BytePath database, ReadOnlySpan<byte> name) =>
        name.StartsWith(database.Name)
        && new BytePath(name[database.Name.Length..]).ToString()
            is ""
                or "-journal"
                or "-wal"
                or "-shm"
                or WatchLock.Suffix;

    private bool TryWatch(BytePath directory, bool isNew)
    {
        OsError error = inotify.Watch(directory, out int watch);
        if (error.Kind == Errno.NoSpace && Unwatched.Add(directory))
        {
            reporter.Warn(
                "there are no watches left, so some directories are only scanned now and then; raise fs.inotify.max_user_watches with sysctl"
            );
        }
        else if (!error.Failed)
        {
            paths[watch] = directory;
            if (isNew)
            {
                changes.Discover(directory);
            }
        }

        return !error.Failed;
    }

    private void Note(int watch, Happening what, uint cookie, ReadOnlySpan<byte> name, long now)
    {
        HasOverflowed |= what.HasFlag(Happening.Overflow);
        if (what.HasFlag(Happening.Unwatched))
        {
            paths.Remove(watch);
        }
        else if (watch == database?.Watch && IsPartOf(database.Value.Path, name))
        {
            HasDatabaseChanged |= name.Length == database.Value.Path.Name.Length;
        }
        else if (paths.TryGetValue(watch, out BytePath? directory))
        {
            Note(name.IsEmpty ? directory : directory.Join(name), what, cookie, now);
        }
    }

    private void Note(BytePath path, Happening what, uint cookie, long now)
    {
        changes.Touch(path, now);
        bool isDirectory = what.HasFlag(Happening.OfDirectory);
        if (what.HasFlag(Happening.MovedFrom))
        {
            changes.Depart(cookie, path);
            if (isDirectory)
            {
                inTransit[cookie] = (
                    path,
                    [.. paths.Where(pair => pair.Value.IsWithin(path)).Select(pair => (pair.Key, pair.Value))]
                );
                inTransit[cookie].Watches.ForEach(each => paths.Remove(each.Watch));
            }
        }

        if (what.HasFlag(Happening.MovedTo))
        {
            changes.Arrive(cookie, path);
        }

        if (isDirectory && (what & (Happening.Created | Happening.MovedTo)) != 0 && enters(path))
        {
            // It may have moved on already, and then only its old watches know where its news belongs.
            if (inTransit.Remove(cookie, out var moved))
            {
                moved.Watches.ForEach(each => paths[each.Watch] = each.Path.Rebase(moved.From, path));
            }

            Watch(path, isNew: what.HasFlag(Happening.Created));
        }
    }
}
