using Dirnotes.Platform.Files;
using Dirnotes.Platform.Interop.Linux;
using Dirnotes.Platform.Values;
using Dirnotes.Xattr.Interop;

namespace Dirnotes.Platform.Watching;

/// <summary>
/// Keeps a watch on every directory of some trees, and turns the kernel's events into <see cref="Changes"/>.
/// </summary>
/// <param name="enters">Whether a directory beneath a root is to be watched.</param>
internal sealed class WatchedTrees(Inotify inotify, Changes changes, Func<BytePath, bool> enters, IReporter reporter)
{
    private readonly Dictionary<int, BytePath> paths = [];

    /// <summary>
    /// The directories that have been renamed and whose destination has not been seen yet, with their watches, by
    /// inotify's cookie.
    /// </summary>
    private readonly Dictionary<uint, (BytePath From, List<(int Watch, BytePath Path)> Watches)> inTransit = [];

    /// <summary>
    /// For the watch on each directory above a root, the subdirectories that lead to a root. When a root is renamed or
    /// replaced, the event comes from one of these watches.
    /// </summary>
    private readonly Dictionary<int, HashSet<BytePath>> waysToRoots = [];

    /// <summary>The watch on the directory of the files whose events are ignored, and their names.</summary>
    private (int Watch, HashSet<BytePath> Names)? ignored;

    public int Count => paths.Count;

    /// <summary>The trees that there were no watches left for.</summary>
    public HashSet<BytePath> Unwatched { get; } = [];

    /// <summary>Set when the kernel has dropped events. It is for the caller to reset.</summary>
    public bool HasOverflowed { get; set; }

    /// <summary>
    /// Set when a root, or a directory above one, was made, renamed or deleted. It is for the caller to reset.
    /// </summary>
    public bool MayHaveNewRoot { get; set; }

    /// <summary>Ignores the events for some files of one directory, by whatever path that is reached.</summary>
    public void Ignore(BytePath directory, HashSet<BytePath> names) =>
        ignored = inotify.Watch(directory, out int watch, onlyNames: true).Failed ? null : (watch, names);

    /// <summary>
    /// Watches the directories above a root, as far as they exist. Returns false if there are no watches left for them.
    /// </summary>
    public bool WatchWayTo(BytePath root)
    {
        for (BytePath path = root; !path.IsRoot; path = path.Parent)
        {
            OsError error = inotify.Watch(path.Parent, out int watch, onlyNames: true);
            if (error.Kind == Errno.NoSpace)
            {
                return false;
            }

            if (!error.Failed)
            {
                waysToRoots.TryAdd(watch, []);
                waysToRoots[watch].Add(path);
            }
        }

        return true;
    }

    /// <summary>
    /// Watches a tree, unless the directory now at its path is watched already. Returns true if the tree was not
    /// watched before. The kernel is asked, because after <c>umount; mount</c> the path and the inode are as before,
    /// but the watches are gone.
    /// </summary>
    public bool WatchIfNew(BytePath tree)
    {
        if (!inotify.Watch(tree, out int watch).Failed && paths.GetValueOrDefault(watch) == tree)
        {
            return false;
        }

        List<int> before = [.. paths.Where(pair => pair.Value.IsWithin(tree)).Select(pair => pair.Key)];
        before.ForEach(stale => paths.Remove(stale));
        Watch(tree);
        before.FindAll(stale => !paths.ContainsKey(stale)).ForEach(Unwatch);
        return true;
    }

    /// <param name="isNew">Whether the directory has only just been made.</param>
    public void Watch(BytePath root, bool isNew = false)
    {
        // Each directory is watched before it is read, so that a subdirectory made meanwhile is either listed or causes
        // an event.
        if (TryWatch(root, isNew) && LocatedFile.At(root) is { } top)
        {
            _ = DirectoryListing
                .Walk(
                    top,
                    DirectoryListing.Children,
                    directory => enters(directory.Key) && TryWatch(directory.Key, isNew),
                    reporter
                )
                .Count();
        }
    }

    /// <summary>
    /// Watches one root without its subdirectories, and some other directories, in place of all that was watched.
    /// Returns whether the root could be watched.
    /// </summary>
    public bool WatchOnly(BytePath root, BytePath?[] others)
    {
        // With the dot, a symlink to a directory is followed.
        bool Add(BytePath? directory) => directory is not null && TryWatch(directory.Join("."), isNew: false);
        List<int> before = [.. paths.Keys, .. waysToRoots.Keys];
        paths.Clear();
        waysToRoots.Clear();
        bool isWatched = Add(root);
        Array.ForEach(others, other => Add(other));
        WatchWayTo(root);
        before.FindAll(stale => !paths.ContainsKey(stale)).ForEach(Unwatch);
        return isWatched;
    }

    /// <summary>Reads the pending inotify events and records their changes. Returns whether there were any.</summary>
    public bool Read(long now) => inotify.Read((watch, what, cookie, name) => Note(watch, what, cookie, name, now));

    /// <summary>Removes the watches of the directories that have been moved out of the trees.</summary>
    public void DropDeparted()
    {
        foreach (
            (int watch, _) in inTransit
                .Values.SelectMany(moved => moved.Watches)
                .Where(each => !paths.ContainsKey(each.Watch))
        )
        {
            Unwatch(watch);
        }

        inTransit.Clear();
    }

    private void Unwatch(int watch)
    {
        if (!waysToRoots.ContainsKey(watch))
        {
            inotify.Unwatch(watch);
        }
    }

    private bool TryWatch(BytePath directory, bool isNew)
    {
        OsError error = inotify.Watch(directory, out int watch);
        // No watched parent would report that a root has become readable.
        if (error.Kind == Errno.AccessDenied && !paths.ContainsValue(directory.Parent))
        {
            Unwatched.Add(directory);
        }

        if (error.Kind == Errno.NoSpace && Unwatched.Add(directory))
        {
            reporter.Warn(
                "there are no watches left, so some directories are only scanned now and then; "
                    + "raise fs.inotify.max_user_watches with sysctl"
            );
        }

        if (error.Failed)
        {
            return false;
        }

        if (isNew)
        {
            changes.Discover(directory);

            // In `mkdir new; mv old new/`, the rename may come before `new` is watched, so the arrival causes no event.
            // The directory still has its watch under the old path, which reveals the rename.
            if (paths.TryGetValue(watch, out BytePath? before) && before != directory)
            {
                changes.Renames.Add(before, directory);
            }
        }

        paths[watch] = directory;

        return true;
    }

    private void Note(int watch, Happening what, uint cookie, ReadOnlySpan<byte> name, long now)
    {
        HasOverflowed |= what.HasFlag(Happening.Overflow);
        if (what.HasFlag(Happening.Unwatched))
        {
            paths.Remove(watch);
            waysToRoots.Remove(watch);
            return;
        }

        foreach (BytePath next in waysToRoots.GetValueOrDefault(watch) ?? [])
        {
            MayHaveNewRoot |= next.Name.SequenceEqual(name);
        }

        bool isIgnored = watch == ignored?.Watch && ignored.Value.Names.Contains(new BytePath(name));
        if (!isIgnored && paths.TryGetValue(watch, out BytePath? directory))
        {
            Note(name.IsEmpty ? directory : directory.Join(name), what, cookie, now);
        }
    }

    private void Note(BytePath path, Happening what, uint cookie, long now)
    {
        changes.Touch(path, now);
        bool isDirectory = what.HasFlag(Happening.OfDirectory);
        // A directory that could not be read, and so not watched, may have become readable.
        if (isDirectory && what.HasFlag(Happening.AttributesChanged) && enters(path))
        {
            WatchIfNew(path);
        }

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
            // After `mv a b; mv b c`, `b` may be gone before this event is read, and then cannot be watched. The old
            // watches are therefore given the new path, so that their events still map to a path.
            if (inTransit.Remove(cookie, out var moved))
            {
                moved.Watches.ForEach(each => paths[each.Watch] = each.Path.Rebase(moved.From, path));
            }

            Watch(path, isNew: what.HasFlag(Happening.Created));
        }
    }
}
