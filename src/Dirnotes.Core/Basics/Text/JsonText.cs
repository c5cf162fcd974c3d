using System.Globalization;
using System.Text;

namespace Dirnotes.Core.Basics.Text;

/// <summary>
/// JSON string literals. Utf8JsonWriter cannot match Python's spelling, and turns the lone surrogates that stand for
/// bytes that are not UTF-8 into U+FFFD.
/// </summary>
internal static class JsonText
{
    /// <summary>As Python's <c>json.dumps</c> writes it.</summary>
    public static string Ascii(string? text) => Quote(text, ascii: true);

    /// <summary>With printable characters left as they are.</summary>
    public static string Readable(string? text) => Quote(text, ascii: false);

    private static string Quote(string? text, bool ascii)
    {
        if (text is null)
        {
            return "null";
        }

        StringBuilder json = new StringBuilder(text.Length + 2).Append('"');
        for (int i = 0; i < text.Length; i++)
        {
            char c = text[i];
            _ = c switch
            {
                '"' or '\\' => json.Append('\\').Append(c),
                >= ' ' and <= '~' => json.Append(c),
                _ when "\n\r\t\b\f".IndexOf(c) is int letter and >= 0 => json.Append('\\').Append("nrtbf"[letter]),
                _ when !ascii && char.IsSurrogatePair(text, i) => json.Append(c).Append(text[++i]),
                _ when !ascii && !TerminalText.IsUnsafe(c) => json.Append(c),
                _ => json.Append(CultureInfo.InvariantCulture, $@"\u{(int)c:x4}"),
            };
        }

        return json.Append('"').ToString();
    }
}
