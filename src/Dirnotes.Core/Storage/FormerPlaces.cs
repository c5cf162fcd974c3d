using Dirnotes.Core.Values;

namespace Dirnotes.Core.Storage;

/// <summary>A path that a known file has left, with the content that it last had there.</summary>
/// <param name="Record">The last of the file's records that had entries then.</param>
/// <param name="IsLent">Whether the history went to another file only because that had the same content.</param>
internal sealed record FormerPlace(BytePath Name, long Record, long Size, long Sample, bool IsLent)
{
    /// <summary>The name that the record has now.</summary>
    public BytePath RecordName { get; init; } = Name;
}

/// <summary>
/// The paths that known files have left. <c>git checkout</c> may bring a file back to one as a new inode. The first
/// move creates the table, so that nobody else pays for parsing it.
/// </summary>
internal sealed class FormerPlaces(Connection connection)
{
    private const string Select = """
        SELECT former.name, record, former.size, former.sample, is_lent, known.name
        FROM dirnotes_former AS former JOIN dirnotes_known AS known ON known.id = record
        """;

    private bool? exists;

    private bool Exists => exists ??= connection.HasTable("dirnotes_former");

    public List<FormerPlace> At(BytePath name) =>
        Exists ? connection.Query($"{Select} WHERE former.name = ?").With(name).All(Read) : [];

    public List<FormerPlace> Of(long record) =>
        Exists ? connection.Query($"{Select} WHERE record = ?").With(record).All(Read) : [];

    public List<BytePath> NamesWithin(BytePath root) =>
        Exists
            ? connection
                .Query($"SELECT name FROM dirnotes_former WHERE {NameRange.Within}")
                .WithTree(root)
                .All(row => row.Path(0))
            : [];

    /// <summary>Visits the last part of each such path that lies directly in a directory.</summary>
    public void ScanNames(BytePath directory, Action<ReadOnlySpan<byte>> visit)
    {
        if (Exists)
        {
            NameRange.Scan(
                connection.Query($"SELECT name FROM dirnotes_former WHERE {NameRange.Between}"),
                directory,
                visit
            );
        }
    }

    public void Add(FormerPlace place)
    {
        if (!Exists)
        {
            connection.Execute(
                """
                CREATE TABLE dirnotes_former (name, record, size, sample, is_lent, PRIMARY KEY (name, sample)) WITHOUT ROWID;
                CREATE INDEX dirnotes_former_by_record ON dirnotes_former(record);
                """
            );
            exists = true;
        }

        connection
            .Query("INSERT OR REPLACE INTO dirnotes_former VALUES (?, ?, ?, ?, ?)")
            .With(place.Name)
            .With(place.Record)
            .With(place.Size)
            .With(place.Sample)
            .With(place.IsLent ? 1 : 0)
            .Run();
    }

    /// <summary>Forgets the paths of a record, or only the one that its file has come back to.</summary>
    public void Forget(long record, BytePath? name = null)
    {
        if (Exists)
        {
            connection
                .Query("DELETE FROM dirnotes_former WHERE record = ?1 AND (?2 ISNULL OR name = ?2)")
                .With(record)
                .With(name)
                .Run();
        }
    }

    private static FormerPlace Read(Statement row) =>
        new(row.Path(0), row.Number(1), row.Number(2), row.Number(3), row.Number(4) != 0) { RecordName = row.Path(5) };
}
