using Dirnotes.Core.Values;

namespace Dirnotes.Core.Storage;

/// <param name="Words">Null for a name without a note or tags.</param>
/// <param name="Tags">With commas between.</param>
internal sealed record Indexed(BytePath Name, string? Words, string Tags);

/// <summary>
/// The full-text index of current notes and tags, and the queue of names that have changed since they were indexed.
/// </summary>
internal sealed class SearchTables(Connection connection)
{
    public void Queue(BytePath name) =>
        connection.Query("INSERT OR IGNORE INTO dirnotes_unindexed VALUES (?)").With(name).Run();

    public List<BytePath> Queued(int most) =>
        connection.Query("SELECT name FROM dirnotes_unindexed LIMIT ?").With(most).All(row => row.Path(0));

    public List<BytePath> Matching(string expression, int most) =>
        connection
            .Query(
                "SELECT name FROM dirnotes_indexed WHERE id IN (SELECT rowid FROM dirnotes_search WHERE "
                    + "dirnotes_search MATCH ? LIMIT ?)"
            )
            .With(expression)
            .With(most)
            .All(row => row.Path(0));

    /// <summary>Visits the tags of each name that has some, and is not in the queue.</summary>
    public void ScanTags(Action<string> visit)
    {
        using Statement row = connection.Query("SELECT tags FROM dirnotes_tagged WHERE name NOT IN dirnotes_unindexed");
        while (row.Next())
        {
            visit(row.Text(0)!);
        }
    }

    /// <summary>Indexes the first names of the queue.</summary>
    public void Index(List<Indexed> first)
    {
        // FTS5 writes out its buffer whenever rowids go backwards, so all deletions come first and new ids only grow.
        List<long> stale =
        [
            .. first.SelectMany(item =>
                connection
                    .Query("SELECT id FROM dirnotes_indexed WHERE name = ?")
                    .With(item.Name)
                    .All(row => row.Number(0))
            ),
        ];
        foreach (long id in stale.Order())
        {
            connection.Query("DELETE FROM dirnotes_search WHERE rowid = ?").With(id).Run();
            connection
                .Query("DELETE FROM dirnotes_tagged WHERE name = (SELECT name FROM dirnotes_indexed WHERE id = ?)")
                .With(id)
                .Run();
            connection.Query("DELETE FROM dirnotes_indexed WHERE id = ?").With(id).Run();
        }

        foreach ((BytePath name, string? words, string tags) in first.Where(item => item.Words is not null))
        {
            if (tags != "")
            {
                connection.Query("INSERT OR REPLACE INTO dirnotes_tagged VALUES (?, ?)").With(name).With(tags).Run();
            }

            connection.Query("INSERT INTO dirnotes_indexed (name) VALUES (?)").With(name).Run();
            connection
                .Query("INSERT INTO dirnotes_search (rowid, words) VALUES (?, ?)")
                .With(connection.LastRowId)
                .With(words)
                .Run();
        }

        connection
            .Query("DELETE FROM dirnotes_unindexed WHERE name IN (SELECT name FROM dirnotes_unindexed LIMIT ?)")
            .With(first.Count)
            .Run();
    }
}
