namespace Dirnotes.Platform.Values;

/// <summary>The numbers are those of <c>d_type</c>, and of <c>st_mode</c>'s top four bits, on every system.</summary>
internal enum FileKind : byte
{
    Unknown = 0,
    Pipe = 1,
    CharacterDevice = 2,
    Directory = 4,
    BlockDevice = 6,
    Regular = 8,
    Symlink = 10,
    Socket = 12,
}

internal readonly record struct InodeId(ulong Device, ulong Inode);

/// <param name="Birth">Null where the filesystem keeps no birth time.</param>
/// <param name="SpecialDevice">The device that a device file stands for.</param>
internal sealed record FileStatus(
    InodeId Id,
    uint Mode,
    uint Owner,
    uint Group,
    ulong Links,
    long Size,
    Instant Accessed,
    Instant Modified,
    Instant? Birth,
    ulong SpecialDevice
)
{
    /// <summary>
    /// The kernel's id for the mount through which the file was reached, or 0 when that is not known.
    /// </summary>
    public ulong MountId { get; init; }

    /// <summary>When the inode last changed in any way, as by a rename or a new attribute.</summary>
    public Instant Changed { get; init; }

    public FileKind Kind => (FileKind)(Mode >> 12);

    public uint Permissions => Mode & 0xFFF;

    public bool IsDirectory => Kind == FileKind.Directory;

    /// <summary>The birth time counts too, because ext4 gives a deleted file's number to the next new file.</summary>
    public bool IsSameInode(FileStatus other) => Id == other.Id && Birth == other.Birth;
}
