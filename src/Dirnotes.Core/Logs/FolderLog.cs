using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Logs;

/// <summary>A line, and the log that has it.</summary>
internal sealed record LoggedLine(LogLine Line, BytePath Log);

/// <summary>
/// All the lines of a folder's logs, by file and by path: those in the index and those that are unread. Use one for one
/// transaction.
/// </summary>
/// <param name="index">Null when there is none.</param>
internal sealed class FolderLog(UnreadLines unread, LogIndex? index, IReporter reporter) : IDisposable
{
    /// <summary>Merging a history takes time that grows faster than its length.</summary>
    private const int MostLinesOfFile = 50_000;

    private readonly Dictionary<long, LogFile> open = [];

    /// <summary>
    /// Whether a line was not where the index has it. A log has then changed in a way that its end does not show.
    /// </summary>
    public bool HasProvedWrong { get; private set; }

    /// <summary>The files that any line names under a path.</summary>
    public IEnumerable<SharedFileId> FilesAt(BytePath place)
    {
        long key = LineScanner.PlaceKey(place.Bytes);
        return Current(index?.At(key), unread.ByPlace[key]).Select(line => line.File);
    }

    /// <summary>Null for a file with too many lines, which is reported.</summary>
    public List<LoggedLine>? LinesOf(SharedFileId file)
    {
        List<LinePointer> pointers = Current(index?.Of(file), unread.ByFile[file.Value]);
        if (pointers.Count > MostLinesOfFile)
        {
            BytePath log = unread.Paths[pointers[0].Log.Value];
            reporter.Warn($"{log}: refused: the logs cannot have more than {MostLinesOfFile} lines for one file");
            return null;
        }

        return [.. pointers.Select(Read).OfType<LoggedLine>()];
    }

    /// <summary>Null for a line that has gone or is damaged.</summary>
    public LoggedLine? Read(LinePointer pointer)
    {
        BytePath path = unread.Paths[pointer.Log.Value];
        if (!open.TryGetValue(pointer.Log.Value, out LogFile? log))
        {
            log = LogFile.Open(path);
            open[pointer.Log.Value] = log;
        }

        byte[] bytes = log.Read(pointer.Offset, pointer.Length);
        if (Fingerprint.Of(bytes) != pointer.Hash)
        {
            HasProvedWrong = true;
            return null;
        }

        if (LineScanner.Parse(bytes) is { } line && line.File == pointer.File)
        {
            return new LoggedLine(line, path);
        }

        reporter.Warn($"{path}: a line cannot be read, and will be tried again", "unreadable");
        return null;
    }

    public void Dispose()
    {
        foreach (LogFile log in open.Values)
        {
            log.Dispose();
        }
    }

    private List<LinePointer> Current(List<LinePointer>? indexed, IEnumerable<LinePointer> fresh)
    {
        bool IsStillTrue(LinePointer line) =>
            unread.Paths.ContainsKey(line.Log.Value) && !unread.Outdated.Contains(line.Log);
        return [.. indexed?.FindAll(IsStillTrue) ?? [], .. fresh];
    }
}
