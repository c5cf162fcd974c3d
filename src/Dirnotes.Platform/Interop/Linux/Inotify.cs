using System.Runtime.InteropServices;
using Dirnotes.Platform.Values;
using Dirnotes.Xattr.Interop;

namespace Dirnotes.Platform.Interop.Linux;

[Flags]
internal enum Happening : uint
{
    Modified = 0x2,
    AttributesChanged = 0x4,
    MovedFrom = 0x40,
    MovedTo = 0x80,
    Created = 0x100,
    Deleted = 0x200,
    Overflow = 0x4000,

    /// <summary>The watch has ended, because its directory was deleted or its filesystem was unmounted.</summary>
    Unwatched = 0x8000,
    OfDirectory = 0x40000000,
}

/// <param name="cookie">The same for both halves of a rename.</param>
/// <param name="name">Empty for the watched directory itself.</param>
internal delegate void HappeningVisitor(int watch, Happening what, uint cookie, ReadOnlySpan<byte> name);

/// <summary>
/// Receives the kernel's events about directories and mounts. A watch does not prevent its filesystem from being
/// unmounted.
/// </summary>
internal sealed partial class Inotify : IDisposable
{
    // Naming libc in full makes these calls bind on first use and not at link time, so the executable still links on a
    // system that lacks them.
    private const string Library = "libc.so.6";
    private const int NonBlockingAndCloseOnExec = 0x800 | 0x80000;
    private const uint OnlyDirectoriesUnfollowed = 0x1000000 | 0x2000000;
    private const uint NotOnceUnlinked = 0x4000000;
    private const short Priority = 2;
    private const int HeaderSize = 16;

    private const uint AddedToMask = 0x20000000;

    private const Happening OfNames = Happening.MovedFrom | Happening.MovedTo | Happening.Created | Happening.Deleted;
    private const Happening Everything = OfNames | Happening.Modified | Happening.AttributesChanged;

    private readonly int descriptor;
    private readonly int bell = eventfd(0, NonBlockingAndCloseOnExec);
    private readonly OpenFile? mounts = MountTable.Open();
    private readonly byte[] buffer = new byte[64 * 1024];

    private Inotify(int descriptor) => this.descriptor = descriptor;

    public static Inotify? TryOpen(out OsError error)
    {
        int descriptor = inotify_init1(NonBlockingAndCloseOnExec);
        error = OsError.Of(descriptor);
        return error.Failed ? null : new Inotify(descriptor);
    }

    /// <summary>Starts watching a directory. A directory that is watched already keeps its watch descriptor.</summary>
    /// <param name="onlyNames">Whether it is enough to hear of files that are made, renamed or deleted there.</param>
    public OsError Watch(BytePath directory, out int watch, bool onlyNames = false)
    {
        uint wanted =
            (uint)(onlyNames ? OfNames : Everything) | AddedToMask | OnlyDirectoriesUnfollowed | NotOnceUnlinked;
        watch = inotify_add_watch(descriptor, directory.Terminated, wanted);
        return OsError.Of(watch);
    }

    public void Unwatch(int watch) => _ = inotify_rm_watch(descriptor, watch);

    /// <summary>
    /// Sleeps until an event arrives or the timeout ends; -1 means no timeout. Returns whether the mounts have changed.
    /// </summary>
    public bool Wait(int milliseconds)
    {
        Span<Libc.PollRequest> requests =
        [
            new(mounts?.Descriptor ?? -1, Priority),
            new(descriptor, Libc.PollRequest.Readable),
            new(bell, Libc.PollRequest.Readable),
        ];
        if (Libc.poll(requests, (nuint)requests.Length, milliseconds) <= 0)
        {
            return false;
        }

        if (requests[2].Happened != 0)
        {
            _ = Libc.read(bell, buffer, sizeof(long));
        }

        return requests[0].Happened != 0;
    }

    /// <summary>Ends the present <see cref="Wait"/>, or else the next. Any thread may call it.</summary>
    public void Wake() => _ = Libc.write(bell, [1, 0, 0, 0, 0, 0, 0, 0], sizeof(long));

    /// <summary>Visits the pending events, as many as fit in one read. Returns whether there were any.</summary>
    public bool Read(HappeningVisitor visit)
    {
        ReadOnlySpan<byte> rest = buffer.AsSpan(0, (int)Math.Max(0, Libc.read(descriptor, buffer, buffer.Length)));
        bool hasNews = !rest.IsEmpty;
        while (!rest.IsEmpty)
        {
            ReadOnlySpan<uint> header = MemoryMarshal.Cast<byte, uint>(rest[..HeaderSize]);
            visit(
                (int)header[0],
                (Happening)header[1],
                header[2],
                rest.Slice(HeaderSize, (int)header[3]).TrimEnd((byte)0)
            );
            rest = rest[(HeaderSize + (int)header[3])..];
        }

        return hasNews;
    }

    public void Dispose()
    {
        _ = Libc.close(descriptor);
        _ = Libc.close(bell);
        mounts?.Dispose();
    }

    [LibraryImport(Library, SetLastError = true)]
    private static partial int inotify_init1(int flags);

    [LibraryImport(Library, SetLastError = true)]
    private static partial int inotify_add_watch(int descriptor, ReadOnlySpan<byte> path, uint mask);

    [LibraryImport(Library)]
    private static partial int inotify_rm_watch(int descriptor, int watch);

    [LibraryImport(Library)]
    private static partial int eventfd(uint start, int flags);
}
