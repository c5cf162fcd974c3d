namespace Dirnotes.Bench;

/// <summary>
/// Every command that writes many files, against Debian's setfattr writing one attribute on as many. Each command works
/// on what the one before it left, so a round runs them all once.
/// </summary>
internal static class BulkWork
{
    private const int Count = 30_000;
    private const double MostMegabytes = 110;

    /// <summary>BENCH_ROUNDS=1 gives a first impression in a third of the time.</summary>
    private static int Rounds => int.TryParse(Environment.GetEnvironmentVariable("BENCH_ROUNDS"), out int n) ? n : 3;

    public static void Run(Workshop shop)
    {
        (Site ours, Site other, Site peer) = (
            Tree(shop, "c1", Count),
            Tree(shop, "c2", Count),
            Tree(shop, "c3", Count)
        );
        List<double> yardsticks = [];
        List<(string Work, double Goal, double Milliseconds, double Megabytes)> runs = [];
        double bytesForEach = 0;
        void Measure(string work, double goal, Command command)
        {
            // The yardstick is taken beside each command, since the machine's speed may drift. Its value is new each
            // time, because ext4 skips the write of an equal one.
            yardsticks.Add(
                peer.Peer("setfattr", ["-n", "user.other", "-v", $"note {runs.Count}", .. Files(Count)]).Milliseconds()
            );
            (double milliseconds, double megabytes) = command.TimeAndMemory();
            runs.Add((work, goal, milliseconds, megabytes));
        }

        for (int round = 0; round < Rounds; round++)
        {
            Array.ForEach([ours, other], Reset);
            Measure("`dirnotes set`", 8, Setting(ours, "a note"));

            // A search brings its index up to date.
            (ours.Ours("dirnotes", "find", "zeppelin") with { ExpectedStatus = 1 }).Milliseconds();
            bytesForEach = new FileInfo(ours.Database).Length / (double)Count;

            Measure("`dirnotes tag -R`", 8, ours.Ours("dirnotes", "tag", "-R", "old", "."));
            Measure("`dirnotes tags --rename`", 8, ours.Ours("dirnotes", "tags", "--rename", "old", "new"));
            Setting(ours, "a mistake").Milliseconds();
            Measure("`dirnotes undo`", 8, ours.Ours("dirnotes", "undo"));
            Measure("`dirnotes prune --history`", 5, ours.Ours("dirnotes", "prune", "--history", "-y"));

            // The goals for a synced folder are for files with one note each.
            Reset(ours);
            Setting(ours, "a note").Milliseconds();
            Measure("the first `dirnotes sync`", 8, Syncing(ours));
            CarryLogs(ours, other);
            Measure("joining a received folder", 15, Syncing(other));
            Measure("`dirnotes set` in a synced folder", 11, Setting(ours, "another note"));
        }

        foreach (var all in runs.GroupBy(run => (run.Work, run.Goal)))
        {
            double time = Median(all.Select(run => run.Milliseconds));
            Report.Ratio($"{all.Key.Work}, 30,000 files", time, "`setfattr`", Median(yardsticks), all.Key.Goal);
            Report.Amount("its memory", all.Max(run => run.Megabytes), "MB", MostMegabytes);
        }

        int path = $"{ours.Directory}/{Files(1)[0]}".Length;
        Report.Amount(
            $"the database, for each file with one note and a path of {path} bytes",
            bytesForEach,
            "bytes",
            550
        );
        Chain(ours, Tree(shop, "c4", Count / 10));
    }

    private static void Chain(Site large, Site small)
    {
        Setting(small, "a note").Milliseconds();
        Syncing(small).Milliseconds();
        Setting(small, "another note").Milliseconds();
        (double milliseconds, double megabytes) = SyncAfterChain(large, Count);
        Report.Ratio(
            "a sync after 30,000 files each took the next one's name",
            milliseconds,
            "3,000",
            SyncAfterChain(small, Count / 10).Milliseconds,
            12
        );
        Report.Amount("its memory", megabytes, "MB", null);
    }

    private static (double Milliseconds, double Megabytes) SyncAfterChain(Site site, int count)
    {
        string[] names = [.. Files(count), "last"];
        for (int i = count - 1; i >= 0; i--)
        {
            File.Move($"{site.Directory}/{names[i]}", $"{site.Directory}/{names[i + 1]}");
        }

        return Syncing(site).TimeAndMemory();
    }

    /// <summary>The names are short, because the size of the database depends on the length of the paths.</summary>
    private static string[] Files(int count) =>
        [.. Enumerable.Range(0, count).Select(i => $"d{i / 100:000}/f{i * 7919L % 100_003:000000}")];

    private static Site Tree(Workshop shop, string name, int count) => shop.Site(name, fresh =>
        {
            fresh.Create(Files(count), file => $"the content of {file}");
            File.WriteAllLines($"{fresh.Home}/list", Files(count));
        });

    private static void Reset(Site site)
    {
        site.Peer("rm", "-rf", ".dirnotes", $"{site.Home}/.local").Milliseconds();
        site.Forget();
        site.Peer("sync").Milliseconds();
    }

    private static void CarryLogs(Site from, Site to) =>
        to.Peer("cp", "-r", $"{from.Directory}/.dirnotes", ".").Milliseconds();

    private static Command Setting(Site site, string note) =>
        site.Ours("dirnotes", "set", note, "--files-from", $"{site.Home}/list");

    private static Command Syncing(Site site) => site.Ours("dirnotes", "sync", ".");

    private static double Median(IEnumerable<double> values) => values.Order().ElementAt(values.Count() / 2);
}
