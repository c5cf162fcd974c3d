using System.Buffers.Binary;
using System.Text;

namespace Dirnotes.Core.Formats;

/// <summary>A binary property list that is just one string, which is how the Finder stores a comment.</summary>
internal static class BinaryPlist
{
    private const int TrailerLength = 32;
    private const int AsciiString = 0x5;
    private const int Utf16String = 0x6;
    private const int LengthFollows = 0xF;

    public static string Read(Source source, ReadOnlySpan<byte> value)
    {
        // Samba and netatalk add a NUL. The last field is an offset, which may end in a zero byte of its own.
        try
        {
            return Parse(new BigEndian(source, value.ToArray()));
        }
        catch (Failure) when (value is [.., 0])
        {
            return Parse(new BigEndian(source, value[..^1].ToArray()));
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

    private static string Parse(BigEndian plist)
    {
        if (plist.Ascii(8) != "bplist00")
        {
            throw plist.Broken("its Finder comment is not a binary property list");
        }

        BigEndian trailer = plist.At(plist.Length - TrailerLength + 6);
        (long offsetWidth, _, long count, long top, long table) = (
            trailer.Number(1),
            trailer.Number(1),
            trailer.Number(8),
            trailer.Number(8),
            trailer.Number(8)
        );
        if (top >= count || count > plist.Length || table + (count * offsetWidth) > plist.Length - TrailerLength)
        {
            throw plist.Broken("its Finder comment has no valid table of objects");
        }

        BigEndian item = plist.At(plist.At(table + (top * offsetWidth)).Number(offsetWidth));
        long marker = item.Number(1);
        long length = (marker & 0xF) == LengthFollows ? item.Number(1L << (int)(item.Number(1) & 3)) : marker & 0xF;
        return (marker >> 4) switch
        {
            AsciiString => item.Ascii(length),
            Utf16String => item.Utf16(length),
            _ => throw plist.Broken("its Finder comment is not a string"),
        };
    }

    private static byte[] Bytes(long number)
    {
        byte[] bytes = new byte[8];
        BinaryPrimitives.WriteInt64BigEndian(bytes, number);
        return bytes;
    }
}
