using Dirnotes.Core.Values;

namespace Dirnotes.Core.Repair;

/// <summary>A record, and what is in its place.</summary>
/// <param name="Place">With its directory resolved, where that exists. Null when its volume is not here.</param>
internal sealed record Spot(KnownFile Record, BytePath? Place)
{
    public FileStatus? Status { get; private init; }

    public bool IsDirectoryGone { get; init; }

    /// <summary>Set when the place is in its directory under a new path.</summary>
    public RenamedFolder? Renamed { get; init; }

    /// <summary>Whether the recorded inode is at the recorded path. Anything less is for the identifier to judge.</summary>
    public bool IsInPlace { get; private init; }

    /// <summary>The same spot, once it is known what is there.</summary>
    public Spot Holding(FileStatus? status) =>
        this with
        {
            Status = status,
            IsInPlace = status is not null && HasRecordedPath && Record.HasItsName && IsRecordedInode(status),
        };

    private bool HasRecordedPath => Place == Record.Name || Renamed is not null;

    private bool IsRecordedInode(FileStatus status) =>
        Record.Birth != 0
            ? status.Id.Inode == Record.Inode && status.Birth == Record.Birth
            : Record.IsUnchanged(status);
}
