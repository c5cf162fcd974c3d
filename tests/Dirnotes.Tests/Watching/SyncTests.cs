using Dirnotes.Browsing;

namespace Dirnotes.Tests.Watching;

public sealed class SyncTests : TwoMachines
{
    private const string Git = "git -c user.name=test -c user.email=test@example.invalid";

    [Fact]
    public void A_note_arrives_with_its_history_and_nothing_is_left_to_do()
    {
        On("one", "dirnotes set second a; dirnotes tag x a .; cd sub; dirnotes sync").Quiet();

        Assert.Equal("0 sent, 3 received\n", Carry("one", "two"));

        Assert.Equal(("second", "first second"), (Attribute("two/folder/a"), Texts("two", "a")));
        Assert.Equal(
            "x\nx\n0 sent, 0 received\n",
            On("two", "dirnotes tags a; dirnotes tags .; dirnotes sync; dirnotes status").Quiet()
        );
    }

    [Fact]
    public void A_sync_without_a_directory_joins_no_new_folder() => Sh("dirnotes sync").Failed(1, "name it");

    [Fact]
    public void Status_says_when_one_is_due_and_only_then()
    {
        On("one", "touch unnoted; dirnotes set second a; dirnotes status").Quiet();
        On("two", "dirnotes set theirs b; cp $(grep -l theirs .dirnotes/*) ../../one/folder/.dirnotes").Quiet();

        Assert.Equal($"sync due:       .  (run: dirnotes sync .)\n", On("one", "dirnotes status").Failed(1));
    }

    [Fact]
    public void A_clearing_reaches_the_other_machine()
    {
        On("one", "dirnotes clear a; dirnotes sync").Quiet();

        Carry("one", "two");

        Assert.Null(Attribute("two/folder/a"));
    }

    [Theory]
    [InlineData("mv a sub/c", "sub/c", "a")]
    [InlineData("dirnotes mv a c; echo changed >> c", "c", "a")]
    [InlineData("mv a c; echo newcomer > a", "c", "a")]
    [InlineData("mv a t; mv b a; mv t b", "b", "a")]
    public void A_move_travels_though_the_tool_deletes_and_creates(string move, string path, string left)
    {
        On("one", $"{move}; dirnotes sync").Quiet();

        Carry("one", "two");

        Assert.Equal(("first", null), (Attribute($"two/folder/{path}"), Attribute($"two/folder/{left}")));
        Assert.Equal("", On("two", "dirnotes status").Quiet());
    }

    [Fact]
    public void A_move_travels_though_the_tool_keeps_the_old_inode_among_its_versions()
    {
        On("one", "mv a c; dirnotes sync").Quiet();
        On("two", "mkdir .stversions; cp ../../one/folder/c .; mv a .stversions/a~20260101-000000; dirnotes sync")
            .Quiet();
        On("one", "dirnotes set second c; dirnotes sync").Quiet();
        CarryLogs("one", "two");
        Assert.Equal("first second", Texts("two", "c"));
    }

    [Fact]
    public void An_edit_reaches_a_file_that_was_moved_meanwhile()
    {
        On("one", "mv a c; dirnotes sync").Quiet();
        On("two", "dirnotes set second a; dirnotes sync").Quiet();

        CarryLogs("two", "one");

        Assert.Equal("second", Attribute("one/folder/c"));
    }

    [Fact]
    public void A_file_that_was_moved_over_another_has_its_own_note()
    {
        On("one", "dirnotes set later b; dirnotes sync").Quiet();
        Carry("one", "two");
        On("one", "mv a b; dirnotes sync").Quiet();

        Carry("one", "two");

        Assert.Equal("first", Attribute("two/folder/b"));
    }

    [Fact]
    public void Of_concurrent_edits_the_later_wins_and_both_machines_say_so()
    {
        On("one", "dirnotes set earlier a; dirnotes sync").Quiet();
        On("two", "dirnotes set later a; dirnotes sync").Quiet();

        string[] reports = [CarryLogs("one", "two"), CarryLogs("two", "one")];

        Assert.All(reports, report =>
            Assert.Contains("a  ('later' is the later; 'earlier' stays in the history)", report)
        );
        Assert.Equal(("first earlier later", "first earlier later"), (Texts("one", "a"), Texts("two", "a")));
        Assert.Contains("earlier  (concurrent with 3)", OnTerminal("cd one/folder; HOME=$PWD/.. dirnotes history a"));
    }

    [Fact]
    public void Undo_passes_over_what_a_sync_brought()
    {
        On("two", "dirnotes set mine b").Quiet();
        On("one", "dirnotes set second a; dirnotes sync").Quiet();
        CarryLogs("one", "two");

        On("two", "dirnotes undo").Warned("passing over a sync");

        Assert.Equal(("second", null), (Attribute("two/folder/a"), Attribute("two/folder/b")));
    }

    [Fact]
    public void A_log_may_arrive_before_its_files()
    {
        On("one", "echo new > n; dirnotes set early n; mv a c; dirnotes sync").Quiet();

        Assert.Contains("1 file is not here", CarryLogs("one", "two"));
        Assert.Equal("first", Attribute("two/folder/a"));

        Carry("one", "two");
        Assert.Equal(("early", "first"), (Attribute("two/folder/n"), Attribute("two/folder/c")));
    }

    [Theory]
    [InlineData("truncate -s -20 $log", "first")]
    [InlineData("sed -i 's/$/\\r/' $log", "second")]
    [InlineData("mv $log \"${log%.jsonl} (conflicted copy).jsonl\"", "second")]
    [InlineData("sed -i '$s/\"v\":1/\"v\":2/' $log", "first")]
    public void A_log_in_any_state_loses_nothing(string damage, string meanwhile)
    {
        On("one", "dirnotes set second a; dirnotes sync").Quiet();

        On(
                "two",
                $"cp ../../one/folder/.dirnotes/* .dirnotes; log=$(grep -l second .dirnotes/*); {damage}; dirnotes sync"
            )
            .Warned();
        Assert.Equal(meanwhile, Attribute("two/folder/a"));

        CarryLogs("one", "two");
        Assert.Equal("first second", Texts("two", "a"));
    }

    [Theory]
    [InlineData("../outside")]
    [InlineData("$PWD/../outside")]
    [InlineData("link/outside")]
    [InlineData("sub/../../outside")]
    public void No_entry_reaches_outside_the_folder(string path)
    {
        string line = $$"""{\"path\":\"{{path}}\",\"note\":\"n\",\"id\":\"01\",\"parents\":[],\"file\":\"02\"}""";

        On("two", $"touch ../outside; ln -s .. link; echo \"{line}\" > .dirnotes/other.jsonl; dirnotes sync").Warned();

        Assert.Null(Attribute("two/outside"));
    }

    [Theory]
    [InlineData("dirnotes prune --history -y")]
    [InlineData("dirnotes-cli -z a")]
    public void Dropped_text_leaves_our_log_and_does_not_come_back(string drop)
    {
        On("two", "dirnotes set secret a; dirnotes sync; dirnotes set unsent a; dirnotes set last a").Quiet();

        On("two", drop).Quiet();

        Assert.Equal(1, On("two", "grep -r 'secret\\|unsent' .dirnotes").Status);
        CarryLogs("one", "two");
        Assert.Equal("last", Texts("two", "a"));
        Assert.DoesNotContain("concurrent", CarryLogs("two", "one"));
        Assert.Equal("first last", Texts("one", "a"));
    }

    [Theory]
    [InlineData("dirnotes prune --history -y")]
    [InlineData("dirnotes-cli -z a")]
    public void The_entry_that_a_pruning_keeps_reaches_the_other_machine(string drop)
    {
        On("one", $"dirnotes set second a; {drop}; dirnotes sync").Quiet();
        Assert.Equal("0 sent, 1 received\n", CarryLogs("one", "two"));
        Assert.Equal(("second", "first second"), (Attribute("two/folder/a"), Texts("two", "a")));
    }

    [Theory]
    [InlineData("/usr/bin/setfattr -n user.xdg.comment -v 0x636166e9 a", "caf\\xe9")]
    [InlineData("/usr/bin/setfattr -n user.xdg.comment -v 0x6100620000 a", "a\\0b\\0\\0")]
    public void A_note_of_any_bytes_is_sent_once(string write, string bytes)
    {
        Assert.Equal("1 sent, 0 received\n", On("one", $"{write}; dirnotes sync").Quiet());
        Assert.Equal("0 sent, 0 received\n", On("one", "touch new; dirnotes sync").Quiet());
        CarryLogs("one", "two");
        Assert.Equal(Ok($"printf '{bytes}'"), Attribute("two/folder/a"));
        Assert.Equal("", On("two", "dirnotes status").Quiet());
    }

    [Fact]
    public void A_copied_database_takes_a_new_id()
    {
        string before = Ok("cp -a one copy; cat one/folder/.dirnotes/*");

        On("copy", "mv ../../one ../../away; mv ../../copy ../../one").Quiet();
        On("one", "dirnotes set second a; dirnotes sync").Warned();

        Assert.Equal(2, Sh("ls one/folder/.dirnotes").Lines.Length);
        Assert.Equal(before, Ok("cd away/folder; cat ../../one/folder/$(ls .dirnotes/*)"));
    }

    [Fact]
    public void A_renamed_folder_keeps_its_log()
    {
        Ok("cd one; mv folder renamed; export HOME=$PWD; cd renamed; dirnotes set second a; dirnotes sync");

        Assert.Single(Sh("ls one/renamed/.dirnotes").Lines);
    }

    [Fact]
    public void Notes_pass_through_git()
    {
        On("one", $"git init -q; git add .; {Git} commit -qm one").Quiet();
        Ok("mkdir three; git clone -q -c core.autocrlf=true one/folder three/folder");
        On("three", $"dirnotes sync; dirnotes append cloned a; dirnotes sync; git add .; {Git} commit -qm two")
            .Warned();

        On("one", "git pull -q ../../three/folder; dirnotes sync").Quiet();

        Assert.Equal("first; cloned", Attribute("one/folder/a"));
    }

    [Fact]
    public void A_note_that_also_came_as_an_attribute_is_one_entry()
    {
        On("one", "dirnotes set second a; dirnotes sync").Quiet();

        On("two", "rsync -aX ../../one/folder/ .; dirnotes sync").Quiet();
        CarryLogs("two", "one");

        Assert.Equal(("first second", "first second"), (Texts("one", "a"), Texts("two", "a")));
    }

    [Fact]
    public void Notes_pass_over_a_FAT_stick()
    {
        Mount("exfat", "stick");
        On(
                "one",
                "dirnotes cp -r sub ../../stick/folder; cd ../../stick/folder; echo 1 > f; dirnotes set carried f; "
                    + "dirnotes sync ."
            )
            .Warned();

        Assert.EndsWith("carried\n", On("two", "cd ../../stick/folder; dirnotes sync; dirnotes get f").Warned());
    }

    [Theory]
    [InlineData("fsync")]
    [InlineData("write")]
    [InlineData("fsetxattr")]
    [InlineData("unlink")]
    public void A_kill_at_any_such_call_loses_nothing(string call)
    {
        int kills = 0;
        for (bool isKilled = true; isKilled; kills++)
        {
            On(
                    "one",
                    $"dirnotes set theirs{kills} a; dirnotes sync; "
                        + "cp $(grep -l theirs .dirnotes/*) ../../two/folder/.dirnotes"
                )
                .Quiet();
            string killer = $"strace -f -o /dev/null -e trace={call} -e inject={call}:signal=KILL:when={kills + 1}";
            isKilled =
                On("two", $"/usr/bin/setfattr -n {Comment} -v ours{kills} b; {killer} dirnotes sync").Status != 0;

            On("two", "dirnotes sync; dirnotes status; cp $(grep -l ours .dirnotes/*) ../../one/folder/.dirnotes")
                .Quiet();
            On("one", "dirnotes sync").Quiet();

            Assert.Equal(($"theirs{kills}", $"ours{kills}"), (Attribute("two/folder/a"), Attribute("one/folder/b")));
        }

        Assert.True(kills > 1);
        Assert.Equal((Texts("one", "a"), Texts("one", "b")), (Texts("two", "a"), Texts("two", "b")));
    }
}
