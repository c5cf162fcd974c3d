using System.Text;
using System.Text.Unicode;
using Dirnotes.Platform.Text;
using Dirnotes.Xattr;

namespace Dirnotes.Exchange.Formats;

/// <summary>
/// A text file. A BOM decides its encoding, or else <c>--encoding</c>, or else it is UTF-8. A sidecar is rewritten line
/// by line, and its other lines must keep their bytes. So its lines are <i>raw</i>: strings with one char for each
/// byte. UTF-16 is first converted to UTF-8, so that line ends can be found among the bytes.
/// </summary>
internal sealed class SavedText(Source source)
{
    private readonly Encoding encoding = ByteOrderMark.Of(source.Bytes)
        ?? source.Encoding
        ?? new UTF8Encoding(false, true);
    private readonly byte[] content = ByteOrderMark.ToUtf8(source.Bytes, source.Path, source.Encoding);

    /// <summary>Keeps bytes that are not UTF-8 as they are, instead of refusing them.</summary>
    public bool IsLenient { get; init; }

    public bool IsUtf8 => encoding is UTF8Encoding;

    /// <summary>Whether the file is ASCII without a BOM, and so says nothing of its encoding.</summary>
    public bool IsAscii => Ascii.IsValid(source.Bytes) && IsUtf8;

    /// <summary>DOS ends a file with a Ctrl-Z, which counts as a line end.</summary>
    public IEnumerable<string> RawLines
    {
        get
        {
            using StreamReader lines = new(
                new MemoryStream(content),
                Encoding.Latin1,
                detectEncodingFromByteOrderMarks: false
            );
            while (lines.ReadLine() is { } line)
            {
                foreach (
                    string part in line.Split(
                        '\x1a',
                        line == "" ? StringSplitOptions.None : StringSplitOptions.RemoveEmptyEntries
                    )
                )
                {
                    yield return part;
                }
            }
        }
    }

    public IEnumerable<string> Lines => RawLines.Select((line, i) => Decode(line, i + 1));

    /// <summary>The first line end in the file, or null when it has none.</summary>
    public string? NewLine =>
        content.AsSpan().IndexOfAny("\r\n"u8) is int at and >= 0
            ? content.AsSpan(at).StartsWith("\r\n"u8)
                ? "\r\n"
                : $"{(char)content[at]}"
            : null;

    private bool IsWide => encoding is UnicodeEncoding or UTF32Encoding;

    private Encoding OfLines => IsWide ? Encoding.UTF8 : encoding;

    /// <summary>The whole text in UTF-8.</summary>
    public byte[] ToUtf8() =>
        OfLines is UTF8Encoding && Utf8.IsValid(content) && content.AsSpan().IndexOfAny("\0\x1a"u8) < 0
            ? content
            : Encoding.UTF8.GetBytes(string.Join(NewLine, Lines));

    public string Decode(string raw, int line)
    {
        byte[] bytes = Encoding.Latin1.GetBytes(raw);
        try
        {
            return raw.Contains('\0')
                    ? throw source.Broken(
                        line,
                        "this is not text, or is UTF-16 without a BOM, for which --encoding utf-16 is needed"
                    )
                : IsLenient && IsUtf8 ? LosslessUtf8.Decode(bytes)
                : OfLines.GetString(bytes);
        }
        catch (DecoderFallbackException)
        {
            throw source.Broken(
                line,
                $"the text is not {encoding.WebName.ToUpperInvariant()}; name its encoding with --encoding: {CodePages.Usual}"
            );
        }
    }

    /// <summary>The raw form of a text. Null when the file's encoding has no bytes for it.</summary>
    public string? Encode(string text)
    {
        try
        {
            return Encoding.Latin1.GetString((IsWide ? new UTF8Encoding(false, true) : encoding).GetBytes(text));
        }
        catch (EncoderFallbackException)
        {
            return null;
        }
    }

    /// <summary>A file with other lines, in this one's encoding and with its line ends.</summary>
    public byte[] Assemble(IEnumerable<string> rawLines, string usualNewLine)
    {
        string end = NewLine ?? usualNewLine;
        byte[] bytes = Encoding.Latin1.GetBytes(string.Concat(rawLines.Select(line => line + end)));
        return [.. encoding.Preamble, .. IsWide ? Encoding.Convert(Encoding.UTF8, encoding, bytes) : bytes];
    }
}
