using System.Text.Unicode;
using Dirnotes.Platform.Files;
using Dirnotes.Platform.Values;
using Dirnotes.Xattr;
using SQLitePCL;

namespace Dirnotes.Core.Storage;

/// <summary>A prepared statement. Each <c>With</c> binds the next parameter.</summary>
internal sealed class Statement(Connection connection, sqlite3_stmt handle) : IDisposable
{
    private int bound;

    /// <summary>A name is always TEXT, even when it is not UTF-8, so that a directory's names sort together.</summary>
    public Statement With(ReadOnlySpan<byte> name) =>
        Bound(raw.sqlite3_bind_text(handle, ++bound, name.IsEmpty ? ""u8 : name));

    public Statement With(BytePath? path) => path is null ? With((long?)null) : With(path.Bytes);

    /// <summary>Binds the time of a file, in nanoseconds.</summary>
    public Statement WithFileTime(Instant? time) => With(time?.InNanoseconds);

    /// <summary>Text that is not UTF-8 goes in as a BLOB, which other programs can still fetch.</summary>
    public Statement With(string? text)
    {
        if (text is null)
        {
            return With((long?)null);
        }

        const int OnStack = 512;
        int most = LosslessUtf8.MaxBytes(text.Length);
        Span<byte> bytes = most <= OnStack ? stackalloc byte[OnStack] : new byte[most];
        bytes = bytes[..LosslessUtf8.Encode(text, bytes)];
        return Bound(
            Utf8.IsValid(bytes)
                ? raw.sqlite3_bind_text(handle, ++bound, bytes)
                : raw.sqlite3_bind_blob(handle, ++bound, bytes)
        );
    }

    public Statement With(long? number) =>
        Bound(
            number is long value
                ? raw.sqlite3_bind_int64(handle, ++bound, value)
                : raw.sqlite3_bind_null(handle, ++bound)
        );

    public bool Next() => connection.Check(raw.sqlite3_step(handle)) == raw.SQLITE_ROW;

    /// <summary>Runs a statement that gives no rows.</summary>
    public void Run() => Any();

    /// <summary>Runs an INSERT, and returns the new rowid.</summary>
    public long Insert()
    {
        Run();
        return connection.LastRowId;
    }

    /// <summary>Whether the query has any row.</summary>
    public bool Any()
    {
        using (this)
        {
            return Next();
        }
    }

    /// <summary>The first column of the first row, or 0.</summary>
    public long Number() => First(row => row.Number(0));

    /// <summary>The first column of every row.</summary>
    public List<long> Numbers() => All(row => row.Number(0));

    /// <summary>The rows, read as they are asked for.</summary>
    public IEnumerable<T> Each<T>(Func<Statement, T> read)
    {
        using (this)
        {
            while (Next())
            {
                yield return read(this);
            }
        }
    }

    public List<T> All<T>(Func<Statement, T> read)
    {
        using (this)
        {
            List<T> rows = [];
            while (Next())
            {
                rows.Add(read(this));
            }

            return rows;
        }
    }

    public T? First<T>(Func<Statement, T> read)
    {
        using (this)
        {
            return Next() ? read(this) : default;
        }
    }

    /// <summary>Valid until the next row.</summary>
    public ReadOnlySpan<byte> Bytes(int column) => raw.sqlite3_column_blob(handle, column);

    public BytePath Path(int column) => new(Bytes(column));

    public BytePath? PathOrNull(int column) => IsNull(column) ? null : Path(column);

    public FolderId? FolderId(int column) => NumberOrNull(column) is long id ? new FolderId(id) : null;

    public string? Text(int column) => IsNull(column) ? null : LosslessUtf8.Decode(Bytes(column));

    public long Number(int column) => raw.sqlite3_column_int64(handle, column);

    public long? NumberOrNull(int column) =>
        Number(column) is long number && (number != 0 || !IsNull(column)) ? number : null;

    /// <summary>The time of a file, which is stored in nanoseconds.</summary>
    public Instant? FileTime(int column) => NumberOrNull(column) is long time ? Instant.FromNanoseconds(time) : null;

    /// <summary>The time of an entry or an operation, which is stored in microseconds.</summary>
    public Instant Utc(int column) => Instant.FromMicroseconds(Number(column));

    /// <summary>Reads two columns: a UTC and its offset.</summary>
    public Moment Moment(int column) => new(Utc(column), (int)Number(column + 1));

    public bool IsNull(int column) => raw.sqlite3_column_type(handle, column) == raw.SQLITE_NULL;

    public void Dispose()
    {
        if (!handle.IsClosed)
        {
            raw.sqlite3_reset(handle);
        }
        bound = 0;
    }

    internal void Close() => handle.Dispose();

    private Statement Bound(int code)
    {
        connection.Check(code);
        return this;
    }
}
