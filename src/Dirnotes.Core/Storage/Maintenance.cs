using Dirnotes.Core.Files;
using Dirnotes.Core.Interop;
using Dirnotes.Core.Values;
using Microsoft.Data.Sqlite;

namespace Dirnotes.Core.Storage;

/// <param name="Problems">What SQLite's integrity check found. Empty for a sound database.</param>
internal sealed record DatabaseHealth(
    string SqliteVersion,
    long SchemaVersion,
    long Entries,
    long Files,
    List<string> Problems
);

/// <summary>Work on the database as a whole. It is rare, so ADO.NET's start-up does not matter here.</summary>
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
            With(database, source => With(file.Path, copy =>
                {
                    source.BackupDatabase(copy);
                    return copy;
                }))
        );
        return backup;
    }

    public static DatabaseHealth Examine(BytePath database) => With(database, connection =>
        {
            List<string> problems = Column(connection, "PRAGMA integrity_check(5)", row => row.GetString(0));
            long Number(string sql) => Column(connection, sql, row => row.GetInt64(0))[0];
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

    private static List<T> Column<T>(SqliteConnection connection, string sql, Func<SqliteDataReader, T> read)
    {
        using SqliteCommand command = new(sql, connection);
        using SqliteDataReader rows = command.ExecuteReader();
        List<T> values = [];
        while (rows.Read())
        {
            values.Add(read(rows));
        }

        return values;
    }

    private static T With<T>(BytePath path, Func<SqliteConnection, T> work)
    {
        SqliteLibrary.ShareWithAdoNet();
        try
        {
            // Spelled as a URI, a path may hold any bytes.
            string uri = "file:" + string.Concat(path.Bytes.ToArray().Select(b => b == '/' ? "/" : $"%{b:X2}"));
            using SqliteConnection connection = new(
                $"Data Source={uri};Mode=ReadWrite;Pooling=False;Default Timeout=10"
            );
            connection.Open();
            Column(connection, "PRAGMA busy_timeout = 10000", row => row.GetInt64(0));
            return work(connection);
        }
        catch (SqliteException error)
        {
            throw Connection.Explain(
                path,
                error.SqliteErrorCode,
                error.Message.Split('\'') is [_, string cause, ..] ? cause : error.Message
            );
        }
    }
}
