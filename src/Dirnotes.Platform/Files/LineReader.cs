using System.Text;
using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Text;

namespace Dirnotes.Platform.Files;

/// <summary>Reads a stream of any length one record at a time, as bytes.</summary>
internal sealed class LineReader(OpenFile file, byte terminator, int longest)
{
    private byte[] buffer = new byte[16 * 1024];
    private int start;
    private int end;
    private bool ended;

    private Decoder? wide;

    public int Number { get; private set; }

    /// <summary>Whether to recognise UTF-16, in which Windows saves lists, and give its lines as UTF-8.</summary>
    public bool MayBeWide { get; init; }

    /// <summary>Whether to take NUL for the terminator when the stream begins with records that end in one.</summary>
    public bool MayEndInNul { get; init; }

    /// <summary>
    /// Reads the next line, without its terminator, which the last line may lack. The span is valid only until the next
    /// call.
    /// </summary>
    public bool Next(out ReadOnlySpan<byte> line)
    {
        Number++;
        int length;
        while ((length = buffer.AsSpan(start..end).IndexOf(terminator)) < 0 && !ended)
        {
            if (end - start > longest)
            {
                throw Fail($"the line is longer than {longest} bytes");
            }

            byte[] next = end - start > buffer.Length / 2 ? new byte[buffer.Length * 2] : buffer;
            buffer.AsSpan(start..end).CopyTo(next);
            (buffer, start, end) = (next, 0, end - start);
            ReadMore();
        }

        line = buffer.AsSpan(start, length < 0 ? end - start : length);
        start = Math.Min(end, start + line.Length + 1);
        return length >= 0 || !line.IsEmpty;
    }

    public Failure Fail(string cause) => new($"{file.Path}:{Number}: {cause}");

    private void ReadMore()
    {
        bool isFirst = Number == 1 && end == 0 && wide is null;
        Span<byte> room = buffer.AsSpan(end);

        // Input that may be UTF-16 fills only a third of the free space, since the text may grow when converted to
        // UTF-8.
        Span<byte> read = MayBeWide ? room[..file.Fill(room[..((room.Length / 3) & ~3)])] : room[..file.Read(room)];
        ended = read.IsEmpty;

        // The NULs in a list from `find -print0` can make it look like UTF-16. Such a list has no newlines, so input
        // without a BOM counts as UTF-16 only if it has a newline.
        if (
            MayBeWide
            && isFirst
            && UnicodeText.Detect(read, out int bom) is UnicodeEncoding or UTF32Encoding
            && (bom > 0 || read.Contains((byte)'\n'))
        )
        {
            wide = Encoding.GetEncoding(UnicodeText.Detect(read, out _)!.CodePage).GetDecoder();
            read = read[bom..];
        }

        terminator = MayEndInNul && isFirst && wide is null && read.Contains((byte)0) ? (byte)0 : terminator;
        char[] chars = wide is null ? [] : new char[read.Length + 2];
        end += wide is null
            ? read.Length
            : Encoding.UTF8.GetBytes(chars.AsSpan(0, wide.GetChars(read, chars, flush: ended)), room);
    }
}
