using Dirnotes.Platform.Interop;

namespace Dirnotes.Platform.Files;

/// <summary>Reads a stream of any length one line at a time, as bytes.</summary>
internal sealed class LineReader(OpenFile file, int longest)
{
    private byte[] buffer = new byte[64 * 1024];
    private int start;
    private int end;
    private bool hasEnded;

    /// <summary>The number of the last line, counting from 1.</summary>
    public int Number { get; private set; }

    /// <summary>Whether the last line had a line end, which only the last of a file may lack.</summary>
    public bool IsEnded { get; private set; }

    /// <summary>Reads the next line, without its LF. The span is valid only until the next call.</summary>
    public bool Next(out ReadOnlySpan<byte> line)
    {
        Number++;
        int length;
        while ((length = buffer.AsSpan(start..end).IndexOf((byte)'\n')) < 0 && !hasEnded)
        {
            if (end - start > longest)
            {
                throw Fail($"the line is longer than {longest} bytes");
            }

            byte[] next = end - start > buffer.Length / 2 ? new byte[buffer.Length * 2] : buffer;
            buffer.AsSpan(start..end).CopyTo(next);
            (buffer, start, end) = (next, 0, end - start);
            int count = file.Read(buffer.AsSpan(end));
            (end, hasEnded) = (end + count, count == 0);
        }

        IsEnded = length >= 0;
        line = buffer.AsSpan(start, IsEnded ? length : end - start);
        start = Math.Min(end, start + line.Length + 1);
        return IsEnded || !line.IsEmpty;
    }

    public Failure Fail(string cause) => new($"{file.Path}:{Number}: {cause}");
}
