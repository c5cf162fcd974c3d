using System.Globalization;
using System.Text;
using Dirnotes.Xattr;

namespace Dirnotes.Platform.Text;

/// <summary>
/// JSON string literals. Utf8JsonWriter cannot match Python's spelling, and turns the lone surrogates that stand for
/// bytes that are not UTF-8 into U+FFFD.
/// </summary>
internal static class JsonText
{
    private const string Controls = "\n\r\t\b\f";
    private const string Letters = "nrtbf";

    /// <summary>As Python's <c>json.dumps</c> writes it.</summary>
    public static string Ascii(string? text) => Quote(text, ascii: true);

    /// <summary>With printable characters left as they are.</summary>
    public static string Readable(string? text) => Quote(text, ascii: false);

    /// <summary>The text of a valid literal without its quotes, in which <c>\udce9</c> is the byte E9.</summary>
    /// <remarks>
    /// The escapes of JSON are among those of a regex. Escaped bytes that form valid UTF-8, as <c>\udcc3\udca9</c>
    /// does, become the character that they encode, as they would in an attribute.
    /// </remarks>
    public static string Unescape(ReadOnlySpan<byte> literal) =>
        LosslessUtf8.Decode(
            literal.Contains((byte)'\\')
                ? LosslessUtf8.Encode(System.Text.RegularExpressions.Regex.Unescape(LosslessUtf8.Decode(literal)))
                : literal
        );

    private static string Quote(string? text, bool ascii)
    {
        if (text is null)
        {
            return "null";
        }

        if (!text.AsSpan().ContainsAnyExceptInRange(' ', '~') && !text.AsSpan().ContainsAny('"', '\\'))
        {
            return $"\"{text}\"";
        }

        StringBuilder json = new StringBuilder(text.Length + 2).Append('"');
        for (int i = 0; i < text.Length; i++)
        {
            char c = text[i];
            _ = c switch
            {
                '"' or '\\' => json.Append('\\').Append(c),
                >= ' ' and <= '~' => json.Append(c),
                _ when Controls.IndexOf(c) is int letter and >= 0 => json.Append('\\').Append(Letters[letter]),
                _ when !ascii && char.IsSurrogatePair(text, i) => json.Append(c).Append(text[++i]),
                _ when !ascii && !TerminalText.IsUnsafe(c) => json.Append(c),
                _ => json.Append(CultureInfo.InvariantCulture, $@"\u{(int)c:x4}"),
            };
        }

        return json.Append('"').ToString();
    }
}
