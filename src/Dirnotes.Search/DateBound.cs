using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Values;

namespace Dirnotes.Search;

internal static class DateBound
{
    public const string Wanted = "a date such as 2025-06-30 or an age such as 7d";

    private const string Filler = "0000-01-01 00:00:00";
    private const long Hour = 3600;

    /// <summary>
    /// Turns a date or an age that the user typed into the earliest stored date that it covers, or null if the text is
    /// neither. Dates are compared as text, so a prefix such as <c>2025-06</c> is enough.
    /// </summary>
    public static string? Parse(string text)
    {
        if (
            text is [_, .., char letter]
            && Unit(letter) is long unit
            && ushort.TryParse(text.AsSpan(..^1), out ushort count)
        )
        {
            return LocalTime.Format(LocalTime.Now.Utc.AddSeconds(-count * unit));
        }

        string date = text.Replace('T', ' ');
        bool isDate =
            date.Length is 4 or 7 or 10 or 16 or 19 && Moment.Seconds(date + Filler[date.Length..]) is not null;
        return isDate ? date : null;
    }

    /// <summary>The instant at which a bound begins in the local time zone.</summary>
    public static Instant? StartOf(string bound) => LocalTime.Parse(bound + Filler[bound.Length..])?.Utc;

    private static long? Unit(char letter) =>
        letter switch
        {
            'h' => Hour,
            'd' => 24 * Hour,
            'w' => 7 * 24 * Hour,
            _ => null,
        };
}
