namespace Dirnotes.Bench;

internal static class Listing
{
    public static void Run(Workshop shop)
    {
        Site site = shop.Flat(100_000);
        Command cli = site.Ours("dirnotes-cli");
        Report.Ratio("`dirnotes-cli`, 100,000 files, half noted", cli, "`ls -l`", site.Peer("ls", "-l"), 0.5);
        Report.Amount("its memory", cli.PeakMegabytes(), "MB", 100);
    }
}
