using Dirnotes.Core.Interop;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Watching;

/// <summary>Keeps a database to one watcher, by a lock on a file beside it.</summary>
internal static class WatchLock
{
    public const string Suffix = ".watcher";

    public static OpenFile Take(BytePath database)
    {
        FileSystem.MakeDirectories(database.Parent);
        BytePath path = PathFor(database);
        OpenFile file = OpenFile.TryOpen(path, OpenMode.Write | OpenMode.CreateNew, out _, FileSystem.OrdinaryFile)
            ?? OpenFile.Open(path);

        // A doctor holds it for a moment.
        for (int tries = 0; tries < 5; tries++, Thread.Sleep(40))
        {
            if (file.TryLock())
            {
                return file;
            }
        }

        file.Dispose();
        throw new Failure(database, "a watcher is already running for this database");
    }

    public static bool IsHeld(BytePath database)
    {
        using OpenFile? file = OpenFile.TryOpen(PathFor(database), OpenMode.Read, out _);
        return file is not null && !file.TryLock();
    }

    private static BytePath PathFor(BytePath database) =>
        (FileSystem.TryResolve(database, out BytePath? resolved, out _) ? resolved : database).WithSuffix(Suffix);
}
