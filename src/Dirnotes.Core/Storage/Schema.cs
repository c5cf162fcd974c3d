using Dirnotes.Core.Values;

namespace Dirnotes.Core.Storage;

/// <summary>
/// The database's layout, as numbered migrations. <c>user_version</c> counts the migrations that have been applied. A
/// released migration is never edited.
/// </summary>
internal static class Schema
{
    /// <summary>Version 0: exactly what the Python dirnotes creates, and what stays shared with it.</summary>
    public const string Original = """
        CREATE TABLE dirnotes (name TEXT, date DATETIME, size INTEGER, comment TEXT, comment_date DATETIME, author TEXT);
        CREATE INDEX dirnotes_i ON dirnotes(name);
        """;

    /// <summary>
    /// The last step of a migration. It drops the table of formats 1 and 2 only now, because the step that converts the
    /// rows still reads that table.
    /// </summary>
    public static string Finishing => $"DROP TABLE IF EXISTS dirnotes_files; PRAGMA user_version = {Current}";

    public static string[] Migrations =>
        [
            // 1. The index orders rows with the same date by rowid, both for the Python tools' query and for ours.
            """
                CREATE INDEX IF NOT EXISTS dirnotes_newest ON dirnotes(name, comment_date);
                CREATE TABLE IF NOT EXISTS dirnotes_files (
                    name TEXT PRIMARY KEY, device INTEGER, inode INTEGER, birth INTEGER, kind INTEGER, size INTEGER, modified INTEGER,
                    sample INTEGER, mount TEXT, volume INTEGER, since INTEGER, attribute INTEGER, answer INTEGER) WITHOUT ROWID;
                """,
            // 2. Search. The triggers only queue names in a plain table, so a program whose SQLite lacks FTS5 can still
            // write. They avoid OR IGNORE, which the conflict clause of another program's statement would override.
            """
                CREATE TABLE IF NOT EXISTS dirnotes_unindexed (name TEXT PRIMARY KEY) WITHOUT ROWID;
                CREATE TABLE IF NOT EXISTS dirnotes_indexed (id INTEGER PRIMARY KEY, name TEXT UNIQUE);
                CREATE VIRTUAL TABLE IF NOT EXISTS dirnotes_search USING fts5(words, tokenize = ascii, detail = none, columnsize = 0);
                CREATE TRIGGER IF NOT EXISTS dirnotes_inserted AFTER INSERT ON dirnotes BEGIN
                    INSERT INTO dirnotes_unindexed SELECT new.name WHERE new.name IS NOT NULL ON CONFLICT DO NOTHING; END;
                CREATE TRIGGER IF NOT EXISTS dirnotes_deleted AFTER DELETE ON dirnotes BEGIN
                    INSERT INTO dirnotes_unindexed SELECT old.name WHERE old.name IS NOT NULL ON CONFLICT DO NOTHING; END;
                CREATE TRIGGER IF NOT EXISTS dirnotes_updated AFTER UPDATE ON dirnotes BEGIN
                    INSERT INTO dirnotes_unindexed SELECT old.name WHERE old.name IS NOT NULL ON CONFLICT DO NOTHING;
                    INSERT INTO dirnotes_unindexed SELECT new.name WHERE new.name IS NOT NULL ON CONFLICT DO NOTHING; END;
                INSERT OR IGNORE INTO dirnotes_unindexed SELECT name FROM dirnotes WHERE name IS NOT NULL;
                """,
            // 3. History by file. docs/storage.md describes the tables, and Migration fills them.
            """
                CREATE TABLE IF NOT EXISTS dirnotes_volumes (id INTEGER PRIMARY KEY, uuid, fsid, mount, root);
                CREATE TABLE IF NOT EXISTS dirnotes_folders (folder, name, PRIMARY KEY (folder, name)) WITHOUT ROWID;
                CREATE TABLE IF NOT EXISTS dirnotes_known (id INTEGER PRIMARY KEY, name, volume, inode, birth, folder, kind,
                    links, size, modified, sample, since, held, answer, agreed, continued_by, has_left, newest,
                    tags_held, tags_answer, tags_agreed);
                CREATE INDEX IF NOT EXISTS dirnotes_by_name ON dirnotes_known(name);
                CREATE INDEX IF NOT EXISTS dirnotes_by_inode ON dirnotes_known(inode) WHERE inode IS NOT NULL;
                CREATE TABLE IF NOT EXISTS dirnotes_entries (file INTEGER, id INTEGER, field, operation, utc, offset, parents,
                    author, date, row_date, value, UNIQUE (file, id));
                CREATE INDEX IF NOT EXISTS dirnotes_by_operation ON dirnotes_entries(operation) WHERE operation IS NOT NULL;
                CREATE TABLE IF NOT EXISTS dirnotes_operations (id INTEGER PRIMARY KEY, author, is_undone);
                CREATE TABLE IF NOT EXISTS dirnotes_changed (name TEXT PRIMARY KEY) WITHOUT ROWID;
                CREATE TABLE IF NOT EXISTS dirnotes_tagged (name TEXT PRIMARY KEY, tags) WITHOUT ROWID;
                DROP TRIGGER IF EXISTS dirnotes_inserted;
                DROP TRIGGER IF EXISTS dirnotes_deleted;
                DROP TRIGGER IF EXISTS dirnotes_updated;
                CREATE TRIGGER dirnotes_inserted AFTER INSERT ON dirnotes WHEN new.name NOTNULL BEGIN
                    INSERT INTO dirnotes_changed VALUES (new.name) ON CONFLICT DO NOTHING;
                    INSERT INTO dirnotes_unindexed VALUES (new.name) ON CONFLICT DO NOTHING; END;
                CREATE TRIGGER dirnotes_deleted AFTER DELETE ON dirnotes WHEN old.name NOTNULL BEGIN
                    INSERT INTO dirnotes_changed VALUES (old.name) ON CONFLICT DO NOTHING;
                    INSERT INTO dirnotes_unindexed VALUES (old.name) ON CONFLICT DO NOTHING; END;
                CREATE TRIGGER dirnotes_updated AFTER UPDATE ON dirnotes BEGIN
                    INSERT INTO dirnotes_changed VALUES (ifnull(old.name, '')), (ifnull(new.name, '')) ON CONFLICT DO NOTHING;
                    INSERT INTO dirnotes_unindexed VALUES (ifnull(old.name, '')), (ifnull(new.name, '')) ON CONFLICT DO NOTHING; END;
                """,
                // 4. A file has an id, which its versions share. Every table that format 3 made on first use is there
                // from the start. A sync keeps an index of the logs, and queues of what it has yet to send and to take
                // in. An entry remembers its file's content, and tags are indexed by their words and values too.
                $"""
                {Format3.MissingTables}
                CREATE TABLE dirnotes_versions (id INTEGER PRIMARY KEY, name, file, position, state, volume, inode, birth, folder,
                    kind, links, size, modified, sample, first_noted, newest, held, answer, agreed, tags_held, tags_answer, tags_agreed);
                CREATE TABLE dirnotes_bindings (folder, shared, file, place, version, PRIMARY KEY (folder, shared)) WITHOUT ROWID;
                INSERT INTO dirnotes_versions {Format3.Versions};
                INSERT INTO dirnotes_bindings {Format3.Bindings};
                CREATE TABLE dirnotes_joined (id INTEGER PRIMARY KEY, path, state, log, has_log, owner, location, volume, directory,
                    log_directory, names, scanned);
                CREATE TABLE dirnotes_earlier_logs (folder, log, location, PRIMARY KEY (folder, log)) WITHOUT ROWID;
                CREATE TABLE dirnotes_logs (id INTEGER PRIMARY KEY, folder, status, length, tail, has_gaps);
                CREATE TABLE dirnotes_lines (shared, log, offset, length, place, hash, PRIMARY KEY (shared, log, offset)) WITHOUT ROWID;
                CREATE TABLE dirnotes_incoming (folder, shared, reason, PRIMARY KEY (folder, shared)) WITHOUT ROWID;
                CREATE TABLE dirnotes_outgoing (folder, name, PRIMARY KEY (folder, name)) WITHOUT ROWID;
                CREATE TABLE dirnotes_published (folder, entry, is_sent, PRIMARY KEY (folder, entry)) WITHOUT ROWID;
                INSERT INTO dirnotes_joined {Format3.Joined};
                INSERT OR IGNORE INTO dirnotes_published {Format3.Published};
                CREATE INDEX dirnotes_lines_by_place ON dirnotes_lines(place);
                ALTER TABLE dirnotes_entries ADD COLUMN content;
                INSERT OR IGNORE INTO dirnotes_unindexed SELECT name FROM dirnotes_tagged;
                DROP TABLE dirnotes_synced;
                DROP TABLE dirnotes_known;
                DROP TABLE dirnotes_bound;
                CREATE INDEX dirnotes_by_name ON dirnotes_versions(name);
                CREATE INDEX dirnotes_by_inode ON dirnotes_versions(inode) WHERE inode NOTNULL;
                CREATE INDEX dirnotes_by_file ON dirnotes_versions(file) WHERE file != id;
                CREATE INDEX dirnotes_by_content ON dirnotes_versions(size, sample) WHERE sample NOTNULL;
                CREATE INDEX dirnotes_path_only ON dirnotes_versions(size) WHERE volume ISNULL;
                CREATE INDEX dirnotes_bindings_by_file ON dirnotes_bindings(file);
                CREATE INDEX IF NOT EXISTS dirnotes_by_time ON dirnotes_entries(({ListedUtc}) DESC);
                CREATE INDEX IF NOT EXISTS dirnotes_former_by_record ON dirnotes_former(record);
                CREATE INDEX IF NOT EXISTS dirnotes_stamps_by_entry ON dirnotes_stamps(entry);
                """,
        ];

    /// <summary>
    /// As <see cref="Entry.ListedAt"/>. The GLOB keeps a date such as 'now' from strftime, which an index would refuse.
    /// </summary>
    public const string ListedUtc =
        "CASE WHEN author ISNULL AND date GLOB '[0-9]*' THEN max(utc, ifnull(strftime('%s', date) - offset, 0) * "
        + "1000000) ELSE utc END";

    public const int Current = 4;

    /// <summary>
    /// The database's format. <c>user_version</c> alone is not reliable, so the tables are checked too: a dump and
    /// reload resets that number, and an older release may then have stored its own.
    /// </summary>
    public static int VersionOf(Connection connection)
    {
        int version = connection.Query("PRAGMA user_version").First(row => (int)row.Number(0));
        if (
            version != Current
            && connection.Query("PRAGMA encoding").First(row => !row.Bytes(0).SequenceEqual("UTF-8"u8))
        )
        {
            throw new Failure(
                connection.Path,
                "the database is in UTF-16, and dirnotes reads only UTF-8; convert it with: sqlite3 OLD .dump | "
                    + "sqlite3 NEW"
            );
        }

        if (version is < 0 or >= Current)
        {
            return version;
        }

        if (connection.HasTable("dirnotes_versions"))
        {
            return 4;
        }

        return connection.HasTable("dirnotes_entries") ? 3 : version;
    }

    public static bool IsBlank(Connection connection) =>
        !connection.Query("SELECT 1 FROM sqlite_master").First(_ => true);

    /// <summary>Fails, before anything is written, for another program's database and for a later release's.</summary>
    public static void RequireOurs(Connection connection, int version)
    {
        connection.Query("SELECT name, date, size, comment, comment_date, author FROM dirnotes");
        if (version > Current || version < 0)
        {
            throw new Failure(
                connection.Path,
                $"the database has version {version} and this dirnotes writes only up to {Current}; upgrade dirnotes"
            );
        }
    }
}
