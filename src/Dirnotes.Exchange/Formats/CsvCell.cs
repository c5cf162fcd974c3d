using System.Globalization;
using Dirnotes.Platform.Text;

namespace Dirnotes.Exchange.Formats;

/// <summary>What a spreadsheet does to the text of a cell.</summary>
internal static class CsvCell
{
    public static string Spell(string text)
    {
        text =
            text.Any(c => c is '=' or '+' or '-' or '@' or '\t' or '\r') || IsFragile(text)
                ? string.Concat(text.Select((c, at) => NeedsGuard(text, at) ? $"'{c}" : $"{c}"))
                : text;
        return text.Any(c => c is ',' or ';' or '"' or < ' ') || text.Trim() != text
            ? $"\"{text.Replace("\"", "\"\"")}\""
            : text;
    }

    public static string Unguarded(string cell) =>
        cell.Contains('\'') ? string.Concat(cell.Where((c, at) => c != '\'' || !NeedsGuard(cell, at))) : cell;

    /// <summary>A cell's number, with a point or a decimal comma. Null for any other text.</summary>
    public static double? Number(string cell) =>
        double.TryParse(
            cell.Replace(',', '.').TrimEnd('%'),
            NumberStyles.Float,
            CultureInfo.InvariantCulture,
            out double number
        ) && double.IsFinite(number)
            ? number / (cell.EndsWith('%') ? 100 : 1)
            : null;

    /// <summary>
    /// Whether a cell is only what a spreadsheet has made of a text, as <c>0,93</c> is of <c>0.930</c>, or
    /// <c>06/30/25</c> of <c>2025-06-30</c>.
    /// </summary>
    /// <param name="dateOrder">From <see cref="DateText.OrderOf"/>.</param>
    public static bool IsRespelling(string cell, string text, string? dateOrder)
    {
        static string Plain(string each) => each.Trim().ReplaceLineEndings("\n");
        IEnumerable<string> Minutes(string each) =>
            DateText.Readings(each, dateOrder).Select(date => DateText.StartOf(date)[..16]);

        if (Plain(cell) == Plain(text))
        {
            return true;
        }

        if (Number(text) is not double number)
        {
            return Minutes(cell).Intersect(Minutes(text)).Any();
        }

        // A spreadsheet keeps 15 digits, and shows 6 of a number that it writes with an exponent. It drops final zeros
        // and adds none, so 1.10 in place of 1.1 was typed.
        double precision = cell.Contains('E') ? 1e-5 : 1e-14;
        bool isLengthened =
            cell.Length > text.Length && cell.Replace(',', '.').StartsWith(text, StringComparison.Ordinal);
        return !isLengthened
            && Number(cell) is double saved
            && Math.Abs(saved - number) <= Math.Abs(number) * precision;
    }

    /// <summary>A German spreadsheet takes the point of 0.930 or 1.234 for a mark of thousands, and saves 930 or 1234.</summary>
    public static bool HasLostPoints(string cell, string text) =>
        text.Split('.') is [_, _, ..] groups
        && groups[1..].All(group => group.Length == 3)
        && Number(cell) is double whole
        && whole == Number(string.Concat(groups));

    /// <summary>
    /// A spreadsheet may run a cell that begins with one of these characters as a formula, so an export adds an
    /// apostrophe. <c>'=x</c> becomes <c>''=x</c>, so that an import can always remove exactly one.
    /// </summary>
    /// <remarks>
    /// A spreadsheet that splits at semicolons or tabs does not see our quotes as quotes, so for it a cell also begins
    /// after each of those characters, and after a line break, as in <c>x;=1+1</c>.
    /// </remarks>
    private static bool NeedsGuard(string cell, int at) =>
        (at == 0 && IsFragile(cell))
        || (
            (at == 0 || cell[at - 1] is ';' or '\t' or '\r' or '\n')
            && cell.AsSpan(at).TrimStart("'\"") is [char first, ..]
            && (first is '=' or '+' or '-' or '@' || (at == 0 && first is '\t' or '\r'))
        );

    /// <summary>
    /// Whether a spreadsheet would change a text so much that it seems edited: a German one saves <c>true</c> as
    /// <c>WAHR</c>, and <c>3/4</c> as a day of this year. Such a text gets the apostrophe too. A whole date, which is at
    /// least as long as 2025-06-30, does not, since <see cref="IsRespelling"/> knows it in any spelling.
    /// </summary>
    private static bool IsFragile(string cell) =>
        cell.TrimStart('\'') is { Length: < 10 } text
        && (
            bool.TryParse(text, out _)
            || (Number(text) is null && DateTime.TryParse(text, CultureInfo.InvariantCulture, out _))
        );
}
