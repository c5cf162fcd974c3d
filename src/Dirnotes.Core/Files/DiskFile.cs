using Dirnotes.Core.Values;

namespace Dirnotes.Core.Files;

/// <summary>A file on disk with its directory and its filesystem, which is all that is needed to identify it.</summary>
/// <param name="Mount">
/// The file's own mount. For a mount point, this differs from the mount of the parent directory.
/// </param>
internal sealed record DiskFile(LocatedFile File, Folder Folder, Mount Mount)
{
    /// <summary>Treats all hard links of one inode, and its paths through bind mounts, as the same file.</summary>
    public static IEqualityComparer<DiskFile> SameFile => new SameFileComparer();

    public BytePath Key => File.Key;

    public FileStatus Status => File.Status;

    /// <summary>As <see cref="FileVersion.Inode"/> records it.</summary>
    public ulong? Inode => Mount.HasInodes ? Status.Id.Inode : StandIn(Status);

    /// <summary>The birth time. Null where the filesystem keeps no birth times, or invents them.</summary>
    public Instant? Birth => Mount.HasInodes ? Status.Birth : null;

    /// <summary>
    /// A hash of size and modification time, used in place of an inode number where those are not stable. Null for
    /// directories and empty files, which such a hash cannot tell apart.
    /// </summary>
    public static ulong? StandIn(FileStatus file) =>
        file is { IsDirectory: false, Size: > 0 } ? StandIn(file.Size, file.Modified) : null;

    public static ulong StandIn(long size, Instant modified) => (ulong)Fingerprint.Of(size, modified.Seconds);

    public bool IsSameFile(DiskFile other) => Mount.HasInodes ? Status.IsSameInode(other.Status) : Key == other.Key;

    private sealed class SameFileComparer : IEqualityComparer<DiskFile>
    {
        public bool Equals(DiskFile? x, DiskFile? y) => x is not null && y is not null && x.IsSameFile(y);

        public int GetHashCode(DiskFile obj) =>
            obj.Mount.HasInodes ? obj.Status.Id.GetHashCode() : obj.Key.GetHashCode();
    }
}
