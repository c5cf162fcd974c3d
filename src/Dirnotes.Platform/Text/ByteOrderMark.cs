using System.Text;
using Dirnotes.Platform.Values;

namespace Dirnotes.Platform.Text;

internal static class ByteOrderMark
{
    /// <summary>The encoding that a text's first bytes declare, if they do. It refuses invalid bytes.</summary>
    public static Encoding? Of(byte[] bytes) =>
        Array.Find<Encoding>(
            [
                new UTF8Encoding(true, true),
                new UTF32Encoding(false, true, true),
                new UTF32Encoding(true, true, true),
                new UnicodeEncoding(false, true, true),
                new UnicodeEncoding(true, true, true),
            ],
            encoding => bytes.AsSpan().StartsWith(encoding.Preamble)
        );

    /// <summary>Removes a file's mark, and converts UTF-16 or UTF-32. Any other bytes stay as they are.</summary>
    /// <param name="unmarked">The encoding of a file without a mark.</param>
    public static byte[] ToUtf8(byte[] bytes, BytePath file, Encoding? unmarked = null)
    {
        Encoding? marked = Of(bytes);
        byte[] text = marked is null ? bytes : bytes[marked.Preamble.Length..];
        try
        {
            return (marked ?? unmarked) is { } wide and (UnicodeEncoding or UTF32Encoding)
                ? Encoding.Convert(wide, Encoding.UTF8, text)
                : text;
        }
        catch (DecoderFallbackException)
        {
            throw new Failure(file, $"it begins as {(marked ?? unmarked)!.WebName} text, but is cut short or damaged");
        }
    }
}
