namespace Dirnotes.Bench;

internal static class StartUp
{
    private const int Rounds = 501;

    /// <summary>A real file with a note, and a million more notes in the database.</summary>
    public static Site MillionNotes(Workshop shop) => shop.Site("million-notes", site =>
        {
            Upgrading.PythonNotes(shop).CopyDatabaseTo(site);
            site.Fill(["file"]);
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
