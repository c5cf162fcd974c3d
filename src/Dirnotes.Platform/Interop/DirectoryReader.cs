using System.Buffers;
using System.Runtime.InteropServices;
using Dirnotes.Platform.Values;
using Dirnotes.Xattr.Interop;

namespace Dirnotes.Platform.Interop;

/// <summary>A directory's names and kinds in the filesystem's order, without <c>.</c> and <c>..</c>.</summary>
internal sealed class DirectoryReader(OpenFile directory, IPlatform platform) : IDisposable
{
    private const int BufferSize = 32 * 1024;
    private const int LengthOffset = 16;
    private const int KindOffset = 18;

    private byte[] buffer = ArrayPool<byte>.Shared.Rent(BufferSize);
    private int position;
    private int length;
    private bool detached;

    /// <summary>Why the listing ended early, if it did.</summary>
    public OsError Error { get; private set; }

    /// <summary>
    /// The inode number of the name that was read last. For a mount point or a subvolume, this differs from the number
    /// that stat gives.
    /// </summary>
    public ulong Inode { get; private set; }

    public static DirectoryReader? TryOpen(BytePath path, bool follow, out OsError error) =>
        OpenFile.TryOpen(path, OpenMode.Directory | (follow ? 0 : OpenMode.NoFollow), out error) is { } directory
            ? new DirectoryReader(directory, IPlatform.Current)
            : null;

    /// <summary>Reads the next name. The span is valid only until the next call.</summary>
    public bool Next(out ReadOnlySpan<byte> name, out FileKind kind)
    {
        while (position < length || Refill())
        {
            ReadOnlySpan<byte> entry = buffer.AsSpan(position);
            position += MemoryMarshal.Read<ushort>(entry[LengthOffset..]);
            name = entry[platform.DirentNameOffset..];
            name = name[..name.IndexOf((byte)0)];

            // FreeBSD leaves deleted entries in place, with inode 0.
            if (
                name is [(byte)'.'] or [(byte)'.', (byte)'.']
                || (OperatingSystem.IsFreeBSD() && MemoryMarshal.Read<ulong>(entry) == 0)
            )
            {
                continue;
            }

            kind = (FileKind)entry[KindOffset];
            Inode = MemoryMarshal.Read<ulong>(entry);
            return true;
        }

        name = default;
        kind = default;
        return false;
    }

    /// <summary>
    /// The status of the name that <see cref="Next"/> has just returned. Looking it up in the open directory spares the
    /// kernel the walk along its path.
    /// </summary>
    public FileStatus? StatusOf(ReadOnlySpan<byte> name)
    {
        platform.Status(directory.Descriptor, [.. name, 0], follow: false, out FileStatus? status);
        return status;
    }

    /// <summary>
    /// Reads the rest into memory and closes the directory, so that a deep walk holds only one descriptor.
    /// </summary>
    public void Detach()
    {
        while (!detached)
        {
            if (buffer.Length - length < BufferSize / 2)
            {
                byte[] larger = ArrayPool<byte>.Shared.Rent(buffer.Length * 2);
                buffer.AsSpan(..length).CopyTo(larger);
                ArrayPool<byte>.Shared.Return(buffer);
                buffer = larger;
            }

            ReadMore();
        }
    }

    public void Dispose()
    {
        directory.Dispose();
        if (buffer.Length > 0)
        {
            ArrayPool<byte>.Shared.Return(buffer);
            buffer = [];
        }
    }

    private bool Refill()
    {
        position = length = 0;
        return !detached && ReadMore();
    }

    private bool ReadMore()
    {
        nint count = platform.ReadDirectory(directory.Descriptor, buffer.AsSpan(length));
        Error = OsError.Of(count);
        length += (int)Math.Max(0, count);
        detached = count <= 0;
        if (detached)
        {
            directory.Dispose();
        }

        return !detached;
    }
}
