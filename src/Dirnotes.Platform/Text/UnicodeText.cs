using System.Text;

namespace Dirnotes.Platform.Text;

/// <summary>Recognises the Unicode encodings that editors and Windows tools save text in.</summary>
internal static class UnicodeText
{
    /// <summary>
    /// The encoding that a BOM declares, or UTF-16 that lacks one. Null for anything else, plain UTF-8 included.
    /// </summary>
    public static Encoding? Detect(ReadOnlySpan<byte> bytes, out int bomLength)
    {
        (Encoding? encoding, bomLength) = bytes switch
        {
            [0xEF, 0xBB, 0xBF, ..] => ((Encoding?)new UTF8Encoding(true, true), 3),
            [0xFF, 0xFE, 0, 0, ..] => (new UTF32Encoding(false, true, true), 4),
            [0, 0, 0xFE, 0xFF, ..] => (new UTF32Encoding(true, true, true), 4),
            [0xFF, 0xFE, ..] => (new UnicodeEncoding(false, true, true), 2),
            [0xFE, 0xFF, ..] => (new UnicodeEncoding(true, true, true), 2),
            _ => (UnmarkedUtf16(bytes), 0),
        };
        return encoding;
    }

    /// <summary>
    /// Converts to UTF-8 in small pieces, so that a large text is never also held in memory as UTF-16.
    /// </summary>
    public static byte[] ToUtf8(ReadOnlySpan<byte> bytes, Encoding encoding)
    {
        byte[] utf8 = new byte[Transcode(bytes, encoding, [])];
        Transcode(bytes, encoding, utf8);
        return utf8;
    }

    /// <summary>The number of the line that holds an offset, counting from 1.</summary>
    public static int LineAt(ReadOnlySpan<byte> bytes, long offset) => bytes[..(int)offset].Count((byte)'\n') + 1;

    /// <param name="utf8">The output buffer. Pass an empty span to only count the bytes.</param>
    private static int Transcode(ReadOnlySpan<byte> bytes, Encoding encoding, Span<byte> utf8)
    {
        Decoder decoder = encoding.GetDecoder();
        Span<char> piece = stackalloc char[1024];
        int length = 0;
        for (bool isDone = false; !isDone; )
        {
            decoder.Convert(bytes, piece, flush: true, out int read, out int count, out isDone);
            bytes = bytes[read..];
            length += utf8.IsEmpty
                ? Encoding.UTF8.GetByteCount(piece[..count])
                : Encoding.UTF8.GetBytes(piece[..count], utf8[length..]);
        }

        return length;
    }

    /// <summary>
    /// Detects UTF-16 without a BOM. Ordinary text has no NULs, so NULs that fall mostly at even offsets, or mostly at
    /// odd offsets, are the high bytes of ASCII characters.
    /// </summary>
    private static UnicodeEncoding? UnmarkedUtf16(ReadOnlySpan<byte> bytes)
    {
        if (bytes.Length % 2 != 0 || !bytes.Contains((byte)0))
        {
            return null;
        }

        Span<int> nuls = [0, 0];
        for (int i = 0; i + 1 < bytes.Length; i += 2)
        {
            nuls[0] += bytes[i] == 0 && bytes[i + 1] != 0 ? 1 : 0;
            nuls[1] += bytes[i] != 0 && bytes[i + 1] == 0 ? 1 : 0;
        }

        (int fewer, int more) = (Math.Min(nuls[0], nuls[1]), Math.Max(nuls[0], nuls[1]));
        return more > 4 * fewer && more >= bytes.Length / 16
            ? new UnicodeEncoding(bigEndian: nuls[0] > nuls[1], false, true)
            : null;
    }
}
