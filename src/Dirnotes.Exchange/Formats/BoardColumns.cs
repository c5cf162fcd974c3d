using Dirnotes.Platform.Text;

namespace Dirnotes.Exchange.Formats;

/// <summary>What a bulletin board's files.bbs has between a name and its description.</summary>
internal static class BoardColumns
{
    /// <summary>
    /// The text after the columns of size and date, which may come in either order. A time or a count of downloads is
    /// skipped too. Null unless the line has both a size and a date.
    /// </summary>
    public static string? Description(string text)
    {
        (bool hasSize, bool hasDate) = (false, false);
        while (text.TrimStart(' ', '\t').Split([' ', '\t'], 2) is [string word, .. string[] rest])
        {
            if (
                !hasDate
                && word.Count(c => c is '-' or '/' or '.') == 2
                && DateText.Readings(word, order: null).Count > 0
            )
            {
                hasDate = true;
            }
            else if (!hasSize && IsSize(word))
            {
                hasSize = true;
            }
            else if (!(hasDate && (IsTime(word) || IsCount(word))))
            {
                break;
            }

            text = rest.FirstOrDefault() ?? "";
        }

        return hasSize && hasDate ? text : null;
    }

    /// <summary>A continued line may begin with a bar or a plus.</summary>
    public static string WithoutMargin(string line) =>
        line.TrimStart(' ', '\t') is ['|' or '+', .. string rest] ? rest : line;

    private static bool IsSize(string word) =>
        word.TrimEnd('k', 'K', 'm', 'M', 'b', 'B') is [>= '0' and <= '9', ..] number
        && number.All(c => char.IsAsciiDigit(c) || c is ',' or '.');

    private static bool IsTime(string word) =>
        word.Contains(':') && word.TrimEnd('a', 'p', 'm').All(c => char.IsAsciiDigit(c) || c == ':');

    private static bool IsCount(string word) => word is ['[', .. string count, ']'] && count.All(char.IsAsciiDigit);
}
