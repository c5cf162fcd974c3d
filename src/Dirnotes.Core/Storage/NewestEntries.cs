using System.Runtime.InteropServices;

namespace Dirnotes.Core.Storage;

/// <summary>
/// The newest entry of each name in one directory, added and then taken in byte order. They wait packed in one
/// buffer: the collector would spend longer on so many objects than SQLite does on the rows.
/// </summary>
internal sealed class NewestEntries
{
    private const int Null = -1;

    /// <summary>For each entry its name, rowid, text, author and date, each after its length.</summary>
    private readonly List<byte> packed = [];
    private int lastAdded;
    private int next;
    private HistoryEntry? taken;

    /// <param name="row">A rowid, text, author and date. It replaces an entry of the same name.</param>
    public void Add(ReadOnlySpan<byte> name, Statement row)
    {
        int last = lastAdded;
        if (packed.Count > 0 && Field(ref last).SequenceEqual(name))
        {
            CollectionsMarshal.SetCount(packed, lastAdded);
        }

        lastAdded = packed.Count;
        Append(name);
        Append(MemoryMarshal.AsBytes([row.Number(0)]));
        for (int column = 1; column <= 3; column++)
        {
            ReadOnlySpan<byte> text = row.Bytes(column);
            Append(text, isNull: text.IsEmpty && row.IsNull(column));
        }
    }

    /// <summary>A name's entry, if it has one. Those of lesser names are passed over for good.</summary>
    public HistoryEntry? Take(ReadOnlySpan<byte> name)
    {
        for (int at = next; at < packed.Count && Field(ref at).SequenceCompareTo(name) is int order and <= 0; at = next)
        {
            taken = new(
                MemoryMarshal.Read<long>(Field(ref at)),
                Text(ref at),
                Text(ref at, taken?.Author),
                Text(ref at, taken?.Date)
            );
            next = at;
            if (order == 0)
            {
                return taken;
            }
        }

        return null;
    }

    private void Append(ReadOnlySpan<byte> field, bool isNull = false)
    {
        packed.AddRange(MemoryMarshal.AsBytes([isNull ? Null : field.Length]));
        packed.AddRange(field);
    }

    private int LengthAt(int at) => MemoryMarshal.Read<int>(CollectionsMarshal.AsSpan(packed)[at..]);

    private ReadOnlySpan<byte> Field(ref int at)
    {
        ReadOnlySpan<byte> field = CollectionsMarshal.AsSpan(packed).Slice(at + sizeof(int), Math.Max(0, LengthAt(at)));
        at += sizeof(int) + field.Length;
        return field;
    }

    private string? Text(ref int at, string? likely = null)
    {
        bool isNull = LengthAt(at) == Null;
        ReadOnlySpan<byte> bytes = Field(ref at);
        return isNull ? null : Statement.Decode(bytes, likely);
    }
}
