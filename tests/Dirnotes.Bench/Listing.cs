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
            Report.Ratio(name, ours, "`ls -l`", site.Peer("ls", "-l"), 0.35, Report.RoundsNearGoal);
            Report.Ratio(name, ours, "10,000", shop.Flat(10_000).Ours(words[0], words[1..]), 12);
            Report.Amount("its memory", ours.PeakMegabytes(), "MB", 100);
        }

        // Only a terminal is shown tags, so both sides write to one.
        Site tagged = shop.Site("flat-tagged", fresh =>
        {
            string[] files = [.. Enumerable.Range(0, 100_000).Select(Workshop.FileName)];
            fresh.Fill(files);
            File.WriteAllLines($"{fresh.Home}/list", files.Where((_, i) => i % 10 == 0));
            fresh.Ours("dirnotes", "tag", "work,tax/2025", "--files-from", $"{fresh.Home}/list").Milliseconds();
        });
        Command OnTerminal(string line) => tagged.Peer("script", "-qec", line, "/dev/null");
        Report.Ratio(
            "`dirnotes ls` on a terminal, a tenth also tagged",
            OnTerminal($"{shop.Bin}/dirnotes ls --color=never"),
            "`ls -l` there",
            OnTerminal("ls -l"),
            0.35,
            Report.RoundsNearGoal
        );

        Site renamed = site with { Directory = $"{site.Directory}-renamed" };
        Directory.Move(site.Directory, renamed.Directory);
        Report.Ratio(
            "`dirnotes ls`, just after the directory was renamed",
            renamed.Ours("dirnotes", "ls"),
            "`ls -l`",
            renamed.Peer("ls", "-l"),
            0.35,
            Report.RoundsNearGoal
        );
        Directory.Move(renamed.Directory, site.Directory);
    }
}
