using System.Text;

namespace Dirnotes.Platform.Text;

/// <summary>
/// Canonical equivalence. String.Normalize needs ICU, which would cost more to load than a whole command takes.
/// </summary>
internal static class Canonical
{
    /// <summary>One spelling for all equivalent texts: NFD, except that Hangul is composed.</summary>
    public static string Form(string text)
    {
        if (Ascii.IsValid(text))
        {
            return text;
        }

        StringBuilder form = new(text.Length + 8);
        foreach (char c in text)
        {
            Append(form, c);
        }

        return form.ToString();
    }

    /// <summary>An equivalent text with accents joined to their letters, as keyboards type them.</summary>
    public static string Composed(string text)
    {
        StringBuilder composed = new(text.Length);
        foreach (
            char c in text.Any(each => MarkClass(each) > 0 || each is >= '\u1100' and <= '\u11FF') ? Form(text) : text
        )
        {
            if (composed.Length > 0 && MarkClass(c) > 0 && Composite(composed[^1], c) is char both)
            {
                composed[^1] = both;
            }
            else
            {
                composed.Append(c);
            }
        }

        return composed.ToString();
    }

    /// <summary>
    /// Appends a character to a text that is in <see cref="Form"/>. The character may merge with a Hangul letter at the
    /// end, or be sorted in before the combining marks there.
    /// </summary>
    public static void Append(StringBuilder form, char c)
    {
        if (UnicodeTables.Composed.BinarySearch((ushort)c) is int index and >= 0)
        {
            Append(form, (char)UnicodeTables.FirstPart[index]);
            c = (char)UnicodeTables.SecondPart[index];
            if (c == 0)
            {
                return;
            }
        }

        if (form.Length > 0 && Syllable(form[^1], c) is char syllable)
        {
            form[^1] = syllable;
            return;
        }

        int position = form.Length;
        for (int rank = MarkClass(c); rank > 0 && position > 0 && MarkClass(form[position - 1]) > rank; )
        {
            position--;
        }

        if (position == form.Length)
        {
            form.Append(c);
        }
        else
        {
            form.Insert(position, c);
        }
    }

    /// <summary>
    /// The precomposed character for a letter and a mark, or null. Only Latin, Greek, Cyrillic, Arabic and kana are
    /// composed, because Unicode keeps many letters of other scripts apart from their marks.
    /// </summary>
    private static char? Composite(char letter, char mark)
    {
        for (int i = 0; i < UnicodeTables.Composed.Length; i++)
        {
            char both = (char)UnicodeTables.Composed[i];
            bool isUsual =
                both is (< '\u0900' and not '\u0344') or (>= '\u1E00' and <= '\u1FFF') or (>= '\u3040' and <= '\u30FF');
            if (isUsual && UnicodeTables.FirstPart[i] == letter && UnicodeTables.SecondPart[i] == mark)
            {
                return both;
            }
        }

        return null;
    }

    private static int MarkClass(char c) =>
        UnicodeTables.Marks.BinarySearch((ushort)c) is int index and >= 0 ? UnicodeTables.MarkClass[index] : 0;

    /// <summary>Hangul composes by arithmetic: 19 initials, 21 vowels, and 27 finals or none.</summary>
    private static char? Syllable(char before, char c) =>
        before is >= '\u1100' and <= '\u1112' && c is >= '\u1161' and <= '\u1175'
            ? (char)(0xAC00 + ((((before - 0x1100) * 21) + (c - 0x1161)) * 28))
        : before is >= '\uAC00' and <= '\uD7A3' && (before - 0xAC00) % 28 == 0 && c is >= '\u11A8' and <= '\u11C2'
            ? (char)(before + (c - 0x11A7))
        : null;
}
