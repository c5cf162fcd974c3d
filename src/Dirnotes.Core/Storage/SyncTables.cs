using Dirnotes.Core.Values;

namespace Dirnotes.Core.Storage;

/// <summary>A folder that this database has been synced with.</summary>
/// <param name="Log">Our log there.</param>
/// <param name="Owner">A fingerprint of the database file and machine that chose that log's id.</param>
/// <param name="Lines">How many lines we have written to that log at most.</param>
/// <param name="State">A fingerprint of the folder when a sync last found nothing to do.</param>
internal sealed record SyncedFolder(SyncedFolderId Id, BytePath Path, LogId Log, long? Owner, long Lines, long? State);

/// <summary>Which known file a file of the logs is here.</summary>
/// <param name="Place">Its path within the folder when the logs and this machine last agreed. Null for one that had left.</param>
internal sealed record FileBinding(SharedFileId Shared, FileId File, BytePath? Place);

/// <summary>An entry that was deleted here, and must not come back.</summary>
internal sealed record Tombstone(SharedFileId Shared, EntryId Entry, EntryId[] Parents);

/// <summary>What a sync remembers.</summary>
internal sealed class SyncTables(Connection connection)
{
    public List<SyncedFolder> Folders() =>
        connection
            .Query("SELECT id, path, log, owner, lines, state FROM dirnotes_synced")
            .All(row => new SyncedFolder(
                new SyncedFolderId(row.Number(0)),
                row.Path(1),
                new LogId(row.Number(2)),
                row.NumberOrNull(3),
                row.Number(4),
                row.NumberOrNull(5)
            ));

    public void Put(SyncedFolder folder) =>
        connection
            .Query("INSERT OR REPLACE INTO dirnotes_synced VALUES (?, ?, ?, ?, ?, ?)")
            .With(folder.Id.Value)
            .With(folder.Path)
            .With(folder.Log.Value)
            .With(folder.Owner)
            .With(folder.Lines)
            .With(folder.State)
            .Run();

    public List<FileBinding> Bindings(SyncedFolder folder) =>
        connection
            .Query("SELECT shared, file, place FROM dirnotes_bindings WHERE folder = ?")
            .With(folder.Id.Value)
            .All(row => new FileBinding(
                new SharedFileId(row.Number(0)),
                new FileId(row.Number(1)),
                row.IsNull(2) ? null : row.Path(2)
            ));

    public void Put(SyncedFolder folder, FileBinding binding) =>
        connection
            .Query("INSERT OR REPLACE INTO dirnotes_bindings VALUES (?, ?, ?, ?)")
            .With(folder.Id.Value)
            .With(binding.Shared.Value)
            .With(binding.File.Value)
            .With(binding.Place)
            .Run();

    /// <summary>Hands a file's bindings to the file that its history has been joined to.</summary>
    public void Rebind(FileId from, FileId to) =>
        connection.Query("UPDATE dirnotes_bindings SET file = ? WHERE file = ?").With(to.Value).With(from.Value).Run();

    public List<Tombstone> Tombstones(SyncedFolder folder) =>
        connection
            .Query("SELECT file, entry, parents FROM dirnotes_dropped WHERE folder = ?")
            .With(folder.Id.Value)
            .All(row => new Tombstone(
                new SharedFileId(row.Number(0)),
                new EntryId(row.Number(1)),
                EntryId.ParseAll(row.Bytes(2))
            ));

    /// <summary>Keeps a deleted entry of a file from coming back out of any log. Returns the folders that know the file.</summary>
    public List<SyncedFolderId> Bury(FileId file, Entry entry)
    {
        connection
            .Query(
                "INSERT OR IGNORE INTO dirnotes_dropped SELECT folder, shared, ?, ? FROM dirnotes_bindings WHERE file = ?"
            )
            .With(entry.Id.Value)
            .With(EntryId.Spell(entry.Parents))
            .With(file.Value)
            .Run();
        return connection
            .Query("SELECT folder FROM dirnotes_bindings WHERE file = ?")
            .With(file.Value)
            .All(row => new SyncedFolderId(row.Number(0)));
    }

    /// <summary>Changes whenever an entry is added or dropped within a tree, or goes to another version.</summary>
    public long FingerprintOf(BytePath root) =>
        Fingerprint.Of(
            connection
                .Query(
                    $"""
                    SELECT count(*) || ' ' || total(entry.id % 1000003) || ' ' || total(entry.file % 1000003)
                    FROM dirnotes_versions AS version JOIN dirnotes_entries AS entry ON entry.file = version.id
                    WHERE {NameRange.Within}
                    """
                )
                .WithTree(root)
                .First(row => Fingerprint.Of(row.Bytes(0))),
            connection
                .Query(
                    $"""
                    SELECT count(*) || ' ' || total(rowid) FROM dirnotes
                    WHERE name IN (SELECT name FROM dirnotes_changed WHERE {NameRange.Within})
                    """
                )
                .WithTree(root)
                .First(row => Fingerprint.Of(row.Bytes(0)))
        );
}
