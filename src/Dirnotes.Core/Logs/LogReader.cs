using Dirnotes.Core.Values;
using Dirnotes.Platform;
using Dirnotes.Platform.Files;
using Dirnotes.Platform.Text;

namespace Dirnotes.Core.Logs;

/// <summary>Reads the lines of one log, and says what it could not read.</summary>
internal static class LogReader
{
    /// <summary>
    /// A line that cannot be understood is slow to rule out, so a file of other things is given up on.
    /// </summary>
    private const int MostUnread = 1_000;

    /// <summary>Merging a history takes time that grows faster than its length.</summary>
    private const int MostEntriesOfFile = 50_000;

    /// <summary>Returns where the next reading begins. A last line that is still on its way lies beyond that.</summary>
    /// <param name="skims">Offered each line first. Returns whether it has dealt with the line.</param>
    public static long Read(
        LineFile log,
        long from,
        IReporter reporter,
        Action<LogLine, Range> take,
        Func<ReadOnlySpan<byte>, Range, bool>? skims = null
    )
    {
        (long end, int damaged, int newer) = (from, 0, 0);
        LineReader lines = log.LinesFrom(from);
        while (end < log.Length && damaged + newer <= MostUnread && lines.Next(out ReadOnlySpan<byte> text))
        {
            Range where = (int)end..((int)end + text.Length);
            if (!text.Trim(" \t\r"u8).IsEmpty && skims?.Invoke(text, where) != true)
            {
                if (LogLine.Parse(text, out bool isNewer) is { } line)
                {
                    take(line, where);
                }
                else if (end == 0 && (text.Contains((byte)0) || text[..^1].Contains((byte)'\r')))
                {
                    throw new Failure(
                        log.Path,
                        "refused: a log must be UTF-8 with LF or CRLF line ends, and an editor seems to have saved this one otherwise"
                    );
                }
                else if (isNewer || lines.IsEnded)
                {
                    _ = isNewer ? newer++ : damaged++;
                }
                else
                {
                    break;
                }
            }

            end += text.Length + (lines.IsEnded ? 1 : 0);
        }
        if (damaged + newer > MostUnread)
        {
            throw new Failure(log.Path, $"over {MostUnread} lines cannot be read, so the rest of this log is refused");
        }

        if (damaged > 0)
        {
            reporter.Warn($"{log.Path}: {Wording.Count(damaged, "line")} cannot be read");
        }

        if (newer > 0)
        {
            reporter.Warn(
                $"{log.Path}: {Wording.Count(newer, "line is", "lines are")} for a later dirnotes; "
                    + "upgrade to take them in"
            );
        }

        return end;
    }

    /// <summary>
    /// Applies some of a file's lines to it. The order of the lines makes no difference, and neither does a line that
    /// comes twice. Returns how many entries were new.
    /// </summary>
    public static int Apply(IEnumerable<LogLine> lines, KnownFile file, long folder, IReporter reporter)
    {
        foreach (LogLine line in lines.Where(line => line.Same is null))
        {
            LoggedPlace place = line.PlaceIn(folder);
            if (
                file.Logged is not { } before
                || place.Beats(before)
                || (before.Step == 0 && before.Place == place.Place)
            )
            {
                file.Logged = place;
            }

            // The move is in a log, unless this machine knows a better one.
            if (!file.Logged.Beats(place))
            {
                file.Mark(Marks.MoveUnsent, false);
            }
        }

        List<Entry> entries = [.. lines.Select(line => line.Entry).OfType<Entry>()];
        if (Math.Max(entries.Count, file.Entries.Count) <= MostEntriesOfFile)
        {
            return file.Merge(entries);
        }

        reporter.Warn(
            $"{file.Logged!.Place}: refused: the logs cannot have more than {MostEntriesOfFile} entries for one file"
        );
        return 0;
    }
}
