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
    public static string Unescape(ReadOnlySpan<byte> literal)
    {
        string escaped = LosslessUtf8.Decode(literal);
        StringBuilder text = new(escaped.Length);
        for (int i = 0; i < escaped.Length; i++)
        {
            if (escaped[i] != '\\')
            {
                text.Append(escaped[i]);
                continue;
            }

            char letter = escaped[++i];
            if (letter == 'u')
            {
                text.Append(
                    (char)
                        ushort.Parse(
                            escaped.AsSpan(i + 1, 4),
                            NumberStyles.AllowHexSpecifier,
                            CultureInfo.InvariantCulture
                        )
                );
                i += 4;
            }
            else
            {
                text.Append(Letters.IndexOf(letter) is int control and >= 0 ? Controls[control] : letter);
            }
        }

        // If adjacent escaped bytes form valid UTF-8, as \udcc3\udca9 does, they become the character that they encode.
        // Reading the same bytes from an attribute would give that character too.
        return LosslessUtf8.Decode(LosslessUtf8.Encode(text.ToString()));
    }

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
                _ when Controls.IndexOf(c) is int letter and >= 0 => json.Append('\\').Append(Letters[letter]),
                _ when !ascii && char.IsSurrogatePair(text, i) => json.Append(c).Append(text[++i]),
                _ when !ascii && !TerminalText.IsUnsafe(c) => json.Append(c),
                _ => json.Append(CultureInfo.InvariantCulture, $@"\u{(int)c:x4}"),
            };
        }

        return json.Append('"').ToString();
    }
}
