namespace Dirnotes.Bench;

internal static class Upgrading
{
    /// <summary>A million notes of five words, as the Python dirnotes would have stored them.</summary>
    public static Site PythonNotes(Workshop shop) => shop.Site("python-notes", site =>
        {
            Directory.CreateDirectory(Path.GetDirectoryName(site.Database)!);
            site.Peer(
                    "sqlite3",
                    site.Database,
                    """
                    CREATE TABLE dirnotes (name TEXT, date DATETIME, size INTEGER,
                        comment TEXT, comment_date DATETIME, author TEXT);
                    CREATE INDEX dirnotes_i ON dirnotes(name);
                    WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 1000000)
                    INSERT INTO dirnotes SELECT '/archive/' || (i / 500) || '/scan-' || i || '.pdf',
                      '2024-01-01 00:00:00', i,
                        'invoice w' || (i * 7 % 5003) || ' from w' || (i * 13 % 1009) || iif(i % 100000 = 0,
                          ' zeppelin', ' paid'),
                        '2024-01-01 00:00:00', 'bench'
                    FROM n
                    """
                )
                .Milliseconds();
        });

    public static void Run(Workshop shop)
    {
        Site site = shop.Site("upgrade", fresh => fresh.Create(["file"]));
        Command first = site.Ours("dirnotes", "set", "a note", "file") with
        {
            Prepare = _ => PythonNotes(shop).CopyDatabaseTo(site),
        };
        Report.Amount("the first write to a million rows of the Python dirnotes", first.Milliseconds() / 1000, "s", 30);
        Report.Amount("its memory", first.PeakMegabytes(), "MB", 300);
        FirstRepair(shop);
    }

    private static void FirstRepair(Workshop shop)
    {
        string[] files = [.. Enumerable.Range(0, 100_000).Select(i => $"d{i / 100:00000}/{Workshop.FileName(i)}")];
        Site site = shop.Site("first-repair", fresh =>
        {
            fresh.Create(files, name => $"the content of {name}");
            File.WriteAllLines($"{fresh.Home}/list", files);
        });
        Command set = site.Ours("dirnotes", "set", "a note", "--files-from", $"{site.Home}/list") with
        {
            Prepare = _ => site.Forget(),
        };

        // The Python dirnotes writes the same attributes and rows as we do, and nothing else.
        void WriteAsPython()
        {
            set.Milliseconds();
            string script = $"""
                sqlite3 {site.Database} '.dump dirnotes' | sqlite3 ~/python.db
                sqlite3 ~/python.db 'CREATE INDEX IF NOT EXISTS dirnotes_i ON dirnotes(name)'
                mv ~/python.db {site.Database}; rm -f {site.Database}.backup-*; sync
                """;
            site.Peer("sh", "-ec", script).Milliseconds();
        }

        Command repair = site.Ours("dirnotes", "repair") with { Prepare = _ => WriteAsPython() };
        Report.Ratio(
            "the first repair of 100,000 rows of the Python dirnotes",
            repair,
            "their `set`",
            set,
            2,
            rounds: 3
        );
    }
}
