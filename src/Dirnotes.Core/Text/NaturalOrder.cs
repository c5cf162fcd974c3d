using System.Text;

namespace Dirnotes.Core.Text;

/// <summary>Names as people sort them: blind to case, and with numbers by their value.</summary>
internal static class NaturalOrder
{
    /// <summary>A digit takes three bytes, and a stray byte or a letter with its accents may take more.</summary>
    public static int LongestKey(ReadOnlySpan<byte> name) => 6 * name.Length;

    public static int Compare(ReadOnlySpan<byte> left, ReadOnlySpan<byte> right)
    {
        Span<byte> first = new byte[LongestKey(left)];
        Span<byte> second = new byte[LongestKey(right)];
        return first[..WriteKey(left, first)].SequenceCompareTo(second[..WriteKey(right, second)]);
    }

    /// <summary>Writes bytes that sort as the name should, and returns how many. None is a NUL.</summary>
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

            // A number with more digits is the greater, so their count goes first.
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
