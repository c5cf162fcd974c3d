namespace Dirnotes.Bench;

/// <summary>The same work by this build and by release 1.1.0, each on files and a database of its own.</summary>
internal static class AgainstRelease
{
    private const string Peer = "release 1.1.0";
    private const double Goal = 1.15;

    public static void Run(Workshop shop, string releasedBin)
    {
        if (!Directory.Exists(releasedBin))
        {
            Console.Error.WriteLine($"{Peer} is built from the git history, which this tree lacks");
            return;
        }

        string[] files = [.. Enumerable.Range(0, 10_000).Select(Workshop.FileName)];
        Site Filled(string name) => shop.Site(name, fresh =>
            {
                fresh.Create(files, file => $"the content of {file}");
                File.WriteAllLines($"{fresh.Home}/list", files);
            });

        Site ours = Filled("set-by-us");
        Site theirs = Filled("set-by-release") with { Bin = releasedBin };
        foreach (bool hasNotes in (bool[])[false, true])
        {
            string work = $"`dirnotes set`, 10,000 files {(hasNotes ? "with" : "without")} notes";
            Report.Ratio(work, Setting(ours, hasNotes), Peer, Setting(theirs, hasNotes), Goal, Report.RoundsNearGoal);
        }

        Reads(shop, releasedBin);
    }

    /// <summary>
    /// Both read the same files. The release has written the database, and this build has migrated a copy of it.
    /// </summary>
    private static void Reads(Workshop shop, string releasedBin)
    {
        string[] files = [.. Enumerable.Range(0, 100_000).Select(Workshop.FileName)];
        Site theirs = shop.Site("read-by-release", fresh =>
        {
            Site site = fresh with { Bin = releasedBin };
            site.Fill(files);
            site.Ours("dirnotes", ["set", "a zeppelin", .. files[..10]]).Milliseconds();
            site.Ours("dirnotes", "find", "zeppelin").Milliseconds();
        }) with { Bin = releasedBin };
        Site ours = shop.Site("read-by-us", fresh =>
        {
            theirs.CopyDatabaseTo(fresh);
            fresh.Fill(["migrates"]);
            fresh.Ours("dirnotes", "find", "zeppelin").Milliseconds();
        }) with { Directory = theirs.Directory };

        (string Work, string[] Arguments, double Goal, int Rounds)[] works =
        [
            ("`dirnotes ls`, 100,000 files", ["ls"], 1.1, Report.RoundsNearGoal),
            ("`dirnotes find`, 10 hits", ["find", "zeppelin"], Goal, 201),
            ("`dirnotes get`", ["get", files[0]], 1.1, 201),
            ("`dirnotes --version`", ["--version"], Goal, 201),
        ];
        foreach ((string work, string[] arguments, double goal, int rounds) in works)
        {
            Report.Ratio(
                work,
                ours.Ours("dirnotes", arguments),
                Peer,
                theirs.Ours("dirnotes", arguments),
                goal,
                rounds
            );
        }
    }

    private static Command Setting(Site site, bool hasNotes)
    {
        int round = 0;
        return site.Ours("dirnotes", "set", "", "--files-from", $"{site.Home}/list") with
        {
            Prepare = command =>
            {
                command.Arguments[2] = $"note number {round++}";
                if (!hasNotes)
                {
                    site.Forget();
                }
            },
        };
    }
}
