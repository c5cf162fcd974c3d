using System.Runtime.CompilerServices;
using Dirnotes.Core.Basics.Interop;
using Dirnotes.Core.Basics.Values;

namespace Dirnotes.Core.Basics.Files;

/// <summary>A hash of a symlink's target, of a small file whole, or of four stretches of a large one, first and last included.</summary>
internal static class ContentSample
{
    /// <summary>Up to this size, equal samples mean equal contents.</summary>
    public const int Whole = Chunk * Chunks;

    // These two are part of the stored format: with other values, no recorded sample would match again.
    private const int Chunk = 16 * 1024;
    private const int Chunks = 4;

    /// <summary>Null for a file that has no content, or cannot be read.</summary>
    public static long? Of(BytePath path, FileStatus status)
    {
        try
        {
            return status switch
            {
                { Kind: FileKind.Symlink } => Fingerprint.Of(FileSystem.ReadLink(path).Bytes),
                { Kind: FileKind.Regular, Size: > 0 } => OfFile(path, status.Size),
                _ => null,
            };
        }
        catch (Failure)
        {
            return null;
        }
    }

    [SkipLocalsInit]
    private static long? OfFile(BytePath path, long size)
    {
        using OpenFile? file = OpenFile.TryOpen(
            path,
            OpenMode.NoFollow | OpenMode.NoWait | OpenMode.KeepAccessTime,
            out _
        );
        if (file is null)
        {
            return null;
        }

        Span<byte> sample = (stackalloc byte[Whole])[..(int)Math.Min(size, Whole)];
        for (int i = 0; i * Chunk < sample.Length; i++)
        {
            Span<byte> part = sample[(i * Chunk)..Math.Min(sample.Length, (i + 1) * Chunk)];
            long offset = size > Whole ? (size - Chunk) * i / (Chunks - 1) : i * Chunk;
            if (file.ReadAt(offset, part) != part.Length)
            {
                return null;
            }
        }

        return Fingerprint.Of(sample);
    }
}
