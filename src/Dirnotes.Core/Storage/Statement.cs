using System.Runtime.CompilerServices;
using System.Text;
using System.Text.Unicode;
using Dirnotes.Core.Interop;
using Dirnotes.Core.Values;
using Dirnotes.Xattr;
using SQLitePCL;

namespace Dirnotes.Core.Storage;

/// <summary>A prepared statement. Each <c>With</c> binds the next parameter.</summary>
internal sealed class Statement(Connection connection, Sqlite sqlite, nint compiled) : IDisposable
{
    private nint handle = compiled;
    private int bound;

    /// <param name="likely">A string to use again if it is the same, as authors and dates of neighbouring rows often are.</param>
    private static string Decode(ReadOnlySpan<byte> bytes, string? likely) =>
        likely is not null && Ascii.Equals(bytes, likely) ? likely : LosslessUtf8.Decode(bytes);

    /// <summary>A name is always TEXT, even when it is not UTF-8, so that a directory's names sort together.</summary>
    public Statement With(ReadOnlySpan<byte> name) => Bound(sqlite.BindText(handle, ++bound, name));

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
    [SkipLocalsInit]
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
            Utf8.IsValid(bytes) ? sqlite.BindText(handle, ++bound, bytes) : sqlite.BindBlob(handle, ++bound, bytes)
        );
    }

    public Statement With(long? number) =>
        Bound(number is long value ? sqlite.BindNumber(handle, ++bound, value) : sqlite.BindNull(handle, ++bound));

    public bool Next() => connection.Check(sqlite.Step(handle)) == raw.SQLITE_ROW;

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
    public ReadOnlySpan<byte> Bytes(int column) => sqlite.Bytes(handle, column);

    public BytePath Path(int column) => new(Bytes(column));

    public string? Text(int column, string? likely = null) =>
        Bytes(column) is { IsEmpty: false } bytes ? Decode(bytes, likely)
        : IsNull(column) ? null
        : "";

    public long Number(int column) => sqlite.Number(handle, column);

    public long? NumberOrNull(int column) =>
        Number(column) is long number && (number != 0 || !IsNull(column)) ? number : null;

    /// <summary>The time of a file, which is stored in nanoseconds.</summary>
    public Instant? FileTime(int column) => NumberOrNull(column) is long time ? Instant.FromNanoseconds(time) : null;

    /// <summary>The time of an entry or an operation, which is stored in microseconds.</summary>
    public Instant Utc(int column) => Instant.FromMicroseconds(Number(column));

    /// <summary>Reads two columns: a UTC and its offset.</summary>
    public Moment Moment(int column) => new(Utc(column), (int)Number(column + 1));

    public bool IsNull(int column) => sqlite.TypeOf(handle, column) == raw.SQLITE_NULL;

    public void Dispose()
    {
        sqlite.Reset(handle);
        bound = 0;
    }

    /// <summary>SQLite answers any later call for a statement of 0 with an error.</summary>
    internal void Close()
    {
        sqlite.Discard(handle);
        handle = 0;
    }

    private Statement Bound(int code)
    {
        connection.Check(code);
        return this;
    }
}
