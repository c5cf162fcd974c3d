namespace Dirnotes.Bench;

/// <summary>
/// Every command on a tree like a real one, at two sizes. Each command works on what the one before it left, so each
/// runs once for each size, with its yardstick just before it.
/// </summary>
internal static class Features
{
    private const int Small = 30_000;

    /// <summary>BENCH_FILES=30000 leaves the large tree out.</summary>
    private static int Large =>
        int.TryParse(Environment.GetEnvironmentVariable("BENCH_FILES"), out int n) ? n : 300_000;

    public static void Run(Workshop shop)
    {
        List<Timing> small = Measure(shop, Small);
        foreach (Timing each in small)
        {
            Report.Ratio($"{each.Work}, 30,000 files", each.Milliseconds, each.Peer, each.PeerMilliseconds, each.Goal);
            Report.Amount("its memory", each.Megabytes, "MB", 110);
        }

        foreach ((Timing each, Timing before) in Large > Small ? Measure(shop, Large).Zip(small) : [])
        {
            Report.Ratio(
                $"{each.Work}, {Large:N0} files",
                each.Milliseconds,
                "30,000",
                before.Milliseconds,
                1.2 * Large / Small
            );
            Report.Amount("its memory", each.Megabytes, "MB", 200);
        }
    }

    public static void Xmp(Workshop shop)
    {
        Site site = shop.Site("xmp", fresh =>
        {
            fresh.Peer("convert", "-size", "640x480", "plasma:", "0.jpg").Milliseconds();
            fresh
                .Peer(
                    "exiftool",
                    "-q",
                    "-overwrite_original",
                    "-XMP:Description=A lake",
                    "-Subject=lake",
                    "-Rating=4",
                    "0.jpg"
                )
                .Milliseconds();
            for (int i = 1; i < 1000; i++)
            {
                File.Copy($"{fresh.Directory}/0.jpg", $"{fresh.Directory}/{i}.jpg");
            }
        });
        Report.Ratio(
            "`dirnotes import --format xmp`, 1,000 pictures",
            site.Ours("dirnotes", "import", "--format", "xmp", ".") with
            {
                Prepare = _ => site.Forget(),
            },
            "`exiftool`",
            site.Peer(
                "exiftool",
                "-q",
                "-j",
                "-MWG:Description",
                "-MWG:Keywords",
                "-MWG:Rating",
                "-HierarchicalSubject",
                "."
            ),
            1.3,
            rounds: 3
        );
    }

    private static List<Timing> Measure(Workshop shop, int count)
    {
        Site site = shop.Site($"features-{count}", fresh => Fill(fresh, count));
        List<Timing> timings = [];
        Command Shell(string script) => site.Peer("bash", "-c", $"PATH={shop.Bin}:$PATH; {script}");

        void Time(string work, double goal, string peerName, string peer, string script, int rounds = 1)
        {
            var runs = Enumerable
                .Range(0, rounds)
                .Select(_ => (Peer: Shell(peer).Milliseconds(), Ours: Shell(script).TimeAndMemory()))
                .ToList();
            double Median(IEnumerable<double> values) => values.Order().ElementAt(rounds / 2);
            timings.Add(
                new(
                    work,
                    goal,
                    peerName,
                    Median(runs.Select(run => run.Peer)),
                    Median(runs.Select(run => run.Ours.Milliseconds)),
                    runs.Max(run => run.Ours.Megabytes)
                )
            );
        }

        void Read(string work, double goal, string script, int rounds = 1) =>
            Time(work, goal, "`getfattr -Rd`", "/usr/bin/getfattr -Rd tree", script, rounds);

        void Write(string work, double goal, string script) =>
            Time(
                work,
                goal,
                "`setfattr`",
                "cd bare; xargs -a ~/list -d '\\n' /usr/bin/setfattr -n user.other -v $RANDOM",
                script
            );

        Write("a CSV import", 10, "dirnotes import --root tree ~/table.csv");
        Read("an import that changes nothing", 2, "dirnotes import --root tree ~/table.csv");
        Write("`dirnotes tag -R`", 8, "dirnotes tag -R all tree");
        Shell("dirnotes find --indexed zeppelin; true").Milliseconds();
        foreach (
            string command in (string[])
                [
                    "find --indexed report",
                    "find report tree",
                    "find --indexed -w -tag:year=2001",
                    "find -w -tag:year=2001 tree",
                    "find --indexed 'tag:rating>1'",
                    "find 'tag:rating>1' tree",
                    "ls -R tree",
                    "tags -R tree",
                    "status tree",
                    "export -R --format csv tree",
                    "export -R --format jsonl tree",
                ]
        )
        {
            Read($"`dirnotes {command}`", 1.2, $"dirnotes {command}", rounds: 5);
        }

        Shell("mv tree/* moved/; mv moved tree/").Milliseconds();
        Read("a repair after `mv`", 2, "dirnotes repair tree");
        Shell("find tree -type f -name '*0.*' -exec sed -i s/^/x/ {} +").Milliseconds();
        Read("a repair after saves of a tenth", 2, "dirnotes repair tree");
        Shell("cp -a tree copy").Milliseconds();
        Read("a repair after `cp -a`", 2, "dirnotes repair copy");
        Shell("rm -r copy").Milliseconds();
        Read("`dirnotes prune` of a deleted tree", 2, "dirnotes prune -y copy");
        Write("the first `dirnotes sync`", 8, "dirnotes sync tree");
        Read("an idle sync just after it", 0.6, "dirnotes sync tree");
        Shell("cp -r tree received; mkdir ~/stranger").Milliseconds();
        Read("`dirnotes ls -R` of a received folder", 1.6, "HOME=~/stranger dirnotes ls -R received", rounds: 3);
        Read("a search in it", 2, "HOME=~/stranger dirnotes find report received", rounds: 3);
        Time("`dirnotes cp -R`", 1.5, "`cp -a`", "cp -a tree/moved theirs", "dirnotes cp -R tree/moved ours");
        return timings;
    }

    /// <summary>Two equal trees without notes, and a table of notes and tags for them.</summary>
    private static void Fill(Site site, int count)
    {
        Random random = new(count);
        string[] words =
            "tax lake draft Überweisung contract scan of the 2019 backup meeting 旅行 final copy notes".Split(' ');
        string Words(int most) => string.Join(' ', random.GetItems(words, random.Next(1, most)));

        List<string> folders = ["top"];
        for (int i = 0; i < count / 40; i++)
        {
            string parent = folders[random.Next(folders.Count)];
            folders.Add($"{(parent.Count('/') < 5 ? parent : "top")}/{Words(3)} {i}");
        }

        string[] files =
        [
            .. Enumerable.Range(0, count).Select(i => $"{folders[random.Next(folders.Count)]}/{Words(4)} {i}.txt"),
        ];
        site.Create(files.SelectMany(file => (string[])[$"tree/{file}", $"bare/{file}"]), file =>
            $"the content of {file}"
        );
        Directory.CreateDirectory($"{site.Directory}/moved");
        File.WriteAllLines($"{site.Home}/list", files);
        File.WriteAllLines(
            $"{site.Home}/table.csv",
            files
                .Select(file =>
                    $"{file},report {Words(25)},{Words(2)};year={random.Next(2000, 2025)};rating={random.Next(1, 6)}"
                )
                .Prepend("path,note,tags")
        );
    }

    private sealed record Timing(
        string Work,
        double Goal,
        string Peer,
        double PeerMilliseconds,
        double Milliseconds,
        double Megabytes
    );
}
