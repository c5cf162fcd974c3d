using System.Text;

namespace Dirnotes.Platform.Text;

/// <summary>Names as people sort them: blind to case, and with numbers by their value.</summary>
internal static class NaturalOrder
{
    /// <summary>
    /// The most bytes that a name's sort key can take. A single digit takes three bytes in the key, and an invalid
    /// UTF-8 byte or an accented letter may also grow.
    /// </summary>
    public static int LongestKey(ReadOnlySpan<byte> name) => 6 * name.Length;

    public static int Compare(ReadOnlySpan<byte> left, ReadOnlySpan<byte> right)
    {
        Span<byte> first = new byte[LongestKey(left)];
        Span<byte> second = new byte[LongestKey(right)];
        return first[..WriteKey(left, first)].SequenceCompareTo(second[..WriteKey(right, second)]);
    }

    /// <summary>
    /// Writes a name's sort key, which is compared byte by byte, and returns the key's length. The key contains no NUL.
    /// </summary>
    public static int WriteKey(ReadOnlySpan<byte> name, Span<byte> key)
    {
        ReadOnlySpan<byte> rest = Ascii.IsValid(name)
            ? name
            : Encoding.UTF8.GetBytes(Canonical.Form(Encoding.UTF8.GetString(name).ToLowerInvariant()));
        int length = 0;
        while (!rest.IsEmpty)
        {
            if (!char.IsAsciiDigit((char)rest[0]))
            {
                key[length++] = char.IsAsciiLetterUpper((char)rest[0]) ? (byte)(rest[0] | 0x20) : rest[0];
                rest = rest[1..];
                continue;
            }

            // A number with more digits is greater, so the count of digits goes before the digits.
            int digits = rest.IndexOfAnyExceptInRange((byte)'0', (byte)'9') is int end and >= 0 ? end : rest.Length;
            ReadOnlySpan<byte> number = rest[..digits].TrimStart((byte)'0');
            key[length++] = (byte)'0';
            key[length++] = (byte)Math.Min(number.Length + 1, byte.MaxValue);
            number.CopyTo(key[length..]);
            length += number.Length;
            rest = rest[digits..];
        }

        return length;
    }
}
