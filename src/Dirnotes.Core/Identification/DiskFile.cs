using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;
using Dirnotes.Platform.Files;
using Dirnotes.Platform.Values;

namespace Dirnotes.Core.Identification;

/// <summary>
/// A file on disk with all that it is identified by. Its attributes and its content are read when they are needed.
/// </summary>
/// <param name="mount">
/// The file's own mount. For a mount point, this differs from the mount of the parent directory.
/// </param>
internal sealed class DiskFile(LocatedFile file, Folder folder, Mount mount, DiskView disk, Held? held)
{
    private long? sample;

    public LocatedFile File => file;

    public Folder Folder => folder;

    public Mount Mount => mount;

    public DiskView Disk => disk;

    public BytePath Key => file.Key;

    public FileStatus Status => file.Status;

    /// <summary>As <see cref="Sighting.Inode"/> records it.</summary>
    public ulong? Inode => mount.HasInodes ? Status.Id.Inode : StandIn(Status);

    /// <summary>Null where the filesystem keeps no birth times, or invents them.</summary>
    public Instant? Birth => mount.HasInodes ? Status.Birth : null;

    public Held Held => held ??= disk.Inspect(file) ?? new Held(file);

    /// <summary>Null for a file that has no content, or cannot be read.</summary>
    public long? Sample => sample ??= held?.Sample ?? disk.SampleOf(file);

    /// <summary>
    /// A hash of size and modification time, used in place of an inode number on FAT and FUSE. Null for directories and
    /// empty files, which such a hash cannot tell apart.
    /// </summary>
    public static ulong? StandIn(FileStatus status) =>
        status is { IsDirectory: false, Size: > 0 } ? StandIn(status.Size, status.Modified) : null;

    public static ulong StandIn(long size, Instant modified) => (ulong)Fingerprint.OfNumbers(size, modified.Seconds);

    /// <summary>All hard links of one inode, and its paths through bind mounts, are the same file.</summary>
    public bool IsSameFile(DiskFile other) => mount.HasInodes ? Status.IsSameInode(other.Status) : Key == other.Key;

    /// <summary>The sample, which need not be taken again if the file is as it was recorded.</summary>
    public long? SampleAfter(Sighting? before) =>
        before is { Sample: not null } && before.IsUnchanged(Status) && IsInodeOf(before) ? before.Sample : Sample;

    public bool HasSample(long? wanted) => wanted is not null && Sample == wanted;

    public bool HasContentOf(Sighting? seen) => Status.Size == seen?.Size && HasSample(seen.Sample);

    /// <summary>Whether the file has a recorded size, time and content, as a copy by <c>cp -p</c> has.</summary>
    public bool IsExactCopyOf(Sighting seen) => seen.Resembles(Status) && HasContentOf(seen);

    /// <summary>Whether this is a recorded inode, and no later file that was given the same number.</summary>
    public bool IsInodeOf(Sighting? seen)
    {
        if (seen?.Volume is not { } volume || seen.Inode != Inode || seen.Kind != Status.Kind)
        {
            return false;
        }

        bool isOnVolume = volume.IsSameFilesystem(mount.Volume);
        if (seen.Birth is not null && Birth is not null)
        {
            return seen.Birth == Birth && (isOnVolume || !volume.IsIdentified);
        }

        // A kernel may begin to report birth times. A file that is older than its note has had its number all along.
        // On FAT, a directory or an empty file has no number at all, and only its path tells.
        return isOnVolume
            && (
                mount.HasInodes
                    ? Birth <= seen.Since || seen.IsUnchanged(Status) || Held.Stamp is not null
                    : Inode is not null
                        && ((seen.Path == Key && Status.Size > ContentSample.Whole) || HasContentOf(seen))
            );
    }

    /// <summary>What to record of the file.</summary>
    public Sighting Sight(Sighting? before, Instant now) =>
        new(Key)
        {
            Volume = mount.Volume,
            Folder = mount == folder.Mount ? folder.Id : null,
            Inode = Inode,
            Birth = Birth,
            Kind = Status.Kind,

            // A directory's size, time and links change with every file in it, and say nothing of which it is.
            Links = Status.IsDirectory ? 1 : Status.Links,
            Size = Status.IsDirectory && IsInodeOf(before) ? before!.Size : Status.Size,
            Modified = Status.IsDirectory && IsInodeOf(before) ? before!.Modified : Status.Modified,
            Sample = SampleAfter(before),
            Since = before?.Since ?? now,
        };
}
