using System.Globalization;
using System.Text;

namespace Dirnotes.Search;

/// <summary>
/// A quick filter on a database row's bytes, for a search without the index. Every row whose folded text contains the
/// wanted text passes, and some other rows do too.
/// </summary>
internal sealed class Sieve(string wanted)
{
    private readonly byte[]? wantedAscii = Ascii.IsValid(wanted) ? Encoding.ASCII.GetBytes(wanted) : null;
    private readonly string?[] folded = new string?[char.MaxValue + 1];
    private byte[] lower = [];
    private char[] decoded = [];
    private char[] whole = [];

    /// <summary>
    /// Whether a character folds to the same text whatever its neighbours are. Combining marks may be reordered, and
    /// Korean jamo join into syllables, so neither qualifies.
    /// </summary>
    public static bool StandsAlone(char c) =>
        !IsJamo(c)
        && !char.IsSurrogate(c)
        && char.GetUnicodeCategory(c) is not (UnicodeCategory.NonSpacingMark or UnicodeCategory.SpacingCombiningMark);

    public bool Passes(ReadOnlySpan<byte> text)
    {
        if (lower.Length < text.Length)
        {
            const int LongestFolding = 4;
            (lower, decoded, whole) = (
                new byte[text.Length * 2],
                new char[text.Length * 2],
                new char[text.Length * 2 * LongestFolding]
            );
        }

        if (Ascii.ToLower(text, lower, out _) == System.Buffers.OperationStatus.Done)
        {
            return wantedAscii is not null && lower.AsSpan(0, text.Length).IndexOf(wantedAscii) >= 0;
        }

        int length = 0;
        foreach (char c in decoded.AsSpan(0, Encoding.UTF8.GetChars(text, decoded)))
        {
            if (IsJamo(c))
            {
                return true;
            }

            foreach (char part in folded[c] ??= new FoldedText(c.ToString()).Text)
            {
                whole[length++] = part;
            }
        }

        return whole.AsSpan(0, length).IndexOf(wanted) >= 0;
    }

    private static bool IsJamo(char c) => c is >= '\u1100' and <= '\u11FF';
}
