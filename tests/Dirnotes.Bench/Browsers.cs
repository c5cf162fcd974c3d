namespace Dirnotes.Bench;

internal static class Browsers
{
    public static void Terminal(Workshop shop)
    {
        (Site large, Site small) = (shop.Flat(100_000), shop.Flat(100));

        // script(1) gives it a terminal. Its own start counts against us.
        static Session Open(Site site)
        {
            Session session = new(
                site.Peer(
                    "script",
                    "-qfc",
                    $"stty cols 100 rows 30; TERM=xterm exec {site.Bin}/dirnotes-tui",
                    "/dev/null"
                )
            );
            session.Await("quit");
            return session;
        }

        double FirstScreen()
        {
            Session? session = null;
            double time = Session.Time(() => session = Open(large));
            session!.Dispose();
            return time;
        }

        Report.Ratio(
            "`dirnotes-tui`, first screen of 100,000 files",
            FirstScreen,
            "`ls -l`",
            large.Peer("ls", "-l").Milliseconds,
            0.5
        );
        using Session many = Open(large);
        using Session few = Open(small);

        // Each key moves to a row whose pane has another text, so the answer can be seen to arrive.
        static double KeyPress(Session session) =>
            Session.Time(() =>
            {
                for (int i = 0; i < 20; i++)
                {
                    session.Send("G");
                    session.Await(".txt");
                    session.Send("g");
                    session.Await("directory");
                }
            }) / 40;

        Report.Ratio("a key press there", () => KeyPress(many), "100 files", () => KeyPress(few), 1.1, rounds: 21);
        // The browser checks a directory once, in the background, soon after it has read it.
        Thread.Sleep(3000);
        double before = Session.CpuMilliseconds(many.ChildId);
        Thread.Sleep(3000);
        Report.Amount("its CPU time in 3 idle seconds", Session.CpuMilliseconds(many.ChildId) - before, "ms", 1);
        many.Send("/ordinary\r");
        many.Await("found");
        Report.Amount("its memory, after filtering by note", Session.Megabytes(many.ChildId, "VmHWM"), "MB", 150);
    }

    public static void Desktop(Workshop shop)
    {
        Site empty = shop.Site("empty", _ => { });
        using Session server = new(
            empty.Peer("Xvfb", "-displayfd", "1", "-noreset", "-nolisten", "tcp", "-screen", "0", "1280x800x24")
        );
        string[] display =
        [
            $"DISPLAY=:{server.Await("\n").Trim()}",
            "GTK_A11Y=none",
            "GIO_USE_VFS=local",
            "GIO_USE_VOLUME_MONITOR=unix",
            "GSETTINGS_BACKEND=memory",
            "DBUS_SESSION_BUS_ADDRESS=disabled:",
        ];
        Command OnDisplay(Command command) => command with { Environment = [.. command.Environment, .. display] };
        using Session manager = new(
            OnDisplay(empty.Peer("sh", "-c", "exec openbox --startup 'echo ready' 2>/dev/null"))
        );
        manager.Await("ready");

        void Shell(string script) => OnDisplay(empty.Peer("timeout", "20", "sh", "-c", script)).Milliseconds();
        void AwaitTitle(string title) =>
            Shell(
                $"until [ \"$(xdotool getactivewindow getwindowname 2>/dev/null)\" = '{title}' ]; do sleep 0.01; done"
            );
        Session Open(Site site)
        {
            // The title names the directory once its rows are in. A dialog that opens proves that the window answers.
            Session session = new(OnDisplay(site.Ours("dirnotes-gui")));
            AwaitTitle($"{Path.GetFileName(site.Directory)} - dirnotes");
            Shell("xdotool key F1");
            AwaitTitle("Keyboard Shortcuts");
            return session;
        }

        double Usable(Site site)
        {
            Session? session = null;
            double time = Session.Time(() => session = Open(site));
            session!.Dispose();
            return time;
        }

        Site large = shop.Flat(100_000);
        Report.Ratio(
            "`dirnotes-gui`, usable with 100,000 files",
            () => Usable(large),
            "none",
            () => Usable(empty),
            2,
            rounds: 15
        );
        using (Session session = Open(large))
        {
            Thread.Sleep(4000);
            Report.Amount("its memory", Session.Megabytes(session.Id, "VmHWM"), "MB", 180);
        }

        Site photos = shop.Photos(2000);
        Report.Ratio(
            "`dirnotes-gui`, usable with 2,000 photos",
            () => Usable(photos),
            "none",
            () => Usable(empty),
            2,
            rounds: 15
        );
        using (Session session = Open(photos))
        {
            Shell("xdotool key Escape");
            AwaitTitle("photos-2000 - dirnotes");
            Shell("xdotool key --repeat 300 --delay 40 Down sleep 1");
            Report.Amount(
                "its memory, after stepping through 300 of them",
                Session.Megabytes(session.Id, "VmHWM"),
                "MB",
                250
            );
        }

        Site tree = shop.Tree(100_000);
        using Session walker = Open(tree);
        Shell("xdotool key Escape");
        AwaitTitle("tree-100000 - dirnotes");
        double Visit(int first)
        {
            for (int i = first; i < first + 100; i++)
            {
                Shell($"xdotool sleep 0.3 key ctrl+l type --delay 0 '{tree.Directory}/d{i:00000}'; xdotool key Return");
                AwaitTitle($"d{i:00000} - dirnotes");
            }

            return Session.Megabytes(walker.Id, "VmRSS");
        }

        double halfway = Visit(0);
        Report.Amount(
            $"its growth from the 100th directory ({halfway:0} MB) to the 200th",
            Visit(100) - halfway,
            "MB",
            10
        );
    }
}
