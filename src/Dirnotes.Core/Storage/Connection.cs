using System.Diagnostics.CodeAnalysis;
using Dirnotes.Core.Interop;
using Dirnotes.Core.Values;
using SQLitePCL;

namespace Dirnotes.Core.Storage;

/// <summary>
/// An open database and its prepared statements. It calls SQLite directly, since names must be bound and read as
/// bytes, and since ADO.NET's start-up would be paid on every call.
/// </summary>
internal sealed class Connection : IDisposable
{
    private readonly Sqlite sqlite = SqliteLibrary.Calls;
    private nint handle;

    // A query is a constant, so it is known by its address, and its text need not be hashed for each row.
    private readonly Dictionary<string, Statement> prepared = new(ReferenceEqualityComparer.Instance);

    /// <summary>Opens a file that exists: for writing if it may, which even a reader needs to roll back after a crash.</summary>
    public Connection(BytePath path)
        : this(path, path) { }

    private Connection(BytePath file, BytePath path)
    {
        Path = path;
        int code = sqlite.Open(file, raw.SQLITE_OPEN_READWRITE | raw.SQLITE_OPEN_NOMUTEX, out handle);
        if (code != raw.SQLITE_OK)
        {
            Failure failure = Explain(code);
            Dispose();
            throw failure;
        }

        sqlite.ForgoLookaside(handle);

        // The triggers tell of other programs' changes. Ours need no telling.
        sqlite.SwitchOff(handle, raw.SQLITE_DBCONFIG_ENABLE_TRIGGER);
    }

    public BytePath Path { get; }

    /// <summary>Whether it is only a source to import, to which advice on recovering one's own does not apply.</summary>
    public bool IsForeign { get; private init; }

    /// <summary>Whether the last failure was a lock that another program held for too long.</summary>
    public bool WasLockedOut { get; private set; }

    public int Changes => sqlite.Changes(Open);

    public long LastRowId => sqlite.LastRowId(Open);

    public OldInodes OldInodes => field ??= new(this);

    private nint Open => handle != 0 ? handle : throw new ObjectDisposedException(Path.ToString());

    /// <summary>A private database that is kept in memory until it grows large, and is deleted when it is closed.</summary>
    public static Connection Temporary() => new(new BytePath(""u8), new BytePath("a temporary file"u8));

    /// <summary>Opens a database to import from.</summary>
    public static Connection Foreign(BytePath path)
    {
        // A name that begins with "file:" would be a URI to SQLite.
        Connection connection = new(BytePath.Current.Combine(path)) { IsForeign = true };
        connection.WaitForLocks(TimeSpan.FromSeconds(10));
        return connection;
    }

    /// <summary>SQLite needs the directory too, for its journal.</summary>
    public static bool IsWritable(BytePath database) =>
        FileSystem.IsWritable(database) && FileSystem.IsWritable(database.Parent);

    public static Failure Damaged(BytePath path, string how) => new(path, DamageAdvice(how));

    public static Failure Explain(BytePath path, int code, string message) =>
        new(
            path,
            (code & 0xFF) switch
            {
                raw.SQLITE_CORRUPT or raw.SQLITE_NOTADB => DamageAdvice(message),
                raw.SQLITE_BUSY => "the database is locked by another program; try again when it has finished",
                raw.SQLITE_READONLY => "the database, or its directory, is read-only",
                raw.SQLITE_FULL => "the disk that holds the database is full",
                raw.SQLITE_CANTOPEN =>
                    $"the database cannot be opened{(OpenCause(path) is { } cause ? $": {cause}" : "")}",
                _ when message == "no such table: dirnotes" =>
                    "this is another program's database. It is left as it is. Name another file as \"database\" in the config",
                _ => $"database error: {message}",
            }
        );

    public void WaitForLocks(TimeSpan patience)
    {
        WasLockedOut = false;
        sqlite.WaitForLocks(Open, (int)patience.TotalMilliseconds);
    }

    /// <summary>A statement for a constant, ready for its parameters. Dispose it to make it ready again.</summary>
    public Statement Query([ConstantExpected] string sql)
    {
        if (!prepared.TryGetValue(sql, out Statement? statement))
        {
            Check(sqlite.Prepare(Open, sql, out nint compiled));
            prepared[sql] = statement = new Statement(this, sqlite, compiled);
        }

        return statement;
    }

    public bool HasTable(string name) =>
        Query("SELECT 1 FROM sqlite_master WHERE type = 'table' AND name = ?").With(name).First(_ => true);

    public void Execute(string script) => Check(sqlite.Execute(Open, script));

    /// <summary>Lets the page cache grow to 32 MB. It takes only what is used.</summary>
    public void EnlargeCache() => Execute("PRAGMA cache_size = -32768");

    /// <summary>Ends an open transaction. SQLite has ended it already after some errors.</summary>
    public void Rollback()
    {
        if (handle != 0 && sqlite.IsInTransaction(handle))
        {
            sqlite.Execute(handle, "ROLLBACK");
        }
    }

    public void Dispose()
    {
        foreach (Statement statement in prepared.Values)
        {
            statement.Close();
        }

        sqlite.Close(handle);
        handle = 0;
    }

    internal int Check(int code) =>
        code is raw.SQLITE_OK or raw.SQLITE_ROW or raw.SQLITE_DONE ? code : throw Explain(code);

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
        string message = sqlite.ErrorMessage(handle);
        return IsForeign && (code & 0xFF) is raw.SQLITE_CORRUPT or raw.SQLITE_NOTADB
            ? new Failure(Path, $"this database is damaged ({message})")
            : Explain(Path, code, message);
    }
}
