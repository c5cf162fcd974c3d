namespace Dirnotes.Bench;

internal static class StartUp
{
    private const int Rounds = 501;
    private const string Comment = "user.xdg.comment";

    /// <summary>A few real files with notes, and a million more notes in the database.</summary>
    public static Site MillionNotes(Workshop shop) => shop.Site("million-notes", site =>
        {
            Upgrading.PythonNotes(shop).CopyDatabaseTo(site);
            site.Fill(["file"]);
            site.Fill([.. Enumerable.Range(0, 20).Select(number => $"twenty/{Workshop.FileName(number)}")]);
        });

    public static void Run(Workshop shop, string emptyProgram)
    {
        Site site = MillionNotes(shop);
        Command empty = new(site.Directory, site.Environment, [emptyProgram]);
        Command xattr = site.Ours("xattr", "-p", Comment, "file");
        Report.Ratio("`xattr -p`", xattr, "an empty Native AOT program", empty, null, Rounds);
        Report.Ratio("`getfattr -n`", site.Ours("getfattr", "-n", Comment, "file"), "the same", empty, null, Rounds);
        Report.Ratio(
            "`xattr -p`",
            xattr,
            "Debian's `getfattr`",
            site.Peer("getfattr", "-n", Comment, "file"),
            2.4,
            Rounds
        );
        Report.Ratio("`xattr -p`", xattr, "Debian's `xattr`", site.Peer("xattr", "-p", Comment, "file"), 0.1, 51);

        Command query = site.Peer(
            "sqlite3",
            site.Database,
            $"SELECT comment FROM dirnotes WHERE name = '{site.Directory}/file' ORDER BY comment_date DESC LIMIT 1"
        );
        Report.Ratio(
            "`dirnotes get FILE`, a million rows",
            site.Ours("dirnotes", "get", "file"),
            "one query by `sqlite3`",
            query,
            1.6,
            Rounds
        );
        Report.Ratio("`dirnotes-cli FILE`", site.Ours("dirnotes-cli", "file"), "the same", query, 1.6, Rounds);
        Report.Ratio(
            "`dirnotes ls`, 20 files, half noted",
            site.Ours("dirnotes", "ls", "twenty"),
            "the same",
            query,
            null,
            Rounds
        );

        // Each round notes another file, so that no history grows.
        int round = 0;
        site.Create(Enumerable.Range(0, Rounds + 1).Select(number => $"new/{number}"), name =>
            $"the content of {name}"
        );
        Command set = site.Ours("dirnotes", "set", "a note", "") with
        {
            Prepare = command => command.Arguments[3] = $"new/{round++}",
        };
        Command insert = site.Peer("sqlite3", site.Database, "") with
        {
            Prepare = command =>
                command.Arguments[2] = $"""
                    PRAGMA synchronous = EXTRA;
                    INSERT INTO dirnotes VALUES ('{site.Directory}/other/{round}', datetime(), 0, 'a note',
                      datetime(), 'root')
                    """,
        };
        Report.Ratio("`dirnotes set`, one file", set, "one durable insert by `sqlite3`", insert, null, Rounds);
        Report.Amount("the executable", new FileInfo(Path.Combine(shop.Bin, "dirnotes")).Length / 1e6, "MB", 9);
        Report.Amount("page faults of `xattr -p`", xattr.PageFaults(), "", null);
        Report.Amount("page faults of `dirnotes get`", site.Ours("dirnotes", "get", "file").PageFaults(), "", null);
    }
}
