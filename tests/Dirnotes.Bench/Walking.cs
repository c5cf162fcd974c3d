namespace Dirnotes.Bench;

internal static class Walking
{
    private static readonly string[] Dump = ["-R", "-d", "."];

    public static void Run(Workshop shop)
    {
        Site site = shop.Tree(100_000);
        Command ours = site.Ours("getfattr", Dump);
        Command peer = site.Peer("getfattr", Dump);
        if (ours.Text() != peer.Text())
        {
            throw new InvalidOperationException("getfattr -R -d differs from Debian's");
        }

        Report.Ratio("`getfattr -R -d`, 100,000 files in 1,000 directories, same output", ours, "Debian's", peer, 0.5);
        Command large = shop.Tree(1_000_000).Ours("getfattr", Dump);
        Report.Ratio("`getfattr -R -d`, a million files", large, "100,000", ours, 12, rounds: 3);
        Report.Amount("its memory", large.PeakMegabytes(), "MB", 100);
    }
}
