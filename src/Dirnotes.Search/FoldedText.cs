using System.Globalization;
using System.Text;
using Dirnotes.Platform.Text;

namespace Dirnotes.Search;

/// <summary>
/// Text without case or accents, as a search compares it. The index stores words in this form, so a change here
/// needs a migration that queues every name again.
/// </summary>
internal sealed class FoldedText(string original)
{
    public string Text { get; private init; } = Fold(original);

    /// <summary>Whether every offset counts as the boundary of a word.</summary>
    public bool IsAllBoundaries { get; init; }

    /// <summary>For each offset in the folded text, including its end, the offset in the original.</summary>
    public List<int> Origins => field ??= FindOrigins();

    public static string Fold(string text) =>
        Ascii.IsValid(text)
            ? text.ToLowerInvariant()
            : Canonical
                .Form(text.ToLowerInvariant())
                .Aggregate(new StringBuilder(), (folded, c) =>
                    Plain(c) is { } plain ? folded.Append(plain) : folded.Append(c)
                )
                .ToString();

    /// <summary>
    /// The words of a text that is folded already. A second folding could join letters that an accent kept apart.
    /// </summary>
    public static List<string> WordsOf(string folded) => new FoldedText("") { Text = folded }.Words();

    public static bool IsWordChar(char c) =>
        char.IsLetterOrDigit(c)
        || char.IsSurrogate(c)
        || char.GetUnicodeCategory(c) is UnicodeCategory.NonSpacingMark or UnicodeCategory.SpacingCombiningMark;

    /// <summary>Whether a word cannot run across this offset.</summary>
    public bool IsBoundary(int offset) =>
        IsAllBoundaries
        || offset == 0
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

    private List<int> FindOrigins()
    {
        List<int> origins = [];
        for (int at = 0, length; at < original.Length; at += length)
        {
            length = TextLayout.CharacterLength(original.AsSpan(at));
            origins.AddRange(Enumerable.Repeat(at, Fold(original.Substring(at, length)).Length));
        }

        return [.. origins, original.Length];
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
