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

    /// <summary>The id and the tags of each file that has any.</summary>
    public IEnumerable<Tuple<long, string>> Tagged() =>
        connection
            .Query("SELECT id, tags FROM dirnotes_files WHERE tags NOTNULL")
            .Each(row => Tuple.Create(row.Number(0), row.Text(1)!));

    /// <summary>The ids of all the files that a search may find.</summary>
    public List<long> All() =>
        connection.Query($"SELECT id FROM dirnotes_files WHERE note OR tags NOTNULL OR {Schema.IsPending}").Numbers();

    /// <summary>The file and the time of every entry, the newest first.</summary>
    public IEnumerable<Tuple<long, Instant>> LatestChanges() =>
        connection
            .Query($"SELECT file, {Schema.ListedUtc} FROM dirnotes_entries ORDER BY {Schema.ListedUtc} DESC, rowid")
            .Each(row => Tuple.Create(row.Number(0), row.Utc(1)));
}
