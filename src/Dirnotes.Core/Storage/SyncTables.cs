using Dirnotes.Core.Values;

namespace Dirnotes.Core.Storage;

/// <summary>
/// Stores the synced folders, the bindings of their shared files to known files, and the entries that were pruned from
/// those files.
/// </summary>
internal sealed class SyncTables(Connection connection)
{
    private const string SelectBinding = "SELECT shared, file, place, version FROM dirnotes_bindings";

    public List<SyncedFolder> Folders() =>
        connection
            .Query(
                "SELECT id, path, log, state, has_log, owner, location, volume, directory, log_directory, names, scanned "
                    + "FROM dirnotes_joined"
            )
            .All(row => new SyncedFolder(new SyncedFolderId(row.Number(0)), row.Path(1), new LogId(row.Number(2)))
            {
                State = (Participation)row.Number(3),
                HasLog = row.Number(4) != 0,
                Owner = row.NumberOrNull(5),
                Location = row.NumberOrNull(6),
                Volume = row.Text(7),
                Directory = row.NumberOrNull(8) is long directory ? new FolderId(directory) : null,
                LogDirectory = row.NumberOrNull(9) is long logs ? new FolderId(logs) : null,
                Scan = row.FileTime(11) is { } until ? new FolderScan(row.Number(10), until) : null,
            });

    public void Put(SyncedFolder folder) =>
        connection
            .Query("INSERT OR REPLACE INTO dirnotes_joined VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)")
            .With(folder.Id.Value)
            .With(folder.Path)
            .With((long)folder.State)
            .With(folder.Log.Value)
            .With(folder.HasLog ? 1 : 0)
            .With(folder.Owner)
            .With(folder.Location)
            .With(folder.Volume)
            .With(folder.Directory?.Value)
            .With(folder.LogDirectory?.Value)
            .With(folder.Scan?.Names)
            .WithFileTime(folder.Scan?.Until)
            .Run();

    public List<EarlierLog> EarlierLogs(SyncedFolder folder) =>
        connection
            .Query("SELECT log, location FROM dirnotes_earlier_logs WHERE folder = ?")
            .With(folder.Id.Value)
            .All(row => new EarlierLog(new LogId(row.Number(0)), row.NumberOrNull(1)));

    public void Put(SyncedFolder folder, EarlierLog log) =>
        connection
            .Query("INSERT OR REPLACE INTO dirnotes_earlier_logs VALUES (?, ?, ?)")
            .With(folder.Id.Value)
            .With(log.Log.Value)
            .With(log.Location)
            .Run();

    public FileBinding? BindingOf(SyncedFolder folder, SharedFileId shared) =>
        connection
            .Query($"{SelectBinding} WHERE folder = ? AND shared = ?")
            .With(folder.Id.Value)
            .With(shared.Value)
            .First(ReadBinding);

    public List<FileBinding> BindingsOf(SyncedFolder folder, FileId file) =>
        connection
            .Query($"{SelectBinding} WHERE +folder = ? AND file = ?")
            .With(folder.Id.Value)
            .With(file.Value)
            .All(ReadBinding);

    /// <summary>The shared files that are bound to the known files under a name.</summary>
    public List<SharedFileId> BoundAt(SyncedFolder folder, BytePath name) =>
        connection
            .Query(
                """
                SELECT shared FROM dirnotes_versions AS version
                CROSS JOIN dirnotes_bindings AS binding ON binding.file = version.file
                WHERE name = ? AND +binding.folder = ?
                """
            )
            .With(name)
            .With(folder.Id.Value)
            .All(row => new SharedFileId(row.Number(0)));

    public void Put(SyncedFolder folder, FileBinding binding) =>
        connection
            .Query("INSERT OR REPLACE INTO dirnotes_bindings VALUES (?, ?, ?, ?, ?)")
            .With(folder.Id.Value)
            .With(binding.Shared.Value)
            .With(binding.File.Value)
            .With(binding.Place)
            .With(binding.Version?.Value)
            .Run();

    /// <summary>Hands a file's bindings to the file that its history has been joined to.</summary>
    public void Rebind(FileId from, FileId to) =>
        connection.Query("UPDATE dirnotes_bindings SET file = ? WHERE file = ?").With(to.Value).With(from.Value).Run();

    public List<Tombstone> Tombstones(SyncedFolder folder, SharedFileId shared) =>
        connection
            .Query("SELECT entry, parents FROM dirnotes_dropped WHERE folder = ? AND file = ?")
            .With(folder.Id.Value)
            .With(shared.Value)
            .All(row => new Tombstone(shared, new EntryId(row.Number(0)), EntryId.ParseAll(row.Bytes(1))));

    /// <summary>
    /// Keeps a deleted entry of a file from coming back out of any log, and has the next sync look at the file. Returns
    /// the folders that know the file.
    /// </summary>
    public List<SyncedFolderId> Bury(FileId file, Entry entry)
    {
        List<SyncedFolderId> folders = connection
            .Query("SELECT folder FROM dirnotes_bindings WHERE file = ?")
            .With(file.Value)
            .All(row => new SyncedFolderId(row.Number(0)));
        if (folders.Count == 0)
        {
            return folders;
        }

        connection
            .Query(
                "INSERT OR IGNORE INTO dirnotes_dropped SELECT folder, shared, ?, ? FROM dirnotes_bindings WHERE file "
                    + "= ?"
            )
            .With(entry.Id.Value)
            .With(EntryId.Spell(entry.Parents))
            .With(file.Value)
            .Run();
        connection
            .Query(
                "INSERT OR REPLACE INTO dirnotes_incoming SELECT folder, shared, 0 FROM dirnotes_bindings WHERE file "
                    + "= ?"
            )
            .With(file.Value)
            .Run();
        return folders;
    }

    /// <summary>
    /// The names in a tree whose histories may have two newest entries, among the files that a folder's logs know. A
    /// version names its newest entry only when there is exactly one.
    /// </summary>
    public List<BytePath> MayBeInConflict(BytePath root) =>
        connection
            .Query(
                $"""
                SELECT name FROM dirnotes_versions AS version WHERE {NameRange.Within} AND newest ISNULL AND state = 0
                    AND EXISTS (SELECT 1 FROM dirnotes_bindings AS binding WHERE binding.file = version.file)
                """
            )
            .WithTree(root)
            .All(row => row.Path(0));

    /// <summary>
    /// Visits the last part of each name directly in a directory whose version names no newest entry.
    /// </summary>
    public void ScanWithoutNewest(BytePath directory, Action<ReadOnlySpan<byte>> visit)
    {
        Statement row = connection.Query($"SELECT name, newest FROM dirnotes_versions WHERE {NameRange.Between}");
        NameRange.Scan(row, directory, name =>
        {
            if (row.IsNull(1))
            {
                visit(name);
            }
        });
    }

    private static FileBinding ReadBinding(Statement row) =>
        new(
            new SharedFileId(row.Number(0)),
            new FileId(row.Number(1)),
            row.IsNull(2) ? null : row.Path(2),
            row.NumberOrNull(3) is long version ? new VersionId(version) : null
        );
}
