using Dirnotes.Core.Interop;

namespace Dirnotes.Core.Files;

/// <summary>Reads a stream of any length one record at a time, as bytes.</summary>
internal sealed class LineReader(OpenFile file, byte terminator, int longest)
{
    private byte[] buffer = new byte[16 * 1024];
    private int start;
    private int end;
    private bool ended;

    public int Number { get; private set; }

    /// <summary>The line comes without its terminator, which the last one may lack, and lasts until the next call.</summary>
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

            byte[] next = end - start == buffer.Length ? new byte[buffer.Length * 2] : buffer;
            buffer.AsSpan(start..end).CopyTo(next);
            (buffer, start, end) = (next, 0, end - start);
            int count = file.Read(buffer.AsSpan(end));
            (end, ended) = (end + count, count == 0);
        }

        line = buffer.AsSpan(start, length < 0 ? end - start : length);
        start = Math.Min(end, start + line.Length + 1);
        return length >= 0 || !line.IsEmpty;
    }

    public Failure Fail(string cause) => new($"{file.Path}:{Number}: {cause}");
}
