using Dirnotes.Core.Values;

namespace Dirnotes.Core.Repair;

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
