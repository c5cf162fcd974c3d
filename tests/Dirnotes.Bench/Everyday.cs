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
        Report.Ratio("`dirnotes find`, 10 hits in a million notes", find, "`LIKE` in sqlite3", scan, 0.2);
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
                    Site site = shop.Site("set-10000", _ => { });
                    site.Ours("xattr", "-rc", ".").Milliseconds();
                    site.Peer("rm", "-f", site.Database).Milliseconds();
                    command.Prepare!(command);
                },
            };

        Report.Ratio(
            "`dirnotes set`, 10,000 files without notes",
            Anew(Setting(10_000, ours: true)),
            "`setfattr`",
            Anew(Setting(10_000, ours: false)),
            8
        );
        Report.Ratio(
            "`dirnotes set`, 10,000 files with notes",
            Setting(10_000, ours: true),
            "`setfattr`",
            Setting(10_000, ours: false),
            8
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

    public static void Import(Workshop shop)
    {
        Command Importing(int count)
        {
            string[] files = [.. Enumerable.Range(0, count).Select(Workshop.FileName)];
            Site site = shop.Site($"import-{count}", fresh =>
            {
                fresh.Create(files);
                File.WriteAllLines(
                    $"{fresh.Directory}/DESCRIPTIONS",
                    files.Select(file => $"{file}~a description of {file}")
                );
            });
            return site.Ours("dirnotes", "import", ".") with
            {
                Prepare = _ =>
                {
                    site.Ours("xattr", "-rc", ".").Milliseconds();
                    site.Peer("rm", "-f", site.Database).Milliseconds();
                },
            };
        }

        Report.Ratio(
            "`dirnotes import`, 100,000 notes",
            Importing(100_000),
            "10,000",
            Importing(10_000),
            12,
            rounds: 3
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
            1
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
