using Dirnotes.Core.Basics.Values;

namespace Dirnotes.Core.Basics.Text;

internal static class ShellWord
{
    /// <summary>A path as one operand that a person can paste into bash or zsh. It is quoted only if it must be.</summary>
    public static string For(BytePath path)
    {
        string text = path.Bytes is [(byte)'-', ..] ? $"./{path}" : path.ToString();
        if (text.Length > 0 && text.All(c => char.IsLetterOrDigit(c) || "/._-+,:@%".Contains(c)))
        {
            return text;
        }

        return TerminalText.Escape(text) == text
            ? $"'{text.Replace("'", @"'\''")}'"
            : $"$'{TerminalText.Escape(text.Replace(@"\", @"\\").Replace("'", @"\'"))}'";
    }
}
