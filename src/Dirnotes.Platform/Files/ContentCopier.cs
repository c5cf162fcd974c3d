using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Text;

namespace Dirnotes.Platform.Files;

/// <summary>Copies the bytes of one file after another, and tells how far it has come.</summary>
internal sealed class ContentCopier(long total, IReporter reporter, CancellationToken cancellation)
{
    private const int KernelChunk = 8 << 20;

    private byte[]? buffer;
    private long done;

    public void Skip(long size) => done += size;

    /// <summary>Copies into a new file, leaving holes where the source has them.</summary>
    public void Copy(OpenFile from, OpenFile to, long size)
    {
        long position = 0;

        // Files in /proc claim to be empty, so an empty one is simply read to its end.
        while ((size == 0 ? (0, long.MaxValue) : from.NextData(position)) is (long start, long end))
        {
            from.Seek(start);
            to.Seek(start);
            position = CopyRun(from, to, start, end);
            if (position < end)
            {
                done += size;
                return;
            }
        }

        to.SetLength(Math.Max(size, position));
        done += size;
    }

    /// <summary>Copies into a device or a pipe, which has no holes and no length.</summary>
    public void Pour(OpenFile from, OpenFile to) => done += CopyRun(from, to, 0, long.MaxValue);

    /// <summary>
    /// Returns the offset at which copying stopped, which is before <paramref name="end"/> if the source ended early.
    /// </summary>
    private long CopyRun(OpenFile from, OpenFile to, long position, long end)
    {
        while (position < end && CopyChunk(from, to, (int)Math.Min(KernelChunk, end - position)) is int count and > 0)
        {
            position += count;
            reporter.ShowProgress(
                new JobProgress($"of {TextLayout.Size(total)}  {from.Path.NameText}", done + position, total)
            );
        }

        return position;
    }

    private int CopyChunk(OpenFile from, OpenFile to, int wanted)
    {
        cancellation.ThrowIfCancellationRequested();
        if (from.TryCopyTo(to, wanted) is int copied and > 0)
        {
            return copied;
        }

        buffer ??= new byte[1 << 20];
        int count = from.Read(buffer.AsSpan(0, Math.Min(wanted, buffer.Length)));
        to.Write(buffer.AsSpan(0, count));
        return count;
    }
}
