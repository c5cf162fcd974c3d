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

    private static string UtcFormat => "yyyy-MM-dd'T'HH:mm:ss.ffffff'Z'";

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

    public string UtcText => Spell(Utc, UtcFormat);

    public string OffsetText =>
        $"{(Offset < 0 ? '-' : '+')}{Math.Abs(Offset) / 3600:D2}:{Math.Abs(Offset) / 60 % 60:D2}";

    /// <summary>Reads what <see cref="UtcText"/> and <see cref="OffsetText"/> wrote.</summary>
    public static Moment? Parse(string? utc, string? offset) =>
        Read(utc, UtcFormat) is { } instant
        && TimeSpan.TryParse(offset?.TrimStart('+'), CultureInfo.InvariantCulture, out TimeSpan east)
            ? new Moment(instant, (int)east.TotalSeconds)
            : null;

    /// <summary>
    /// Reads a <see cref="Date"/> as if it were UTC, and returns the seconds since 1970. Null when the text is not a
    /// valid date.
    /// </summary>
    public static long? Seconds(string? date) => Read(date, "yyyy-MM-dd HH:mm:ss")?.Seconds;

    private static Instant? Read(string? text, string format) =>
        DateTime.TryParseExact(
            text,
            format,
            CultureInfo.InvariantCulture,
            DateTimeStyles.AdjustToUniversal,
            out DateTime time
        )
            ? Instant.FromMicroseconds((time - DateTime.UnixEpoch).Ticks / TimeSpan.TicksPerMicrosecond)
            : null;

    private static string Spell(Instant instant, string format)
    {
        long ticks = DateTime.UnixEpoch.Ticks + (instant.InMicroseconds * TimeSpan.TicksPerMicrosecond);
        return new DateTime(Math.Clamp(ticks, 0, DateTime.MaxValue.Ticks)).ToString(
            format,
            CultureInfo.InvariantCulture
        );
    }
}
