using System.Globalization;
using System.Runtime.InteropServices;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Interop;

/// <summary>Dates as notes store them: local time, <c>YYYY-MM-DD HH:MM:SS</c>. libc does this far sooner than TimeZoneInfo loads.</summary>
internal static partial class LocalTime
{
    public static long NowInSeconds => DateTimeOffset.UtcNow.ToUnixTimeSeconds();

    public static string Now => Format(NowInSeconds);

    /// <summary>Nanoseconds by the coarse clock that stamps files, which runs a tick behind the precise one.</summary>
    public static long FileClock =>
        clock_gettime(IPlatform.Current.CoarseClock, out Timestamp now) == 0 ? now.InNanoseconds : 0;

    public static string Format(long seconds)
    {
        // struct tm begins with these six. strftime would look at the zone's file again for every date.
        Span<int> tm = stackalloc int[16];
        return localtime_r(in seconds, tm) == 0
            ? "0000-00-00 00:00:00"
            : string.Create(
                CultureInfo.InvariantCulture,
                $"{tm[5] + 1900:D4}-{tm[4] + 1:D2}-{tm[3]:D2} {tm[2]:D2}:{tm[1]:D2}:{tm[0]:D2}"
            );
    }

    /// <summary>Whether text has the stored shape, so that comparing it as text compares it in time.</summary>
    public static bool IsDate(ReadOnlySpan<char> text)
    {
        const string Shape = "0000-00-00 00:00:00";
        bool fits = text.Length == Shape.Length;
        for (int i = 0; fits && i < Shape.Length; i++)
        {
            fits = Shape[i] == '0' ? char.IsAsciiDigit(text[i]) : text[i] == Shape[i];
        }

        static bool Within(ReadOnlySpan<char> digits, int least, int most) =>
            ((digits[0] - '0') * 10) + (digits[1] - '0') is int number && number >= least && number <= most;
        return fits
            && Within(text[5..], 1, 12)
            && Within(text[8..], 1, 31)
            && Within(text[11..], 0, 23)
            && Within(text[14..], 0, 59)
            && Within(text[17..], 0, 60);
    }

    [LibraryImport(Libc.Name)]
    private static partial int clock_gettime(int clock, out Timestamp now);

    [LibraryImport(Libc.Name)]
    private static partial nint localtime_r(in long seconds, Span<int> fields);
}
