using System.Text;
using System.Text.Unicode;
using Dirnotes.Core.Text;
using Dirnotes.Xattr;

namespace Dirnotes.Core.Formats;

/// <summary>
/// A text file as people save them, in lines of bytes that are ASCII where they look it. It is written back in the
/// same encoding and with the same line ends, and a line that nobody changes keeps its bytes.
/// </summary>
internal sealed class SavedText
{
    private readonly Source source;
    private readonly Encoding? wide;
    private readonly Encoding? codePage;

    /// <param name="trailerMark">A byte after which the rest of a line is not text.</param>
    public SavedText(Source source, byte? trailerMark = null)
    {
        this.source = source;
        Encoding? marked = UnicodeText.Detect(source.Bytes, out int bomLength)
            ?? (source.Encoding is UnicodeEncoding or UTF32Encoding ? source.Encoding : null);
        (Bom, wide) = (source.Bytes[..bomLength], marked is UTF8Encoding ? null : marked);
        try
        {
            Content = wide is null
                ? source.Bytes[bomLength..]
                : Encoding.UTF8.GetBytes(wide.GetString(source.Bytes.AsSpan(bomLength)));
        }
        catch (DecoderFallbackException)
        {
            throw source.Broken($"it begins as {wide!.WebName} text, but is cut short or damaged");
        }

        for (ReadOnlySpan<byte> rest = Content; !rest.IsEmpty; )
        {
            int end = rest.IndexOfAny((byte)'\r', (byte)'\n', (byte)0x1A);
            int next = end < 0 ? rest.Length : end + (rest[end..].StartsWith("\r\n"u8) ? 2 : 1);
            NewLine ??= end < 0 || rest[end] == 0x1A ? null : rest[end..next].ToArray();
            Lines.Add(rest[..(end < 0 ? next : end)].ToArray());
            rest = rest[next..];
        }

        // One run may meet files of both kinds, and text in a code page is hardly ever valid UTF-8 by chance.
        ReadOnlySpan<byte> TextOf(byte[] line) =>
            trailerMark is byte mark && Array.IndexOf(line, mark) is int at and >= 0 ? line.AsSpan(0, at) : line;
        bool isUtf8 =
            marked is not null
            || (
                Lines.TrueForAll(line => Utf8.IsValid(TextOf(line)))
                && Lines.Exists(line => !Ascii.IsValid(TextOf(line)))
            );
        codePage = isUtf8 || source.Encoding is UTF8Encoding ? null : source.Encoding;
    }

    public byte[] Content { get; }

    public List<byte[]> Lines { get; } = [];

    public byte[] Bom { get; set; }

    /// <summary>The first line end in the file, or null when it has none.</summary>
    public byte[]? NewLine { get; }

    public bool IsUtf8 => codePage is null && wide is null;

    /// <summary>Keeps bytes that are not UTF-8 as they are, instead of refusing them.</summary>
    public bool Lenient { get; init; }

    public string Decode(ReadOnlySpan<byte> bytes, int line)
    {
        try
        {
            return bytes.Contains((byte)0) ? throw source.Broken(line, "this is not text")
                : codePage is not null ? codePage.GetString(bytes)
                : Lenient || Utf8.IsValid(bytes) ? LosslessUtf8.Decode(bytes)
                : throw source.Broken(
                    line,
                    $"the text is not UTF-8; name its encoding with --encoding. This line would read {CodePages.Guesses(bytes)}"
                );
        }
        catch (DecoderFallbackException)
        {
            throw source.Broken(line, $"the text is not {codePage!.WebName}; try another --encoding");
        }
    }

    /// <summary>The whole file, with its line ends as they are.</summary>
    public string DecodeAll()
    {
        for (int i = 0; i < Lines.Count; i++)
        {
            Decode(Lines[i], i + 1);
        }

        return (codePage ?? Encoding.UTF8).GetString(Content);
    }

    /// <summary>Null when the file's encoding has no bytes for the text.</summary>
    public byte[]? Encode(string text)
    {
        try
        {
            return (codePage ?? new UTF8Encoding(false, throwOnInvalidBytes: true)).GetBytes(text);
        }
        catch (EncoderFallbackException)
        {
            return null;
        }
    }

    public byte[] Assemble(IEnumerable<byte[]> lines, ReadOnlySpan<byte> usualNewLine)
    {
        List<byte> bytes = [];
        foreach (byte[] line in lines)
        {
            bytes.AddRange(line.AsSpan());
            bytes.AddRange(NewLine ?? usualNewLine);
        }

        return [.. Bom, .. wide is null ? bytes.ToArray() : wide.GetBytes(Encoding.UTF8.GetString([.. bytes]))];
    }
}
