using Dirnotes.Core.Values;
using Dirnotes.Platform;

namespace Dirnotes.Core.Storage;

/// <summary>The database's layout, which docs/storage.md describes. <c>user_version</c> is its format.</summary>
/// <remarks>
/// Most columns have no type. SQLite uses the index of such a column only if the other side of the comparison has none
/// either, so queries write <c>+id</c> where they compare one with a row's id.
/// </remarks>
internal static class Schema
{
    public const int Current = 5;

    /// <summary>Exactly what the Python dirnotes creates, and what stays shared with it.</summary>
    public const string Original = """
        CREATE TABLE dirnotes (name TEXT, date DATETIME, size INTEGER, comment TEXT, comment_date DATETIME, author TEXT);
        CREATE INDEX dirnotes_i ON dirnotes(name);
        """;

    /// <summary>
    /// As <see cref="Entry.ListedAt"/>. The column <c>listed</c> is null where that is the entry's UTC.
    /// </summary>
    public const string ListedUtc = "ifnull(listed, utc)";

    /// <summary>Holds for the files that are <see cref="Marks.Unindexed"/>.</summary>
    public const string IsUnindexed = "marks & 8";

    /// <summary>Holds for the files that are awaited, fresh or due.</summary>
    public const string IsPending = "marks & 448";

    /// <summary>
    /// <c>dirnotes_newest</c> orders rows with the same date by rowid, both for the Python tools' query and for ours.
    /// The triggers fill only a plain table, so a program whose SQLite lacks FTS5 can still write. They avoid OR
    /// IGNORE, which the conflict clause of another program's statement would override.
    /// </summary>
    public const string Tables = $"""
        CREATE INDEX IF NOT EXISTS dirnotes_newest ON dirnotes(name, comment_date);
        CREATE TABLE dirnotes_inbox (name TEXT PRIMARY KEY) WITHOUT ROWID;
        CREATE TRIGGER dirnotes_inserted AFTER INSERT ON dirnotes WHEN new.name NOTNULL BEGIN
            INSERT INTO dirnotes_inbox VALUES (new.name) ON CONFLICT DO NOTHING; END;
        CREATE TRIGGER dirnotes_deleted AFTER DELETE ON dirnotes WHEN old.name NOTNULL BEGIN
            INSERT INTO dirnotes_inbox VALUES (old.name) ON CONFLICT DO NOTHING; END;
        CREATE TRIGGER dirnotes_updated AFTER UPDATE ON dirnotes BEGIN
            INSERT INTO dirnotes_inbox VALUES (ifnull(old.name, '')), (ifnull(new.name, '')) ON CONFLICT DO NOTHING; END;

        CREATE TABLE IF NOT EXISTS dirnotes_volumes (id INTEGER PRIMARY KEY, uuid, fsid, mount, root);
        CREATE TABLE dirnotes_dirs (id INTEGER PRIMARY KEY, path, volume, inode);
        CREATE INDEX dirnotes_dirs_by_path ON dirnotes_dirs(path);
        CREATE INDEX dirnotes_dirs_by_inode ON dirnotes_dirs(inode);

        CREATE TABLE dirnotes_files (id INTEGER PRIMARY KEY, marks, token, note, tags, uid, dir, name, inode, birth,
            kind, links, size, modified, sample, since, folder, place, step, has_left, logged_sample);
        CREATE INDEX dirnotes_files_by_name ON dirnotes_files(dir, name) WHERE dir NOTNULL;
        CREATE INDEX dirnotes_files_by_inode ON dirnotes_files(inode) WHERE inode NOTNULL;
        CREATE INDEX dirnotes_files_by_uid ON dirnotes_files(uid);
        CREATE INDEX dirnotes_files_by_content ON dirnotes_files(size, sample) WHERE sample NOTNULL;
        CREATE INDEX dirnotes_files_by_place ON dirnotes_files(folder, place) WHERE folder NOTNULL;
        CREATE INDEX dirnotes_files_pending ON dirnotes_files(folder, place) WHERE {IsPending};
        CREATE INDEX dirnotes_files_unindexed ON dirnotes_files(id) WHERE {IsUnindexed};

        CREATE TABLE dirnotes_entries (file, id, field, parents, utc, offset, author, date, value, content, operation,
            state, listed);
        CREATE INDEX dirnotes_entries_by_file ON dirnotes_entries(file, id);
        CREATE INDEX dirnotes_entries_by_time ON dirnotes_entries({ListedUtc});
        CREATE INDEX dirnotes_entries_by_operation ON dirnotes_entries(operation) WHERE operation NOTNULL;
        CREATE TABLE dirnotes_operations (id INTEGER PRIMARY KEY, author, is_undone, upkeep);

        CREATE TABLE dirnotes_folders (id INTEGER PRIMARY KEY, path, volume, inode, log, earlier_logs, owner, state,
            received, scanned);
        CREATE TABLE dirnotes_logs (folder, name, size, length, tail, PRIMARY KEY (folder, name)) WITHOUT ROWID;
        CREATE TABLE dirnotes_former (key, folder, uid, PRIMARY KEY (key, folder, uid)) WITHOUT ROWID;
        CREATE INDEX dirnotes_former_by_uid ON dirnotes_former(uid);
        CREATE VIRTUAL TABLE dirnotes_search USING fts5(words, tokenize = ascii, detail = none, columnsize = 0);
        PRAGMA user_version = 5;
        """;

    /// <summary>
    /// The database's format, or null for a database without tables. <c>user_version</c> alone is not reliable, because
    /// a dump and reload resets it.
    /// </summary>
    public static int? VersionOf(Connection connection)
    {
        int version = (int)connection.Query("PRAGMA user_version").Number();
        if (version == Current)
        {
            return version;
        }

        if (connection.Query("PRAGMA encoding").First(row => !row.Bytes(0).SequenceEqual("UTF-8"u8)))
        {
            throw new Failure(
                connection.Path,
                "the database is in UTF-16, and dirnotes reads only UTF-8; convert it with: sqlite3 OLD .dump | sqlite3 NEW"
            );
        }

        return version is < 0 or > Current ? version
            : connection.HasTable("dirnotes_inbox") ? Current
            : connection.HasTable("dirnotes_versions") ? 4
            : connection.HasTable("dirnotes_entries") ? 3
            : connection.Query("SELECT 1 FROM sqlite_master").Any() ? 0
            : null;
    }
}
