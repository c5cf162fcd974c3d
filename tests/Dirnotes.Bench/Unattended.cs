namespace Dirnotes.Bench;

internal static class Unattended
{
    public static void Watch(Workshop shop)
    {
        Site site = shop.Site("watch", fresh =>
        {
            fresh.Create(Enumerable.Range(0, 50_000).Select(i => $"d{i / 200}/e{i % 200}/file"));
            fresh.Fill(["noted"]);
        });
        Session Started(Site where)
        {
            Session watcher = new(where.Ours("dirnotes", "watch", "."));
            watcher.Await("watching");
            return watcher;
        }

        double Starting()
        {
            Session? watcher = null;
            double time = Session.Time(() => watcher = Started(site));
            watcher!.Dispose();
            return time;
        }

        Report.Ratio(
            "`dirnotes watch`, ready for 50,000 directories",
            Starting,
            "`find -type d`",
            site.Peer("find", ".", "-type", "d").Milliseconds,
            2,
            rounds: 3
        );
        using (Session watcher = Started(site))
        {
            watcher.WaitUntilIdle();
            double before = Session.CpuMilliseconds(watcher.Id);
            Thread.Sleep(3000);
            Report.Amount("its CPU time in 3 idle seconds", Session.CpuMilliseconds(watcher.Id) - before, "ms", 0);
            Report.Amount("its memory", Session.Megabytes(watcher.Id, "VmHWM"), "MB", 60);

            double saving = Session.Time(() =>
            {
                site.Peer("sed", "-i", "1d", "noted").Milliseconds();
                watcher.Await("attribute lost");
            });
            Report.Amount("from a save to its mending", saving / 1000, "s", 2);
        }

        Unpack(shop, Started);
    }

    private static void Unpack(Workshop shop, Func<Site, Session> start)
    {
        Site site = shop.Site("unpack", fresh =>
        {
            fresh.Fill(["noted"]);
            fresh.Peer("tar", "-cf", $"{fresh.Home}/tree.tar", "-C", shop.Tree(100_000).Directory, ".").Milliseconds();
        });
        DateTime written = File.GetLastWriteTimeUtc(site.Database);
        int round = 0;
        double Unpacking(bool isWatched)
        {
            // Deleting the last tree would slow the next one down, so each round has a place of its own.
            Site place = site with { Directory = Directory.CreateDirectory($"{site.Directory}/{round++}").FullName };
            site.Peer("sync").Milliseconds();
            using Session? watcher = isWatched ? start(place) : null;
            double time = place.Peer("tar", "-xf", $"{site.Home}/tree.tar").Milliseconds();
            watcher?.WaitUntilIdle();

            return time;
        }

        Report.Ratio(
            "unpacking 100,000 files beneath it",
            () => Unpacking(true),
            "unwatched",
            () => Unpacking(false),
            1.2,
            rounds: 3
        );
        Report.Amount(
            "its writes to the database meanwhile",
            File.GetLastWriteTimeUtc(site.Database) == written ? 0 : 1,
            "",
            0
        );
    }
}
