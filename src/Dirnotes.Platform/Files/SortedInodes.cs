using System.Runtime.InteropServices;

namespace Dirnotes.Platform.Files;

/// <summary>
/// Inode numbers in the order of the database's index, so that a directory's files can be matched with it in one pass.
/// </summary>
/// <param name="Numbers">Signed, as the database stores them.</param>
/// <param name="Positions">Where each number was before the sort.</param>
internal sealed record SortedInodes(long[] Numbers, int[] Positions)
{
    public static SortedInodes Of(ReadOnlySpan<ulong> inodes)
    {
        long[] numbers = MemoryMarshal.Cast<ulong, long>(inodes).ToArray();
        int[] positions = [.. Enumerable.Range(0, numbers.Length)];
        Array.Sort(numbers, positions);
        return new SortedInodes(numbers, positions);
    }
}
