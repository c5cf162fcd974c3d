using Dirnotes.Core.Values;

namespace Dirnotes.Core.Files;

/// <summary>A file on disk, with all that it is compared to records by.</summary>
/// <param name="Folder">Its directory.</param>
/// <param name="Mount">Its own, which for a mount point is not its directory's.</param>
internal sealed record Sighting(LocatedFile File, Folder Folder, Mount Mount)
{
    public BytePath Key => File.Key;

    public FileStatus Status => File.Status;

    /// <summary>As <see cref="KnownFile.Inode"/>.</summary>
    public ulong Inode => Mount.HasInodes ? Status.Id.Inode : StandIn(Status);

    /// <summary>0 where it says nothing of identity.</summary>
    public long Birth => Mount.HasInodes ? Status.Birth : 0;

    /// <summary>What serves for an inode number where there is none. Directories and empty files have nothing to go by.</summary>
    public static ulong StandIn(FileStatus file) =>
        file is { IsDirectory: false, Size: > 0 } ? StandIn(file.Size, file.Modified.Seconds) : 0;

    public static ulong StandIn(long size, long seconds) => (ulong)Fingerprint.Of(size, seconds);
}
