using Dirnotes.Core.Values;

namespace Dirnotes.Core.Storage;

/// <summary>
/// Selects the names in a tree as a range of an index. LIKE would scan the table, ignore case, and take % in a name for
/// a wildcard.
/// </summary>
internal static class NameRange
{
    /// <summary>The condition for a path and all beneath it.</summary>
    public const string Within = "(name = ? OR name >= ? AND name < ?)";

    public const string Between = "name >= ? AND name < ? ORDER BY name";

    /// <summary>Visits the last part of each name directly in a directory.</summary>
    /// <param name="names">A query that selects names with the condition <see cref="Between"/>.</param>
    public static void Scan(Statement names, BytePath directory, Action<ReadOnlySpan<byte>> visit)
    {
        (byte[] prefix, byte[] end) = Beneath(directory);
        for (byte[]? from = prefix; from is not null; )
        {
            using Statement row = names.With(from).With(end);
            for (from = null; from is null && row.Next(); )
            {
                ReadOnlySpan<byte> name = row.Bytes(0);
                if (name[prefix.Length..].IndexOf((byte)'/') is int slash and >= 0)
                {
                    // The query restarts after each subdirectory, so that listing the home directory does not read
                    // every name beneath it.
                    from = After(name[..(prefix.Length + slash + 1)]);
                }
                else
                {
                    visit(name[prefix.Length..]);
                }
            }
        }
    }

    /// <summary>The names beneath a directory are those from <c>dir/</c> up to, but without, <c>dir0</c>.</summary>
    public static (byte[] From, byte[] Before) Beneath(BytePath directory)
    {
        byte[] prefix = directory.Join([]).Bytes.ToArray();
        return (prefix, After(prefix));
    }

    /// <summary>The least name that is greater than all with a prefix.</summary>
    private static byte[] After(ReadOnlySpan<byte> prefix) => [.. prefix[..^1], (byte)(prefix[^1] + 1)];
}
