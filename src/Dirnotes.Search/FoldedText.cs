using System.Globalization;
using System.Text;
using Dirnotes.Platform.Text;

namespace Dirnotes.Search;

/// <summary>
/// Text without case or accents, as a search compares it. The index stores words in this form, so a change here
/// needs a migration that queues every name again.
/// </summary>
internal sealed class FoldedText
{
    /// <summary>
    /// For each offset in the folded text, including its end, the offset in the original. Null for ASCII, where the
    /// offsets are the same.
    /// </summary>
    private readonly List<int>? origins;

    public FoldedText(string original)
    {
        if (Ascii.IsValid(original))
        {
            Text = original.ToLowerInvariant();
            return;
        }

        StringBuilder folded = new(original.Length);
        origins = new(original.Length + 1);
        string lower = original.ToLowerInvariant();
        for (int i = 0; i < lower.Length; i++)
        {
            int before = folded.Length;
            Canonical.Append(folded, lower[i]);
            for (int j = folded.Length - 1; j >= Math.Max(0, before - 1); j--)
            {
                if (Plain(folded[j]) is { } plain)
                {
                    folded.Remove(j, 1).Insert(j, plain);
                }
            }

            while (origins.Count < folded.Length)
            {
                origins.Add(i);
            }
        }

        origins.Add(original.Length);
        Text = folded.ToString();
    }

    public string Text { get; }

    public static bool IsWordChar(char c) =>
        char.IsLetterOrDigit(c)
        || char.IsSurrogate(c)
        || char.GetUnicodeCategory(c) is UnicodeCategory.NonSpacingMark or UnicodeCategory.SpacingCombiningMark;

    public int Origin(int offset) => origins?[offset] ?? offset;

    /// <summary>Whether a word cannot run across this offset.</summary>
    public bool IsBoundary(int offset) =>
        offset == 0
        || offset == Text.Length
        || (!char.IsSurrogatePair(Text, offset - 1) && !(IsJoining(Text[offset - 1]) && IsJoining(Text[offset])));

    public List<string> Words()
    {
        List<string> words = [];
        for (int start = 0, end = 1; end <= Text.Length; end++)
        {
            if (IsBoundary(end))
            {
                if (IsWordChar(Text[start]))
                {
                    words.Add(Text[start..end]);
                }

                start = end;
            }
        }

        return words;
    }

    /// <summary>
    /// Whether a character forms a word together with its neighbours. Emoji, and the characters of scripts that are
    /// written without spaces, do not: each is a word by itself.
    /// </summary>
    private static bool IsJoining(char c) =>
        IsWordChar(c)
        && c
            is not (
                (>= '\u0E00' and <= '\u0EFF')
                or (>= '\u1000' and <= '\u109F')
                or (>= '\u1780' and <= '\u17FF')
                or (>= '\u2E80' and <= '\u9FFF')
                or (>= '\uAC00' and <= '\uDFFF')
                or (>= '\uF900' and <= '\uFAFF')
                or (>= '\uFF66' and <= '\uFF9F')
            );

    /// <summary>
    /// The replacement for a character: an empty string for an accent, and plain letters for a character that Unicode
    /// does not decompose, such as <c>ss</c> for <c>ß</c>. Null keeps the character.
    /// </summary>
    private static string? Plain(char c) =>
        c switch
        {
            < '\u00DF' => c is >= 'A' and <= 'Z' ? char.ToLowerInvariant(c).ToString() : null,
            (>= '\u0300' and <= '\u036F')
            or (>= '\u05B0' and <= '\u05BD')
            or (>= '\u064B' and <= '\u0652')
            or (>= '\uFE00' and <= '\uFE0F') => "",
            >= '\uFF01' and <= '\uFF5E' => ((char)(c - 0xFEE0)).ToString(),
            'ß' => "ss",
            'æ' => "ae",
            'œ' => "oe",
            'ø' => "o",
            'ł' => "l",
            'đ' => "d",
            'ı' => "i",
            'ς' => "σ",
            '’' => "'",
            _ => null,
        };
}
