using Dirnotes.Core.Interop;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Files;

/// <summary>A file beside the database that only serves to be locked.</summary>
internal static class LockFile
{
    public const string OfWatcher = ".watcher";
    public const string OfSync = ".sync";

    /// <summary>
    /// Opens the lock file for writing, because NFS grants an exclusive lock only on a file that is open for writing.
    /// </summary>
    public static OpenFile Open(BytePath database, string suffix)
    {
        FileSystem.MakeDirectories(database.Parent);
        BytePath path = PathOf(database, suffix);
        return OpenFile.TryOpen(path, OpenMode.Write | OpenMode.CreateNew, out _)
            ?? OpenFile.Open(path, OpenMode.Write);
    }

    public static BytePath PathOf(BytePath database, string suffix) =>
        (FileSystem.TryResolve(database, out BytePath? resolved, out _) ? resolved : database).WithSuffix(suffix);
}
