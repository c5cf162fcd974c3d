using System.Buffers.Binary;
using System.Text;
using Dirnotes.Platform;

namespace Dirnotes.Exchange.Formats;

/// <summary>
/// A binary property list that is one string or an array of them, which is how the Finder stores a comment and tags.
/// </summary>
internal static class BinaryPlist
{
    private const int TrailerLength = 32;
    private const int MostItems = 1000;
    private const int AsciiString = 0x5;
    private const int Utf16String = 0x6;
    private const int ArrayOfObjects = 0xA;
    private const int LengthFollows = 0xF;

    public static string Read(Source source, ReadOnlySpan<byte> value) =>
        InXml(value)?.FirstOrDefault() ?? Read(source, value, "Finder comment", (plist, top) => plist.Text(top));

    public static List<string> ReadArray(Source source, ReadOnlySpan<byte> value) =>
        InXml(value) ?? Read(source, value, "list of Finder tags", (plist, top) => plist.Texts(top));

    /// <summary>The strings of a list that a script has written as XML. Null for anything else.</summary>
    private static List<string>? InXml(ReadOnlySpan<byte> value) =>
        !value.StartsWith("bplist"u8) && value.IndexOf("<plist"u8) >= 0
            ?
            [
                .. Encoding
                    .UTF8.GetString(value)
                    .Replace("<string/>", "<string></string>")
                    .Split("<string>")
                    .Skip(1)
                    .Select(rest => System.Net.WebUtility.HtmlDecode(rest.Split("</string>")[0])),
            ]
            : null;

    private static T Read<T>(Source source, ReadOnlySpan<byte> value, string what, Func<Objects, long, T> read)
    {
        // Samba and netatalk append a NUL, but a valid list can also end in a zero byte. The value is therefore parsed
        // whole first, and without its last byte only if that fails.
        try
        {
            return Parse(new BigEndian(source, value.ToArray()), what, read);
        }
        catch (Failure) when (value is [.., 0])
        {
            return Parse(new BigEndian(source, value[..^1].ToArray()), what, read);
        }
    }

    public static byte[] Write(string text)
    {
        bool ascii = Ascii.IsValid(text);
        byte kind = (byte)((ascii ? AsciiString : Utf16String) << 4);
        byte[] length =
            text.Length < LengthFollows
                ? [(byte)(kind | text.Length)]
                : [(byte)(kind | LengthFollows), 0x12, .. Bytes(text.Length)[4..]];
        byte[] body =
        [
            .. "bplist00"u8,
            .. length,
            .. (ascii ? Encoding.ASCII : Encoding.BigEndianUnicode).GetBytes(text),
        ];
        return [.. body, 8, 0, 0, 0, 0, 0, 0, 1, 1, .. Bytes(1), .. Bytes(0), .. Bytes(body.Length)];
    }

    private static T Parse<T>(BigEndian plist, string what, Func<Objects, long, T> read)
    {
        if (plist.Ascii(8) != "bplist00")
        {
            throw plist.Broken($"its {what} is not a binary property list");
        }

        BigEndian trailer = plist.At(plist.Length - TrailerLength + 6);
        (long offsetWidth, long referenceWidth, long count, long top, long table) = (
            trailer.Number(1),
            trailer.Number(1),
            trailer.Number(8),
            trailer.Number(8),
            trailer.Number(8)
        );
        if (top >= count || count > plist.Length || table + (count * offsetWidth) > plist.Length - TrailerLength)
        {
            throw plist.Broken($"its {what} has no valid table of objects");
        }

        return read(new Objects(plist, what, table, offsetWidth, referenceWidth), top);
    }

    private static byte[] Bytes(long number)
    {
        byte[] bytes = new byte[8];
        BinaryPrimitives.WriteInt64BigEndian(bytes, number);
        return bytes;
    }

    /// <param name="table">Where each object's offset stands, by its number.</param>
    private sealed class Objects(BigEndian plist, string what, long table, long offsetWidth, long referenceWidth)
    {
        public string Text(long number)
        {
            (BigEndian content, long kind, long length) = At(number);
            return kind switch
            {
                AsciiString => content.Ascii(length),
                Utf16String => content.Utf16(length),
                _ => throw plist.Broken($"its {what} is not a string"),
            };
        }

        public List<string> Texts(long number)
        {
            (BigEndian content, long kind, long length) = At(number);
            return kind == ArrayOfObjects && length <= Math.Min(plist.Length, MostItems)
                ? [.. Enumerable.Range(0, (int)length).Select(_ => Text(content.Number(referenceWidth)))]
                : throw plist.Broken($"its {what} is not a short array");
        }

        private (BigEndian Content, long Kind, long Length) At(long number)
        {
            BigEndian item = plist.At(plist.At(table + (number * offsetWidth)).Number(offsetWidth));
            long marker = item.Number(1);
            long length = (marker & 0xF) == LengthFollows ? item.Number(1L << (int)(item.Number(1) & 3)) : marker & 0xF;
            return (item, marker >> 4, length);
        }
    }
}
