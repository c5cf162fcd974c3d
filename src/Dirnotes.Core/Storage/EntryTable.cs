using Dirnotes.Core.Values;

namespace Dirnotes.Core.Storage;

/// <summary>
/// The entries of the known files. A date that follows from the UTC and the offset is stored as <c>=</c>.
/// </summary>
internal sealed class EntryTable(Connection connection)
{
    /// <summary>The columns that <see cref="Read"/> takes.</summary>
    public const string Columns = "id, field, parents, utc, offset, author, date, value, content, operation, state";

    /// <summary>The parameters that <see cref="Bind"/> fills: those columns, and <c>listed</c>.</summary>
    public const string Values = "?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?";

    public static Entry Read(Statement row) =>
        new(
            new EntryId(row.Number(0)),
            row.Text(7),
            row.Text(5),
            row.Bytes(6).SequenceEqual("="u8) ? row.Moment(3).Date : row.Text(6),
            row.Moment(3),
            EntryId.ParseAll(row.Bytes(2))
        )
        {
            Field = (Field)row.Number(1),
            Content = row.NumberOrNull(8),
            Operation = row.NumberOrNull(9),
            State = (EntryState)row.Number(10),
        };

    public List<Entry> Of(long file) =>
        connection.Query($"SELECT {Columns} FROM dirnotes_entries WHERE file = ?").With(file).All(Read);

    /// <summary>Stores how a file's entries differ from those that it was loaded with.</summary>
    public void Store(KnownFile file)
    {
        Dictionary<long, Entry> before = file.Stored?.Entries.ToDictionary(entry => entry.Id.Value) ?? [];
        foreach (Entry entry in file.Entries)
        {
            if (!before.Remove(entry.Id.Value, out Entry? had))
            {
                Bind(
                        connection.Query(
                            $"INSERT INTO dirnotes_entries ({Columns}, listed, file) VALUES ({Values}, ?)"
                        ),
                        entry
                    )
                    .With(file.Id)
                    .Run();
            }
            else if (had != entry)
            {
                // SQLite rewrites the index of each column that a statement sets, changed or not.
                Statement update =
                    had with { State = entry.State } == entry
                        ? connection
                            .Query("UPDATE dirnotes_entries SET state = ? WHERE file = ? AND id = ?")
                            .With((long)entry.State)
                        : Bind(
                            connection.Query(
                                $"UPDATE dirnotes_entries SET ({Columns}, listed) = ({Values}) WHERE file = ? "
                                    + "AND id = ?"
                            ),
                            entry
                        );
                update.With(file.Id).With(entry.Id.Value).Run();
            }
        }

        foreach (long id in before.Keys)
        {
            connection.Query("DELETE FROM dirnotes_entries WHERE file = ? AND id = ?").With(file.Id).With(id).Run();
        }
    }

    public static Statement Bind(Statement statement, Entry entry) =>
        statement
            .With(entry.Id.Value)
            .With((long)entry.Field)
            .With(entry.Parents.Length == 0 ? null : EntryId.Spell(entry.Parents))
            .With(entry.Written.Utc.InMicroseconds)
            .With(entry.Written.Offset)
            .With(entry.Author)
            .With(entry.Date == entry.Written.Date ? "=" : entry.Date)
            .With(entry.Text)
            .With(entry.Content)
            .With(entry.Operation)
            .With((long)entry.State)
            .With(entry.ListedAt == entry.Written.Utc ? null : entry.ListedAt.InMicroseconds);
}
