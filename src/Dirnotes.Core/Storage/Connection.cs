using System.Diagnostics.CodeAnalysis;
using Dirnotes.Platform;
using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Values;
using SQLitePCL;

namespace Dirnotes.Core.Storage;

/// <summary>
/// An open database and its prepared statements, for the work of every command. It uses SQLitePCL.raw, which binds and
/// reads names as bytes, and does not have the start-up cost of Microsoft.Data.Sqlite.
/// </summary>
internal sealed class Connection : IDisposable
{
    private readonly sqlite3 handle;

    /// <summary>The texts are constants, so they are compared by reference.</summary>
    private readonly Dictionary<string, Statement> prepared = new(ReferenceEqualityComparer.Instance);

    /// <summary>
    /// Opens an existing database, for writing if permissions allow. Even a reader needs write access to roll back the
    /// journal after a crash.
    /// </summary>
    public Connection(BytePath path)
        : this(Open(path, path), path) { }

    private Connection(sqlite3 handle, BytePath path)
    {
        (this.handle, Path) = (handle, path);

        // The triggers queue the names whose rows other programs change. Our own writes must not fire them.
        raw.sqlite3_db_config(handle, raw.SQLITE_DBCONFIG_ENABLE_TRIGGER, 0, out _);
    }

    public BytePath Path { get; }

    /// <summary>
    /// Whether the database is only the source of an import. Error messages then leave out the advice on recovering the
    /// user's own database.
    /// </summary>
    public bool IsForeign { get; private init; }

    /// <summary>Whether the last failure was a lock that another program held for too long.</summary>
    public bool WasLockedOut { get; private set; }

    public int TotalChanges => raw.sqlite3_total_changes(handle);

    public long LastRowId => raw.sqlite3_last_insert_rowid(handle);

    /// <summary>
    /// A private database that is kept in memory until it grows large, and is deleted when it is closed.
    /// </summary>
    public static Connection Temporary()
    {
        BytePath name = new("a temporary file"u8);
        return new Connection(Open(new BytePath(""u8), name), name);
    }

    /// <summary>Opens a database to import from.</summary>
    public static Connection Foreign(BytePath path)
    {
        // A name that begins with "file:" would be a URI to SQLite.
        Connection connection = new(BytePath.Current.Combine(path)) { IsForeign = true };
        connection.WaitForLocks(TimeSpan.FromSeconds(10));
        return connection;
    }

    /// <summary>
    /// Whether a database can be written. Its directory must be writable too, because SQLite creates the journal there.
    /// </summary>
    public static bool IsWritable(BytePath database) =>
        FileSystem.IsWritable(database) && FileSystem.IsWritable(database.Parent);

    public static Failure Damaged(BytePath path, string how) => new(path, DamageAdvice(how));

    public static Failure Locked(BytePath path) => Explain(path, raw.SQLITE_BUSY, "", isForeign: false);

    public static Failure ReadOnly(BytePath path) => Explain(path, raw.SQLITE_READONLY, "", isForeign: false);

    public static Failure Explain(BytePath path, int code, string message, bool isForeign) =>
        new(
            path,
            (code & 0xFF) switch
            {
                raw.SQLITE_CORRUPT or raw.SQLITE_NOTADB when isForeign => $"this database is damaged ({message})",
                raw.SQLITE_CORRUPT or raw.SQLITE_NOTADB => DamageAdvice(message),
                raw.SQLITE_BUSY => "the database is locked by another program; try again when it has finished",
                raw.SQLITE_READONLY => "the database, or its directory, is read-only",
                raw.SQLITE_FULL => "the disk that holds the database is full",
                raw.SQLITE_CANTOPEN =>
                    $"the database cannot be opened{(OpenCause(path) is { } cause ? $": {cause}" : "")}",
                _ when message == "no such table: dirnotes" =>
                    "this is another program's database. It is left as it is. Name another file as \"database\" in "
                        + "the config",
                _ => $"database error: {message}",
            }
        );

    public void WaitForLocks(TimeSpan patience)
    {
        WasLockedOut = false;
        raw.sqlite3_busy_timeout(handle, (int)patience.TotalMilliseconds);
    }

    /// <summary>
    /// The cached prepared statement for some constant SQL, ready for its parameters. Dispose the statement to reset it
    /// for the next use.
    /// </summary>
    public Statement Query([ConstantExpected] string sql)
    {
        if (!prepared.TryGetValue(sql, out Statement? statement))
        {
            Check(raw.sqlite3_prepare_v2(handle, sql, out sqlite3_stmt compiled));
            prepared[sql] = statement = new Statement(this, compiled);
        }

        return statement;
    }

    public bool HasTable(string name) =>
        Query("SELECT 1 FROM sqlite_master WHERE type = 'table' AND name = ?").With(name).Any();

    public void Execute(string script) => Check(raw.sqlite3_exec(handle, script));

    /// <summary>Copies the whole database into another.</summary>
    public void CopyTo(Connection copy)
    {
        using sqlite3_backup backup = raw.sqlite3_backup_init(copy.handle, "main", handle, "main");
        if (raw.sqlite3_backup_step(backup, -1) is int code and not raw.SQLITE_DONE)
        {
            throw Explain(Path, code, raw.sqlite3_errstr(code).utf8_to_string(), IsForeign);
        }
    }

    /// <summary>Ends an open transaction. SQLite has ended it already after some errors.</summary>
    public void Rollback()
    {
        if (!handle.IsClosed && raw.sqlite3_get_autocommit(handle) == 0)
        {
            raw.sqlite3_exec(handle, "ROLLBACK");
        }
    }

    public void Dispose()
    {
        foreach (Statement statement in prepared.Values)
        {
            statement.Close();
        }

        handle.Dispose();
    }

    internal int Check(int code) =>
        code is raw.SQLITE_OK or raw.SQLITE_ROW or raw.SQLITE_DONE ? code : throw Explain(code);

    /// <param name="name">What a message calls the file.</param>
    private static sqlite3 Open(BytePath file, BytePath name)
    {
        SqliteLibrary.Require();
        int code = raw.sqlite3_open_v2(
            utf8z.FromSpan(file.Terminated),
            out sqlite3 handle,
            raw.SQLITE_OPEN_READWRITE | raw.SQLITE_OPEN_NOMUTEX,
            default
        );
        if (code != raw.SQLITE_OK)
        {
            using (handle)
            {
                throw Explain(name, code, raw.sqlite3_errmsg(handle).utf8_to_string(), isForeign: false);
            }
        }

        return handle;
    }

    private static string DamageAdvice(string how) =>
        $"the database is damaged, or is not one ({how}). It is left as it is. "
        + "Restore a backup, or move it away and run 'dirnotes repair' to rebuild it from the attributes";

    private static string? OpenCause(BytePath path) =>
        FileSystem.TryStatus(path, out FileStatus? status, follow: true) is { Failed: true } error ? error.Message
        : status is { IsDirectory: true } ? "it is a directory"
        : IsWritable(path) ? null
        : "Permission denied";

    private Failure Explain(int code)
    {
        WasLockedOut = (code & 0xFF) == raw.SQLITE_BUSY;
        return Explain(Path, code, raw.sqlite3_errmsg(handle).utf8_to_string(), IsForeign);
    }
}
