namespace Dirnotes.Bench;

/// <summary>Work in a synced folder of 100,000 notes.</summary>
internal static class Synced
{
    private static readonly string SomeFile = $"folder/d00000/{Workshop.FileName(0)}";

    public static void Run(Workshop shop)
    {
        Site site = Noted(shop, 100_000);
        Report.Ratio(
            "the first `dirnotes sync` of 100,000 notes",
            FirstSync(site),
            "10,000",
            FirstSync(Noted(shop, 10_000)),
            12,
            rounds: 1
        );
        Report.Amount("its memory", FirstSync(site).PeakMegabytes(), "MB", 250);

        Site stranger = site with { Home = Directory.CreateDirectory($"{site.Home}/stranger").FullName };
        Report.Amount(
            "`dirnotes get` there, before joining",
            Median(stranger.Ours("dirnotes", "get", SomeFile).Milliseconds) / 1000,
            "s",
            0.3
        );
        Report.Ratio(
            "`dirnotes set` there",
            Setting(site, SomeFile),
            "outside it",
            Setting(site, "outside"),
            2,
            rounds: 101
        );

        Command sync = site.Ours("dirnotes", "sync", "folder");
        Report.Ratio(
            "a sync with nothing new",
            sync,
            "`status` there",
            site.Ours("dirnotes", "status", "folder"),
            0.3,
            rounds: 5
        );

        // Another machine joins a copy of one file and of the logs, and so writes real lines for that file.
        Site other = shop.Site("sync-other", fresh =>
        {
            fresh.Create([SomeFile], _ => "content");
            fresh.Peer("cp", "-r", $"{site.Directory}/folder/.dirnotes", "folder").Milliseconds();
            fresh.Ours("dirnotes", "sync", "folder").Milliseconds();
        });
        Command theirs = Setting(other, SomeFile);
        void DeliverLine()
        {
            theirs.Milliseconds();
            other
                .Peer("sh", "-c", $"cp $(ls -t folder/.dirnotes/*.jsonl | head -1) {site.Directory}/folder/.dirnotes")
                .Milliseconds();
        }

        Command takingIn = sync with { Prepare = _ => DeliverLine() };
        Report.Amount(
            "`dirnotes sync` that takes in one new line, and checks every file",
            Median(takingIn.Milliseconds),
            "ms",
            100
        );
        Report.Amount("its memory", takingIn.PeakMegabytes(), "MB", 60);
        Watched(site, DeliverLine);
    }

    private static void Watched(Site site, Action deliverLine)
    {
        using Session watcher = new(site.Ours("dirnotes", "watch", "folder"));
        watcher.Await("watching");
        watcher.WaitUntilIdle();
        watcher.ResetPeakMemory();
        double Cost(Action change) =>
            Median(() =>
            {
                double before = Session.CpuMilliseconds(watcher.Id);
                change();
                watcher.WaitUntilIdle();
                return Session.CpuMilliseconds(watcher.Id) - before;
            });

        Report.Amount("the watcher's time to take in one new line", Cost(deliverLine), "ms", 100);
        Report.Amount("its memory meanwhile", Session.Megabytes(watcher.Id, "VmHWM"), "MB", 60);
        Report.Amount(
            "its time for one save there",
            Cost(() => site.Peer("sed", "-i", "s/^/x/", SomeFile).Milliseconds()),
            "ms",
            50
        );
        Report.Amount(
            "its time for a file without a note",
            Cost(() => File.AppendAllText($"{site.Directory}/folder/d00000/plain", "x")),
            "ms",
            10
        );
    }

    private static double Median(Func<double> measure) =>
        Enumerable.Range(0, 5).Select(_ => measure()).Order().ElementAt(2);

    private static Site Noted(Workshop shop, int count) => shop.Site($"sync-{count}", fresh =>
        {
            string[] files =
            [
                .. Enumerable.Range(0, count).Select(i => $"folder/d{i / 100:00000}/{Workshop.FileName(i)}"),
            ];
            fresh.Create([.. files, "outside"], name => $"the content of {name}");
            File.WriteAllLines($"{fresh.Home}/list", files);
            fresh.Ours("dirnotes", "set", "a note", "--files-from", $"{fresh.Home}/list").Milliseconds();
            File.Copy(fresh.Database, $"{fresh.Home}/unsynced.db");
        });

    private static Command FirstSync(Site site) =>
        site.Ours("dirnotes", "sync", "folder") with
        {
            Prepare = _ =>
                site.Peer("sh", "-c", $"rm -rf folder/.dirnotes; cp ~/unsynced.db {site.Database}").Milliseconds(),
        };

    private static Command Setting(Site site, string file)
    {
        int round = 0;
        return site.Ours("dirnotes", "set", "", file) with
        {
            Prepare = command => command.Arguments[2] = $"note number {round++}",
        };
    }
}
