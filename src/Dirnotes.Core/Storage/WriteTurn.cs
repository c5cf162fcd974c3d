using System.Runtime.InteropServices;
using Dirnotes.Core.Values;
using Dirnotes.Platform;
using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Values;

namespace Dirnotes.Core.Storage;

/// <summary>
/// The lock that a writer holds from reading the files until their attributes are written. SQLite's own lock ends with
/// the commit, which is too early.
/// </summary>
/// <remarks>
/// The lock's file also holds the <see cref="Receipt"/>s of the last write, which saves a short command a second
/// commit. The next writer stores them. Losing them is safe: a missing attribute is then restored.
/// </remarks>
internal sealed class WriteTurn(OpenFile file) : IDisposable
{
    /// <summary>How many milliseconds a waiting writer sleeps between its tries.</summary>
    public const int PollingInterval = 2;

    public static WriteTurn Take(BytePath database, TimeSpan patience)
    {
        OpenFile file = LockFile.Open(database, LockFile.OfWriter);
        for (
            long end = Environment.TickCount64 + (long)patience.TotalMilliseconds;
            !file.TryLock();
            Thread.Sleep(PollingInterval)
        )
        {
            if (Environment.TickCount64 >= end)
            {
                file.Dispose();
                throw Connection.Locked(database);
            }
        }

        return new WriteTurn(file);
    }

    public static Receipt[] ReceiptsOf(BytePath database)
    {
        using OpenFile? file = OpenFile.TryOpen(LockFile.PathOf(database, LockFile.OfWriter), OpenMode.NoWait, out _);
        return MemoryMarshal.Cast<byte, Receipt>(file?.ReadToEnd(1 << 20)).ToArray();
    }

    /// <summary>Replaces the receipts in the lock's file.</summary>
    public void Leave(List<Receipt> receipts) =>
        Failure.Of(() =>
        {
            ReadOnlySpan<byte> bytes = MemoryMarshal.AsBytes(CollectionsMarshal.AsSpan(receipts));
            file.Seek(0);
            file.Write(bytes);
            file.SetLength(bytes.Length);
        });

    public void Dispose() => file.Unlock();
}
