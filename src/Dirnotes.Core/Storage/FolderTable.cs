using Dirnotes.Core.Values;
using Dirnotes.Platform.Files;
using Dirnotes.Platform.Values;

namespace Dirnotes.Core.Storage;

/// <summary>This machine's part in a synced folder. The numbers are stored.</summary>
[Flags]
internal enum Participation
{
    /// <summary>The folder's logs are read, and nothing is sent.</summary>
    None = 0,
    Joined = 1,

    /// <summary>No file is too private for the log.</summary>
    PublishesAll = 2,

    /// <summary>Our log may still hold text that has been pruned.</summary>
    Unscrubbed = 4,
}

/// <summary>One copy of a synced folder. Its id is 0 if this database has never joined it.</summary>
internal sealed record SyncedFolder
{
    public long Id { get; set; }

    /// <summary>Where the folder was last seen.</summary>
    public required BytePath Root { get; set; }

    /// <summary>Names the folder's filesystem, if that can be identified.</summary>
    public string? Volume { get; set; }

    /// <summary>The id of its <c>.dirnotes</c>.</summary>
    public FolderId? LogDirectory { get; set; }

    /// <summary>The id of our log.</summary>
    public long Log { get; set; }

    /// <summary>The ids that our log had before the database was copied or restored, in hexadecimal.</summary>
    public string EarlierLogs { get; set; } = "";

    /// <summary>The <see cref="Database.Signature"/> of the database that chose the log's id.</summary>
    public long Owner { get; set; }

    public Participation State { get; set; }

    /// <summary>How many entries and moves have been taken in since a sync last said so.</summary>
    public long Received { get; set; }

    /// <summary>When the last sync of the whole folder began.</summary>
    public Instant? Scanned { get; set; }

    public bool IsJoined => State.HasFlag(Participation.Joined);
}

/// <summary>How far one log has been read.</summary>
/// <param name="Size">
/// The log's size then. A last line that was still on its way lies beyond <paramref name="Length"/>.
/// </param>
/// <param name="Tail">
/// A fingerprint of the last bytes that were read. If they are still there, the log has only grown.
/// </param>
internal sealed record LogMark(BytePath Name, long Size, long Length, long Tail)
{
    private const int TailLength = 4096;

    /// <summary>
    /// The mark of a log that has been read up to an offset, and then gets some more bytes that count as read.
    /// </summary>
    public static LogMark Of(LineFile log, long offset, ReadOnlySpan<byte> more = default)
    {
        byte[] tail = [.. log.Read(Math.Max(0, offset - TailLength), (int)Math.Min(offset, TailLength)), .. more];
        return new(
            new BytePath(log.Path.Name),
            log.Length + more.Length,
            offset + more.Length,
            Fingerprint.Of(tail.AsSpan(Math.Max(0, tail.Length - TailLength)))
        );
    }

    /// <summary>Whether a log still has what was read of it, so that it can only have grown.</summary>
    public bool IsKeptBy(LineFile log) => log.Length >= Length && Of(log, Length).Tail == Tail;
}

/// <summary>The synced folders, how far their logs have been read, and what else the logs have called a file.</summary>
internal sealed class FolderTable(Connection connection)
{
    private List<SyncedFolder>? all;
    private List<SyncedFolder> stored = [];

    /// <summary>The commit stores any change to this list, or to a folder in it.</summary>
    public List<SyncedFolder> All
    {
        get
        {
            if (all is null)
            {
                stored = connection.Query("SELECT * FROM dirnotes_folders").All(Read);
                all = stored.ConvertAll(folder => folder with { });
            }

            return all;
        }
    }

    public SyncedFolder? Get(long? id) => All.Find(folder => folder.Id == id);

    public void Flush()
    {
        foreach (SyncedFolder folder in all?.Except(stored) ?? [])
        {
            connection
                .Query("REPLACE INTO dirnotes_folders VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)")
                .With(folder.Id)
                .With(folder.Root)
                .With(folder.Volume)
                .With(folder.LogDirectory?.Value)
                .With(folder.Log)
                .With(folder.EarlierLogs)
                .With(folder.Owner)
                .With((long)folder.State)
                .With(folder.Received)
                .WithFileTime(folder.Scanned)
                .Run();
        }

        stored = all?.ConvertAll(folder => folder with { }) ?? [];
    }

    public List<LogMark> MarksOf(SyncedFolder folder) =>
        connection
            .Query("SELECT name, size, length, tail FROM dirnotes_logs WHERE folder = ?")
            .With(folder.Id)
            .All(row => new LogMark(row.Path(0), row.Number(1), row.Number(2), row.Number(3)));

    public void Put(SyncedFolder folder, LogMark mark) =>
        connection
            .Query("REPLACE INTO dirnotes_logs VALUES (?, ?, ?, ?, ?)")
            .With(folder.Id)
            .With(mark.Name)
            .With(mark.Size)
            .With(mark.Length)
            .With(mark.Tail)
            .Run();

    public void ForgetMarks(SyncedFolder folder) =>
        connection.Query("DELETE FROM dirnotes_logs WHERE folder = ?").With(folder.Id).Run();

    /// <summary>Records that a file's lines may carry another id.</summary>
    public void AddAlias(long folder, long alias, long uid)
    {
        connection
            .Query("UPDATE OR REPLACE dirnotes_former SET uid = ? WHERE folder = ? AND uid = ?")
            .With(uid)
            .With(folder)
            .With(alias)
            .Run();
        Add(folder, alias, uid);
    }

    /// <summary>Records that a file has had a place.</summary>
    public void AddFormerPlace(LoggedPlace had, long uid) => Add(had.Folder, Fingerprint.Of(had.Place.Bytes), uid);

    /// <summary>The ids of the files that have had a place.</summary>
    public List<long> FormerlyAt(long folder, BytePath place) =>
        connection
            .Query("SELECT uid FROM dirnotes_former WHERE key = ? AND folder = ?")
            .With(Fingerprint.Of(place.Bytes))
            .With(folder)
            .Numbers();

    private static SyncedFolder Read(Statement row) =>
        new()
        {
            Id = row.Number(0),
            Root = row.Path(1),
            Volume = row.Text(2),
            LogDirectory = row.FolderId(3),
            Log = row.Number(4),
            EarlierLogs = row.Text(5) ?? "",
            Owner = row.Number(6),
            State = (Participation)row.Number(7),
            Received = row.Number(8),
            Scanned = row.FileTime(9),
        };

    private void Add(long folder, long key, long uid) =>
        connection
            .Query("INSERT OR IGNORE INTO dirnotes_former VALUES (?, ?, ?)")
            .With(key)
            .With(folder)
            .With(uid)
            .Run();
}
