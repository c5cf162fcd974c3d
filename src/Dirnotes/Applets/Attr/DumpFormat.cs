using System.Buffers;
using System.Buffers.Text;
using Dirnotes.CommandLine;
using Dirnotes.Xattr;

namespace Dirnotes.Applets.Attr;

/// <summary>The text that getfattr writes and setfattr reads.</summary>
internal static class DumpFormat
{
    public static ReadOnlySpan<byte> Heading => "# file: "u8;

    public static void WriteHeading(Output output, ReadOnlySpan<byte> path) =>
        WriteEscaped(output.Write(Heading), path, "\n\r\\"u8).Line();

    /// <param name="value">Null for the name alone.</param>
    /// <param name="encoding">Null to choose between text and base64.</param>
    public static void WriteAttribute(Output output, XattrName name, byte[]? value, string? encoding)
    {
        WriteEscaped(output, name.Bytes, "\n\r\\="u8);
        ReadOnlySpan<byte> text = value is [.., 0] ? value.AsSpan(..^1) : value;
        switch (value is null ? null : encoding ?? (IsMostlyPrintable(text) ? "text" : "base64"))
        {
            case "hex":
                output.Write("=0x"u8).Write(Convert.ToHexStringLower(value!));
                break;
            case "base64":
                output.Write("=0s"u8).Write(Convert.ToBase64String(value!));
                break;
            case "text":
                WriteEscaped(output.Write("=\""u8), text, "\0\n\r\"\\"u8, quoted: true).Write((byte)'"');
                break;
        }

        output.Line();
    }

    /// <summary>Undoes the escapes of a path or name, which are always three octal digits. A NUL ends it.</summary>
    public static byte[] Unescape(ReadOnlySpan<byte> text)
    {
        List<byte> bytes = new(text.Length);
        for (int length; !text.IsEmpty; text = text[length..])
        {
            length = text[0] == '\\' && OctalDigits(text[1..]) == 3 ? 4 : 1;
            bytes.Add(length == 1 ? text[0] : Octal(text[1..length]));
        }

        return [.. bytes.TakeWhile(b => b != 0)];
    }

    /// <summary>
    /// Reads a value as hex, base64 or text. Null when it is not the hex or base64 that it claims to be.
    /// </summary>
    public static byte[]? ParseValue(ReadOnlySpan<byte> text) =>
        text switch
        {
            [(byte)'0', (byte)'x' or (byte)'X', .. var digits] => Hex.Parse(digits),
            [(byte)'0', (byte)'s' or (byte)'S', .. var digits] => ParseBase64(digits),
            [(byte)'"', .., (byte)'"'] => ParseText(text[1..], closingQuotes: 1),
            _ => ParseText(text, closingQuotes: 0),
        };

    private static bool IsMostlyPrintable(ReadOnlySpan<byte> value)
    {
        int unprintable = 0;
        foreach (byte b in value)
        {
            unprintable += b is < 0x20 or > 0x7E ? 1 : 0;
        }

        return value.Length >= 8 * unprintable;
    }

    private static Output WriteEscaped(
        Output output,
        ReadOnlySpan<byte> text,
        ReadOnlySpan<byte> special,
        bool quoted = false
    )
    {
        for (; text.IndexOfAny(special) is int next and >= 0; text = text[(next + 1)..])
        {
            byte b = text[next];
            output.Write(text[..next]).Write((byte)'\\');
            output.Write(
                quoted && b is (byte)'"' or (byte)'\\'
                    ? [b]
                    : [(byte)('0' + (b >> 6)), (byte)('0' + ((b >> 3) & 7)), (byte)('0' + (b & 7))]
            );
        }

        return output.Write(text);
    }

    /// <summary>
    /// Decodes a text value. The closing quote is passed in with the text, because in <c>"a\"</c> the backslash escapes
    /// that quote and makes it part of the value.
    /// </summary>
    private static byte[] ParseText(ReadOnlySpan<byte> text, int closingQuotes)
    {
        List<byte> bytes = new(text.Length);
        for (int length; text.Length > closingQuotes; text = text[length..])
        {
            (byte next, length) = text switch
            {
                [(byte)'\\', (byte)'\\' or (byte)'"', ..] => (text[1], 2),
                [(byte)'\\', .. var rest] when OctalDigits(rest) is int digits and > 0 => (
                    Octal(rest[..digits]),
                    1 + digits
                ),
                _ => (text[0], 1),
            };
            bytes.Add(next);
        }

        return [.. bytes];
    }

    /// <summary>
    /// Decodes base64 strictly. Null unless the text is whole groups of four characters, with white space only between
    /// groups, no stray bits, and no data after padding.
    /// </summary>
    private static byte[]? ParseBase64(ReadOnlySpan<byte> text)
    {
        List<byte> bytes = new(text.Length);
        Span<byte> decoded = stackalloc byte[3];
        for (bool padded = false; !(text = text.TrimStart(Hex.WhiteSpace)).IsEmpty; text = text[4..])
        {
            int count = 0;
            if (
                !text.TrimEnd(Hex.WhiteSpace).SequenceEqual("===="u8)
                && (
                    padded
                    || text.Length < 4
                    || Base64.DecodeFromUtf8(text[..4], decoded, out _, out count) != OperationStatus.Done
                    || count == 0
                )
            )
            {
                return null;
            }

            bytes.AddRange(decoded[..count]);
            padded = count < 3;
        }

        return [.. bytes];
    }

    private static int OctalDigits(ReadOnlySpan<byte> text) =>
        Math.Min(3, text.IndexOfAnyExceptInRange((byte)'0', (byte)'7') is int end and >= 0 ? end : text.Length);

    private static byte Octal(ReadOnlySpan<byte> digits)
    {
        int value = 0;
        foreach (byte digit in digits)
        {
            value = (value * 8) + (digit - '0');
        }

        return (byte)value;
    }
}
