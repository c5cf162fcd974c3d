using Dirnotes.Core.Storage;
using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Values;
using Dirnotes.Xattr;
using Microsoft.Data.Sqlite;

namespace Dirnotes.Exchange;

/// <summary>Microsoft.Data.Sqlite, for reading another program's database, where speed does not matter.</summary>
internal static class AdoNet
{
    /// <summary>Opens a database that exists, does some work, and turns SQLite's errors into failures.</summary>
    /// <param name="isForeign">As <see cref="Connection.IsForeign"/>.</param>
    public static T With<T>(BytePath path, Func<SqliteConnection, T> work, bool isForeign = false)
    {
        SqliteLibrary.Require();
        try
        {
            // Spelled as a URI, a path may hold any bytes.
            string uri = "file:" + string.Concat(path.Bytes.ToArray().Select(b => b == '/' ? "/" : $"%{b:X2}"));
            using SqliteConnection connection = new(
                $"Data Source={uri};Mode=ReadWrite;Pooling=False;Default Timeout=10"
            );
            connection.Open();
            connection.Execute("PRAGMA busy_timeout = 10000");
            return work(connection);
        }
        catch (SqliteException error)
        {
            // Its message is "SQLite Error 11: 'the cause'."
            string cause = error.Message.Split('\'') is [_, string quoted, ..] ? quoted : error.Message;
            throw Connection.Explain(path, error.SqliteErrorCode, cause, isForeign);
        }
    }

    public static void Execute(this SqliteConnection connection, string script)
    {
        using SqliteCommand command = new(script, connection);
        command.ExecuteNonQuery();
    }

    public static List<T> Rows<T>(this SqliteConnection connection, string sql, Func<SqliteDataReader, T> read)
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

    /// <summary>A column's text with any bytes that are not UTF-8 intact. Empty for a NULL.</summary>
    public static string LosslessText(this SqliteDataReader row, int column) =>
        row.IsDBNull(column) ? "" : LosslessUtf8.Decode(row.GetFieldValue<byte[]>(column));
}
