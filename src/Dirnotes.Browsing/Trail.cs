using Dirnotes.Platform.Values;

namespace Dirnotes.Browsing;

/// <summary>A directory or a search that a browser has shown, with the file that the cursor was on.</summary>
internal sealed record Place(BytePath Directory, string? Search, BytePath? Focus = null)
{
    /// <summary>
    /// Every search from one directory is one place, or else each letter typed would need a step back.
    /// </summary>
    public bool IsSameAs(Place other) => Directory == other.Directory && Search is null == other.Search is null;
}

/// <summary>The places that Back and Forward go through.</summary>
internal sealed class Trail(Place start)
{
    private readonly List<Place> places = [start];
    private int current;

    /// <summary>
    /// The index that the last Back or Forward asked for. It becomes the current one only once that place has loaded,
    /// which may fail.
    /// </summary>
    private int? heading;

    public bool CanGoBack => current > 0;

    public bool CanGoForward => current < places.Count - 1;

    /// <param name="by">-1 for Back, and 1 for Forward.</param>
    /// <returns>Null at the end of the trail.</returns>
    public Place? Step(int by)
    {
        int next = (heading ?? current) + by;
        if (next < 0 || next >= places.Count)
        {
            return null;
        }

        heading = next;
        return places[next];
    }

    /// <summary>For when a place could not be loaded. The next step starts from the current place again.</summary>
    public void StayHere() => heading = null;

    public void Record(Place left, Place reached)
    {
        places[current] = left;
        if (heading is int step && places[step].IsSameAs(reached))
        {
            current = step;
        }
        else if (!left.IsSameAs(reached))
        {
            places.RemoveRange(current + 1, places.Count - current - 1);
            places.Add(reached);
            current++;
        }

        heading = null;
    }
}
