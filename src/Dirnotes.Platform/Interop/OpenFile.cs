using Dirnotes.Platform.Values;
using Dirnotes.Xattr;
using Dirnotes.Xattr.Interop;
using Microsoft.Win32.SafeHandles;

namespace Dirnotes.Platform.Interop;

/// <summary>A file descriptor that knows its path, so that every failure can name it.</summary>
internal sealed class OpenFile(int descriptor, BytePath path) : IDisposable
{
    private const int SeekSet = 0;
    private const int SeekData = 3;
    private const int SeekHole = 4;
    private const int NoDataLeft = 6;
    private const int ExclusiveLock = 2;
    private const int WithoutWaiting = 4;
    private const int NoLock = 8;

    public static OpenFile StandardInput => new(0, new BytePath("standard input"u8));

    public static OpenFile StandardOutput => new(1, new BytePath("standard output"u8));

    public static OpenFile StandardError => new(2, new BytePath("standard error"u8));

    public int Descriptor { get; private set; } = descriptor;

    public BytePath Path => path;

    private bool IsOwned { get; init; }

    public static OpenFile? TryOpen(
        BytePath path,
        OpenMode mode,
        out OsError error,
        uint permissions = FileSystem.PrivateFile
    )
    {
        int descriptor = Libc.open(path.Terminated, IPlatform.Current.OpenFlags(mode), permissions);
        error = OsError.Of(descriptor);

        // O_NOATIME is allowed only to a file's owner, so for anyone else the open is tried again without it.
        return !error.Failed ? new OpenFile(AboveStandardStreams(descriptor), path) { IsOwned = true }
            : error.Kind == Errno.NotPermitted && mode.HasFlag(OpenMode.KeepAccessTime)
                ? TryOpen(path, mode & ~OpenMode.KeepAccessTime, out error)
            : null;
    }

    public static OpenFile Open(
        BytePath path,
        OpenMode mode = OpenMode.Read,
        uint permissions = FileSystem.PrivateFile
    ) => TryOpen(path, mode, out OsError error, permissions) ?? throw new Failure(path, error);

    /// <summary>Opens a file that the user named, where <c>-</c> is standard input.</summary>
    public static OpenFile OpenInput(BytePath path) => path.Bytes is [(byte)'-'] ? StandardInput : Open(path);

    /// <summary>The whole of such a file, which is refused if it is too large.</summary>
    public static byte[] ReadAll(BytePath path, int mostMebibytes)
    {
        using OpenFile file = OpenInput(path);
        return file.ReadAll(mostMebibytes);
    }

    public byte[] ReadAll(int mostMebibytes) =>
        ReadToEnd(mostMebibytes << 20) ?? throw new Failure(Path, $"refused: it is larger than {mostMebibytes} MiB");

    /// <summary>Null when a share no longer has the file.</summary>
    public FileStatus? FindStatus()
    {
        IPlatform.Current.Status(Descriptor, out FileStatus? status);
        return status;
    }

    /// <summary>The result may be used only while this file is open.</summary>
    public XattrFile Attributes() => XattrFile.Of(new SafeFileHandle(Descriptor, ownsHandle: false));

    public int Read(Span<byte> buffer)
    {
        nint count;
        while (MustRetry(count = Libc.read(Descriptor, buffer, buffer.Length), Libc.PollRequest.Readable)) { }

        return (int)count;
    }

    public int ReadAt(long offset, Span<byte> buffer) =>
        (int)Check(Libc.pread(Descriptor, buffer, buffer.Length, offset));

    /// <summary>
    /// Everything up to the end, or null as soon as that proves to be more than <paramref name="limit"/> bytes.
    /// </summary>
    public byte[]? ReadToEnd(int limit)
    {
        // A pipe has no size, and is read into a buffer that doubles.
        long size = FindStatus()?.Size ?? 0;
        byte[] bytes = new byte[size > limit ? 0 : Math.Max(size + 1, 4096)];
        int length = 0;
        while (size <= limit && (length += Fill(bytes.AsSpan(length))) == bytes.Length && length <= limit)
        {
            Array.Resize(ref bytes, (int)Math.Min(2L * length, limit + 1L));
        }

        return Math.Max(size, length) > limit ? null : bytes[..length];
    }

    /// <summary>Reads until a buffer is full or the file ends, and returns how much there was.</summary>
    public int Fill(Span<byte> buffer)
    {
        int length = 0;
        while (length < buffer.Length && Read(buffer[length..]) is int count and > 0)
        {
            length += count;
        }

        return length;
    }

    public void Write(ReadOnlySpan<byte> bytes)
    {
        while (!bytes.IsEmpty)
        {
            nint count = Libc.write(Descriptor, bytes, bytes.Length);
            bytes = MustRetry(count, Libc.PollRequest.Writable) ? bytes : bytes[(int)count..];
        }
    }

    /// <summary>
    /// The next run of data at or after an offset, which skips holes, or null when only a hole is left.
    /// </summary>
    public (long Start, long End)? NextData(long offset)
    {
        long start = Libc.lseek(Descriptor, offset, SeekData);
        if (start < 0)
        {
            return OsError.Of(start).Number == NoDataLeft ? null : (offset, long.MaxValue);
        }

        return (start, Check(Libc.lseek(Descriptor, start, SeekHole)));
    }

    public void Seek(long offset) => Check(Libc.lseek(Descriptor, offset, SeekSet));

    /// <summary>
    /// Copies inside the kernel, which may share the blocks. Zero means that the caller must read and write instead.
    /// </summary>
    public int TryCopyTo(OpenFile destination, int count) =>
        (int)Math.Max(0, Libc.copy_file_range(Descriptor, 0, destination.Descriptor, 0, count, 0));

    public void SetLength(long length) => Check(Libc.ftruncate(Descriptor, length));

    /// <summary>Takes another file's mode, and its owner and group as far as is allowed.</summary>
    public void ImitateAccess(FileStatus like)
    {
        if (Libc.fchown(Descriptor, like.Owner, like.Group) < 0)
        {
            _ = Libc.fchown(Descriptor, uint.MaxValue, like.Group);
        }

        _ = Libc.fchmod(Descriptor, like.Permissions & 0b111_111_111);
    }

    /// <summary>
    /// Waits for an advisory lock that lasts until the file is closed. A filesystem without locks gives none.
    /// </summary>
    public void Lock() => _ = Libc.flock(Descriptor, ExclusiveLock);

    /// <summary>
    /// Takes the lock without waiting. False when the file is locked already through another descriptor.
    /// </summary>
    public bool TryLock() => OsError.Of(Libc.flock(Descriptor, ExclusiveLock | WithoutWaiting)).Kind != Errno.TryAgain;

    /// <summary>
    /// Gives up the lock, and closes the file. Closing alone would leave the lock with a child process that another
    /// thread has just forked, until that child starts its program.
    /// </summary>
    public void Unlock()
    {
        _ = Libc.flock(Descriptor, NoLock);
        Dispose();
    }

    public void Sync()
    {
        if (
            OsError.Of(Libc.fsync(Descriptor)) is
            { Failed: true, Kind: not (Errno.Invalid or Errno.NotSupported) } error
        )
        {
            throw new Failure(path, error);
        }
    }

    /// <summary>
    /// Flushes the file's whole filesystem, and fails if any write there has failed since the file was opened.
    /// </summary>
    public void SyncVolume()
    {
        if (IPlatform.Current.SyncVolume(Descriptor) is { Failed: true } error)
        {
            throw new Failure(path, error);
        }
    }

    /// <summary>
    /// Closes a file that was written to, and checks the result, because a network share may report a full disk only at
    /// the close.
    /// </summary>
    public void Close()
    {
        OsError error = OsError.Of(Libc.close(Descriptor));
        Descriptor = -1;
        if (error is { Failed: true, Kind: not Errno.Interrupted })
        {
            throw new Failure(path, error);
        }
    }

    /// <summary>For a file that was only read, or whose content no longer matters.</summary>
    public void Dispose()
    {
        if (IsOwned && Descriptor >= 0)
        {
            _ = Libc.close(Descriptor);
            Descriptor = -1;
        }
    }

    /// <summary>
    /// Moves a descriptor above 0, 1 and 2. After <c>dirnotes … 2&gt;&amp;-</c>, the next file opened would get
    /// descriptor 2, and warnings would be written into that file.
    /// </summary>
    private static int AboveStandardStreams(int descriptor)
    {
        if (descriptor is < 0 or > 2)
        {
            return descriptor;
        }

        int higher = AboveStandardStreams(Libc.dup(descriptor));
        _ = Libc.close(descriptor);
        return higher;
    }

    private long Check(long result) => FileSystem.Check(path, result);

    /// <summary>A signal may interrupt a call, and another program may have left a shared pipe non-blocking.</summary>
    private bool MustRetry(nint result, short waitFor)
    {
        OsError error = OsError.Of(result);
        if (error.Kind == Errno.TryAgain)
        {
            _ = Libc.poll([new Libc.PollRequest(Descriptor, waitFor)], 1, -1);
        }

        return error.Kind is Errno.Interrupted or Errno.TryAgain
            || (error.Failed ? throw new Failure(path, error) : false);
    }
}
