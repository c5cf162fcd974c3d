using System.Buffers;
using System.Text;

namespace Dirnotes.Tui;

/// <summary>A key by its name in the key table, a paste, or something that the mouse did.</summary>
/// <param name="Text">What it types, if anything.</param>
/// <param name="Row">Where the mouse was.</param>
internal sealed record Key(string Name, string? Text = null, int Row = 0, int Column = 0)
{
    /// <summary>No key, or an unknown key, as after a resize. The caller only draws again.</summary>
    public static readonly Key None = new("");
}

/// <summary>
/// Turns a terminal's bytes into keys. It knows the common sequences itself, so keys work whatever TERM claims.
/// </summary>
internal static class KeyDecoder
{
    /// <summary>
    /// The first key in the input and how many bytes it took, or null when more bytes may yet complete it.
    /// </summary>
    public static (Key Key, int Length)? Decode(ReadOnlySpan<byte> input) =>
        input switch
        {
            [] or [0x1B] => null,
            [0x1B, (byte)'[', (byte)'['] => null,
            [0x1B, (byte)'[', (byte)'[', byte letter, ..] => (letter == 'A' ? new Key("F1") : Key.None, 4),
            [0x1B, (byte)'[' or (byte)'O', ..] => Sequence(input),
            [0x1B, 0x1B, ..] => (new Key("Esc"), 1),
            [0x1B, .. var rest] => Decode(rest) is ({ } key, int length)
                ? (IsAltKey(key) ? (new Key($"Alt+{key.Name}"), length + 1) : (new Key("Esc"), 1))
                : null,
            [(byte)'\r', ..] => (new Key("Enter"), 1),
            [(byte)'\t', ..] => (new Key("Tab"), 1),
            [0x7F or 0x08, ..] => (new Key("Backspace"), 1),
            [(byte)' ', ..] => (new Key("Space", " "), 1),
            [< 0x20, ..] => (new Key($"Ctrl+{(char)(input[0] + '@')}"), 1),
            _ => Rune.DecodeFromUtf8(input, out Rune rune, out int length) switch
            {
                OperationStatus.Done => (new Key(rune.ToString(), rune.ToString()), length),
                OperationStatus.NeedMoreData => null,
                _ => (Key.None, length),
            },
        };

    /// <summary>
    /// Only the Alt combinations that the text editor uses are recognized. Any other key that quickly follows an Esc is
    /// read as Esc and then that key.
    /// </summary>
    private static bool IsAltKey(Key key) => key.Name is "Enter" or "Backspace" or "b" or "f" or "d";

    private static (Key, int)? Sequence(ReadOnlySpan<byte> input)
    {
        int end = 2 + input[2..].IndexOfAnyExceptInRange((byte)'0', (byte)'?');
        if (end < 2)
        {
            return null;
        }

        string[] numbers = Encoding.ASCII.GetString(input[2..end]).Split(';');
        if (numbers is ["200"])
        {
            return input.IndexOf("\e[201~"u8) is int close and >= 0
                ? (Paste(input[(end + 1)..close]), close + 6)
                : null;
        }

        if (
            numbers is [['<', ..] button, string x, string y]
            && int.TryParse(x, out int column)
            && int.TryParse(y, out int row)
        )
        {
            string action =
                input[end] != 'M'
                    ? ""
                    : button switch
                    {
                        "<0" => "Click",
                        "<64" => "WheelUp",
                        "<65" => "WheelDown",
                        _ => "",
                    };
            return (new Key(action, null, row - 1, column - 1), end + 1);
        }

        string name = ((char)input[end], numbers[0]) switch
        {
            ('A', _) => "Up",
            ('B', _) => "Down",
            ('C', _) => "Right",
            ('D', _) => "Left",
            ('H', _) or ('~', "1" or "7") => "Home",
            ('F', _) or ('~', "4" or "8") => "End",
            ('P', _) or ('~', "11") => "F1",
            ('~', "3") => "Delete",
            ('~', "5") => "PgUp",
            ('~', "6") => "PgDn",
            _ => "",
        };
        return (new Key(name != "" && numbers is [_, "3" or "5"] ? $"Ctrl+{name}" : name), end + 1);
    }

    private static Key Paste(ReadOnlySpan<byte> text) =>
        new("Paste", Encoding.UTF8.GetString(text).Replace("\r\n", "\n").Replace('\r', '\n').Replace("\0", ""));
}
