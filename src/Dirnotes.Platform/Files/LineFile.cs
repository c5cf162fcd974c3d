using System.Text;
using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Text;
using Dirnotes.Platform.Values;

namespace Dirnotes.Platform.Files;

/// <param name="line">Without its line end.</param>
/// <param name="isEnded">False for a last line that has no line end.</param>
/// <returns>Whether to go on.</returns>
internal delegate bool LineVisitor(ReadOnlySpan<byte> line, long offset, bool isEnded);

/// <summary>
/// A file of lines, open for reading at any offset. One that an editor has saved as UTF-16 is read as its UTF-8 would
/// be.
/// </summary>
internal sealed class LineFile : IDisposable
{
    /// <summary>Room for a JSON string of 1 MiB, with every byte escaped.</summary>
    public const int LongestLine = 8 << 20;

    private const int LargestConverted = 64 << 20;

    private readonly OpenFile file;
    private readonly byte[]? converted;

    private LineFile(OpenFile file)
    {
        this.file = file;
        Length = file.FindStatus()?.Size ?? 0;
        Span<byte> start = stackalloc byte[64];
        start = start[..file.ReadAt(0, start)];
        if (UnicodeText.Detect(start, out int bom) is (UnicodeEncoding or UTF32Encoding) and { } wide)
        {
            byte[] whole = file.ReadToEnd(LargestConverted)
                ?? throw new Failure(file.Path, "refused: a log in UTF-16 cannot be larger than 64 MiB");
            converted = UnicodeText.ToUtf8(whole.AsSpan(bom), Encoding.GetEncoding(wide.CodePage));
            Length = converted.Length;
        }
    }

    public long Length { get; }

    public BytePath Path => file.Path;

    /// <summary>Whether more lines can simply be added to its bytes.</summary>
    public bool IsUtf8 => converted is null;

    public static LineFile Open(BytePath path)
    {
        OpenFile file = OpenFile.Open(path, OpenMode.NoFollow | OpenMode.NoWait);
        try
        {
            return new LineFile(file);
        }
        catch (Failure)
        {
            file.Dispose();
            throw;
        }
    }

    /// <summary>Fewer bytes, or none, where the file ends earlier.</summary>
    public byte[] Read(long offset, int length)
    {
        byte[] bytes = new byte[length];
        int count = Fill(offset, bytes);
        return count == length ? bytes : bytes[..count];
    }

    public void VisitLines(long from, LineVisitor visit)
    {
        byte[] buffer = new byte[Math.Clamp(Length - from + 1, 1, 64 * 1024)];
        for (long offset = from; offset < Length; )
        {
            ReadOnlySpan<byte> rest = buffer.AsSpan(0, Fill(offset, buffer));
            bool isLastPiece = rest.Length < buffer.Length;
            if (!isLastPiece && !rest.Contains((byte)'\n'))
            {
                buffer =
                    buffer.Length < LongestLine
                        ? new byte[buffer.Length * 4]
                        : throw new Failure(file.Path, "refused: a line of a log cannot be longer than 8 MiB");
                continue;
            }

            while (rest.IndexOf((byte)'\n') is int length and >= 0)
            {
                if (!visit(rest[..length], offset, isEnded: true))
                {
                    return;
                }

                rest = rest[(length + 1)..];
                offset += length + 1;
            }

            if (isLastPiece)
            {
                _ = rest.IsEmpty || visit(rest, offset, isEnded: false);
                return;
            }
        }
    }

    public void Dispose() => file.Dispose();

    /// <summary>It reads no further than the length that the file had when it was opened.</summary>
    private int Fill(long offset, Span<byte> buffer)
    {
        buffer = buffer[..(int)Math.Clamp(Length - offset, 0, buffer.Length)];
        if (converted is not null)
        {
            converted.AsSpan((int)Math.Min(offset, Length), buffer.Length).CopyTo(buffer);
            return buffer.Length;
        }

        int filled = 0;
        while (filled < buffer.Length && file.ReadAt(offset + filled, buffer[filled..]) is int count and > 0)
        {
            filled += count;
        }

        return filled;
    }
}
