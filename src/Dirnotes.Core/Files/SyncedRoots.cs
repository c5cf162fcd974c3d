using Dirnotes.Core.Interop;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Files;

/// <summary>Finds the synced folder that a file lies in. It remembers what it has seen, so use one for one job, on one thread.</summary>
internal sealed class SyncedRoots
{
    /// <summary>The directory that holds a synced folder's logs, and so marks the folder.</summary>
    public const string LogDirectory = ".dirnotes";

    private readonly Dictionary<BytePath, BytePath?> roots = [];

    /// <summary>A symlink does not count: it could lead our log anywhere.</summary>
    public static bool IsRoot(BytePath directory) =>
        FileSystem.Find(directory.Join(LogDirectory)) is { IsDirectory: true };

    /// <summary>Null outside any synced folder. A synced folder lies in itself.</summary>
    public BytePath? Of(Sighting file) => Around(file.Status.IsDirectory ? file.Key : file.Folder.Path);

    /// <param name="directory">Resolved.</param>
    public BytePath? Around(BytePath directory)
    {
        if (roots.TryGetValue(directory, out BytePath? root))
        {
            return root;
        }

        if (IsRoot(directory))
        {
            root = directory;
        }
        else if (!directory.IsRoot)
        {
            root = Around(directory.Parent);
        }

        roots[directory] = root;
        return root;
    }
}
