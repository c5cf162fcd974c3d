using Dirnotes.Core.Values;
using Dirnotes.Platform.Values;

namespace Dirnotes.Core.Storage;

/// <summary>
/// The full-text index of current notes and tags, and the scans that stand in for it. A write only marks a file as
/// <see cref="Marks.Unindexed"/>, and a search brings the index up to date.
/// </summary>
internal sealed class SearchTable(Connection connection)
{
    public List<long> Unindexed(int most) =>
        connection
            .Query($"SELECT id FROM dirnotes_files WHERE {Schema.IsUnindexed} ORDER BY id LIMIT ?")
            .With(most)
            .Numbers();

    public List<long> Matching(string expression, int most) =>
        connection
            .Query("SELECT rowid FROM dirnotes_search WHERE dirnotes_search MATCH ? LIMIT ?")
            .With(expression)
            .With(most)
            .Numbers();

    /// <param name="words">Null takes the file out of the index.</param>
    public void Put(long file, string? words)
    {
        Statement statement = words is null
            ? connection.Query("DELETE FROM dirnotes_search WHERE rowid = ?")
            : connection.Query("REPLACE INTO dirnotes_search (words, rowid) VALUES (?, ?)").With(words);
        statement.With(file).Run();
    }

    public void MarkIndexed(long upTo) =>
        connection
            .Query($"UPDATE dirnotes_files SET marks = marks & ~? WHERE {Schema.IsUnindexed} AND id <= ?")
            .With((long)Marks.Unindexed)
            .With(upTo)
            .Run();

    /// <summary>The tags of each file that has any.</summary>
    public IEnumerable<string> AllTags() =>
        connection.Query("SELECT tags FROM dirnotes_files WHERE tags NOTNULL").Each(row => row.Text(0)!);

    /// <summary>The ids of the files with tags that pass a test.</summary>
    public List<long> Tagged(Func<string, bool> test) =>
        connection.Query("SELECT id, tags FROM dirnotes_files WHERE tags NOTNULL").Where(row => test(row.Text(1)!));

    /// <summary>The ids of the files whose name, or the text of any of whose entries, passes a test.</summary>
    public IEnumerable<long> Scan(Func<ReadOnlySpan<byte>, bool> test) =>
        connection
            .Query("SELECT file, value FROM dirnotes_entries UNION ALL SELECT id, name FROM dirnotes_files")
            .Where(row => test(row.Bytes(1)))
            .Distinct();

    /// <summary>The file and the time of every entry, the newest first.</summary>
    public IEnumerable<Tuple<long, Instant>> LatestChanges() =>
        connection
            .Query($"SELECT file, {Schema.ListedUtc} FROM dirnotes_entries ORDER BY {Schema.ListedUtc} DESC, rowid")
            .Each(row => Tuple.Create(row.Number(0), row.Utc(1)));
}
