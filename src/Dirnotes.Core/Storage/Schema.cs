namespace Dirnotes.Core.Storage;

/// <summary>
/// The database's layout, as numbered migrations; <c>user_version</c> counts those applied. A released one is never
/// edited. Each may run twice, because a dump and reload of the database forgets the count.
/// </summary>
internal static class Schema
{
    /// <summary>Version 0: exactly what the Python dirnotes creates, and what stays shared with it.</summary>
    private const string Original = """
        CREATE TABLE dirnotes (name TEXT, date DATETIME, size INTEGER, comment TEXT, comment_date DATETIME, author TEXT);
        CREATE INDEX dirnotes_i ON dirnotes(name);
        """;

    private static readonly string[] Migrations =
    [
        // 1. The index orders ties by rowid, for the Python query as for ours. The table is described by FileRecord.
        """
            CREATE INDEX IF NOT EXISTS dirnotes_newest ON dirnotes(name, comment_date);
            CREATE TABLE IF NOT EXISTS dirnotes_files (
                name TEXT PRIMARY KEY, device INTEGER, inode INTEGER, birth INTEGER, kind INTEGER, size INTEGER, modified INTEGER,
                sample INTEGER, mount TEXT, volume INTEGER, since INTEGER, attribute INTEGER, answer INTEGER) WITHOUT ROWID;
            """,
        // 2. Search. The triggers only queue names in a plain table, so a program whose SQLite lacks FTS5 can still write.
        //    They avoid OR IGNORE, which the conflict clause of another program's statement would override.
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
    ];

    public static int Current => Migrations.Length;

    public static int VersionOf(Connection connection) =>
        connection.Query("PRAGMA user_version").First(row => (int)row.Number(0));

    public static bool IsBlank(Connection connection) =>
        !connection.Query("SELECT 1 FROM sqlite_master").First(_ => true);

    /// <summary>Brings the database up to date, inside the caller's write transaction.</summary>
    public static void Migrate(Connection connection)
    {
        int version = VersionOf(connection);
        if (version == 0 && IsBlank(connection))
        {
            connection.Execute(Original);
        }

        // Another program's database fails here, before anything is written to it.
        connection.Query("SELECT name, date, size, comment, comment_date, author FROM dirnotes");
        if (version > Current || version < 0)
        {
            throw new Failure(
                connection.Path,
                $"the database has version {version} and this dirnotes writes only up to {Current}; upgrade dirnotes"
            );
        }

        for (; version < Current; version++)
        {
            connection.Execute($"{Migrations[version]} PRAGMA user_version = {version + 1};");
        }
    }
}
