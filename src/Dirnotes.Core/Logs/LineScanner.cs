using System.Globalization;
using System.Text;
using Dirnotes.Core.Formats;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Text;
using Dirnotes.Core.Values;
using Dirnotes.Xattr;

namespace Dirnotes.Core.Logs;

/// <summary>Finds out which file and which path each line of one log is about, for the index.</summary>
internal sealed class LineScanner(LogFile file, BytePath path, LogFileId log)
{
    /// <summary>
    /// A line that cannot be understood is slow to rule out, so a file of other things is given up on.
    /// </summary>
    private const int MostGaps = 1_000;

    private int damaged;
    private int newer;

    public List<LinePointer> Lines { get; } = [];

    /// <summary>Where the next scan begins. A last line that is still on its way lies beyond it.</summary>
    public long End { get; private set; }

    public bool HasGaps => damaged + newer > 0;

    /// <summary>
    /// What the index knows a path by. Accents may be composed on one machine and decomposed on another.
    /// </summary>
    public static long PlaceKey(ReadOnlySpan<byte> place) =>
        Ascii.IsValid(place) ? Fingerprint.Of(place) : Fingerprint.Of(Canonical.Form(LosslessUtf8.Decode(place)));

    /// <summary>Null for a line that is damaged, or is for a later release.</summary>
    public static LogLine? Parse(ReadOnlySpan<byte> line) => Parse(line, out _);

    public void Scan(long from, IReporter reporter)
    {
        End = from;
        file.VisitLines(from, Visit);
        if (damaged + newer > MostGaps)
        {
            reporter.Warn($"{path}: over {MostGaps} lines cannot be read, so the rest of this log is refused");
        }
        else if (damaged > 0)
        {
            reporter.Warn($"{path}: {Wording.Count(damaged, "line")} cannot be read, and will be tried again");
        }

        if (newer > 0)
        {
            reporter.Warn(
                $"{path}: {Wording.Count(newer, "line is", "lines are")} for a later dirnotes; upgrade to take them in"
            );
        }
    }

    private static LogLine? Parse(ReadOnlySpan<byte> line, out bool isNewer)
    {
        JsonRecord? json = JsonRecord.Parse(Encoding.UTF8.GetString(line).TrimStart('\uFEFF'));
        isNewer = json?.Number("v") > LogLine.Version;
        return json is null || isNewer ? null : LogLine.Parse(json);
    }

    /// <summary>
    /// Reads a line as <see cref="LogLine.Spell"/> writes it, without parsing all of it. That makes a first read of a
    /// large folder many times quicker. Within a JSON string every quote is escaped, so a note cannot imitate a key.
    /// </summary>
    private static bool TrySkim(ReadOnlySpan<byte> line, out SharedFileId id, out long place)
    {
        ReadOnlySpan<byte> pathKey = "{\"path\":\""u8;
        ReadOnlySpan<byte> fileKey = ",\"file\":\""u8;
        (id, place) = (default, 0);
        int fileAt = line.LastIndexOf(fileKey) + fileKey.Length;
        if (
            !line.StartsWith(pathKey)
            || !line.EndsWith(",\"v\":1}"u8)
            || fileAt < fileKey.Length
            || line.Length < fileAt + 17
        )
        {
            return false;
        }

        ReadOnlySpan<byte> rest = line[pathKey.Length..];
        int end = rest.IndexOfAny((byte)'"', (byte)'\\');
        if (
            !rest[end..].StartsWith("\",\"note\":"u8)
            || line[fileAt + 16] != '"'
            || !long.TryParse(line.Slice(fileAt, 16), NumberStyles.AllowHexSpecifier, null, out long number)
        )
        {
            return false;
        }

        (id, place) = (new SharedFileId(number), PlaceKey(rest[..end]));
        return true;
    }

    private bool Visit(ReadOnlySpan<byte> raw, long offset, bool isEnded)
    {
        // git may have changed the line ends, and that should not make every line look new.
        ReadOnlySpan<byte> line = raw.TrimEnd(" \t\r"u8);
        if (TrySkim(line, out SharedFileId id, out long place))
        {
            Lines.Add(new LinePointer(id, place, log, offset, line.Length, Fingerprint.Of(line)));
        }
        else if (!line.IsEmpty && !AddParsed(line, offset, isEnded))
        {
            return false;
        }

        End = offset + raw.Length + (isEnded ? 1 : 0);
        return damaged + newer <= MostGaps;
    }

    /// <summary>False for a last line that may still be on its way.</summary>
    private bool AddParsed(ReadOnlySpan<byte> line, long offset, bool isEnded)
    {
        if (Parse(line, out bool isNewer) is { } parsed)
        {
            Lines.Add(
                new LinePointer(
                    parsed.File,
                    PlaceKey(parsed.Path.Bytes),
                    log,
                    offset,
                    line.Length,
                    Fingerprint.Of(line)
                )
            );
        }
        else if (isNewer)
        {
            newer++;
        }
        else if (isEnded)
        {
            damaged++;
        }
        else
        {
            return false;
        }

        return true;
    }
}
