using Dirnotes.Core.Storage;
using Dirnotes.Platform;
using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Values;
using Dirnotes.Xattr;

namespace Dirnotes.Core.Watching;

/// <summary>
/// Allows only one watcher for each database, by locking a file beside the database. The watcher also writes into that
/// file what it is watching.
/// </summary>
internal sealed class WatchLock(OpenFile file) : IDisposable
{
    public static WatchLock Take(BytePath database)
    {
        OpenFile file = LockFile.Open(database, LockFile.OfWatcher);

        // The lock is tried several times, because `dirnotes doctor` holds it for a moment to see whether a watcher is
        // running.
        for (int tries = 0; tries < 5; tries++)
        {
            if (file.TryLock())
            {
                file.SetLength(0);
                return new WatchLock(file);
            }

            Thread.Sleep(40);
        }

        file.Dispose();
        throw new Failure(database, "a watcher is already running for this database");
    }

    /// <summary>What the watcher has last said of itself, a line for each tree. Null when none is running.</summary>
    public static string[]? StatusOfHolder(BytePath database)
    {
        BytePath path = LockFile.PathOf(database, LockFile.OfWatcher);
        using OpenFile? forLock = OpenFile.TryOpen(path, OpenMode.Write, out _)
            ?? OpenFile.TryOpen(path, OpenMode.Read, out _);
        if (forLock is null || forLock.TryLock())
        {
            return null;
        }

        using OpenFile text = OpenFile.Open(path);
        return LosslessUtf8.Decode(text.ReadToEnd(1 << 20)).Split('\0', StringSplitOptions.RemoveEmptyEntries);
    }

    /// <summary>A full disk is no reason to stop watching, so a failure is passed over.</summary>
    public void Say(List<string> status) =>
        Failure.Of(() =>
        {
            byte[] text = LosslessUtf8.Encode(string.Join('\0', status));
            file.Seek(0);
            file.Write(text);
            file.SetLength(text.Length);
        });

    public void Dispose() => file.Dispose();
}
