using Dirnotes.Core.Files;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Repair;

/// <summary>
/// The inodes, sizes and names by which a walk can recognize the versions that are not in their places.
/// </summary>
internal sealed class SoughtFiles
{
    private readonly HashSet<ulong> inodes = [];
    private readonly HashSet<long> sizes = [];

    /// <summary>Kept as hashes, which spares a string for every file of a walk.</summary>
    private readonly HashSet<long> names = [];

    public SoughtFiles(IEnumerable<FileVersion> versions)
    {
        foreach (FileVersion version in versions)
        {
            if (version.Inode is ulong inode)
            {
                inodes.Add(inode);
            }

            // An earlier version matters only if its very inode turns up. A copy of it is just an old copy.
            if (version.IsLatest)
            {
                names.Add(Fingerprint.Of(version.Name.Name));
            }

            if (version is { IsLatest: true, Kind: not FileKind.Directory, Size: long size and > 0 })
            {
                sizes.Add(size);
            }
        }
    }

    public bool IsEmpty => inodes.Count == 0 && names.Count == 0;

    public bool HasInodes => inodes.Count > 0;

    public bool HasSizes => sizes.Count > 0;

    /// <summary>Uses only what the directory listing gives, so the test costs no system call.</summary>
    public bool HasInodeOrName(TreeEntry entry) => inodes.Contains(entry.Inode) || HasName(entry.Path);

    public bool HasSize(FileStatus status) => !status.IsDirectory && sizes.Contains(status.Size);

    public bool MayBe(BytePath path, FileStatus status) =>
        inodes.Contains(status.Id.Inode)
        || (DiskFile.StandIn(status) is ulong standIn && inodes.Contains(standIn))
        || HasSize(status)
        || HasName(path);

    private bool HasName(BytePath path) => names.Contains(Fingerprint.Of(path.Name));
}
