namespace Dirnotes.Bench;

internal static class Tagged
{
    public static void Run(Workshop shop)
    {
        Site site = shop.Site("million-tagged", fresh =>
        {
            // Each note's file has one tag of a hundred and "common", but for ten that have "rare".
            StartUp.MillionNotes(shop).CopyDatabaseTo(fresh);
            fresh
                .Peer(
                    "sqlite3",
                    fresh.Database,
                    """
                    INSERT INTO dirnotes_entries (file, id, field, utc, offset, author, date, value)
                    SELECT id, 1, 1, 1704067200000000, 0, 'bench', '2024-01-01 00:00:00',
                        iif(size % 100000 = 0, 'rare,rating=5', 'common,rating=' || (size % 5)) || ',topic/' ||
                          (size % 100) FROM dirnotes_versions WHERE name LIKE '/archive/%';
                    INSERT OR IGNORE INTO dirnotes_unindexed SELECT name FROM dirnotes_versions;
                    """
                )
                .Milliseconds();
        });
        Command scan = site.Peer(
            "sqlite3",
            site.Database,
            "SELECT name, comment FROM dirnotes WHERE comment LIKE '%zeppelin%'"
        );
        foreach (
            string expression in (string[])
                ["tag:rare", "tag:rating>4.5", "zeppelin OR airship", "zeppelin NOT paid", "tag:rare NOT tag:common"]
        )
        {
            Command find = site.Ours("dirnotes", "find", "--where", expression);
            Report.Ratio(
                $"`find --where '{expression}'`, {find.Text().Count('\n')} hits in a million tagged notes",
                find,
                "`LIKE`",
                scan,
                0.2
            );
        }
    }
}
