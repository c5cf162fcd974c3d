using System.Text;
using System.Text.Unicode;
using Dirnotes.Platform.Text;
using Dirnotes.Xattr;

namespace Dirnotes.Exchange.Formats;

/// <param name="Number">Counting from 1.</param>
/// <param name="End">What ends it, which for the last may be nothing.</param>
internal sealed record SavedLine(int Number, ReadOnlyMemory<byte> Bytes, ReadOnlyMemory<byte> End);

/// <summary>
/// A text file, split into lines of bytes. UTF-16 is first converted to UTF-8, so that line ends can be found byte by
/// byte. The file is written back in its own encoding and with its own line ends, and an unchanged line keeps its
/// bytes.
/// </summary>
internal sealed class SavedText
{
    private const byte DosEnd = 0x1A;

    private readonly Source source;
    private readonly byte? trailerMark;
    private readonly Encoding? wide;
    private readonly Encoding? codePage;

    /// <param name="trailerMark">A byte after which the rest of a line is not text.</param>
    public SavedText(Source source, byte? trailerMark = null)
    {
        (this.source, this.trailerMark) = (source, trailerMark);
        Encoding? marked = UnicodeText.Detect(source.Bytes, out int bomLength)
            ?? (source.Encoding is UnicodeEncoding ? source.Encoding : null);
        (Bom, wide) = (source.Bytes[..bomLength], marked is UTF8Encoding ? null : marked);
        try
        {
            Content = wide is null
                ? source.Bytes.AsMemory(bomLength)
                : UnicodeText.ToUtf8(source.Bytes.AsSpan(bomLength), wide);
        }
        catch (DecoderFallbackException)
        {
            throw source.Broken($"it begins as {wide!.WebName} text, but is cut short or damaged");
        }

        NewLine = Lines.FirstOrDefault(line => line.End.Span is [not DosEnd, ..])?.End.ToArray();

        // One import may read both UTF-8 files and files in a code page, so --encoding is ignored for a file that is
        // valid UTF-8. Text in a code page is hardly ever valid UTF-8 by chance.
        bool IsUtf8ByItself() => Foreign().Any() && Foreign().All(text => Utf8.IsValid(text.Span));
        codePage =
            source.Encoding is null or UTF8Encoding || marked is not null || IsUtf8ByItself() ? null : source.Encoding;
    }

    public ReadOnlyMemory<byte> Content { get; }

    public IEnumerable<SavedLine> Lines
    {
        get
        {
            int number = 0;
            for (ReadOnlyMemory<byte> rest = Content; !rest.IsEmpty; )
            {
                int end = rest.Span.IndexOfAny((byte)'\r', (byte)'\n', DosEnd) is int found and >= 0
                    ? found
                    : rest.Length;
                int next = Math.Min(rest.Length, end + (rest.Span[end..].StartsWith("\r\n"u8) ? 2 : 1));
                yield return new SavedLine(++number, rest[..end], rest[end..next]);
                rest = rest[next..];
            }
        }
    }

    public byte[] Bom { get; set; }

    /// <summary>The first line end in the file, or null when it has none.</summary>
    public byte[]? NewLine { get; }

    public bool IsUtf8 => codePage is null && wide is null;

    /// <summary>Keeps bytes that are not UTF-8 as they are, instead of refusing them.</summary>
    public bool Lenient { get; init; }

    public string Decode(SavedLine line) => Decode(line.Bytes.Span, line.Number);

    public string Decode(ReadOnlySpan<byte> bytes, int line)
    {
        try
        {
            return bytes.Contains((byte)0) ? throw source.Broken(line, "this is not text")
                : codePage is not null ? codePage.GetString(bytes)
                : Lenient || Utf8.IsValid(bytes) ? LosslessUtf8.Decode(bytes)
                : throw source.Broken(
                    line,
                    "the text is not UTF-8; name its encoding with --encoding. This line would read "
                        + $"{Legibility.Preview(bytes, Sample())}"
                );
        }
        catch (DecoderFallbackException)
        {
            throw source.Broken(line, $"the text is not {codePage!.WebName}; try another --encoding");
        }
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

    /// <summary>The text of each line that is not all ASCII.</summary>
    private IEnumerable<ReadOnlyMemory<byte>> Foreign()
    {
        foreach (SavedLine line in Lines)
        {
            ReadOnlyMemory<byte> text =
                trailerMark is byte mark && line.Bytes.Span.IndexOf(mark) is int at and >= 0
                    ? line.Bytes[..at]
                    : line.Bytes;
            if (!Ascii.IsValid(text.Span))
            {
                yield return text;
            }
        }
    }

    private byte[] Sample()
    {
        const int Enough = 8192;
        List<byte> sample = [];
        foreach (ReadOnlyMemory<byte> text in Foreign())
        {
            sample.AddRange([.. text.Span[..Math.Min(text.Length, Enough)], (byte)'\n']);
            if (sample.Count >= Enough)
            {
                break;
            }
        }

        return [.. sample];
    }
}
