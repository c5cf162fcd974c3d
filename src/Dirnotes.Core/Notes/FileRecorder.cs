using System.IO.Hashing;
using System.Runtime.CompilerServices;
using Dirnotes.Core.Files;
using Dirnotes.Core.Interop;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Notes;

/// <summary>Takes down a file's identity. Any thread may use it.</summary>
internal sealed class FileRecorder(Notebook notebook)
{
    // These two are part of the stored format: with other values, no recorded sample would match again.
    private const int Chunk = 16 * 1024;
    private const int Chunks = 4;

    private readonly long now = (DateTime.UtcNow - DateTime.UnixEpoch).Ticks * 100;
    private Known? last;

    /// <param name="earlier">What was recorded for this note before, if anything.</param>
    /// <param name="attribute">The text that the attribute holds now.</param>
    /// <param name="wanted">The text that it should hold.</param>
    public FileRecord Record(
        BytePath key,
        FileStatus status,
        FileRecord? earlier,
        string? attribute,
        string? wanted,
        bool refused = false
    ) =>
        new(
            key,
            status.Id,
            status.Birth,
            status.Kind,
            status.Size,
            status.Modified.InNanoseconds,
            earlier is { Sample: { } known } && earlier.IsUnchanged(status) ? known : Sample(key, status),
            VolumeOf(key.Parent),
            earlier?.Since ?? now,
            notebook.Attributes.Fingerprint(attribute),
            !refused && (attribute ?? "") == (wanted ?? "") ? AttributeAnswer.Took
                : refused && FileSystem.IsWritable(key) ? AttributeAnswer.Refused
                : AttributeAnswer.Missed
        );

    /// <summary>
    /// Files are stamped by a clock that ticks every few milliseconds. Once it has passed this moment, any new file is
    /// younger than what was recorded, even one that gets the same inode. A commit has usually taken that long already.
    /// </summary>
    public void AwaitTick()
    {
        for (int waited = 0; LocalTime.FileClock < now && waited < 20; waited++)
        {
            Thread.Sleep(1);
        }
    }

    /// <summary>A hash of a symlink's target, of a small file whole, or of four stretches of a large one, first and last included.</summary>
    [SkipLocalsInit]
    public long? Sample(BytePath path, FileStatus status)
    {
        if (status is not { Kind: FileKind.Regular or FileKind.Symlink, Size: > 0 } || notebook.Database.Is(status.Id))
        {
            return null;
        }

        try
        {
            if (status.Kind == FileKind.Symlink)
            {
                return (long)XxHash3.HashToUInt64(FileSystem.ReadLink(path).Bytes);
            }

            using OpenFile? file = OpenFile.TryOpen(
                path,
                OpenMode.NoFollow | OpenMode.NoWait | OpenMode.KeepAccessTime,
                out _
            );
            Span<byte> sample = (stackalloc byte[Chunk * Chunks])[..(int)Math.Min(status.Size, Chunk * Chunks)];
            for (int i = 0; file is not null && i * Chunk < sample.Length; i++)
            {
                Span<byte> part = sample[(i * Chunk)..Math.Min(sample.Length, (i + 1) * Chunk)];
                if (
                    file.ReadAt(
                        status.Size > sample.Length ? (status.Size - Chunk) * i / (Chunks - 1) : i * Chunk,
                        part
                    ) != part.Length
                )
                {
                    return null;
                }
            }

            return file is null ? null : (long)XxHash3.HashToUInt64(sample);
        }
        catch (Failure)
        {
            return null;
        }
    }

    private Volume VolumeOf(BytePath directory)
    {
        Known? known = last;
        return (known?.Directory == directory ? known : last = new Known(directory, Volume.Of(directory))).Volume;
    }

    private sealed record Known(BytePath Directory, Volume Volume);
}
