namespace Dirnotes.Bench;

internal static class Everyday
{
    public static void Find(Workshop shop)
    {
        Site site = StartUp.MillionNotes(shop);
        Command scan = site.Peer(
            "sqlite3",
            site.Database,
            "SELECT name, comment FROM dirnotes WHERE comment LIKE '%zeppelin%'"
        );
        Command find = site.Ours("dirnotes", "find", "zeppelin");
        Report.Ratio("`dirnotes find`, 10 hits in a million notes", find, "`LIKE` in sqlite3", scan, 0.1);

        Site tree = shop.Tree(100_000);
        Command getfattr = tree.Peer("getfattr", "-R", "-d", ".");
        foreach (
            string[] arguments in (string[][])
                [
                    ["find", "zeppelin", "."],
                    ["ls", "-R", "--where", "zeppelin"],
                ]
        )
        {
            Command reading = tree.Ours("dirnotes", arguments) with { ExpectedStatus = arguments[0] == "find" ? 1 : 0 };
            Report.Ratio(
                $"`dirnotes {string.Join(' ', arguments)}`, 100,000 files",
                reading,
                "Debian's `getfattr -R -d`",
                getfattr,
                0.5
            );
        }
    }

    public static void Set(Workshop shop)
    {
        Command Setting(int count, bool ours)
        {
            string[] files = [.. Enumerable.Range(0, count).Select(Workshop.FileName)];
            Site site = shop.Site($"set-{count}", fresh =>
            {
                fresh.Create(files, name => $"the content of {name}");
                File.WriteAllLines($"{fresh.Home}/list", files);
            });

            // Both sides write a new value each time: ext4 skips the write of an equal one.
            int round = 0;
            return ours
                ? site.Ours("dirnotes", "set", "", "--files-from", $"{site.Home}/list") with
                {
                    Prepare = command => command.Arguments[2] = $"note number {round++}",
                }
                : site.Peer("setfattr", ["-v", "", "-n", "user.other", .. files]) with
                {
                    Prepare = command => command.Arguments[2] = $"note number {round++}",
                };
        }

        Command Anew(Command command) =>
            command with
            {
                Prepare = _ =>
                {
                    shop.Site("set-10000", _ => { }).Forget();
                    command.Prepare!(command);
                },
            };

        Report.Ratio(
            "`dirnotes set`, 10,000 files without notes",
            Anew(Setting(10_000, ours: true)),
            "`setfattr`",
            Anew(Setting(10_000, ours: false)),
            7,
            Report.RoundsNearGoal
        );
        Report.Ratio(
            "`dirnotes set`, 10,000 files with notes",
            Setting(10_000, ours: true),
            "`setfattr`",
            Setting(10_000, ours: false),
            7,
            Report.RoundsNearGoal
        );
        Report.Ratio(
            "`dirnotes set`, 100,000 files",
            Setting(100_000, ours: true),
            "10,000",
            Setting(10_000, ours: true),
            12,
            rounds: 3
        );
    }

    public static void Repair(Workshop shop)
    {
        string[] files =
        [
            .. Enumerable.Range(0, 100_000).Select(i => $"parent/d{i / 100:00000}/{Workshop.FileName(i)}"),
        ];
        Site site = shop.Site("repair", fresh =>
        {
            fresh.Create(files, name => $"the content of {name}");
            File.WriteAllLines($"{fresh.Home}/list", files);
        });
        Command set = site.Ours("dirnotes", "set", "a note", "--files-from", $"{site.Home}/list") with
        {
            Prepare = _ => site.Forget(),
        };
        double Repairing()
        {
            set.Milliseconds();
            Directory.Move($"{site.Directory}/parent", $"{site.Directory}/renamed");
            double time = site.Ours("dirnotes", "repair").Milliseconds();
            Directory.Move($"{site.Directory}/renamed", $"{site.Directory}/parent");
            return time;
        }

        Report.Ratio(
            "`dirnotes repair` after a parent of 100,000 noted files was renamed",
            Repairing,
            "their `set`",
            set.Milliseconds,
            1,
            rounds: 3
        );
    }

    public static void Import(Workshop shop)
    {
        Command Importing(int count)
        {
            string[] files = [.. Enumerable.Range(0, count).Select(Workshop.FileName)];
            Site site = shop.Site($"import-{count}", fresh =>
            {
                fresh.Create(files);
                File.WriteAllLines($"{fresh.Home}/list", files);
                File.WriteAllLines(
                    $"{fresh.Directory}/DESCRIPTIONS",
                    files.Select(file => $"{file}~a description of {file}")
                );
            });
            return site.Ours("dirnotes", "import", ".") with { Prepare = _ => site.Forget() };
        }

        Command import = Importing(100_000);
        Site large = shop.Site("import-100000", _ => { });
        Command set = large.Ours(
            "dirnotes",
            "set",
            "a description of this file",
            "--files-from",
            $"{large.Home}/list"
        ) with
        {
            Prepare = import.Prepare,
        };
        Report.Ratio("`dirnotes import`, 100,000 notes", import, "`set` on those files", set, 2, rounds: 3);
        Report.Ratio("`dirnotes import`, 100,000 notes", import, "10,000", Importing(10_000), 12);

        double input = new FileInfo($"{large.Directory}/DESCRIPTIONS").Length / 1e6;
        Report.Amount(
            $"its memory, for {input:0} MB of input",
            import.PeakMegabytes(),
            "MB",
            Math.Floor(150 + (2 * input))
        );
    }

    public static void Status(Workshop shop)
    {
        Site site = shop.Tree(100_000);
        Command status = site.Ours("dirnotes", "status");
        Report.Ratio(
            "`dirnotes status`, 100,000 files",
            status,
            "Debian's `getfattr -R -d`",
            site.Peer("getfattr", "-R", "-d", "."),
            0.5,
            Report.RoundsNearGoal
        );
        Report.Ratio(
            "`dirnotes status`, 100,000 files",
            status,
            "10,000",
            shop.Tree(10_000).Ours("dirnotes", "status"),
            12
        );
    }
}
