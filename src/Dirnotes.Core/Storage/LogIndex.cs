using Dirnotes.Core.Values;

namespace Dirnotes.Core.Storage;

/// <summary>How far one log has been read.</summary>
/// <param name="Status">
/// A fingerprint of the log's inode, size and times when it was read. While the fingerprint is unchanged, the log is
/// not even opened.
/// </param>
/// <param name="Tail">
/// A fingerprint of the last bytes that were read. If they are still there, the log has only grown.
/// </param>
/// <param name="HasGaps">
/// Whether some lines could not be understood, so that any change calls for reading it again.
/// </param>
internal sealed record LogMark(LogFileId Log, long Status, long Length, long Tail, bool HasGaps);

/// <summary>Where one line lies in a log, and what it is about.</summary>
/// <param name="Place">A fingerprint of the path that the line gives for its file.</param>
/// <param name="Hash">A fingerprint of the line, which shows whether the log still has it there.</param>
internal sealed record LinePointer(SharedFileId File, long Place, LogFileId Log, long Offset, int Length, long Hash);

/// <summary>Finds the lines of one folder's logs by file and by path. It holds none of their text.</summary>
internal sealed class LogIndex(Connection connection, SyncedFolderId folder)
{
    private const string Select = "SELECT shared, place, log, offset, length, hash FROM dirnotes_lines";

    public List<LogMark> Marks() =>
        connection
            .Query("SELECT id, status, length, tail, has_gaps FROM dirnotes_logs WHERE folder = ?")
            .With(folder.Value)
            .All(row => new LogMark(
                new LogFileId(row.Number(0)),
                row.Number(1),
                row.Number(2),
                row.Number(3),
                row.Number(4) != 0
            ));

    /// <summary>The lines about a file, in the logs of any folder.</summary>
    public List<LinePointer> Of(SharedFileId file) =>
        connection.Query($"{Select} WHERE shared = ?").With(file.Value).All(Read);

    /// <summary>The lines with a path, in the logs of any folder.</summary>
    public List<LinePointer> At(long place) => connection.Query($"{Select} WHERE place = ?").With(place).All(Read);

    /// <summary>All the lines of one log. It takes a scan of the whole table.</summary>
    public List<LinePointer> In(LogFileId log) => connection.Query($"{Select} WHERE log = ?").With(log.Value).All(Read);

    public void Put(LogMark mark) =>
        connection
            .Query("INSERT OR REPLACE INTO dirnotes_logs VALUES (?, ?, ?, ?, ?, ?)")
            .With(mark.Log.Value)
            .With(folder.Value)
            .With(mark.Status)
            .With(mark.Length)
            .With(mark.Tail)
            .With(mark.HasGaps ? 1 : 0)
            .Run();

    public void Add(LinePointer line) =>
        connection
            .Query("INSERT OR REPLACE INTO dirnotes_lines VALUES (?, ?, ?, ?, ?, ?)")
            .With(line.File.Value)
            .With(line.Log.Value)
            .With(line.Offset)
            .With(line.Length)
            .With(line.Place)
            .With(line.Hash)
            .Run();

    public void Forget(LogFileId log)
    {
        connection.Query("DELETE FROM dirnotes_lines WHERE log = ?").With(log.Value).Run();
        connection.Query("DELETE FROM dirnotes_logs WHERE id = ?").With(log.Value).Run();
    }

    private static LinePointer Read(Statement row) =>
        new(
            new SharedFileId(row.Number(0)),
            row.Number(1),
            new LogFileId(row.Number(2)),
            row.Number(3),
            (int)row.Number(4),
            row.Number(5)
        );
}
