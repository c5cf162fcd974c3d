namespace Dirnotes.Tests.Carriers;

/// <summary>
/// Two real Syncthing nodes, each with a home and a watcher. They talk over loopback in a network namespace of their
/// own, with discovery, relays, NAT, reporting and upgrades off.
/// </summary>
[Trait("Category", "Carriers")]
public sealed class SyncthingTests : EndToEnd
{
    private static readonly string Syncthing = $"{Shell.Checkout}/artifacts/syncthing/bin/syncthing";

    [Theory]
    [InlineData(false, true)]
    [InlineData(true, false)]
    [InlineData(true, true)]
    public void Notes_follow_edits_and_moves_and_the_logs_then_stop_growing(bool carriesAttributes, bool keepsVersions)
    {
        Shell.Require(File.Exists(Syncthing), "Syncthing, which make test-carriers installs");
        Ok("mkdir -p one/folder/.stfolder two/folder/.stfolder");
        On("one", "echo content of a > a; echo the content of b > b; dirnotes set first a; dirnotes sync .").Warned();
        Start(carriesAttributes, keepsVersions);

        Shows("two", "dirnotes get a", "first\n");
        On("two", "dirnotes sync; dirnotes append second a; dirnotes tag x a").Warned();
        Shows("one", "dirnotes get a; dirnotes tags a", "first; second\nx\n");

        On("one", "mv a moved").Quiet();
        Shows("two", "dirnotes get moved; ! test -e a", "first; second\n");

        // Syncthing leaves out an attribute of more than 1,024 bytes.
        string large = new('x', 1500);
        On("two", $"dirnotes set {large} moved; /usr/bin/setfattr -n {Comment} -v outside b").Quiet();
        Shows("one", $"/usr/bin/getfattr --only-values -n {Comment} moved b", $"{large}outside");

        On("one", "sed -i s/c/k/ moved; dirnotes set last moved").Quiet();
        foreach (string machine in (string[])["one", "two"])
        {
            Shows(
                machine,
                "head -c1 moved; dirnotes status; dirnotes history moved | wc -l; dirnotes history b | wc -l",
                "k4\n1\n"
            );
            Shows(machine, "dirnotes get moved b; dirnotes tags moved", "last\noutside\nx\n");
        }

        const string Logs = "cat one/folder/.dirnotes/*.jsonl | cksum";
        Assert.Equal(Ok($"sleep 4; {Logs}"), Ok($"sleep 8; {Logs}"));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Swapped_files_keep_their_own_notes_when_attributes_are_carried(bool keepsVersions)
    {
        const string Histories =
            "cat a b; dirnotes get a b; dirnotes tags b; dirnotes history a | wc -l; dirnotes history b | wc -l";
        const string Attributes = $"/usr/bin/getfattr --only-values -n {Comment} a b";
        Shell.Require(File.Exists(Syncthing), "Syncthing, which make test-carriers installs");
        Ok("mkdir -p one/folder/.stfolder two/folder/.stfolder");
        On(
                "one",
                "echo content of a > a; echo the content of b > b; dirnotes sync .; "
                    + "dirnotes set first a; dirnotes tag x a; dirnotes set second b"
            )
            .Warned();
        Start(carriesAttributes: true, keepsVersions);
        Shows("two", "dirnotes get a b; dirnotes tags a; cat .dirnotes/*.jsonl | wc -l", "first\nsecond\nx\n3\n");
        On("two", "dirnotes sync").Warned();

        On("one", "mv a t; mv b a; mv t b").Quiet();
        void AssertSwapped()
        {
            foreach (string machine in (string[])["two", "one"])
            {
                Shows(machine, Histories, "the content of b\ncontent of a\nsecond\nfirst\nx\n1\n1\n");
                Shows(machine, $"dirnotes status; {Attributes}", "secondfirst");
            }
        }

        // A wrong answer on the second machine would take a few seconds to come back to the first.
        AssertSwapped();
        const string Logs = "cat one/folder/.dirnotes/*.jsonl | cksum";
        Assert.Equal(Ok($"sleep 4; {Logs}"), Ok($"sleep 8; {Logs}"));
        AssertSwapped();
    }

    protected override void Dispose(bool disposing)
    {
        // Syncthing moves to a process group of its own, so the nodes are ended by their ids.
        Sh($"kill -KILL -- -$(cat {Root}/group) $(cat {Root}/nodes)");
        base.Dispose(disposing);
    }

    private static string Config(string folder, string[] devices, int own, bool carriesAttributes, bool keepsVersions)
    {
        string flag = carriesAttributes ? "true" : "false";
        return $"""
            <configuration version="37">
              <folder id="notes" path="{folder}" rescanIntervalS="3" fsWatcherEnabled="true" fsWatcherDelayS="1">
                <device id="{devices[0]}"/><device id="{devices[1]}"/>
                <versioning type="{(keepsVersions ? "simple" : "")}"/>
                <minDiskFree unit="%">0</minDiskFree>
                <syncXattrs>{flag}</syncXattrs><sendXattrs>{flag}</sendXattrs>
              </folder>
              <device id="{devices[0]}"><address>tcp://127.0.0.1:22000</address></device>
              <device id="{devices[1]}"><address>tcp://127.0.0.1:22001</address></device>
              <gui enabled="false"/>
              <options>
                <listenAddress>tcp://127.0.0.1:{22000 + own}</listenAddress>
                <reconnectionIntervalS>5</reconnectionIntervalS>
                <globalAnnounceEnabled>false</globalAnnounceEnabled><localAnnounceEnabled>false</localAnnounceEnabled>
                <relaysEnabled>false</relaysEnabled><natEnabled>false</natEnabled>
                <stunKeepaliveStartS>0</stunKeepaliveStartS>
                <urAccepted>-1</urAccepted><crashReportingEnabled>false</crashReportingEnabled>
                <autoUpgradeIntervalH>0</autoUpgradeIntervalH><startBrowser>false</startBrowser>
                <minHomeDiskFree unit="%">0</minHomeDiskFree>
              </options>
            </configuration>
            """;
    }

    private Result On(string machine, string script) => Sh($"export HOME={Work}/{machine}; cd ~/folder; {script}");

    private void Shows(string machine, string script, string expected) =>
        Eventually(
            () => On(machine, script) is { Status: 0 } result && result.Out == expected,
            () => $"{machine}: {script}: {On(machine, script)}\n{Sh("tail -n 15 */*.log").Out}",
            seconds: 90
        );

    private void Start(bool carriesAttributes, bool keepsVersions)
    {
        string[] machines = ["one", "two"];
        string[] devices = Array.ConvertAll(machines, machine =>
            Ok(
                    $"unshare -rn {Syncthing} generate --home {machine}/st >/dev/null 2>&1; "
                        + $"{Syncthing} device-id --home {machine}/st"
                )
                .Trim()
        );
        for (int i = 0; i < machines.Length; i++)
        {
            File.WriteAllText(
                $"{Work}/{machines[i]}/st/config.xml",
                Config($"{Work}/{machines[i]}/folder", devices, i, carriesAttributes, keepsVersions)
            );
        }

        string nodes = $"""
            echo $$ > {Root}/group; ip link set lo up
            for machine in one two; do
              export HOME=$PWD/$machine
              STMONITORED=1 {Syncthing} serve --home $machine/st --no-browser --no-upgrade > $machine/syncthing.log \
                2>&1 &
              echo $! >> {Root}/nodes
              dirnotes watch $machine/folder > $machine/watch.log 2>&1 &
            done
            wait
            """;
        Ok($"setsid unshare -rn bash -ec {Q(nodes)} > nodes.log 2>&1 &");
    }
}
