using Dirnotes.Core.Interop;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Storage;

/// <summary>One row of the <c>dirnotes</c> table. Other programs leave NULLs in any column.</summary>
/// <param name="FileDate">
/// The file's modification time when the note was written. <paramref name="FileSize"/> is its size at that time.
/// </param>
internal sealed record SharedRow(long Id, string? Text, string? Author, string? Date, string? FileDate, long? FileSize)
{
    public Instant? FileModified => LocalTime.Parse(FileDate)?.Utc;
}

/// <summary>The <c>dirnotes</c> table, which the Python tools share: one row for each entry, by path.</summary>
internal sealed class SharedTable(Connection connection)
{
    private const string Select = "SELECT rowid, comment, author, comment_date, date, size, name FROM dirnotes";
    private const int NameColumn = 6;

    /// <summary>Oldest first: by date, and then by rowid.</summary>
    public List<SharedRow> Of(BytePath name) =>
        connection.Query($"{Select} WHERE name = ? ORDER BY comment_date, rowid").With(name).All(Read);

    /// <summary>Each name with its rows. The table must not change meanwhile.</summary>
    public IEnumerable<(BytePath Name, List<SharedRow> Rows)> ByName()
    {
        using Statement row = connection.Query($"{Select} WHERE name IS NOT NULL ORDER BY name, comment_date, rowid");
        for (bool more = row.Next(); more; )
        {
            (BytePath name, List<SharedRow> rows) = (row.Path(NameColumn), []);
            do
            {
                rows.Add(Read(row));
                more = row.Next();
            } while (more && row.Bytes(NameColumn).SequenceEqual(name.Bytes));

            yield return (name, rows);
        }
    }

    public long Count() => connection.Query("SELECT count(*) FROM dirnotes").First(row => row.Number(0));

    public List<BytePath> NamesWithin(BytePath root) =>
        connection
            .Query($"SELECT DISTINCT name FROM dirnotes WHERE {NameRange.Within}")
            .WithTree(root)
            .All(row => row.Path(0));

    /// <summary>Some of the names beneath a directory whose newest row is a note.</summary>
    public List<BytePath> NotedBeneath(BytePath directory, int most)
    {
        (byte[] from, byte[] before) = NameRange.Beneath(directory);
        return connection
            .Query(
                """
                SELECT name FROM dirnotes AS this WHERE name >= ? AND name < ? AND comment != '' AND rowid =
                (SELECT rowid FROM dirnotes WHERE name = this.name ORDER BY comment_date DESC, rowid DESC) LIMIT ?
                """
            )
            .With(from)
            .With(before)
            .With(most)
            .All(row => row.Path(0));
    }

    /// <summary>
    /// Scans the whole table in storage order, and returns the names of the rows whose name and text pass a test.
    /// </summary>
    public HashSet<BytePath> NamesWhere(Func<ReadOnlySpan<byte>, ReadOnlySpan<byte>, bool> test)
    {
        HashSet<BytePath> names = [];
        using Statement row = connection.Query("SELECT name, comment FROM dirnotes");
        while (row.Next())
        {
            if (row.Bytes(0) is { IsEmpty: false } name && test(name, row.Bytes(1)))
            {
                names.Add(new BytePath(name));
            }
        }

        return names;
    }

    public void Add(BytePath name, Entry entry, Instant? modified, long? size) =>
        connection
            .Query("INSERT INTO dirnotes (name, date, size, comment, comment_date, author) VALUES (?, ?, ?, ?, ?, ?)")
            .With(name)
            .With(modified is { } time ? LocalTime.Format(time) : null)
            .With(size)
            .With(entry.Text)
            .With(entry.RowDate)
            .With(entry.Author)
            .Run();

    public void Rename(SharedRow row, BytePath name) =>
        connection.Query("UPDATE dirnotes SET name = ? WHERE rowid = ?").With(name).With(row.Id).Run();

    /// <summary>Gives a row a date, and makes it the newest of that date.</summary>
    public void Raise(SharedRow row, string? date) =>
        connection
            .Query(
                "UPDATE dirnotes SET comment_date = ?, rowid = (SELECT max(rowid) + 1 FROM dirnotes) WHERE rowid = ?"
            )
            .With(date)
            .With(row.Id)
            .Run();

    public void Delete(SharedRow row) => connection.Query("DELETE FROM dirnotes WHERE rowid = ?").With(row.Id).Run();

    private static SharedRow Read(Statement row) =>
        new(row.Number(0), row.Text(1), row.Text(2), row.Text(3), row.Text(4), row.NumberOrNull(5));
}
