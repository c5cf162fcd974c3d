using Dirnotes.Core.Values;

namespace Dirnotes.Core.Storage;

/// <summary>
/// Finds versions anywhere in the database by what a copy would share with them. Each query uses an index, so that a
/// repair of a small tree need not read every version. The results lack their entries.
/// </summary>
internal sealed class VersionSearch(Connection connection, Catalog catalog)
{
    /// <summary>
    /// How many entries have ever been stored. It stands in for the number of versions, which takes a scan to count.
    /// </summary>
    public long RoughCount() => connection.Query("SELECT max(rowid) FROM dirnotes_entries").First(row => row.Number(0));

    /// <summary>
    /// Whether any version with a sample has this size. Only then is it worth reading a file of that size.
    /// </summary>
    public bool HasSize(long size) =>
        connection
            .Query("SELECT 1 FROM dirnotes_versions WHERE size = ? AND sample NOTNULL")
            .With(size)
            .First(_ => true);

    public List<FileVersion> WithContent(long size, long sample) =>
        connection
            .Query($"{Catalog.Select} WHERE size = ? AND sample = ?")
            .With(size)
            .With(sample)
            .All(catalog.ReadVersion);

    /// <summary>
    /// The versions that other programs recorded for a file of this size and time. Those have no sample.
    /// </summary>
    public List<FileVersion> PathOnlyLike(FileStatus file) =>
        connection
            .Query($"{Catalog.Select} WHERE volume ISNULL AND size = ? AND modified = ?")
            .With(file.Size)
            .WithFileTime(Instant.FromSeconds(file.Modified.Seconds))
            .All(catalog.ReadVersion);

    /// <summary>The names that have an entry with the text and the date of any of some notes.</summary>
    public HashSet<BytePath> NamesWithEntryOf(IEnumerable<Note> notes)
    {
        const long Day = 24 * 3600;
        HashSet<BytePath> names = [];
        foreach (
            IGrouping<long, Note> ofOneDay in notes
                .Where(IsDated)
                .GroupBy(note => Moment.Seconds(note.Date)!.Value / Day)
        )
        {
            // The index goes by UTC, and a date is its writer's local time, which may be a day ahead or behind.
            Instant midnight = Instant.FromSeconds(ofOneDay.Key * Day);
            IEnumerable<string> dates = ofOneDay.Select(note => $"\"{note.Date}\"").Distinct();
            HashSet<string?> texts = [.. ofOneDay.Select(note => note.Text)];
            using Statement row = connection
                .Query(
                    $"""
                    SELECT value, name FROM dirnotes_entries AS entry CROSS JOIN dirnotes_versions AS version ON version.id = entry.file
                    WHERE ({Schema.ListedUtc}) BETWEEN ? AND ? AND date IN (SELECT dates.value FROM json_each(?) AS dates)
                    """
                )
                .With(midnight.AddSeconds(-Day).InMicroseconds)
                .With(midnight.AddSeconds(2 * Day).InMicroseconds)
                .With($"[{string.Join(',', dates)}]");
            while (row.Next())
            {
                if (texts.Contains(row.Text(0)))
                {
                    names.Add(row.Path(1));
                }
            }
        }

        return names;
    }

    /// <summary>
    /// The names whose rows another program has changed since our last write to them. The other queries here cannot
    /// find those changes.
    /// </summary>
    public List<BytePath> UnindexedNames() => catalog.ChangedNames();

    /// <summary>The last known path of a file. Null once it has been pruned.</summary>
    public BytePath? NameOf(FileId file) => catalog.NameOf(file);

    private static bool IsDated(Note note) => Moment.Seconds(note.Date) is not null;
}
