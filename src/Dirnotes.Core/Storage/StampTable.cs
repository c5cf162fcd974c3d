using Dirnotes.Core.Values;

namespace Dirnotes.Core.Storage;

/// <summary>A record whose file has had a stamp that names some entry of its own history.</summary>
internal sealed record StampOwner(long Record, BytePath Name);

/// <summary>The stamps that each inode has had. The first stamp creates the table, so that nobody else pays for parsing it.</summary>
internal sealed class StampTable(Connection connection)
{
    private bool? exists;

    private bool Exists => exists ??= connection.HasTable("dirnotes_stamps");

    /// <summary>Whether a record's inode has ever had a stamp.</summary>
    /// <param name="last">The stamp that it had when it was last recorded, if it had one then.</param>
    public bool HasAny(long record, Field kind, out Stamp? last)
    {
        string? text = !Exists
            ? null
            : connection
                .Query("SELECT stamp FROM dirnotes_stamps WHERE record = ? AND field = ? ORDER BY rowid DESC")
                .With(record)
                .With((long)kind)
                .First(row => row.Text(0) ?? "");
        last = Stamp.Parse(text, kind);
        return text is not null;
    }

    public List<StampOwner> OwnersOf(long entry) =>
        !Exists
            ? []
            : connection
                .Query("SELECT record, name FROM dirnotes_stamps JOIN dirnotes_known ON id = record WHERE entry = ?")
                .With(entry)
                .All(row => new StampOwner(row.Number(0), row.Path(1)));

    /// <summary>Records the stamp that an inode has now, or with null, that it has none any more.</summary>
    /// <param name="isOwn">Whether the stamp names an entry of the record's own history.</param>
    public void Put(long record, Field kind, Stamp? stamp, bool isOwn)
    {
        if (!Exists)
        {
            connection.Execute(
                """
                CREATE TABLE dirnotes_stamps (record, field, entry, stamp, UNIQUE (record, field, entry));
                CREATE INDEX dirnotes_stamps_by_entry ON dirnotes_stamps(entry);
                """
            );
            exists = true;
        }

        connection
            .Query("INSERT OR REPLACE INTO dirnotes_stamps VALUES (?, ?, ?, ?)")
            .With(record)
            .With((long)kind)
            .With(isOwn ? stamp!.Newest.Id : 0)
            .With(stamp?.Spell())
            .Run();
    }

    public void Forget(long record)
    {
        if (Exists)
        {
            connection.Query("DELETE FROM dirnotes_stamps WHERE record = ?").With(record).Run();
        }
    }
}
