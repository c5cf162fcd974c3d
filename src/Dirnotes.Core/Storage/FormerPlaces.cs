using Dirnotes.Core.Values;

namespace Dirnotes.Core.Storage;

/// <summary>A path that a known file has left, with the content that it last had there.</summary>
/// <param name="Version">The file's latest version with entries at the time when the file left the path.</param>
/// <param name="IsLent">Whether the history went to another file only because that had the same content.</param>
internal sealed record FormerPlace(BytePath Path, VersionId Version, long Size, long Sample, bool IsLent)
{
    /// <summary>The path under which the version is recorded now.</summary>
    public BytePath PresentName { get; init; } = Path;
}

/// <summary>
/// The paths that known files have left. <c>git checkout</c> may bring a file back to such a path as a new inode.
/// </summary>
internal sealed class FormerPlaces(Connection connection)
{
    private const string Select = """
        SELECT former.name, record, former.size, former.sample, is_lent, version.name
        FROM dirnotes_former AS former JOIN dirnotes_versions AS version ON version.id = record
        """;

    public List<FormerPlace> At(BytePath path) =>
        connection.Query($"{Select} WHERE former.name = ?").With(path).All(Read);

    public List<FormerPlace> Of(VersionId version) =>
        connection.Query($"{Select} WHERE record = ?").With(version.Value).All(Read);

    public List<BytePath> PathsWithin(BytePath root) =>
        connection
            .Query($"SELECT name FROM dirnotes_former WHERE {NameRange.Within}")
            .WithTree(root)
            .All(row => row.Path(0));

    /// <summary>Visits the last part of each such path that lies directly in a directory.</summary>
    public void ScanNames(BytePath directory, Action<ReadOnlySpan<byte>> visit) =>
        NameRange.Scan(
            connection.Query($"SELECT name FROM dirnotes_former WHERE {NameRange.Between}"),
            directory,
            visit
        );

    public void Add(FormerPlace place) =>
        connection
            .Query("INSERT OR REPLACE INTO dirnotes_former VALUES (?, ?, ?, ?, ?)")
            .With(place.Path)
            .With(place.Version.Value)
            .With(place.Size)
            .With(place.Sample)
            .With(place.IsLent ? 1 : 0)
            .Run();

    /// <summary>Forgets the paths of a version, or only the one that its file has come back to.</summary>
    public void Forget(VersionId version, BytePath? path = null) =>
        connection
            .Query("DELETE FROM dirnotes_former WHERE record = ?1 AND (?2 ISNULL OR name = ?2)")
            .With(version.Value)
            .With(path)
            .Run();

    private static FormerPlace Read(Statement row) =>
        new(row.Path(0), new VersionId(row.Number(1)), row.Number(2), row.Number(3), row.Number(4) != 0)
        {
            PresentName = row.Path(5),
        };
}
