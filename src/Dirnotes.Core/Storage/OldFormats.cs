using Dirnotes.Core.Values;
using Dirnotes.Platform.Files;
using Dirnotes.Platform.Text;
using Dirnotes.Platform.Values;

namespace Dirnotes.Core.Storage;

/// <summary>
/// Reads the tables of formats 0 to 4 for the <see cref="Migration"/>, which has given them the prefix <c>old_</c>.
/// </summary>
/// <param name="present">The old tables that exist. Format 3 made some only when it first needed them.</param>
internal sealed class OldFormats(Connection connection, Tables tables, List<string> present)
{
    /// <summary>The columns that <see cref="ReadSighting"/> takes.</summary>
    private const string Seen = "name, nullif(inode, 0), nullif(birth, 0), kind, size, modified, sample";

    /// <summary>
    /// Formats 3 and 4 had a version for each inode of a file. In format 3, each named the next in
    /// <c>continued_by</c>, and a synced file was bound to any of them. These statements give it the shape of format 4.
    /// </summary>
    private const string FromFormat3 = """
        CREATE TABLE IF NOT EXISTS old_synced (id, path, log, owner);
        CREATE TABLE IF NOT EXISTS old_bound (folder, file, record, place);
        CREATE TEMP TABLE old_versions AS
            WITH RECURSIVE chain(id, file) AS (SELECT id, id FROM old_known WHERE continued_by ISNULL
                OR continued_by NOT IN (SELECT id FROM old_known)
                UNION SELECT old_known.id, file FROM old_known JOIN chain ON continued_by = chain.id)
            SELECT *, nullif(since, 0) AS first_noted, iif(id = file, has_left, 2) AS state
                FROM old_known JOIN chain USING (id);
        CREATE TEMP TABLE old_bindings AS SELECT old_bound.folder, old_bound.file AS shared, place,
            ifnull(old_versions.file, record) AS file FROM old_bound LEFT JOIN old_versions ON id = record;
        CREATE TEMP TABLE old_joined AS SELECT id, path, log, owner, 0
            AS state, NULL AS volume, NULL AS log_directory FROM old_synced;
        CREATE TEMP TABLE old_published AS SELECT DISTINCT id AS entry FROM old_entries
            WHERE file IN (SELECT id FROM old_versions WHERE file IN (SELECT file FROM old_bindings));
        ALTER TABLE old_entries ADD COLUMN content;
        """;

    /// <summary>The logs have no marks yet, so the next command reads them from their starts.</summary>
    private const string FromFormat4 = """
        CREATE INDEX old_by_file ON old_versions(file);
        CREATE INDEX old_bindings_by_file ON old_bindings(file);
        CREATE INDEX old_by_entry ON old_published(entry);
        INSERT INTO dirnotes_inbox SELECT name FROM old_changed;
        INSERT INTO dirnotes_operations SELECT id, author, is_undone,
            (SELECT ifnull(sum(1 << kind), 0) FROM old_upkeep WHERE operation = id) FROM old_operations;
        INSERT INTO dirnotes_folders SELECT id, path, volume, log_directory, log,
            (SELECT group_concat(printf('%016x', log), ' ') FROM old_earlier_logs WHERE folder = id),
            owner, state = 0, 0, NULL FROM old_joined;
        """;

    /// <summary>
    /// Formats 0 to 2 kept histories in the <c>dirnotes</c> table alone, so those go through the inbox. Formats 1 and 2
    /// also recorded the inode at each path. A record whose name is no path was of an inode that had left its path.
    /// </summary>
    public IEnumerable<KnownFile> FilesByPath()
    {
        connection.Execute("INSERT INTO dirnotes_inbox SELECT DISTINCT name FROM dirnotes WHERE name NOTNULL");
        Folders folders = new();
        return !present.Contains("files")
            ? []
            : connection
                .Query($"SELECT {Seen}, since, mount, volume, answer FROM old_files WHERE name LIKE '/%'")
                .Each(row =>
                {
                    Sighting seen = ReadSighting(row);
                    Volume recorded = new(null, (ulong)row.Number(9), row.Path(8), null);

                    // A mount point was recorded on its parent's volume. Other volumes get their UUID if they are here.
                    Volume? mounted =
                        seen.Kind == FileKind.Directory
                        && folders.At(seen.Path)?.Volume is { } own
                        && own.MountPoint == seen.Path
                            ? own
                        : folders.At(recorded.MountPoint)?.Volume is { HasLastingFsid: true } same
                        && same.Fsid == recorded.Fsid
                            ? same
                        : null;
                    return new KnownFile
                    {
                        Uid = tables.Files.NewUid(),
                        Seen = seen with { Volume = mounted ?? recorded },
                    };
                });
    }

    /// <summary>
    /// In formats 3 and 4, a file's latest version becomes its row, and takes the entries of all its versions.
    /// </summary>
    public IEnumerable<KnownFile> FilesWithEntries()
    {
        connection.Execute(present.Contains("versions") ? "" : FromFormat3);
        foreach (string lacking in ((string[])["upkeep", "earlier_logs", "dropped"]).Except(present))
        {
            connection.Execute($"CREATE TEMP TABLE old_{lacking} (kind, operation, folder, file, entry, parents, log)");
        }

        connection.Execute(FromFormat4);
        IEnumerable<KnownFile> known = connection
            .Query(
                $"""
                SELECT {Seen}, first_noted, volume, nullif(folder, 0), links, file, state, answer, tags_answer,
                    agreed AND tags_agreed FROM old_versions WHERE state != 2 ORDER BY name
                """
            )
            .Each(ReadVersion);

        // A pruned orphan has no version any more, and must still not come back from the logs.
        IEnumerable<KnownFile> pruned = connection
            .Query("SELECT DISTINCT file FROM old_bindings WHERE file NOT IN (SELECT file FROM old_versions)")
            .Numbers()
            .Select(id => Bound(new KnownFile(), id));
        return known.Concat(pruned).Where(file => file.Entries.Count > 0);
    }

    private static Sighting ReadSighting(Statement row) =>
        new(row.Path(0))
        {
            Inode = (ulong?)row.NumberOrNull(1),
            Birth = row.FileTime(2),
            Kind = (FileKind)row.Number(3),
            Size = row.NumberOrNull(4),
            Modified = row.FileTime(5),
            Sample = row.NumberOrNull(6),
            Since = row.FileTime(7),
        };

    private KnownFile ReadVersion(Statement row)
    {
        const long Displaced = 1;
        const long Refused = 2;
        KnownFile file = new()
        {
            Uid = tables.Files.NewUid(),
            Seen = ReadSighting(row) with
            {
                Volume = tables.Directories.Volumes.GetValueOrDefault(row.Number(8)),
                Folder = row.FolderId(9),
                Links = (ulong)row.Number(10),
            },
        };
        file.Mark(Marks.Displaced, row.Number(12) == Displaced);
        file.Mark(Marks.NoteRefused, row.Number(13) == Refused);
        file.Mark(Marks.TagsRefused, row.Number(14) == Refused);
        file.Mark(Marks.Confirmed, row.Number(15) != 0);
        file.Merge(
            connection
                .Query(
                    $"""
                    SELECT {EntryTable.Columns} FROM (SELECT *, EXISTS (SELECT 1 FROM old_published
                        WHERE entry = id) AS state
                        FROM old_entries WHERE file IN (SELECT id FROM old_versions WHERE file = ?))
                    """
                )
                .With(row.Number(11))
                .Each(EntryTable.Read)
                .Select(entry => entry with { HasRow = true })
        );
        return Bound(file, row.Number(11));
    }

    /// <summary>
    /// Gives a file the id and the place that a synced folder's logs know it by, and its pruned entries.
    /// </summary>
    private KnownFile Bound(KnownFile file, long oldId)
    {
        using Statement row = connection
            .Query("SELECT folder, shared, place FROM old_bindings WHERE file = ? ORDER BY place ISNULL, shared")
            .With(oldId);
        while (row.Next())
        {
            if (file.Logged is null)
            {
                file.Uid = row.Number(1);
                file.Logged = new(
                    row.Number(0),
                    new BytePath(Canonical.Form(row.Text(2) ?? ".")),
                    Step: 0,
                    HasLeft: row.IsNull(2),
                    file.Seen?.Sample
                );
                file.Mark(Marks.Due);
            }
            else if (file.Logged.Folder == row.Number(0))
            {
                tables.Folders.AddAlias(file.Logged.Folder, row.Number(1), file.Uid);
            }

            file.Merge(
                connection
                    .Query("SELECT entry, parents FROM old_dropped WHERE folder = ? AND file = ?")
                    .With(row.Number(0))
                    .With(row.Number(1))
                    .Each(stub =>
                        Entry.StubOf(new EntryId(stub.Number(0)), EntryId.ParseAll(stub.Bytes(1)), EntryState.Pruned)
                    )
            );
        }

        return file;
    }
}
