using System.IO.Hashing;
using System.Runtime.InteropServices;
using Dirnotes.Xattr;

namespace Dirnotes.Core.Values;

/// <summary>Hashes that are stored, and so must never change.</summary>
internal static class Fingerprint
{
    /// <summary>0 for no text.</summary>
    public static long Of(string? text) => string.IsNullOrEmpty(text) ? 0 : Of(LosslessUtf8.Encode(text));

    public static long Of(ReadOnlySpan<byte> bytes) => (long)XxHash3.HashToUInt64(bytes);

    public static long Of(long first, long second) => Of(MemoryMarshal.AsBytes([first, second]));
}
