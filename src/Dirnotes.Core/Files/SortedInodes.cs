using System.Runtime.InteropServices;

namespace Dirnotes.Core.Files;

/// <param name="Numbers">As the database stores them, and in its order.</param>
/// <param name="Positions">Where each was before.</param>
internal sealed record SortedInodes(long[] Numbers, int[] Positions)
{
    public static SortedInodes Of(ReadOnlySpan<ulong> inodes)
    {
        // Turning the sign bit makes signed numbers sort as unsigned ones.
        const ulong Sign = 1UL << 63;
        SortedInodes sorted = new(new long[inodes.Length], new int[inodes.Length]);
        Span<ulong> keys = MemoryMarshal.Cast<long, ulong>(sorted.Numbers.AsSpan());
        for (int i = 0; i < inodes.Length; i++)
        {
            (keys[i], sorted.Positions[i]) = (inodes[i] ^ Sign, i);
        }

        RadixSort.Sort(keys, sorted.Positions);
        foreach (ref ulong key in keys)
        {
            key ^= Sign;
        }

        return sorted;
    }
}
