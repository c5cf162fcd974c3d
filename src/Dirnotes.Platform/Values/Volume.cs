namespace Dirnotes.Platform.Values;

/// <summary>A filesystem, and a place where it is or was mounted.</summary>
/// <param name="Uuid">The filesystem's UUID, or a network share's address. Null when neither can be found.</param>
/// <param name="Fsid">The kernel's id for the filesystem. On btrfs the id also covers the subvolume.</param>
/// <param name="Root">
/// The directory within the filesystem that appears at the mount point. Null when that was not recorded.
/// </param>
internal sealed record Volume(string? Uuid, ulong Fsid, BytePath MountPoint, BytePath? Root)
{
    /// <summary>What the UUID of a filesystem in memory begins with.</summary>
    public const string InMemory = "memory:";

    /// <summary>
    /// Whether the filesystem can be recognized wherever it is mounted, and not only by its mount point.
    /// </summary>
    public bool IsIdentified => Uuid is not null || HasLastingFsid;

    /// <summary>Whether this is a tmpfs, whose files are lost when it is unmounted.</summary>
    public bool IsInMemory => Uuid?.StartsWith(InMemory, StringComparison.Ordinal) == true;

    /// <summary>
    /// Whether the fsid identifies the filesystem for good. An fsid that fits in 32 bits is either 0 or a device
    /// number, which the next drive to be plugged in may get.
    /// </summary>
    public bool HasLastingFsid => Fsid > uint.MaxValue;

    /// <summary>
    /// One spelling for a FAT serial number. udev and libblkid give <c>1234-ABCD</c>. From Linux 6.12 the kernel gives
    /// its four bytes, lowest first, which read as a UUID are <c>cdab3412-0000-0000-0000-000000000000</c>.
    /// </summary>
    public static string? Canonical(string? uuid) =>
        uuid is { Length: 36 } && uuid.EndsWith("-0000-0000-0000-000000000000", StringComparison.Ordinal)
            ? $"{uuid[6..8]}{uuid[4..6]}-{uuid[2..4]}{uuid[..2]}".ToUpperInvariant()
            : uuid;

    public bool IsSameFilesystem(Volume other)
    {
        if (Uuid is not null && other.Uuid is not null)
        {
            return Uuid == other.Uuid;
        }

        bool isSamePlace = MountPoint == other.MountPoint;
        return HasLastingFsid ? Fsid == other.Fsid : isSamePlace && (Fsid == other.Fsid || MountPoint.IsRoot);
    }

    /// <summary>A btrfs snapshot is on the same filesystem as its original, and repeats its inode numbers.</summary>
    public bool IsSameSubvolume(Volume other) => IsSameFilesystem(other) && (!HasLastingFsid || Fsid == other.Fsid);

    /// <summary>
    /// Converts a path beneath this mount to the same file's path beneath another mount of the same filesystem. Null
    /// when the file cannot be reached through both mounts.
    /// </summary>
    public BytePath? Translate(BytePath path, Volume other)
    {
        BytePath root = Root ?? other.Root ?? BytePath.Root;
        BytePath otherRoot = other.Root ?? root;
        BytePath? inside = path.IsWithin(MountPoint) ? path.Rebase(MountPoint, root) : null;
        return inside?.IsWithin(otherRoot) == true ? inside.Rebase(otherRoot, other.MountPoint) : null;
    }
}

/// <summary>A volume that is mounted now.</summary>
/// <param name="Device">The device number, which distinguishes a drive from its clone while both are mounted.</param>
internal sealed record Mount(Volume Volume, ulong Device)
{
    /// <summary>Whether inode numbers are stable. FAT, exFAT and FUSE invent them on the fly.</summary>
    public bool HasInodes { get; init; } = true;

    /// <summary>An overlay makes a new inode at a file's first change.</summary>
    public bool IsOverlay { get; init; }
}
