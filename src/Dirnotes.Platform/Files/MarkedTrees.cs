using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Values;

namespace Dirnotes.Platform.Files;

/// <summary>
/// Finds the tree that a directory lies in, where the root of such a tree is marked by a name such as <c>.git</c> or
/// <c>.dirnotes</c>. Results are cached, so each job needs its own instance, on one thread.
/// </summary>
internal sealed class MarkedTrees(Func<BytePath, bool> isRoot)
{
    /// <summary>The directory that holds a synced folder's logs, and so marks the folder.</summary>
    public const string LogDirectory = ".dirnotes";

    private readonly Dictionary<BytePath, BytePath?> roots = [];

    public static MarkedTrees SyncedFolders() => new(IsSyncedFolder);

    /// <summary>In a second work tree or a submodule, <c>.git</c> is a file, so any kind of file counts.</summary>
    public static MarkedTrees GitWorkTrees() => new(directory => FileSystem.Find(directory.Join(".git"u8)) is not null);

    /// <summary>
    /// A symlink named <c>.dirnotes</c> does not count, because it could lead our log anywhere. Nor does another user's
    /// <c>/tmp/.dirnotes</c>, which would put that user's notes on everybody's files there.
    /// </summary>
    public static bool IsSyncedFolder(BytePath directory)
    {
        const uint StickyAndWritableByAll = 0b1_000_000_010;
        if (FileSystem.Find(directory.Join(LogDirectory)) is not { IsDirectory: true } logs)
        {
            return false;
        }

        return logs.Owner == Host.UserId
            || (FileSystem.Find(directory)?.Permissions & StickyAndWritableByAll) != StickyAndWritableByAll;
    }

    /// <summary>The nearest root at or above a directory, or null when there is none.</summary>
    /// <param name="directory">Resolved. It need not exist.</param>
    public BytePath? RootOf(BytePath directory)
    {
        if (roots.TryGetValue(directory, out BytePath? root))
        {
            return root;
        }

        if (isRoot(directory))
        {
            root = directory;
        }
        else if (directory.Parent != directory)
        {
            root = RootOf(directory.Parent);
        }

        roots[directory] = root;
        return root;
    }
}
