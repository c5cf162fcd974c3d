using Dirnotes.Browsing;

namespace Dirnotes.Tests.Watching;

/// <summary>The watcher where the directories are never still, or cannot all be read.</summary>
public sealed class BusyWatcherTests : WatcherTest
{
    private const string Vim = "vim -Nes -u NONE -i NONE -c 'set backupcopy=no writebackup backupskip= | s/c/k/ | wq'";

    [Theory]
    [InlineData($"mv a moved; {Vim} moved")]
    [InlineData($"{Vim} a; mv a moved")]
    public void A_note_follows_a_move_and_a_save_while_another_file_is_being_written(string steps)
    {
        Start();
        Ok("(while echo more >> download; do sleep 0.05; [ ! -e ../stop ] || exit; done) >/dev/null 2>&1 & sleep 0.5");
        try
        {
            Ok(steps);
            Eventually(() => Attribute("moved") == "note", () => Log);
        }
        finally
        {
            Ok("touch ../stop; sleep 0.2");
        }

        Mends("moved", "note");
        Assert.Equal("x\n", Ok("dirnotes tags moved"));
    }

    [Fact]
    public void A_directory_that_could_not_be_read_at_the_start_is_watched_once_it_can()
    {
        string stranger = Environment.IsPrivilegedProcess ? "setpriv --reuid 65534 --regid 65534 --clear-groups" : "";
        Unprivileged(
                "mkdir -p zz sub/deep; echo content of c > sub/deep/c; dirnotes set inside sub/deep/c; chmod 0 sub"
            )
            .Quiet();
        Start($"{stranger} dirnotes watch .");
        Ok("chmod 755 sub");

        // The first save may be mended by the scan that the chmod brings about. Only a watch can see the second.
        for (int save = 0; save < 2; save++)
        {
            Ok($"{stranger} sed -i s/^/x/ sub/deep/c");
            Eventually(() => Attribute("sub/deep/c") == "inside", () => Log);
        }
    }
}
