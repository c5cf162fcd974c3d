namespace Dirnotes.Bench;

/// <summary>Work whose cost should follow what was asked for, and not the size of the database.</summary>
internal static class Scaling
{
    public static void Run(Workshop shop)
    {
        (Site large, Site small) = (Noted(shop, 1_000_000), Noted(shop, 10_000));
        (string Work, string[] Arguments)[] works =
        [
            ("`dirnotes status` of 100 files, half noted", ["status", "folder"]),
            ("`dirnotes log`", ["log"]),
        ];
        foreach ((string work, string[] arguments) in works)
        {
            Command command = large.Ours("dirnotes", arguments);
            Report.Ratio(
                $"{work}, a million notes",
                command,
                "10,000",
                small.Ours("dirnotes", arguments),
                2,
                rounds: 31
            );
            Report.Amount("its memory", command.PeakMegabytes(), "MB", 60);
        }

        Report.Ratio(
            "`dirnotes status`, a chain of 1,000 noted directories",
            Chain(shop, 1000),
            "100",
            Chain(shop, 100),
            20
        );
    }

    /// <summary>A small folder, and many empty files that one <c>set</c> has noted. </summary>
    private static Site Noted(Workshop shop, int count) => shop.Site($"scaling-{count}", site =>
        {
            string[] few = [.. Enumerable.Range(0, 100).Select(i => $"folder/{Workshop.FileName(i)}")];
            site.Create(few, name => $"the content of {name}");
            site.Ours("dirnotes", ["set", "a note", .. few[..50]]).Milliseconds();

            string[] many = [.. Enumerable.Range(0, count).Select(i => $"d{i / 1000:0000}/{Workshop.FileName(i)}")];
            site.Create(many);
            File.WriteAllLines($"{site.Home}/list", many);
            site.Ours("dirnotes", "set", "a note", "--files-from", $"{site.Home}/list").Milliseconds();
        });

    private static Command Chain(Workshop shop, int depth)
    {
        Site site = shop.Site($"chain-{depth}", fresh =>
        {
            string[] directories =
            [
                .. Enumerable.Range(1, depth).Select(level => string.Join('/', Enumerable.Repeat("d", level))),
            ];
            fresh.Create([$"{directories[^1]}/file"]);
            File.WriteAllLines($"{fresh.Home}/list", directories);
            fresh.Ours("dirnotes", "set", "a note", "--files-from", $"{fresh.Home}/list").Milliseconds();
        });
        return site.Ours("dirnotes", "status");
    }
}
