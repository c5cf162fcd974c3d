using Dirnotes.Platform.Values;

namespace Dirnotes.Platform.Text;

internal static class ShellWord
{
    /// <summary>
    /// A path as one operand that a person can paste into bash or zsh. It is quoted only if it must be.
    /// </summary>
    public static string For(BytePath path)
    {
        string text = path.Bytes is [(byte)'-', ..] ? $"./{path}" : path.ToString();
        if (text.Length > 0 && text.All(c => char.IsLetterOrDigit(c) || "/._-+,:@%".Contains(c)))
        {
            return text;
        }

        return TerminalText.Escape(text) == text
            ? Quoted(text)
            : $"$'{TerminalText.Escape(text.Replace(@"\", @"\\").Replace("'", @"\'"))}'";
    }

    /// <summary>Any text as exactly one word of a command line.</summary>
    public static string Quoted(string text) => $"'{text.Replace("'", @"'\''")}'";
}
