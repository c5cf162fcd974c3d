using System.Globalization;
using Dirnotes.Platform.Values;

namespace Dirnotes.Core.Values;

/// <summary>Names an <see cref="Entry"/>. It is the same on every machine, and in every copy of the file.</summary>
internal readonly record struct EntryId(long Value) : IComparable<EntryId>
{
    public static EntryId? Parse(ReadOnlySpan<char> text) => HexNumber.Parse(text) is long id ? new(id) : null;

    /// <summary>Spells several ids with spaces between.</summary>
    public static string Spell(EntryId[] ids) => string.Join(' ', Array.ConvertAll(ids, id => id.ToString()));

    /// <summary>Reads what <see cref="Spell"/> wrote.</summary>
    public static EntryId[] ParseAll(ReadOnlySpan<byte> text)
    {
        EntryId[] ids = new EntryId[(text.Length + 1) / 17];
        for (int i = 0; i < ids.Length; i++)
        {
            _ = long.TryParse(text.Slice(i * 17, 16), NumberStyles.AllowHexSpecifier, null, out long id);
            ids[i] = new EntryId(id);
        }

        return ids;
    }

    public int CompareTo(EntryId other) => Value.CompareTo(other.Value);

    public override string ToString() => HexNumber.Spell(Value);
}
