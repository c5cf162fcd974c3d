namespace Dirnotes.Platform.Values;

/// <summary>A point in time, counted from 1970 in UTC. It is laid out as <c>struct timespec</c>.</summary>
/// <param name="Nanoseconds">Within the second, and never negative.</param>
internal readonly record struct Instant(long Seconds, long Nanoseconds) : IComparable<Instant>
{
    private const long NanosecondsPerSecond = 1_000_000_000;
    private const long MicrosecondsPerSecond = 1_000_000;

    /// <summary>The unit in which the times of entries are stored.</summary>
    public long InMicroseconds => (Seconds * MicrosecondsPerSecond) + (Nanoseconds / 1000);

    /// <summary>The unit in which the times of files are stored. It wraps around after the year 2262.</summary>
    public long InNanoseconds => (Seconds * NanosecondsPerSecond) + Nanoseconds;

    public bool IsWholeSecond => Nanoseconds == 0;

    /// <summary>The smallest step forward that the time of an entry can take.</summary>
    public Instant NextMicrosecond => FromMicroseconds(InMicroseconds + 1);

    public static bool operator <(Instant left, Instant right) => left.CompareTo(right) < 0;

    public static bool operator >(Instant left, Instant right) => left.CompareTo(right) > 0;

    public static bool operator <=(Instant left, Instant right) => left.CompareTo(right) <= 0;

    public static bool operator >=(Instant left, Instant right) => left.CompareTo(right) >= 0;

    public static Instant FromSeconds(long seconds) => new(seconds, 0);

    public static Instant FromMicroseconds(long microseconds) => From(microseconds, MicrosecondsPerSecond);

    public static Instant FromNanoseconds(long nanoseconds) => From(nanoseconds, NanosecondsPerSecond);

    public static Instant Later(Instant left, Instant right) => left > right ? left : right;

    public Instant AddSeconds(long seconds) => this with { Seconds = Seconds + seconds };

    /// <summary>How much later this is than another instant. It is negative when this is the earlier.</summary>
    public double SecondsAfter(Instant other) =>
        Seconds - other.Seconds + ((double)(Nanoseconds - other.Nanoseconds) / NanosecondsPerSecond);

    public int CompareTo(Instant other) =>
        Seconds != other.Seconds ? Seconds.CompareTo(other.Seconds) : Nanoseconds.CompareTo(other.Nanoseconds);

    /// <summary>
    /// A record prints all its properties by default, and <see cref="NextMicrosecond"/> would make that endless.
    /// </summary>
    public override string ToString() => $"{Seconds}.{Nanoseconds:D9}";

    private static Instant From(long count, long perSecond)
    {
        (long seconds, long rest) = Math.DivRem(count, perSecond);
        if (rest < 0)
        {
            seconds--;
            rest += perSecond;
        }

        return new Instant(seconds, rest * (NanosecondsPerSecond / perSecond));
    }
}
