using Dirnotes.Core.Basics.Values;

namespace Dirnotes.Core.Tasks.Repair;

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

/// <summary>
/// The record that has each place. It is kept by directory, as a walk asks: in one table for a whole tree, each
/// lookup would wait for memory.
/// </summary>
internal sealed class SpotsByPlace
{
    private readonly Dictionary<BytePath, Dictionary<BytePath, Spot?>> byDirectory = [];
    private BytePath? directory;
    private Dictionary<BytePath, Spot?>? neighbours;

    public void Add(IEnumerable<Spot> spots)
    {
        foreach (Spot spot in spots)
        {
            if (spot is not { Place: { } place, Record.HasItsName: true })
            {
                continue;
            }

            TurnTo(place);
            neighbours ??= byDirectory[directory!] = [];
            if (!neighbours.TryAdd(place, spot))
            {
                neighbours[place] = null;
            }
        }
    }

    /// <param name="spot">Null where several records have the place.</param>
    public bool TryFind(BytePath place, out Spot? spot)
    {
        TurnTo(place);
        spot = null;
        return neighbours is not null && neighbours.TryGetValue(place, out spot);
    }

    private void TurnTo(BytePath place)
    {
        if (directory is null || !place.IsChildOf(directory))
        {
            directory = place.Parent;
            neighbours = byDirectory.GetValueOrDefault(directory);
        }
    }
}
