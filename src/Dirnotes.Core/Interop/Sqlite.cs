using System.Runtime.InteropServices;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Interop;

/// <summary>
/// The few SQLite calls that everyday commands make, bound by address. SQLitePCL.raw sets itself up by reflection,
/// which every call would pay for.
/// </summary>
internal sealed unsafe class Sqlite(nint library)
{
    /// <summary>Tells SQLite to take a copy of a bound value.</summary>
    private const nint Transient = -1;

    private const int Lookaside = 1001;
    private const int MemoryStatistics = 9;
    private const int StatementJournalSpill = 26;

    private readonly nint globalConfig = Export(library, "sqlite3_config");
    private readonly nint open = Export(library, "sqlite3_open_v2");
    private readonly nint close = Export(library, "sqlite3_close_v2");
    private readonly nint config = Export(library, "sqlite3_db_config");
    private readonly nint busyTimeout = Export(library, "sqlite3_busy_timeout");
    private readonly nint exec = Export(library, "sqlite3_exec");
    private readonly nint errorMessage = Export(library, "sqlite3_errmsg");
    private readonly nint changes = Export(library, "sqlite3_changes");
    private readonly nint lastRowId = Export(library, "sqlite3_last_insert_rowid");
    private readonly nint autocommit = Export(library, "sqlite3_get_autocommit");
    private readonly nint prepare = Export(library, "sqlite3_prepare_v2");
    private readonly nint step = Export(library, "sqlite3_step");
    private readonly nint reset = Export(library, "sqlite3_reset");
    private readonly nint finalize = Export(library, "sqlite3_finalize");
    private readonly nint bindText = Export(library, "sqlite3_bind_text");
    private readonly nint bindBlob = Export(library, "sqlite3_bind_blob");
    private readonly nint bindNumber = Export(library, "sqlite3_bind_int64");
    private readonly nint bindNull = Export(library, "sqlite3_bind_null");
    private readonly nint columnBlob = Export(library, "sqlite3_column_blob");
    private readonly nint columnBytes = Export(library, "sqlite3_column_bytes");
    private readonly nint columnNumber = Export(library, "sqlite3_column_int64");
    private readonly nint columnType = Export(library, "sqlite3_column_type");

    /// <summary>They take a lock for each allocation. It works only before the first database is opened.</summary>
    public void ForgoMemoryStatistics() => ((delegate* unmanaged<int, int, int>)globalConfig)(MemoryStatistics, 0);

    /// <summary>How much of a statement's own journal stays in memory. It works only before the first database is opened.</summary>
    public void KeepStatementJournals(int bytes) =>
        ((delegate* unmanaged<int, int, int>)globalConfig)(StatementJournalSpill, bytes);

    public int Open(BytePath file, int flags, out nint database)
    {
        fixed (byte* name = file.Terminated)
        fixed (nint* opened = &database)
        {
            return ((delegate* unmanaged<byte*, nint*, int, nint, int>)open)(name, opened, flags, 0);
        }
    }

    public void Close(nint database) => Call(close, database);

    public void SwitchOff(nint database, int option) =>
        ((delegate* unmanaged<nint, int, int, nint, int>)config)(database, option, 0, 0);

    /// <summary>Does without the pool of small blocks, whose pages cost a short command more than they save.</summary>
    public void ForgoLookaside(nint database) =>
        ((delegate* unmanaged<nint, int, nint, int, int, int>)config)(database, Lookaside, 0, 0, 0);

    public void WaitForLocks(nint database, int milliseconds) =>
        ((delegate* unmanaged<nint, int, int>)busyTimeout)(database, milliseconds);

    public int Execute(nint database, string script)
    {
        fixed (byte* text = Terminated(script))
        {
            return ((delegate* unmanaged<nint, byte*, nint, nint, nint, int>)exec)(database, text, 0, 0, 0);
        }
    }

    public string ErrorMessage(nint database) => Host.Text(((delegate* unmanaged<nint, byte*>)errorMessage)(database))!;

    public int Changes(nint database) => Call(changes, database);

    public long LastRowId(nint database) => ((delegate* unmanaged<nint, long>)lastRowId)(database);

    public bool IsInTransaction(nint database) => Call(autocommit, database) == 0;

    public int Prepare(nint database, string sql, out nint statement)
    {
        fixed (byte* text = Terminated(sql))
        fixed (nint* made = &statement)
        {
            return ((delegate* unmanaged<nint, byte*, int, nint*, nint, int>)prepare)(database, text, -1, made, 0);
        }
    }

    public int Step(nint statement) => Call(step, statement);

    public void Reset(nint statement) => Call(reset, statement);

    public void Discard(nint statement) => Call(finalize, statement);

    public int BindText(nint statement, int index, ReadOnlySpan<byte> text) => Bind(bindText, statement, index, text);

    public int BindBlob(nint statement, int index, ReadOnlySpan<byte> blob) => Bind(bindBlob, statement, index, blob);

    public int BindNumber(nint statement, int index, long number) =>
        ((delegate* unmanaged[SuppressGCTransition]<nint, int, long, int>)bindNumber)(statement, index, number);

    public int BindNull(nint statement, int index) => Peek(bindNull, statement, index);

    /// <summary>Valid until the statement's next step.</summary>
    public ReadOnlySpan<byte> Bytes(nint statement, int column) =>
        new(
            ((delegate* unmanaged[SuppressGCTransition]<nint, int, byte*>)columnBlob)(statement, column),
            Peek(columnBytes, statement, column)
        );

    public long Number(nint statement, int column) =>
        ((delegate* unmanaged[SuppressGCTransition]<nint, int, long>)columnNumber)(statement, column);

    public int TypeOf(nint statement, int column) => Peek(columnType, statement, column);

    private static nint Export(nint library, string name) => NativeLibrary.GetExport(library, name);

    private static byte[] Terminated(string text) => System.Text.Encoding.UTF8.GetBytes(text + '\0');

    private static int Call(nint function, nint handle) => ((delegate* unmanaged<nint, int>)function)(handle);

    /// <summary>For a call that never waits.</summary>
    private static int Peek(nint function, nint statement, int index) =>
        ((delegate* unmanaged[SuppressGCTransition]<nint, int, int>)function)(statement, index);

    private static int Bind(nint function, nint statement, int index, ReadOnlySpan<byte> value)
    {
        // An empty span has no address, and SQLite would take that for NULL.
        fixed (byte* bytes = value.IsEmpty ? "\0"u8 : value)
        {
            return ((delegate* unmanaged<nint, int, byte*, int, nint, int>)function)(
                statement,
                index,
                bytes,
                value.Length,
                Transient
            );
        }
    }
}
