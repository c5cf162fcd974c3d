using Dirnotes.Platform.Files;
using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Values;

namespace Dirnotes.Platform.Watching;

/// <summary>
/// The trees that a watcher is to watch. A path that the user has named stays a root even if another directory replaces
/// the one there. A root that is renamed is also followed to its new path.
/// </summary>
/// <param name="named">Resolved, and none within another.</param>
internal sealed class WatchRoots(List<BytePath> named, IReporter reporter)
{
    /// <summary>How many directories are looked at for a root that has been renamed.</summary>
    private const int MostToLookAt = 20_000;

    private Dictionary<BytePath, FileStatus> directories = [];

    /// <summary>
    /// The roots that are there now. The list is replaced and never changed, so any thread may read it.
    /// </summary>
    public List<BytePath> Present { get; private set; } = [];

    /// <summary>The named paths that have no directory now.</summary>
    public List<BytePath> Gone { get; private set; } = [];

    /// <summary>Looks at the disk again, and tells the user what has become of the roots.</summary>
    /// <param name="renamed">Called with the old and the new path of each root that has been renamed.</param>
    public void Refresh(Action<BytePath, BytePath> renamed)
    {
        List<BytePath> wanted = [.. named];
        foreach ((BytePath root, FileStatus before) in directories)
        {
            if (FileSystem.Find(root)?.IsSameInode(before) == true)
            {
                wanted.Add(root);
            }
            else if (FindRenamed(root, before) is { } now)
            {
                reporter.Warn($"{root} is now {now}, and is watched there");
                renamed(root, now);
                wanted.Add(now);
            }
            else if (FileSystem.IsMissing(root))
            {
                reporter.Warn(
                    $"{root} has gone{(named.Contains(root) ? "; it will be watched again when it is back" : "")}"
                );
            }
        }

        directories = [];
        foreach (BytePath root in PathSets.Outermost(wanted))
        {
            if (FileSystem.Find(root) is { IsDirectory: true } status)
            {
                directories[root] = status;
            }
        }

        Present = [.. directories.Keys];
        Gone = named.FindAll(root => !FileSystem.IsDirectory(root));
    }

    /// <summary>
    /// Searches for a renamed root by its inode, beneath the nearest ancestor that still exists: level by level, down
    /// to one level deeper than the root was.
    /// </summary>
    private static BytePath? FindRenamed(BytePath root, FileStatus before)
    {
        BytePath top = root.Parent;
        while (!FileSystem.IsDirectory(top))
        {
            top = top.Parent;
        }

        List<BytePath> level = [top];
        for (int depth = root.Beneath(top).Count((byte)'/') + 2; depth > 0; depth--)
        {
            level =
            [
                .. level
                    .Where(path => FileSystem.Find(path)?.Id.Device == before.Id.Device)
                    .SelectMany(DirectoryListing.Children)
                    .Where(entry => entry.Kind == FileKind.Directory)
                    .Select(entry => entry.Path)
                    .Take(MostToLookAt),
            ];
            if (level.Find(path => FileSystem.Find(path)?.IsSameInode(before) == true) is { } renamed)
            {
                return renamed;
            }
        }

        return null;
    }
}
