using System.Globalization;

namespace Dirnotes.Platform.Values;

/// <summary>An instant, and what the clocks showed where it happened.</summary>
/// <param name="Utc">In whole microseconds.</param>
/// <param name="Offset">Seconds east of Greenwich.</param>
internal readonly record struct Moment(Instant Utc, int Offset)
{
    /// <summary>
    /// The beginning of 1970. Another program's row without a date is sorted there, before all others.
    /// </summary>
    public static Moment Epoch => default;

    /// <summary>Local time as notes show it: <c>YYYY-MM-DD HH:MM:SS</c>.</summary>
    public string Date => Spell(Utc.AddSeconds(Offset), "u").TrimEnd('Z');

    /// <summary>
    /// The latest instant that this moment may stand for. Other programs record only whole seconds, so a time without a
    /// fraction counts as the end of its second.
    /// </summary>
    public Instant Latest => Utc.IsWholeSecond ? Utc with { Nanoseconds = 999_999_000 } : Utc;

    /// <summary>
    /// Whether it lies in the years 1 to 9999, with an offset of at most a day, and so can be spelled.
    /// </summary>
    public bool IsPossible =>
        Utc.Seconds is >= -62_135_596_800 and <= 253_402_300_799 && Offset is >= -86_400 and <= 86_400;

    public string UtcText => Spell(Utc, "yyyy'-'MM'-'dd'T'HH':'mm':'ss'.'ffffff'Z'");

    public string OffsetText =>
        $"{(Offset < 0 ? '-' : '+')}{Math.Abs(Offset) / 3600:D2}:{Math.Abs(Offset) / 60 % 60:D2}";

    /// <summary>Reads what <see cref="UtcText"/> and <see cref="OffsetText"/> wrote.</summary>
    public static Moment? Parse(ReadOnlySpan<char> utc, ReadOnlySpan<char> offset)
    {
        if (
            utc.Length != 27
            || offset is not ['+' or '-', _, _, ':', _, _]
            || Seconds($"{utc[..10]} {utc[11..19]}") is not long seconds
            || !int.TryParse(utc[20..26], NumberStyles.None, null, out int fraction)
            || !int.TryParse(offset[1..3], NumberStyles.None, null, out int hours)
            || !int.TryParse(offset[4..], NumberStyles.None, null, out int minutes)
        )
        {
            return null;
        }

        int east = (hours * 3600) + (minutes * 60);
        return new Moment(new Instant(seconds, fraction * 1000L), offset[0] == '-' ? -east : east);
    }

    /// <summary>
    /// Reads a <see cref="Date"/> as if it were UTC, and returns the seconds since 1970. Null when the text is not a
    /// valid date.
    /// </summary>
    public static long? Seconds(ReadOnlySpan<char> date)
    {
        if (date is not [_, _, _, _, '-', _, _, '-', _, _, ' ', _, _, ':', _, _, ':', _, _])
        {
            return null;
        }

        (int year, int month, int day) = (Number(date[..4]), Number(date[5..7]), Number(date[8..10]));
        (int hour, int minute, int second) = (Number(date[11..13]), Number(date[14..16]), Number(date[17..]));
        bool isDay = year >= 1 && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month);
        bool isTime = hour is >= 0 and <= 23 && minute is >= 0 and <= 59 && second is >= 0 and <= 60;
        if (!isDay || !isTime)
        {
            return null;
        }

        long midnight = (new DateTime(year, month, day) - DateTime.UnixEpoch).Ticks / TimeSpan.TicksPerSecond;
        return midnight + (hour * 3600) + (minute * 60) + second;
    }

    private static int Number(ReadOnlySpan<char> digits)
    {
        int number = 0;
        foreach (char digit in digits)
        {
            number = number >= 0 && char.IsAsciiDigit(digit) ? (number * 10) + (digit - '0') : -1;
        }

        return number;
    }

    private static string Spell(Instant instant, string format)
    {
        long ticks = DateTime.UnixEpoch.Ticks + (instant.InMicroseconds * TimeSpan.TicksPerMicrosecond);
        return new DateTime(Math.Clamp(ticks, 0, DateTime.MaxValue.Ticks)).ToString(
            format,
            CultureInfo.InvariantCulture
        );
    }
}
