namespace Dirnotes.Tests.Browsers;

/// <summary>
/// Drives the desktop browser by keyboard and mouse, on an X server of its own. Any GTK critical kills it.
/// </summary>
public abstract class DesktopTest : EndToEnd
{
    protected DesktopTest()
    {
        Ok(
            """
            mkdir -p sub ~/.config/gtk-4.0; echo 1 > a; echo 123456 > b; touch sub/inner; dirnotes set first a
            dirnotes set deep sub/inner
            printf '[Settings]\ngtk-cursor-blink=0\ngtk-enable-animations=0\n' > ~/.config/gtk-4.0/settings.ini
            mkdir -p ~/.local/state/dirnotes; printf 'size 1080 640\nsidebar no\n' > ~/.local/state/dirnotes/window
            """
        );
        Variables["G_DEBUG"] = "fatal-criticals";
        Variables["GSETTINGS_BACKEND"] = "keyfile";

        // There is no session bus, and nothing that the desktop has installed may look for one.
        Variables["DBUS_SESSION_BUS_ADDRESS"] = "disabled:";
        Variables["GTK_A11Y"] = "none";
        Variables["GTK_USE_PORTAL"] = "0";
        Variables["GTK_IM_MODULE"] = "simple";
        Variables["GIO_USE_VFS"] = "local";
        Variables["GIO_USE_VOLUME_MONITOR"] = "unix";
    }

    protected string Process => File.ReadAllText($"{Root}/pid").Trim();

    protected override void Dispose(bool disposing)
    {
        Sh($"kill $(cat {Root}/server)");
        base.Dispose(disposing);
    }

    protected void Start(string command, string title = "work - dirnotes")
    {
        StartServer();
        Launch(command);
        Titled(title);
    }

    protected void StartServer() =>
        Variables["DISPLAY"] =
            ":"
            + Ok(
                    $"""
                    cd {Root}
                    Xvfb -displayfd 3 -noreset -nolisten tcp -screen 0 1280x800x24 3>display >/dev/null 2>&1 &
                      echo $! > server
                    until [ -s display ]; do sleep 0.05; done
                    DISPLAY=:$(cat display) openbox --startup 'touch {Root}/managed' >/dev/null 2>&1 &
                    until [ -e managed ]; do sleep 0.05; done; cat display
                    """
                )
                .Trim();

    protected void Launch(string command) =>
        Ok(
            $"rm -f {Root}/status; (set +e; {command} & echo $! > {Root}/pid; wait $!; "
                + $"echo $? > {Root}/status) >{Root}/log 2>&1 &"
        );

    /// <summary>What share of a part of the window has about that colour.</summary>
    protected double Share(string colour, string part = "100%") =>
        double.Parse(
            Ok(
                "import -window $(xdotool getactivewindow) png:- | "
                    + $"convert - -crop {part} -fuzz 12% -fill black +opaque '{colour}' -fill white -opaque "
                    + $"'{colour}' -format '%[fx:mean]' info:"
            )
        );

    /// <summary>
    /// The window works on other threads and by timers, so input waits until it has been asleep for a while.
    /// </summary>
    protected void Settle()
    {
        string Activity() =>
            Sh($"cat /proc/{Process}/task/*/schedstat; grep -h ^State /proc/{Process}/task/*/status").Out;
        Eventually(
            () =>
                Activity() is string before
                && Sh("sleep 0.2") is not null
                && Activity() == before
                && !before.Contains("R (")
                && !before.Contains("D ("),
            () => "never idle"
        );
    }

    protected void Act(string xdotool)
    {
        Ok($"xdotool {xdotool}");
        Settle();
    }

    protected void Keys(string keys) => Array.ForEach(keys.Split(' '), key => Act($"key {key}"));

    protected void Type(string text) => Act($"type {Q(text)}");

    protected void Click(int x, int y, int button) =>
        Act($"mousemove --window $(xdotool getactivewindow) {x} {y} sleep 0.1 click {button} sleep 0.1");

    protected void Drag(int fromX, int fromY, int toX, int toY)
    {
        const string Move = "mousemove --window $(xdotool getactivewindow)";
        Act($"{Move} {fromX} {fromY} sleep 0.1 mousedown 1 sleep 0.2 {Move} {(fromX + toX) / 2} {fromY} sleep 0.3");
        Act($"{Move} {toX + 1} {toY} sleep 0.3 {Move} {toX} {toY} sleep 0.3 mouseup 1 sleep 0.2");
    }

    protected void Titled(string title)
    {
        Eventually(
            () => Sh("xdotool getactivewindow getwindowname").Out == $"{title}\n",
            () => $"no window '{title}': {File.ReadAllText($"{Root}/log")}"
        );
        Settle();
    }

    protected void Holds(string file, string text)
    {
        Eventually(
            () => Attribute(file) == text,
            () => $"{file} has '{Attribute(file)}': {File.ReadAllText($"{Root}/log")}"
        );
        Settle();
        AssertInBothHomes(file, text);
    }

    protected void Quit()
    {
        Ok("xdotool key ctrl+q");
        HasEnded();
    }

    protected void HasEnded()
    {
        Eventually(() => Sh($"[ -s {Root}/status ]").Status == 0, () => "it did not quit");
        Assert.Equal(("0\n", ""), (File.ReadAllText($"{Root}/status"), File.ReadAllText($"{Root}/log")));
    }
}
