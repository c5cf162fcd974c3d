using System.Runtime.InteropServices;
using Dirnotes.Platform.Values;

namespace Dirnotes.Platform.Interop;

/// <summary>
/// Dates as notes store them: local time, <c>YYYY-MM-DD HH:MM:SS</c>. libc does this far sooner than TimeZoneInfo
/// loads.
/// </summary>
internal static partial class LocalTime
{
    /// <summary>This size and the index below are in units of the ints of a <c>struct tm</c>.</summary>
    private const int RoomForTm = 16;
    private const int GmtOffsetIndex = 10;

    public static Moment Now =>
        At(Instant.FromMicroseconds((DateTime.UtcNow - DateTime.UnixEpoch).Ticks / TimeSpan.TicksPerMicrosecond));

    /// <summary>
    /// The coarse clock that stamps files, which runs a tick behind the precise one. Null when it cannot be read.
    /// </summary>
    public static Instant? FileClock => clock_gettime(IPlatform.Current.CoarseClock, out Instant now) == 0 ? now : null;

    public static string Format(Instant instant) => At(instant).Date;

    /// <summary>Reads a date as this machine's local time. Null when the text is not a valid date.</summary>
    public static Moment? Parse(string? date)
    {
        if (Moment.Seconds(date) is not long seconds)
        {
            return null;
        }

        // The offset is looked up twice, because the first lookup treats the local time as UTC, and so may land on the
        // wrong side of a daylight saving change.
        int offset = OffsetAt(seconds - OffsetAt(seconds));
        return new Moment(Instant.FromSeconds(seconds - offset), offset);
    }

    public static Moment At(Instant utc) => new(utc, OffsetAt(utc.Seconds));

    private static int OffsetAt(long seconds)
    {
        Span<int> tm = stackalloc int[RoomForTm];
        return localtime_r(in seconds, tm) == 0 ? 0 : tm[GmtOffsetIndex];
    }

    [LibraryImport(Libc.Name)]
    private static partial int clock_gettime(int clock, out Instant now);

    [LibraryImport(Libc.Name)]
    private static partial nint localtime_r(in long seconds, Span<int> fields);
}
