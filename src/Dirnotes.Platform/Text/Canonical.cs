using System.Text;
using Dirnotes.Platform.Interop;

namespace Dirnotes.Platform.Text;

/// <summary>Canonical equivalence: an accented letter is one character, or a letter and a combining mark.</summary>
internal static class Canonical
{
    /// <summary>
    /// One spelling for all equivalent texts: NFD, except that Hangul is composed. This form is stored.
    /// </summary>
    public static string Form(string text) => Normalize(text, Unistring.Decomposed);

    /// <summary>An equivalent text with accents joined to their letters, as keyboards type them.</summary>
    public static string Composed(string text) => Normalize(text, Unistring.Composed);

    private static string Normalize(string text, string usual)
    {
        if (Ascii.IsValid(text))
        {
            return text;
        }

        // Surrogates are left alone, because a lone one stands for a byte that the library would replace.
        string? FormOf(char c) =>
            char.IsSurrogate(c) ? null
            : c is (>= '\u1100' and <= '\u11FF') or (>= '\uAC00' and <= '\uD7A3') ? Unistring.Composed
            : usual;

        StringBuilder normal = new();
        for (int start = 0, end = 1; start < text.Length; end++)
        {
            if (end == text.Length || FormOf(text[end]) != FormOf(text[start]))
            {
                normal.Append(
                    FormOf(text[start]) is { } form ? Unistring.Normalize(text[start..end], form) : text[start..end]
                );
                start = end;
            }
        }

        return normal.ToString();
    }
}
