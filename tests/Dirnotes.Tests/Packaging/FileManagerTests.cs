using Dirnotes.Tests.Browsers;

namespace Dirnotes.Tests.Packaging;

/// <summary>Runs each file manager with the packages installed, and reads its window as a screen reader does.</summary>
[Trait("Category", "Packages")]
[Collection(Built.Collection)]
public sealed class FileManagerTests : DesktopTest
{
    private const string Markup = "<b>x</b> &";

    public static TheoryData<string> Managers => ["nautilus", "nemo", "caja"];

    private static string Reader => $"/usr/bin/python3 {Shell.Checkout}/tests/Dirnotes.Tests/Packaging/screen_text.py";

    [Theory]
    [MemberData(nameof(Managers))]
    public void Notes_and_tags_are_columns_and_an_edit_from_the_menu_shows_at_once(string manager)
    {
        const string Odd = "-\udcff it's\n$(odd)";
        Ok(
            $"rm -r *; touch -- {Q(Odd)} zz; ln -s zz zlink; dirnotes set '{Markup}' -- -*; dirnotes tag a,b zz; "
                + "dirnotes set $'two\\nlines' zlink 2>/dev/null"
        );
        Ok($"ln -s work {Root}/link");
        Open(manager, $"{Root}/link");
        Shows(manager, "Note", "Tags", Markup, "a, b", "two lines");

        Ok("rm z*; sleep 1; xdotool mousemove --window $(xdotool getactivewindow) 300 141 sleep 0.3 click 3 sleep 1");
        Ok($"{Reader} {manager} 'Edit Note…'");
        Eventually(() => Sh("xdotool search --onlyvisible --name '^Note for' windowactivate --sync").Status == 0, Log);
        Ok("xdotool sleep 1 type ' more'; xdotool key ctrl+s");

        Shows(manager, $"{Markup} more");
        AssertInBothHomes(Odd, $"{Markup} more");
        Assert.DoesNotMatch("Traceback|Error:|markup", Log());
    }

    [Theory]
    [MemberData(nameof(Managers))]
    public void Ten_thousand_files_take_a_handful_of_processes(string manager)
    {
        Ok("rm -r *; seq -w 0 9999 | xargs touch; dirnotes set first 0000");

        Open(manager, Work);
        int Asked() => int.Parse(Ok($"cat {Root}/asked | tr '\\0' '\\n' | sort -u | grep -c '/work/' || true"));

        // Nemo asks only about the rows near the screen.
        Eventually(
            () => Asked() >= (manager == "nemo" ? 100 : 10_000),
            () => $"{Asked()} files: {Log()}",
            seconds: 180
        );

        Shows(manager, "first");
        Assert.InRange(File.ReadAllLines($"{Root}/calls").Length, 1, 8);
    }

    protected override void Dispose(bool disposing)
    {
        Sh($"kill $(cat {Root}/pid {Root}/bus)");
        base.Dispose(disposing);
    }

    private string Log() => File.ReadAllText($"{Root}/log");

    private void Open(string manager, string folder)
    {
        Shell.Require(Environment.IsPrivilegedProcess, "root, to install a package");
        Built.Make("deb");
        StartServer();
        Variables.Remove("G_DEBUG");
        Variables.Remove("GTK_A11Y");
        Variables["GSK_RENDERER"] = "cairo";
        Variables["XDG_RUNTIME_DIR"] = $"{Root}/run";
        Variables["DBUS_SESSION_BUS_ADDRESS"] = $"unix:path={Root}/run/bus";
        string schema = manager switch
        {
            "nautilus" => "org.gnome.nautilus",
            "nemo" => "org.nemo",
            _ => "org.mate.caja",
        };
        Ok(
            $"""
            cd {Root}; mkdir -m 700 run bin; touch asked calls
            dbus-daemon --session --address $DBUS_SESSION_BUS_ADDRESS --nofork >/dev/null 2>&1 & echo $! > bus
            until [ -S run/bus ]; do sleep 0.05; done
            gsettings set {schema}.preferences default-folder-viewer list-view
            gsettings set {schema}.list-view default-visible-columns "['name', 'Dirnotes::note', 'Dirnotes::tags']"
            printf '#!/bin/sh\necho >> {Root}/calls\ntee -a {Root}/asked | /usr/bin/dirnotes "$@"\n' > bin/dirnotes
            chmod +x bin/dirnotes
            """
        );

        // Only the file manager sees what is installed: it lies in layers over the system's directories.
        string installed = $"""
            for place in /usr /var/lib/dpkg; do
              mkdir -p {Root}/upper$place {Root}/scratch$place
              mount -t overlay -o lowerdir=$place,upperdir={Root}/upper$place,workdir={Root}/scratch$place none $place
            done
            dpkg --install --no-triggers --log /dev/null {Built.Deb("dirnotes")} {Built.Deb(
                "dirnotes-file-managers",
                "all"
            )}
            PATH={Root}/bin:/usr/bin exec {manager} {(manager == "caja" ? "--no-desktop" : "")} {folder}
            """;
        Launch($"unshare --mount sh -ec {Q(installed)}");
        Eventually(() => Sh("xdotool getactivewindow").Status == 0, Log, seconds: 90);
    }

    private void Shows(string manager, params string[] texts)
    {
        string[] shown = [];
        Eventually(
            () => !texts.Except(shown = Sh($"{Reader} {manager}").Lines).Any(),
            () => $"{string.Join('|', shown)}\n{Log()}",
            seconds: 90
        );
    }
}
