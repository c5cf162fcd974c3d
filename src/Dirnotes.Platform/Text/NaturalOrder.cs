using System.Buffers;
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
        // An ASCII name leaves no garbage, which would be 30 MB for a directory of 100,000 files.
        const int MostOnStack = 512;
        Span<byte> lower = stackalloc byte[MostOnStack];
        ReadOnlySpan<byte> rest =
            Ascii.ToLower(name, lower, out int length) == OperationStatus.Done
                ? lower[..length]
                : Encoding.UTF8.GetBytes(Canonical.Form(Encoding.UTF8.GetString(name).ToLowerInvariant()));
        int most = (3 * rest.Length) + 1 + name.Length;
        Span<byte> key = most <= MostOnStack ? stackalloc byte[most] : new byte[most];
        for (length = 0; !rest.IsEmpty; )
        {
            int digits = rest.IndexOfAnyExceptInRange((byte)'0', (byte)'9') is int end and >= 0 ? end : rest.Length;
            ReadOnlySpan<byte> part = digits == 0 ? rest[..1] : rest[..digits].TrimStart((byte)'0');
            if (digits > 0)
            {
                // A number with more digits is greater, so the count of digits goes before the digits.
                key[length++] = (byte)'0';
                key[length++] = (byte)Math.Min(part.Length + 1, byte.MaxValue);
            }

            part.CopyTo(key[length..]);
            length += part.Length;
            rest = rest[Math.Max(1, digits)..];
        }

        key[length++] = 1;
        name.CopyTo(key[length..]);
        return new BytePath(key[..(length + name.Length)]);
    }
}
