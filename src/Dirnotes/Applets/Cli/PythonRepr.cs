using System.Globalization;
using System.Text;
using Dirnotes.CommandLine;

namespace Dirnotes.Applets.Cli;

/// <summary>Quotes text as Python's <c>repr</c> does, which is what scripts around dirnotes-cli parse.</summary>
internal static class PythonRepr
{
    public static Output WriteRepr(this Output output, string? text)
    {
        if (text is null)
        {
            return output.Write("None"u8);
        }

        char quote = text.Contains('\'') && !text.Contains('"') ? '"' : '\'';
        bool plain = !text.AsSpan().ContainsAnyExceptInRange(' ', '~') && !text.AsSpan().ContainsAny(quote, '\\');
        return output.Write((byte)quote).Write(plain ? text : Escape(text, quote)).Write((byte)quote);
    }

    private static string Escape(string text, char quote)
    {
        StringBuilder quoted = new();
        for (int i = 0, length; i < text.Length; i += length)
        {
            length = char.IsSurrogatePair(text, i) ? 2 : 1;
            int c = length == 2 ? char.ConvertToUtf32(text, i) : text[i];
            _ = c switch
            {
                '\n' => quoted.Append(@"\n"),
                '\r' => quoted.Append(@"\r"),
                '\t' => quoted.Append(@"\t"),
                _ when c == quote || c == '\\' => quoted.Append('\\').Append((char)c),
                _ when IsPrintable(c) => quoted.Append(text, i, length),
                < 0x100 => quoted.Append(CultureInfo.InvariantCulture, $@"\x{c:x2}"),
                < 0x10000 => quoted.Append(CultureInfo.InvariantCulture, $@"\u{c:x4}"),
                _ => quoted.Append(CultureInfo.InvariantCulture, $@"\U{c:x8}"),
            };
        }

        return quoted.ToString();
    }

    private static bool IsPrintable(int c) =>
        c == ' '
        || CharUnicodeInfo.GetUnicodeCategory(c)
            is not (
                UnicodeCategory.Control
                or UnicodeCategory.Format
                or UnicodeCategory.Surrogate
                or UnicodeCategory.PrivateUse
                or UnicodeCategory.OtherNotAssigned
                or UnicodeCategory.LineSeparator
                or UnicodeCategory.ParagraphSeparator
                or UnicodeCategory.SpaceSeparator
            );
}
