using Dirnotes.Core.Values;

namespace Dirnotes.Core.Storage;

/// <summary>A tree as a range of an index. LIKE would scan, ignore case, and take % in a name for a wildcard.</summary>
internal static class NameRange
{
    /// <summary>The names beneath a directory are those from <c>dir/</c> up to, but without, <c>dir0</c>.</summary>
    public static (byte[] From, byte[] Before) Beneath(BytePath directory)
    {
        byte[] prefix = directory.Join([]).Bytes.ToArray();
        return (prefix, After(prefix));
    }

    /// <summary>The least name that is greater than all with a prefix.</summary>
    public static byte[] After(ReadOnlySpan<byte> prefix) => [.. prefix[..^1], (byte)(prefix[^1] + 1)];
}
