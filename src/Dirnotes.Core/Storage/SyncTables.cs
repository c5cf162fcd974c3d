using Dirnotes.Core.Values;

namespace Dirnotes.Core.Storage;

/// <summary>A folder that this database has been synced with.</summary>
/// <param name="Log">The id that names our log there.</param>
/// <param name="Owner">A fingerprint of the database file and machine that chose that id.</param>
/// <param name="Lines">How many lines we have written to that log at most.</param>
/// <param name="State">A fingerprint of the folder when a sync last found nothing to do.</param>
internal sealed record SyncedFolder(long Id, BytePath Path, long Log, long Owner, long Lines, long State);

/// <summary>Which record a file of the logs is here.</summary>
/// <param name="File">Its id in the logs.</param>
/// <param name="Place">Its path within the folder when the logs and this machine last agreed. Null for one that had left.</param>
internal sealed record FileBinding(long File, long Record, BytePath? Place);

/// <summary>An entry that was deleted here, and must not come back.</summary>
internal sealed record Tombstone(long File, long Entry, long[] Parents);

/// <summary>What a sync remembers. The first one creates these tables, so that nobody else pays for parsing them.</summary>
internal sealed class SyncTables(Connection connection)
{
    public bool Exist => connection.HasTable("dirnotes_synced");

    public List<SyncedFolder> Folders() =>
        !Exist
            ? []
            : connection
                .Query("SELECT id, path, log, owner, lines, state FROM dirnotes_synced")
                .All(row => new SyncedFolder(
                    row.Number(0),
                    row.Path(1),
                    row.Number(2),
                    row.Number(3),
                    row.Number(4),
                    row.Number(5)
                ));

    public void Put(SyncedFolder folder)
    {
        connection.Execute(
            """
            CREATE TABLE IF NOT EXISTS dirnotes_synced (id INTEGER PRIMARY KEY, path, log, owner, lines, state);
            CREATE TABLE IF NOT EXISTS dirnotes_bound (folder, file, record, place, PRIMARY KEY (folder, file)) WITHOUT ROWID;
            CREATE TABLE IF NOT EXISTS dirnotes_dropped (folder, file, entry, parents, PRIMARY KEY (folder, file, entry)) WITHOUT ROWID;
            """
        );
        connection
            .Query("INSERT OR REPLACE INTO dirnotes_synced VALUES (?, ?, ?, ?, ?, ?)")
            .With(folder.Id)
            .With(folder.Path)
            .With(folder.Log)
            .With(folder.Owner)
            .With(folder.Lines)
            .With(folder.State)
            .Run();
    }

    public List<FileBinding> Bindings(SyncedFolder folder) =>
        !Exist
            ? []
            : connection
                .Query("SELECT file, record, place FROM dirnotes_bound WHERE folder = ?")
                .With(folder.Id)
                .All(row => new FileBinding(row.Number(0), row.Number(1), row.IsNull(2) ? null : row.Path(2)));

    public void Put(SyncedFolder folder, FileBinding binding) =>
        connection
            .Query("INSERT OR REPLACE INTO dirnotes_bound VALUES (?, ?, ?, ?)")
            .With(folder.Id)
            .With(binding.File)
            .With(binding.Record)
            .With(binding.Place)
            .Run();

    public bool HasRecord(long id) =>
        connection.Query("SELECT 1 FROM dirnotes_known WHERE id = ?").With(id).First(_ => true);

    public List<Tombstone> Tombstones(SyncedFolder folder) =>
        !Exist
            ? []
            : connection
                .Query("SELECT file, entry, parents FROM dirnotes_dropped WHERE folder = ?")
                .With(folder.Id)
                .All(row => new Tombstone(row.Number(0), row.Number(1), Entry.ParseIds(row.Bytes(2))));

    /// <summary>For each record that is bound, its folders and its ids in their logs.</summary>
    public ILookup<long, (long Folder, long File)> BoundRecords() =>
        (
            !Exist
                ? []
                : connection
                    .Query("SELECT record, folder, file FROM dirnotes_bound")
                    .All(row => (row.Number(0), row.Number(1), row.Number(2)))
        ).ToLookup(row => row.Item1, row => (row.Item2, row.Item3));

    public void Bury(long folder, long file, Entry entry) =>
        connection
            .Query("INSERT OR IGNORE INTO dirnotes_dropped VALUES (?, ?, ?, ?)")
            .With(folder)
            .With(file)
            .With(entry.Id)
            .With(Entry.Spell(entry.Parents))
            .Run();

    /// <summary>Changes whenever an entry is added or dropped within a tree, or goes to another file.</summary>
    public long FingerprintOf(BytePath root) =>
        Fingerprint.Of(
            connection
                .Query(
                    $"""
                    SELECT count(*) || ' ' || total(entry.id % 1000003) || ' ' || total(file % 1000003)
                    FROM dirnotes_known AS known JOIN dirnotes_entries AS entry ON file = known.id WHERE {NameRange.Within}
                    """
                )
                .WithTree(root)
                .First(row => Fingerprint.Of(row.Bytes(0))),
            connection
                .Query(
                    $"SELECT count(*) || ' ' || total(rowid) FROM dirnotes WHERE name IN (SELECT name FROM dirnotes_changed WHERE {NameRange.Within})"
                )
                .WithTree(root)
                .First(row => Fingerprint.Of(row.Bytes(0)))
        );
}
