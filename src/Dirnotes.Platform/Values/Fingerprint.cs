using System.IO.Hashing;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Dirnotes.Xattr;

namespace Dirnotes.Platform.Values;

/// <summary>Hashes that are stored, and so must never change.</summary>
internal static class Fingerprint
{
    /// <summary>The hash of a text, or 0 when the text is null or empty.</summary>
    [SkipLocalsInit]
    public static long Of(string? text)
    {
        const int OnStack = 512;
        if (string.IsNullOrEmpty(text))
        {
            return 0;
        }

        int most = LosslessUtf8.MaxBytes(text.Length);
        Span<byte> bytes = most <= OnStack ? stackalloc byte[OnStack] : new byte[most];
        return Of(bytes[..LosslessUtf8.Encode(text, bytes)]);
    }

    public static long Of(ReadOnlySpan<byte> bytes) => (long)XxHash3.HashToUInt64(bytes);

    public static long OfNumbers(params ReadOnlySpan<long> numbers) => Of(MemoryMarshal.AsBytes(numbers));
}
