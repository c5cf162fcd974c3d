namespace Dirnotes.Bench;

internal static class Listing
{
    public static void Run(Workshop shop)
    {
        Site site = shop.Flat(100_000);
        foreach (
            string[] words in (string[][])
                [
                    ["dirnotes-cli"],
                    ["dirnotes", "ls"],
                ]
        )
        {
            Command ours = site.Ours(words[0], words[1..]);
            string name = $"`{string.Join(' ', words)}`, 100,000 files, half noted";
            Report.Ratio(name, ours, "`ls -l`", site.Peer("ls", "-l"), 0.35);
            Report.Ratio(name, ours, "10,000", shop.Flat(10_000).Ours(words[0], words[1..]), 12);
            Report.Amount("its memory", ours.PeakMegabytes(), "MB", 100);
        }

        Site renamed = site with { Directory = $"{site.Directory}-renamed" };
        Directory.Move(site.Directory, renamed.Directory);
        Report.Ratio(
            "`dirnotes ls`, just after the directory was renamed",
            renamed.Ours("dirnotes", "ls"),
            "`ls -l`",
            renamed.Peer("ls", "-l"),
            0.35
        );
        Directory.Move(renamed.Directory, site.Directory);
    }
}
