using Dirnotes.Core.Values;

namespace Dirnotes.Core.Repair;

/// <summary>
/// The current version at each place. There is one small table for each directory, because a walk asks directory by
/// directory. In one table for a whole tree, each lookup would be a CPU cache miss.
/// </summary>
internal sealed class PlacementsByPath
{
    private readonly Dictionary<BytePath, Dictionary<BytePath, Placement?>> byDirectory = [];
    private BytePath? directory;
    private Dictionary<BytePath, Placement?>? neighbours;

    public void Add(IEnumerable<Placement> placements)
    {
        foreach (Placement placement in placements)
        {
            if (placement is not { Place: { } place, Version.State: VersionState.Current })
            {
                continue;
            }

            TurnTo(place);
            neighbours ??= byDirectory[directory!] = [];
            if (!neighbours.TryAdd(place, placement))
            {
                neighbours[place] = null;
            }
        }
    }

    /// <param name="placement">Null where several versions have the place.</param>
    public bool TryFind(BytePath place, out Placement? placement)
    {
        TurnTo(place);
        placement = null;
        return neighbours is not null && neighbours.TryGetValue(place, out placement);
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
