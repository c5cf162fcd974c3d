using System.Globalization;
using System.Text;
using Dirnotes.Xattr;

namespace Dirnotes.Platform.Text;

/// <summary>The one place where other people's text is made safe to show.</summary>
internal static class TerminalText
{
    /// <summary>Control characters, the marks that break or reorder a line, and halves of surrogate pairs.</summary>
    public static bool IsUnsafe(char c) =>
        c
            is < ' '
                or (>= '\x7f' and <= '\x9f')
                or (>= '\u2028' and <= '\u202e')
                or (>= '\u2066' and <= '\u2069')
                or (>= '\ud800' and <= '\udfff');

    /// <summary>Whether bytes are printable ASCII, which is safe as it is.</summary>
    public static bool IsPlain(ReadOnlySpan<byte> text) => !text.ContainsAnyExceptInRange((byte)' ', (byte)'~');

    /// <summary>
    /// For text that is about to be wrapped: line breaks stay, and tabs become spaces, which have a width.
    /// </summary>
    public static string EscapeLines(string text) => Escape(text, keepLayout: true).Replace("\t", "    ");

    /// <summary>Spells out unsafe characters, and bytes that are not UTF-8.</summary>
    /// <param name="keepLayout">Leaves line breaks and tabs as they are.</param>
    public static string Escape(string text, bool keepLayout = false)
    {
        int first = text.AsSpan().IndexOfAnyExceptInRange(' ', '~');
        if (first < 0)
        {
            return text;
        }

        StringBuilder safe = new StringBuilder(text.Length + 8).Append(text, 0, first);
        for (int i = first; i < text.Length; i++)
        {
            char c = text[i];
            _ = c switch
            {
                '\n' or '\t' when keepLayout => safe.Append(c),
                '\n' => safe.Append(@"\n"),
                '\t' => safe.Append(@"\t"),
                '\r' => safe.Append(@"\r"),
                _ when char.IsSurrogatePair(text, i) => safe.Append(c).Append(text[++i]),
                < ' ' or '\x7f' => safe.Append(CultureInfo.InvariantCulture, $@"\x{(int)c:x2}"),
                _ when LosslessUtf8.EscapedByte(c) is byte raw => safe.Append(
                    CultureInfo.InvariantCulture,
                    $@"\x{raw:x2}"
                ),
                _ when IsUnsafe(c) => safe.Append(CultureInfo.InvariantCulture, $@"\u{(int)c:x4}"),
                _ => safe.Append(c),
            };
        }

        return safe.ToString();
    }
}
