using Dirnotes.Core.Files;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Logs;

/// <summary>
/// How a folder's logs differ from the index in the database. Without an index, as before this machine has joined,
/// every line is unread. A sync stores this, and a read only keeps it in memory.
/// </summary>
internal sealed class UnreadLines
{
    // Logs are other people's input. These limits are in docs/limits.md.
    private const long MostBytes = 1L << 30;
    private const int MostLogs = 1_000;

    private UnreadLines() { }

    /// <summary>The logs that can be read.</summary>
    public Dictionary<long, BytePath> Paths { get; private init; } = [];

    public List<LinePointer> Lines { get; } = [];

    /// <summary>The new marks of the logs that have changed.</summary>
    public List<LogMark> Marks { get; } = [];

    /// <summary>
    /// The logs of which the index is no longer true, because they have gone or changed in a part that was read.
    /// </summary>
    public List<LogFileId> Outdated { get; } = [];

    /// <summary>The lines that have come or gone. When a log is read again, most of its lines are neither.</summary>
    public List<LinePointer> Changes { get; } = [];

    /// <summary>The logs that were refused or could not be read.</summary>
    public List<Failure> Failures { get; } = [];

    /// <summary>The ids of the files of <see cref="Changes"/>.</summary>
    public HashSet<long> ChangedFiles => field ??= [.. Changes.Select(line => line.File.Value)];

    public ILookup<long, LinePointer> ByFile => field ??= Lines.ToLookup(line => line.File.Value);

    public ILookup<long, LinePointer> ByPlace => field ??= Lines.ToLookup(line => line.Place);

    public static LogFileId IdOf(SyncedFolder? folder, BytePath log) =>
        new(Fingerprint.Of(folder?.Id.Value ?? 0, Fingerprint.Of(log.Name)));

    public static long StatusOf(FileStatus log) =>
        Fingerprint.Of(
            Fingerprint.Of((long)log.Id.Inode, log.Size),
            Fingerprint.Of(log.Modified.InNanoseconds, log.Changed.InNanoseconds)
        );

    /// <param name="distrustsIndex">
    /// Whether to read every log from its start, because the index has proved wrong.
    /// </param>
    public static UnreadLines Find(
        List<LocatedFile> logs,
        SyncedFolder? folder,
        LogIndex? index,
        IReporter reporter,
        bool distrustsIndex = false
    )
    {
        UnreadLines unread = new();
        List<LogMark> marks = index?.Marks() ?? [];
        long room = MostBytes;

        // Ours comes first and then the smallest, so that a stranger's logs do not crowd out the others.
        bool IsOurs(LocatedFile log) => folder is not null && LogFolder.IsCopyOf(folder.Log, log.Path);
        foreach (LocatedFile log in logs.OrderBy(log => IsOurs(log) ? -1 : log.Status.Size))
        {
            LogFileId id = IdOf(folder, log.Path);
            LogMark? mark = marks.Find(each => each.Log == id);
            room -= log.Status.Size;
            Failure? failure =
                room < 0 || unread.Paths.Count == MostLogs
                    ? new Failure(log.Path, $"refused: a folder can have at most {MostLogs} logs, of 1 GiB together")
                    : Failure.Of(() => unread.Read(log, id, mark, index, reporter, distrustsIndex));
            if (failure is null)
            {
                unread.Paths[id.Value] = log.Path;
            }
            else
            {
                unread.Failures.Add(failure);
            }
        }

        foreach (LogMark gone in marks.FindAll(mark => !unread.Paths.ContainsKey(mark.Log.Value)))
        {
            unread.Outdated.Add(gone.Log);
            unread.Changes.AddRange(index!.In(gone.Log));
        }

        return unread;
    }

    /// <summary>The same for one log, whatever has become of the others.</summary>
    public static UnreadLines Of(LocatedFile log, SyncedFolder folder, LogIndex index)
    {
        UnreadLines unread = new();
        LogFileId id = IdOf(folder, log.Path);
        unread.Read(
            log,
            id,
            index.Marks().Find(mark => mark.Log == id),
            index,
            Reporting.Nowhere,
            distrustsIndex: false
        );
        return unread;
    }

    /// <summary>The same logs once this has been stored, with nothing left unread.</summary>
    public UnreadLines AsStored() => new() { Paths = Paths };

    /// <summary>Brings the index up to date.</summary>
    public void StoreIn(LogIndex index)
    {
        Outdated.ForEach(index.Forget);
        Marks.ForEach(index.Put);

        // In the order of the table, many lines go in far more quickly.
        foreach (LinePointer line in Lines.OrderBy(line => line.File.Value))
        {
            index.Add(line);
        }
    }

    private void Read(
        LocatedFile log,
        LogFileId id,
        LogMark? mark,
        LogIndex? index,
        IReporter reporter,
        bool distrustsIndex
    )
    {
        long status = StatusOf(log.Status);
        if (mark?.Status == status && !distrustsIndex)
        {
            return;
        }

        using LogFile file = LogFile.Open(log.Path);
        bool hasOnlyGrown =
            mark is { HasGaps: false }
            && !distrustsIndex
            && file.Length >= mark.Length
            && file.TailBefore(mark.Length) == mark.Tail;
        LineScanner scanner = new(file, log.Path, id);
        scanner.Scan(hasOnlyGrown ? mark!.Length : 0, reporter);
        Lines.AddRange(scanner.Lines);
        Marks.Add(new LogMark(id, status, scanner.End, file.TailBefore(scanner.End), scanner.HasGaps));
        if (mark is null || hasOnlyGrown)
        {
            Changes.AddRange(scanner.Lines);
            return;
        }

        List<LinePointer> before = index!.In(id);
        HashSet<long> had = [.. before.Select(line => line.Hash)];
        HashSet<long> has = [.. scanner.Lines.Select(line => line.Hash)];
        Outdated.Add(id);
        Changes.AddRange(scanner.Lines.Where(line => !had.Contains(line.Hash)));
        Changes.AddRange(before.Where(line => !has.Contains(line.Hash)));
    }
}
