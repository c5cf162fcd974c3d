using System.Text.Unicode;
using Dirnotes.Core.Values;
using Dirnotes.Xattr;
using SQLitePCL;

namespace Dirnotes.Core.Storage;

/// <summary>A prepared statement. Each <c>With</c> binds the next parameter.</summary>
internal sealed class Statement(Connection connection, sqlite3_stmt handle) : IDisposable
{
    private int bound;

    /// <summary>A name is always TEXT, even when it is not UTF-8, so that a directory's names sort together.</summary>
    public Statement With(ReadOnlySpan<byte> name) => Bound(raw.sqlite3_bind_text(handle, ++bound, name));

    public Statement With(BytePath? path) => path is null ? With((long?)null) : With(path.Bytes);

    /// <summary>Binds three parameters, for <see cref="NameRange.Within"/>.</summary>
    public Statement WithTree(BytePath root)
    {
        (byte[] from, byte[] before) = NameRange.Beneath(root);
        return With(root).With(from).With(before);
    }

    /// <summary>Binds three parameters.</summary>
    public Statement With(Standing standing) => With(standing.Held).With((long)standing.Answer).With(standing.Agreed);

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

    /// <summary>Runs a statement that gives no rows, and returns how many it changed.</summary>
    public int Run()
    {
        using (this)
        {
            Next();
            return connection.Changes;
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
