using System.Runtime.CompilerServices;
using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Values;

namespace Dirnotes.Platform.Files;

/// <summary>
/// A hash of a symlink's target, of a small file's whole content, or of four chunks of a large file, including its
/// first and last.
/// </summary>
internal static class ContentSample
{
    /// <summary>Up to this size, equal samples mean equal contents.</summary>
    public const int Whole = Chunk * Chunks;

    // These two are part of the stored format: with other values, no recorded sample would match again.
    private const int Chunk = 16 * 1024;
    private const int Chunks = 4;

    /// <summary>
    /// Null for a file that has no content, cannot be read, or has been replaced since its status was taken.
    /// </summary>
    public static long? Of(LocatedFile file)
    {
        using PinnedFile? pinned = file.Status is { IsDirectory: false, Size: > 0 } ? PinnedFile.Exactly(file) : null;
        return pinned?.Sample();
    }

    /// <summary>Null when the file has become shorter than <paramref name="size"/>.</summary>
    [SkipLocalsInit]
    public static long? Of(OpenFile file, long size)
    {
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
