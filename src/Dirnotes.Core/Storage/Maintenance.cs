using Dirnotes.Core.Files;
using Dirnotes.Core.Interop;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Storage;

/// <param name="Problems">What SQLite's integrity check found. Empty for a sound database.</param>
internal sealed record DatabaseHealth(
    string SqliteVersion,
    long SchemaVersion,
    long Entries,
    long Files,
    List<string> Problems
);

/// <summary>Work on the database as a whole.</summary>
internal static class Maintenance
{
    /// <summary>Copies the database to a new file beside it, with the same mode, and returns its path.</summary>
    public static BytePath Backup(BytePath database)
    {
        string stamp = LocalTime.Now.Date.Replace(":", "").Replace(' ', '-');
        BytePath backup = database.WithSuffix($".backup-{stamp}");
        for (int n = 2; FileSystem.Find(backup) is not null; n++)
        {
            backup = database.WithSuffix($".backup-{stamp}.{n}");
        }

        AtomicFile.Create(backup, like: FileSystem.Resolve(database), file =>
            AdoNet.With(database, source => AdoNet.With(file.Path, copy =>
                {
                    source.BackupDatabase(copy);
                    return copy;
                }))
        );
        return backup;
    }

    /// <summary>
    /// Removes what is left of deleted text: in the search index, which lags behind for the names in its queue and
    /// keeps deleted words until it is rebuilt, and in the file's free space.
    /// </summary>
    public static void Wipe(BytePath database) => AdoNet.With(database, connection =>
        {
            connection.Execute(
                """
                BEGIN IMMEDIATE;
                DELETE FROM dirnotes_search WHERE rowid IN (SELECT id FROM dirnotes_indexed WHERE name IN dirnotes_unindexed);
                DELETE FROM dirnotes_indexed WHERE name IN dirnotes_unindexed;
                DELETE FROM dirnotes_tagged WHERE name IN dirnotes_unindexed;
                INSERT INTO dirnotes_search (dirnotes_search) VALUES ('rebuild');
                COMMIT;
                VACUUM;
                """
            );
            return connection;
        });

    public static DatabaseHealth Examine(BytePath database) => AdoNet.With(database, connection =>
        {
            List<string> problems = connection.Rows("PRAGMA integrity_check(5)", row => row.GetString(0));
            long Number(string sql) => connection.Rows(sql, row => row.GetInt64(0))[0];
            return problems is ["ok"]
                ? new DatabaseHealth(
                    connection.ServerVersion,
                    Number("PRAGMA user_version"),
                    Number("SELECT count(*) FROM dirnotes"),
                    Number("SELECT count(DISTINCT name) FROM dirnotes"),
                    []
                )
                : new DatabaseHealth(connection.ServerVersion, 0, 0, 0, problems);
        });
}
