using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Values;

namespace Dirnotes.Core.Storage;

/// <summary>The files beside the database that serve to be locked.</summary>
internal static class LockFile
{
    public const string OfWatcher = ".watcher";
    public const string OfWriter = ".lock";

    /// <summary>
    /// Opens a lock file for writing, because NFS grants an exclusive lock only on such a file. A new one gets the
    /// database's mode, so that everybody who shares the database can take the lock.
    /// </summary>
    public static OpenFile Open(BytePath database, string suffix)
    {
        FileSystem.MakeDirectories(database.Parent);
        BytePath path = PathOf(database, suffix);
        OpenFile? created = OpenFile.TryOpen(path, OpenMode.Write | OpenMode.CreateNew, out _);
        if (created is not null && FileSystem.Find(database, follow: true) is { } like)
        {
            created.ImitateAccess(like with { Mode = like.Mode | FileSystem.PrivateFile });
        }

        return created ?? OpenFile.Open(path, OpenMode.Write | OpenMode.NoFollow);
    }

    /// <summary>The names of the lock files, and of SQLite's own files beside the database.</summary>
    public static HashSet<BytePath> NamesBeside(BytePath database) =>
        [
            .. ((string[])["-journal", "-wal", "-shm", OfWatcher, OfWriter]).Select(
                new BytePath(database.Name).WithSuffix
            ),
        ];

    public static BytePath PathOf(BytePath database, string suffix) =>
        FileSystem.EndOfLinks(database).WithSuffix(suffix);
}
