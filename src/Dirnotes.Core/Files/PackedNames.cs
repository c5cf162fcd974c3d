using System.Buffers;

namespace Dirnotes.Core.Files;

/// <summary>
/// Strings of bytes in one buffer. A directory of 100,000 names then takes two arrays, and not 100,000 objects.
/// </summary>
/// <param name="room">About how many bytes they will take.</param>
internal sealed class PackedNames(int room)
{
    private readonly ArrayBufferWriter<byte> packed = new(Math.Max(1, room));
    private readonly List<int> starts = [];

    public int Count => starts.Count;

    public int Size => packed.WrittenCount;

    public ReadOnlySpan<byte> this[int position] => packed.WrittenSpan[RangeOf(position)];

    public void Add(ReadOnlySpan<byte> name)
    {
        starts.Add(packed.WrittenCount);
        packed.Write(name);
    }

    /// <summary>Their positions, in byte order.</summary>
    public int[] Order()
    {
        int[] order = [.. Enumerable.Range(0, Count)];
        Array.Sort(order, (left, right) => this[left].SequenceCompareTo(this[right]));
        return order;
    }

    /// <summary>A copy that has them in another order.</summary>
    public PackedNames In(int[] order)
    {
        PackedNames copy = new(Size);
        foreach (int position in order)
        {
            copy.Add(this[position]);
        }

        return copy;
    }

    private Range RangeOf(int position) =>
        starts[position]..(position + 1 < starts.Count ? starts[position + 1] : packed.WrittenCount);
}
