using System.Buffers;

namespace Dirnotes.Applets;

internal static class Hex
{
    public static ReadOnlySpan<byte> WhiteSpace => " \t\n\v\f\r"u8;

    /// <summary>Reads pairs of hex digits with white space anywhere. Null for anything else.</summary>
    public static byte[]? Parse(ReadOnlySpan<byte> text)
    {
        char[] digits = new char[text.Length];
        int count = 0;
        foreach (byte b in text)
        {
            if (!WhiteSpace.Contains(b))
            {
                digits[count++] = (char)b;
            }
        }

        byte[] bytes = new byte[count / 2];
        return
            count % 2 == 0
            && Convert.FromHexString(digits.AsSpan(0, count), bytes, out _, out _) == OperationStatus.Done
            ? bytes
            : null;
    }
}
