using System.Text;
using Dirnotes.Platform.Values;

namespace Dirnotes.Platform.Text;

/// <summary>Names as people sort them: blind to case, and with numbers by their value.</summary>
internal static class NaturalOrder
{
    /// <summary>
    /// A key that sorts as the name should. Names that differ only in case or zeros go by code point.
    /// </summary>
    public static BytePath KeyOf(ReadOnlySpan<byte> name)
    {
        List<byte> key = new(3 * name.Length);
        for (
            ReadOnlySpan<byte> rest = Encoding.UTF8.GetBytes(
                Canonical.Form(Encoding.UTF8.GetString(name).ToLowerInvariant())
            );
            !rest.IsEmpty;

        )
        {
            int digits = rest.IndexOfAnyExceptInRange((byte)'0', (byte)'9') is int end and >= 0 ? end : rest.Length;

            // A number with more digits is greater, so the count of digits goes before the digits.
            ReadOnlySpan<byte> number = rest[..digits].TrimStart((byte)'0');
            key.AddRange(
                digits == 0 ? rest[..1] : [(byte)'0', (byte)Math.Min(number.Length + 1, byte.MaxValue), .. number]
            );
            rest = rest[Math.Max(1, digits)..];
        }

        return new BytePath([.. key, 1, .. name]);
    }
}
