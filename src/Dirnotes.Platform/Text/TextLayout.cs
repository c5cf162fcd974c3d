using System.Globalization;
using System.Text;
using Wcwidth;

namespace Dirnotes.Platform.Text;

/// <summary>Measures, clips and wraps escaped text in terminal cells.</summary>
internal static class TextLayout
{
    public static int Width(Rune rune) => rune.Value < 0x300 ? 1 : Math.Max(0, UnicodeCalculator.GetWidth(rune.Value));

    public static int Width(ReadOnlySpan<char> text)
    {
        if (Ascii.IsValid(text))
        {
            return text.Length;
        }

        int width = 0;
        foreach (Rune rune in text.EnumerateRunes())
        {
            width += Width(rune);
        }

        return width;
    }

    /// <summary>
    /// How many chars of a text fit in a width. A grapheme cluster, such as a letter with its accents, is never split.
    /// </summary>
    public static int Fit(ReadOnlySpan<char> text, int width)
    {
        int most = Math.Clamp(width, 0, text.Length);
        if (Ascii.IsValid(text[..Math.Min(most + 1, text.Length)]))
        {
            return most;
        }

        int length = 0;
        while (length < text.Length)
        {
            int next = CharacterLength(text[length..]);
            if ((width -= Width(text.Slice(length, next))) < 0)
            {
                break;
            }

            length += next;
        }

        return length;
    }

    /// <summary>
    /// The length in chars of the first grapheme cluster: a letter with its marks, a flag, or joined emoji. A CR counts
    /// alone, even before an LF.
    /// </summary>
    public static int CharacterLength(ReadOnlySpan<char> text) =>
        text is ['\r', ..] ? 1 : StringInfo.GetNextTextElementLength(text);

    /// <summary>Clips the start of a text and keeps the end, which is the most informative part of a path.</summary>
    public static string ClipStart(string text, int width)
    {
        int excess = Width(text) - width;
        if (excess <= 0)
        {
            return text;
        }

        int start = Fit(text, excess);
        return $"…{text.AsSpan(start + CharacterLength(text.AsSpan(start)))}";
    }

    /// <summary>Keeps both ends, so that <c>Report (v7).pdf</c> and <c>Report (v8).pdf</c> still differ.</summary>
    public static string ClipMiddle(string text, int width)
    {
        if (Width(text) <= width)
        {
            return text;
        }

        int start = Fit(text, (width - 1) / 2);
        return text[..start] + ClipStart(text[start..], width - Width(text.AsSpan(0, start)));
    }

    public static string Clip(string text, int width, string ellipsis = "…") =>
        Fit(text, width) == text.Length ? text
        : width < 1 ? ""
        : string.Concat(text.AsSpan(0, Fit(text, width - 1)), ellipsis);

    public static string Pad(string text, int width) => text.PadRight(text.Length + Math.Max(0, width - Width(text)));

    /// <summary>Breaks at line ends and spaces, and inside a word only when it is wider than a line.</summary>
    public static List<string> Wrap(string text, int width, int mostLines = int.MaxValue)
    {
        bool isOneLine = Fit(text, width) == text.Length && !text.Contains('\n') && !text.EndsWith(' ');
        if (isOneLine)
        {
            return [text];
        }

        List<string> lines = [];
        foreach (Range paragraph in text.AsSpan().Split('\n'))
        {
            ReadOnlySpan<char> rest = text.AsSpan()[paragraph];
            do
            {
                int end = Math.Max(Fit(rest, width), CharacterLength(rest));
                end = end < rest.Length && rest[..(end + 1)].LastIndexOf(' ') is int space and > 0 ? space : end;
                lines.Add(rest[..end].TrimEnd(' ').ToString());
                rest = rest[end..].TrimStart(' ');
                if (lines.Count == mostLines)
                {
                    return lines;
                }
            } while (!rest.IsEmpty);
        }

        return lines;
    }

    /// <summary>A size as <c>ls -h</c> gives it, in at most five cells.</summary>
    public static string Size(long bytes)
    {
        int unit = 0;
        double size = bytes;
        for (; size > 1023; unit++)
        {
            size /= 1024;
        }

        long tenths = (long)Math.Ceiling(size * 10);
        return unit == 0 ? $"{bytes}"
            : tenths < 100 ? $"{tenths / 10}.{tenths % 10}{" KMGTPE"[unit]}"
            : $"{(long)Math.Ceiling(size)}{" KMGTPE"[unit]}";
    }
}
