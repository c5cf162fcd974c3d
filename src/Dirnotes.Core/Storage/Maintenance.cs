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
