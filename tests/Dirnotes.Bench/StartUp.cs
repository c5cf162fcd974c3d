namespace Dirnotes.Bench;

internal static class StartUp
{
    private const int Rounds = 501;

    /// <summary>A real file with a note, and a million more notes of five words in the database, as the Python tools would add them.</summary>
    public static Site MillionNotes(Workshop shop) => shop.Site("million-notes", site =>
        {
            site.Fill(["file"]);
            site.Peer(
                    "sqlite3",
                    site.Database,
                    """
                    WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 1000000)
                    INSERT INTO dirnotes SELECT '/archive/' || (i / 500) || '/scan-' || i || '.pdf', '2024-01-01 00:00:00', i,
                        'invoice w' || (i * 7 % 5003) || ' from w' || (i * 13 % 1009) || iif(i % 100000 = 0, ' zeppelin', ' paid'), '2024-01-01 00:00:00', 'bench'
                    FROM n
                    """
                )
                .Milliseconds();
        });

    public static void Run(Workshop shop)
    {
        Site site = MillionNotes(shop);
        Command getfattr = site.Peer("getfattr", "-n", "user.xdg.comment", "file");
        Command xattr = site.Ours("xattr", "-p", "user.xdg.comment", "file");
        Command python = site.Peer("xattr", "-p", "user.xdg.comment", "file");
        Command cli = site.Ours("dirnotes-cli", "file");
        Report.Ratio("`xattr -p`", xattr, "`getfattr`", getfattr, 2.3, Rounds);
        Report.Ratio("`xattr -p`", xattr, "Debian's `xattr`", python, 0.1, 51);
        Report.Ratio("`dirnotes-cli FILE`, a million rows", cli, "`getfattr`", getfattr, 3.3, Rounds);
        Report.Ratio("`dirnotes-cli FILE`, a million rows", cli, "Debian's `xattr`", python, null, 51);
        Report.Ratio(
            "`dirnotes get FILE`, a million rows",
            site.Ours("dirnotes", "get", "file"),
            "`getfattr`",
            getfattr,
            3.3,
            Rounds
        );
        Report.Amount("the executable", new FileInfo(Path.Combine(shop.Bin, "dirnotes")).Length / 1e6, "MB", 8);
    }
}
