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

        Deletions(large, small);
        Report.Ratio(
            "`dirnotes status`, a chain of 1,000 noted directories",
            Chain(shop, 1000),
            "100",
            Chain(shop, 100),
            20
        );
    }

    /// <summary>
    /// The processor time of the watcher's own thread, which is how long other events have to wait. The search for the
    /// lost file runs on another.
    /// </summary>
    private static void Deletions(Site large, Site small)
    {
        using Session inLarge = Watching(large);
        using Session inSmall = Watching(small);
        Func<double> Deleting(Site site, Session watcher)
        {
            int round = 0;
            return () =>
            {
                double before = watcher.MainThreadMilliseconds;
                File.Delete($"{site.Directory}/folder/{Workshop.FileName(round++)}");
                watcher.WaitUntilIdle();
                return watcher.MainThreadMilliseconds - before;
            };
        }

        Report.Ratio(
            "the watcher's handling of one `rm`, a million notes",
            Deleting(large, inLarge),
            "10,000",
            Deleting(small, inSmall),
            2,
            rounds: 5
        );
        Report.Amount("its memory meanwhile", Session.Megabytes(inLarge.Id, "VmHWM"), "MB", 60);
    }

    /// <summary>
    /// A watcher that has finished the repair with which it starts. Its peak of memory counts from then on.
    /// </summary>
    private static Session Watching(Site site)
    {
        Session watcher = new(site.Ours("dirnotes", "watch", "."));
        watcher.Await("watching");
        watcher.WaitUntilIdle();
        watcher.ResetPeakMemory();
        return watcher;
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
