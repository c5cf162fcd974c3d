using System.Runtime.InteropServices;
using Dirnotes.Platform.Values;

namespace Dirnotes.Platform.Interop.Linux;

/// <summary>
/// Finds out which filesystem a directory is on, by the first means that the kernel and our rights allow.
/// </summary>
internal static partial class FilesystemProbe
{
    private const string Blkid = "libblkid.so.1";
    private const nuint GetUuid = 0x80111500;
    private const nuint BtrfsInfo = 0x8400941F;
    private const nuint BtrfsSubvolumeFlags = 0x80089419;
    private const ulong BtrfsSubvolumeInode = 256;
    private const byte BtrfsReadOnly = 2;
    private const int UuidOffset = 1;
    private const int BtrfsUuidOffset = 16;

    /// <summary>
    /// This size and the index below are in units of the 64-bit fields of a <c>struct statfs</c> or <c>struct
    /// statvfs</c>.
    /// </summary>
    private const int RoomForFields = 16;
    private const int FsidIndex = 8;

    private enum Magic : uint
    {
        Fat = 0x4D44,
        Ext4 = 0xEF53,
        Tmpfs = 0x01021994,
        ExFat = 0x2011BAB0,
        Xfs = 0x58465342,
        Fuse = 0x65735546,
        Btrfs = 0x9123683E,
        F2fs = 0xF2F52010,
    }

    public static Mount Identify(BytePath directory, FileStatus status)
    {
        MountLine line = MountTable.Find(directory, status.MountId)
            ?? new MountLine(0, BytePath.Root, FileSystem.DeviceBoundary(directory), "", "");
        Volume volume = new(null, Fsid(directory), line.Point, line.Root);
        string? uuid = line.IsShare
            ? line.Source
            : FromKernel(directory, line) ?? (line.IsDrive && !volume.HasLastingFsid ? OfDrive(line.Source) : null);
        bool isInMemory = uuid is not null && line.Type == "tmpfs";
        return new Mount(volume with { Uuid = isInMemory ? Volume.InMemory + uuid : uuid }, status.Id.Device)
        {
            HasInodes = HasInodes(directory),
            IsOverlay = line.Type == "overlay",
        };
    }

    public static bool HasInodes(BytePath directory) =>
        TypeOf(directory) is not (Magic.Fat or Magic.ExFat or Magic.Fuse);

    /// <summary>On FUSE and on shares, a write may fail unnoticed until its own file is flushed.</summary>
    public static bool IsLocal(BytePath directory) =>
        TypeOf(directory)
            is Magic.Ext4
                or Magic.Xfs
                or Magic.Btrfs
                or Magic.F2fs
                or Magic.Tmpfs
                or Magic.Fat
                or Magic.ExFat;

    public static bool UsesLocalClock(BytePath path) =>
        TypeOf(path) is Magic.Ext4 or Magic.Xfs or Magic.Btrfs or Magic.Tmpfs;

    public static bool HasOneJournal(BytePath directory) => TypeOf(directory) is Magic.Ext4 or Magic.Xfs;

    public static bool IsReadOnlySubvolume(BytePath directory, FileStatus status)
    {
        Span<byte> flags = stackalloc byte[sizeof(ulong)];
        return status.Id.Inode == BtrfsSubvolumeInode
            && Ask(directory, BtrfsSubvolumeFlags, flags)
            && (flags[0] & BtrfsReadOnly) != 0;
    }

    private static Magic TypeOf(BytePath directory)
    {
        Span<long> fields = stackalloc long[RoomForFields];
        return statfs(directory.Terminated, fields) == 0 ? (Magic)fields[0] : default;
    }

    private static ulong Fsid(BytePath directory)
    {
        Span<ulong> fields = stackalloc ulong[RoomForFields];
        return statvfs(directory.Terminated, fields) == 0 ? fields[FsidIndex] : 0;
    }

    private static string? FromKernel(BytePath directory, MountLine line)
    {
        (nuint request, int start) = line.Type == "btrfs" ? (BtrfsInfo, BtrfsUuidOffset) : (GetUuid, UuidOffset);
        Span<byte> answer = stackalloc byte[1024];
        ReadOnlySpan<byte> uuid = answer.Slice(start, 16);
        bool answered = Ask(directory, request, answer) || Ask(line.Point, request, answer);
        return answered && uuid.ContainsAnyExcept((byte)0)
            ? Volume.Canonical(new Guid(uuid, bigEndian: true).ToString())
            : null;
    }

    private static bool Ask(BytePath directory, nuint request, Span<byte> answer)
    {
        using OpenFile? file = OpenFile.TryOpen(directory, OpenMode.Directory, out _);
        return file is not null && ioctl(file.Descriptor, request, answer) == 0;
    }

    private static string? OfDrive(string device) => FromUdev(new BytePath(device)) ?? FromSuperblock(device);

    private static string? FromUdev(BytePath device)
    {
        BytePath links = new("/dev/disk/by-uuid"u8);
        ulong? number = FileSystem.Find(device, follow: true)?.SpecialDevice;
        using DirectoryReader? reader = number is null ? null : DirectoryReader.TryOpen(links, follow: true, out _);
        while (reader is not null && reader.Next(out ReadOnlySpan<byte> uuid, out _))
        {
            if (FileSystem.Find(links.Join(uuid), follow: true)?.SpecialDevice == number)
            {
                return new BytePath(uuid).ToString();
            }
        }

        return null;
    }

    /// <summary>Reads the UUID with libblkid, if that is installed and the device is readable.</summary>
    private static unsafe string? FromSuperblock(string device)
    {
        nint probe = NativeLibrary.TryLoad(Blkid, out _) ? blkid_new_probe_from_filename(device) : 0;
        if (probe == 0)
        {
            return null;
        }

        byte* value = null;
        bool found = blkid_do_safeprobe(probe) == 0 && blkid_probe_lookup_value(probe, "UUID", &value, 0) == 0;
        string? uuid = found ? Host.Text(value) : null;
        blkid_free_probe(probe);
        return uuid;
    }

    [LibraryImport(Libc.Name)]
    private static partial int statvfs(ReadOnlySpan<byte> path, Span<ulong> fields);

    [LibraryImport(Libc.Name)]
    private static partial int statfs(ReadOnlySpan<byte> path, Span<long> fields);

    [LibraryImport(Libc.Name)]
    private static partial int ioctl(int descriptor, nuint request, Span<byte> answer);

    [LibraryImport(Blkid, StringMarshalling = StringMarshalling.Utf8)]
    private static partial nint blkid_new_probe_from_filename(string device);

    [LibraryImport(Blkid)]
    private static partial int blkid_do_safeprobe(nint probe);

    [LibraryImport(Blkid, StringMarshalling = StringMarshalling.Utf8)]
    private static unsafe partial int blkid_probe_lookup_value(nint probe, string name, byte** value, nint length);

    [LibraryImport(Blkid)]
    private static partial void blkid_free_probe(nint probe);
}
