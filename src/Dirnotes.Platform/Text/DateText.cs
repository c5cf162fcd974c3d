using System.Globalization;
using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Values;

namespace Dirnotes.Platform.Text;

/// <summary>
/// Dates as people and spreadsheets write them. A date is read into the spelling of a note's date, and is cut where its
/// precision ends: <c>2025-06</c>, <c>2025-06-30</c> or <c>2025-06-30 14:00</c>. Such dates compare as text.
/// </summary>
internal static class DateText
{
    public const string Wanted = "a date such as 2025-06-30 or an age such as 7d";

    private const string Earliest = "0001-01-01 00:00:00";

    /// <summary>The formats that have one meaning everywhere. A space stands for any punctuation.</summary>
    private const string Unambiguous =
        "yyyy M d|yyyyMMdd|d MMM yyyy|d MMMM yyyy|MMM d yyyy|MMMM d yyyy|ddd d MMM yyyy|dddd d MMMM yyyy|dddd MMMM d yyyy|yyyy MMM d";

    /// <summary>
    /// The formats of EXIF, of compact ISO 8601 and of C's <c>ctime</c>, in which the time does not just follow the
    /// date.
    /// </summary>
    private const string WithOwnTime = "yyyy:MM:dd HH:mm:ss|yyyyMMddTHHmmss|ddd MMM d HH:mm:ss yyyy";

    /// <summary>
    /// The order that <c>dmy</c>, or a pattern such as <c>%m/%d/%Y</c>, gives. Null for anything else.
    /// </summary>
    public static string? OrderOf(string format) =>
        string.Concat(format.ToLowerInvariant().Where("dmy".Contains).Distinct())
            is ("dmy" or "mdy" or "ymd")
                and string order
            ? order
            : null;

    /// <summary>Null for a text that is no date, or that is ambiguous.</summary>
    public static string? Parse(string text, string? order) => Readings(text, order) is [string only] ? only : null;

    /// <summary>Like <see cref="Parse"/>, for the bound of a search, which may also be an age.</summary>
    public static string? Bound(string text, string? order) =>
        text is [.. string number, ('h' or 'd' or 'w') and char unit] && ushort.TryParse(number, out ushort count)
            ? LocalTime.Format(LocalTime.Now.Utc.AddSeconds(-count * HoursIn(unit) * 3600L))
            : Parse(text, order);

    /// <summary>What to tell of a text that has no reading, or several.</summary>
    public static string Objection(string text, List<string> readings) =>
        readings is [string first, string second, ..]
            ? $"'{text}' could be {first[..10]} or {second[..10]}; say which with --date-format dmy, mdy or ymd"
            : $"'{text}' cannot be read as a date; write it as 2025-03-04 10:15:30, or leave it empty";

    /// <summary>The first second that a date covers.</summary>
    public static string StartOf(string date) => date + Earliest[date.Length..];

    /// <summary>Every date that a text may mean: none, one, or without an order several, as for <c>3/4/25</c>.</summary>
    /// <param name="order">From <see cref="OrderOf"/>.</param>
    public static List<string> Readings(string text, string? order)
    {
        text = text.Trim().ToUpperInvariant().Replace('\u202F', ' ');
        if (
            DateTime.TryParseExact(
                text,
                WithOwnTime.Split('|'),
                CultureInfo.InvariantCulture,
                DateTimeStyles.AllowInnerWhite,
                out DateTime whole
            )
        )
        {
            return [$"{whole:u}"[..19]];
        }

        int timeAt = text.IndexOf(':') is int colon and >= 0
            ? Math.Max(0, text.LastIndexOfAny([' ', 'T'], colon))
            : text.Length;
        string day = string.Join(
            ' ',
            text[..timeAt].Split([' ', '-', '/', '.', ',', '年', '月', '日'], StringSplitOptions.RemoveEmptyEntries)
        );

        // In 4.3.2025, with dots and the year last, the day comes first unless the user has said otherwise.
        order ??= text[..timeAt].Split('.') is [_, _, { Length: 4 }] ? "dmy" : null;
        string? plain = Read(day, Unambiguous)
            ?? Read(day, "yyyy M|MMM yyyy|MMMM yyyy")?[..7]
            ?? Read(day, "yyyy")?[..4];
        IEnumerable<string?> days = plain is not null
            ? [plain]
            : (order ?? "dmy mdy ymd").Split(' ').Select(each => Read(day, FormatsIn(each)));
        return
        [
            .. days.OfType<string>()
                .Select(date => WithTime(date, text[timeAt..].TrimStart('T')))
                .OfType<string>()
                .Distinct(),
        ];
    }

    private static int HoursIn(char unit) =>
        unit switch
        {
            'h' => 1,
            'd' => 24,
            _ => 7 * 24,
        };

    private static string FormatsIn(string order) =>
        order switch
        {
            "dmy" => "d M yyyy|d M yy|d MMM yy",
            "mdy" => "M d yyyy|M d yy|MMM d yy",
            _ => "yy M d",
        };

    private static string? Read(string day, string formats) =>
        DateOnly.TryParseExact(
            day,
            formats.Split('|'),
            CultureInfo.InvariantCulture,
            DateTimeStyles.None,
            out DateOnly date
        )
            ? $"{date:O}"
            : null;

    /// <summary>A time with an offset is converted to this machine's local time, in which notes are dated.</summary>
    private static string? WithTime(string date, string time)
    {
        if (
            time == ""
            || !DateTime.TryParse(
                $"{date} {time.Replace("UTC", "Z")}",
                CultureInfo.InvariantCulture,
                DateTimeStyles.AdjustToUniversal,
                out DateTime moment
            )
        )
        {
            return time == "" ? date : null;
        }

        return moment.Kind == DateTimeKind.Utc
            ? LocalTime.Format(Instant.FromSeconds(new DateTimeOffset(moment).ToUnixTimeSeconds()))
            : $"{moment:u}"[..(time.Count(':') == 1 ? 16 : 19)];
    }
}
