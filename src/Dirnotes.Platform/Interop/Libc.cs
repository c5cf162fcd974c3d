using System.Runtime.InteropServices;
using Dirnotes.Platform.Values;

namespace Dirnotes.Platform.Interop;

/// <summary>The file calls that are declared alike on Linux and FreeBSD. Paths end in NUL.</summary>
internal static partial class Libc
{
    public const string Name = "libc";
    public const int WorkingDirectory = -100;
    public const int MaxPath = 4096;

    [LibraryImport(Name, SetLastError = true)]
    public static partial int open(ReadOnlySpan<byte> path, int flags, uint mode);

    [LibraryImport(Name, SetLastError = true)]
    public static partial int close(int descriptor);

    [LibraryImport(Name, SetLastError = true)]
    public static partial int dup(int descriptor);

    [LibraryImport(Name, SetLastError = true)]
    public static partial nint read(int descriptor, Span<byte> buffer, nint size);

    [LibraryImport(Name, SetLastError = true)]
    public static partial nint pread(int descriptor, Span<byte> buffer, nint size, long offset);

    [LibraryImport(Name, SetLastError = true)]
    public static partial nint write(int descriptor, ReadOnlySpan<byte> buffer, nint size);

    [LibraryImport(Name, SetLastError = true)]
    public static partial long lseek(int descriptor, long offset, int whence);

    [LibraryImport(Name, SetLastError = true)]
    public static partial int ftruncate(int descriptor, long length);

    [LibraryImport(Name, SetLastError = true)]
    public static partial int fsync(int descriptor);

    [LibraryImport(Name, SetLastError = true)]
    public static partial int flock(int descriptor, int operation);

    [LibraryImport(Name, SetLastError = true)]
    public static partial int fchmod(int descriptor, uint mode);

    [LibraryImport(Name, SetLastError = true)]
    public static partial int fchown(int descriptor, uint owner, uint group);

    [LibraryImport(Name, SetLastError = true)]
    public static partial nint copy_file_range(
        int source,
        nint sourceOffset,
        int destination,
        nint destinationOffset,
        nint size,
        uint flags
    );

    [LibraryImport(Name, SetLastError = true)]
    public static partial int poll(Span<PollRequest> requests, nuint count, int milliseconds);

    [LibraryImport(Name, SetLastError = true)]
    public static partial int access(ReadOnlySpan<byte> path, int mode);

    [LibraryImport(Name, SetLastError = true)]
    public static partial int mkdir(ReadOnlySpan<byte> path, uint mode);

    [LibraryImport(Name, SetLastError = true)]
    public static partial int mkfifo(ReadOnlySpan<byte> path, uint mode);

    [LibraryImport(Name, SetLastError = true)]
    public static partial int mknod(ReadOnlySpan<byte> path, uint mode, ulong device);

    [LibraryImport(Name, SetLastError = true)]
    public static partial int chdir(ReadOnlySpan<byte> path);

    [LibraryImport(Name, SetLastError = true)]
    public static partial int rmdir(ReadOnlySpan<byte> path);

    [LibraryImport(Name, SetLastError = true)]
    public static partial int unlink(ReadOnlySpan<byte> path);

    [LibraryImport(Name, SetLastError = true)]
    public static partial int rename(ReadOnlySpan<byte> from, ReadOnlySpan<byte> to);

    [LibraryImport(Name, SetLastError = true)]
    public static partial int linkat(
        int fromDirectory,
        ReadOnlySpan<byte> from,
        int toDirectory,
        ReadOnlySpan<byte> to,
        int flags
    );

    [LibraryImport(Name, SetLastError = true)]
    public static partial int symlink(ReadOnlySpan<byte> target, ReadOnlySpan<byte> path);

    [LibraryImport(Name, SetLastError = true)]
    public static partial nint readlink(ReadOnlySpan<byte> path, Span<byte> buffer, nint size);

    [LibraryImport(Name, SetLastError = true)]
    public static partial nint realpath(ReadOnlySpan<byte> path, Span<byte> resolved);

    [LibraryImport(Name, SetLastError = true)]
    public static partial int chmod(ReadOnlySpan<byte> path, uint mode);

    [LibraryImport(Name, SetLastError = true)]
    public static partial int lchown(ReadOnlySpan<byte> path, uint owner, uint group);

    [LibraryImport(Name, SetLastError = true)]
    public static partial int utimensat(int directory, ReadOnlySpan<byte> path, ReadOnlySpan<Instant> times, int flags);

    [StructLayout(LayoutKind.Sequential)]
    public readonly record struct PollRequest(int Descriptor, short Wanted, short Happened = 0)
    {
        public const short Readable = 1;
        public const short Writable = 4;
    }
}
