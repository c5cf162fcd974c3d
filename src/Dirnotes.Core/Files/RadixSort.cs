namespace Dirnotes.Core.Files;

/// <summary>Sorts by numbers, a byte at a time. Compiled ahead of time, the framework's sort makes a call for each comparison.</summary>
internal static class RadixSort
{
    /// <summary>Below this many, counting 256 kinds of byte costs more than comparing.</summary>
    private const int Few = 100;

    /// <summary>Sorts the keys, and moves each item with its key.</summary>
    public static void Sort(Span<ulong> keys, Span<int> items)
    {
        if (keys.Length < Few)
        {
            keys.Sort(items);
            return;
        }

        ulong varying = 0;
        foreach (ulong key in keys)
        {
            varying |= key ^ keys[0];
        }

        Span<ulong> movedKeys = new ulong[keys.Length];
        Span<int> movedItems = new int[keys.Length];
        Span<int> places = stackalloc int[256];
        for (int shift = 0; shift < 64; shift += 8)
        {
            if ((byte)(varying >> shift) == 0)
            {
                continue;
            }

            FindFirstPlaces(keys, shift, places);
            for (int i = 0; i < keys.Length; i++)
            {
                int place = places[(byte)(keys[i] >> shift)]++;
                (movedKeys[place], movedItems[place]) = (keys[i], items[i]);
            }

            movedKeys.CopyTo(keys);
            movedItems.CopyTo(items);
        }
    }

    /// <summary>For each value of one byte, how many keys have a smaller one.</summary>
    private static void FindFirstPlaces(ReadOnlySpan<ulong> keys, int shift, Span<int> places)
    {
        places.Clear();
        foreach (ulong key in keys)
        {
            places[(byte)(key >> shift)]++;
        }

        int before = 0;
        foreach (ref int place in places)
        {
            (place, before) = (before, before + place);
        }
    }
}
