using System.Runtime.InteropServices;
using Dirnotes.Core.Values;
using Dirnotes.Xattr.Interop;

namespace Dirnotes.Core.Interop.Linux;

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

    /// <summary>The watch has ended, with its directory or its mount.</summary>
    Unwatched = 0x8000,
    OfDirectory = 0x40000000,
}

/// <param name="cookie">The same for both halves of a rename.</param>
/// <param name="name">Empty for the watched directory itself.</param>
internal delegate void HappeningVisitor(int watch, Happening what, uint cookie, ReadOnlySpan<byte> name);

/// <summary>The kernel's news of directories and of mounts. A watch does not keep its filesystem busy.</summary>
internal sealed partial class Inotify : IDisposable
{
    // Under its full name, it is bound on first use, so that the executable links on a system without these calls.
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

    /// <summary>A directory that is watched already keeps its number.</summary>
    /// <param name="onlyNames">Whether it is enough to hear of files that are made, renamed or deleted there.</param>
    public OsError Watch(BytePath directory, out int watch, bool onlyNames = false)
    {
        uint wanted =
            (uint)(onlyNames ? OfNames : Everything) | AddedToMask | OnlyDirectoriesUnfollowed | NotOnceUnlinked;
        watch = inotify_add_watch(descriptor, directory.Terminated, wanted);
        return OsError.Of(watch);
    }

    public void Unwatch(int watch) => _ = inotify_rm_watch(descriptor, watch);

    /// <summary>Sleeps until there is news, or for some milliseconds unless that is -1. Returns whether the mounts have changed.</summary>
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

    /// <summary>Visits what has happened, as far as one read holds. Returns whether there was anything.</summary>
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
