using System.Globalization;
using Dirnotes.Core.Values;
using Dirnotes.Platform.Values;

namespace Dirnotes.Search;

/// <summary>
/// The value of a tag such as <c>rating=4</c>. Numbers compare by value, dates by date, and other text alphabetically.
/// </summary>
internal sealed class TagValue
{
    public TagValue(string text)
    {
        Text = new FoldedText(text.Trim()).Text;
        bool isNumeral = Text.AsSpan().ContainsAnyInRange('0', '9');
        Number =
            isNumeral && double.TryParse(Text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
                ? number
                : null;
        Date = Number is null ? Period.Parse(Text) : null;
    }

    /// <summary>Without case or accents.</summary>
    public string Text { get; }

    public double? Number { get; }

    public Period? Date { get; }

    /// <summary>A tag's name, and its value if it has one.</summary>
    public static (string Name, string? Value) Split(string tag) =>
        tag.IndexOf('=') is int sign and > 0 ? (tag[..sign], tag[(sign + 1)..]) : (tag, null);

    /// <summary>The values that a list of tags has for a name.</summary>
    /// <param name="name">The name, already folded by <see cref="FoldedText"/>.</param>
    public static IEnumerable<TagValue> Of(Note? tags, string name)
    {
        foreach (string tag in TagSet.Names(tags?.Text))
        {
            if (Split(tag) is (string had, string value) && new FoldedText(had.TrimEnd()).Text == name)
            {
                yield return new TagValue(value);
            }
        }
    }

    /// <summary>The order of a sort: numbers, then dates, then other text.</summary>
    /// <param name="isDescending">Reverses the order within each of those kinds.</param>
    public static int Order(TagValue left, TagValue right, bool isDescending)
    {
        static int Kind(TagValue value) =>
            value switch
            {
                { Number: not null } => 0,
                { Date: not null } => 1,
                _ => 2,
            };
        if (Kind(left) != Kind(right))
        {
            return Kind(left) - Kind(right);
        }

        int order = left.Date is { } date ? date.Start.CompareTo(right.Date!.Start) : left.CompareTo(right)!.Value;
        return isDescending ? -order : order;
    }

    /// <summary>
    /// Whether this value is below, at or above the bound of a comparison. The bound decides how they are compared. The
    /// answer is null for <c>good</c> against the number 4, or <c>soon</c> against a date.
    /// </summary>
    public int? CompareTo(TagValue bound)
    {
        if (bound.Number is double number)
        {
            return Number?.CompareTo(number);
        }

        if (bound.Date is not { } period)
        {
            return Math.Sign(string.CompareOrdinal(Text, bound.Text));
        }

        // 2025-06-30 is equal to 2025-06, since it lies in that month.
        return Date switch
        {
            null => null,
            _ when Date.Start < period.Start => -1,
            _ when Date.Start < period.End => 0,
            _ => 1,
        };
    }
}

/// <summary>A month, a day, a minute or a second, in seconds since the year 1.</summary>
/// <param name="End">The first second after it.</param>
internal sealed record Period(long Start, long End)
{
    /// <summary>
    /// Reads a date that begins with its year, such as <c>2025-06</c>, <c>2025-6-3</c> or <c>2025-06-30 14:00</c>.
    /// </summary>
    /// <param name="text">In lower case, so the T of an ISO date is a <c>t</c>.</param>
    public static Period? Parse(string text)
    {
        string[] parts = text is [_, _, _, _, '-', ..] ? text.Split(['-', ' ', 't', ':']) : [];
        if (parts.Length is not (2 or 3 or 5 or 6) || Array.Exists(parts, part => part.Length == 0))
        {
            return null;
        }

        string Part(int i, string otherwise) => i < parts.Length ? parts[i].PadLeft(2, '0') : otherwise;
        string whole = $"{parts[0]}-{Part(1, "")}-{Part(2, "01")} {Part(3, "00")}:{Part(4, "00")}:{Part(5, "00")}";
        if (Moment.Seconds(whole) is not long seconds)
        {
            return null;
        }

        const long Day = 24 * 3600;
        long start = seconds + (DateTime.UnixEpoch.Ticks / TimeSpan.TicksPerSecond);
        DateTime date = new(Math.Min(start * TimeSpan.TicksPerSecond, DateTime.MaxValue.Ticks));
        long length = parts.Length switch
        {
            2 => DateTime.DaysInMonth(date.Year, date.Month) * Day,
            3 => Day,
            5 => 60,
            _ => 1,
        };
        return new Period(start, start + length);
    }
}
