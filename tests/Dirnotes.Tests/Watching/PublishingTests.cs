using Dirnotes.Browsing;

namespace Dirnotes.Tests.Watching;

/// <summary>What a machine puts into a folder's log, and when.</summary>
public sealed class PublishingTests : TwoMachines
{
    private const string Logs = "cat .dirnotes/*.jsonl";

    [Theory]
    [InlineData("dirnotes set second a", "a", "second")]
    [InlineData("dirnotes-cli -c second a", "a", "second")]
    [InlineData("dirnotes set second a; dirnotes set third a; dirnotes undo >/dev/null", "a", "second")]
    [InlineData("dirnotes mv a sub/c", "sub/c", "first")]
    [InlineData("dirnotes cp a c", "c", "first")]
    [InlineData("echo 'b~imported' > DESCRIPTIONS; dirnotes import . >/dev/null", "b", "imported")]
    public void A_write_is_in_the_log_when_the_command_returns(string write, string file, string note)
    {
        On("one", $"{write}; dirnotes status").Quiet();
        Assert.Equal($"{note}\n", Ok($"cp -r one/folder copy; dirnotes get copy/{file}"));
    }

    [Fact]
    public void A_write_only_appends_to_the_log()
    {
        string before = On("one", $"stat -c %i .dirnotes/*; {Logs}").Quiet();
        Assert.StartsWith(before, On("one", $"dirnotes set second a; stat -c %i .dirnotes/*; {Logs}").Quiet());
    }

    [Fact]
    public void A_write_succeeds_and_says_so_when_the_log_cannot_be_written()
    {
        const string InOne = "export HOME=$PWD/one; cd one/folder";
        Unprivileged($"{InOne}; chmod 444 .dirnotes/*; dirnotes set second a; dirnotes set third a")
            .Warned("not in the log", "Permission denied");
        Unprivileged($"{InOne}; dirnotes sync").Failed(1, "Permission denied");
        Assert.Equal("2 sent, 0 received\n", Unprivileged($"{InOne}; chmod 644 .dirnotes/*; dirnotes sync").Quiet());
    }

    [Theory]
    [InlineData("", "2 notes, the tags of 1 file, and 0 earlier versions", false)]
    [InlineData("--history", "2 notes, the tags of 1 file, and 1 earlier version", true)]
    [InlineData("--current", "2 notes, the tags of 1 file, and 0 earlier versions", false)]
    public void The_first_sync_says_what_it_has_published(string flag, string counts, bool hasDraft)
    {
        Sh(
                "mkdir d; cd d; touch a b; dirnotes set draft a; dirnotes set final a b; dirnotes tag x a; "
                    + $"dirnotes sync {flag} ."
            )
            .Warned($"published {counts}");
        Assert.Equal(hasDraft, Ok($"cd d; dirnotes set later a; touch a; dirnotes sync; {Logs}").Contains("draft"));
    }

    [Theory]
    [InlineData("mv ../cv .; dirnotes sync")]
    [InlineData("dirnotes mv ../cv .")]
    [InlineData("dirnotes cp ../cv .")]
    [InlineData("mkdir ../d; dirnotes mv ../cv ../d; mv ../d .; dirnotes sync; mv d/cv .; dirnotes sync")]
    public void A_file_that_comes_in_later_brings_no_earlier_text(string arrive)
    {
        On("one", $"echo my cv > ../cv; dirnotes set secret ../cv; dirnotes set public ../cv; {arrive}").Quiet();
        Assert.DoesNotContain("secret", On("one", $"rm .dirnotes/*; dirnotes sync; {Logs}").Quiet());
        Carry("one", "two");
        Assert.Equal(("secret public", "public"), (Texts("one", "cv"), Texts("two", "cv")));
    }

    [Fact]
    public void What_was_written_while_a_file_was_outside_stays_private_and_makes_no_conflict()
    {
        On("one", "dirnotes mv a ..; dirnotes set secret ../a; dirnotes set public ../a; dirnotes mv ../a .").Quiet();
        Carry("one", "two");
        Assert.Equal(("first public", ""), (Texts("two", "a"), On("two", "dirnotes status").Quiet()));
    }

    [Fact]
    public void A_pruned_orphan_leaves_the_log_and_gives_no_note_to_a_new_file_of_its_name()
    {
        On("two", "dirnotes set theirs a").Quiet();
        CarryLogs("two", "one");
        Assert.DoesNotContain("first", On("one", $"rm a; dirnotes prune -y >/dev/null; {Logs}").Quiet());
        Sh("cp -r one/folder third; echo new > third/a; dirnotes get third/a").Failed(1);
    }

    [Fact]
    public void An_edit_brings_back_a_file_that_another_machine_has_pruned()
    {
        On("one", "rm a; dirnotes prune -y").Quiet();
        CarryLogs("one", "two");
        On("two", "dirnotes set kept a").Quiet();
        Assert.Equal("kept\n", Ok("cp -r two/folder third; dirnotes get third/a"));
    }

    [Fact]
    public void Pruning_names_the_log_that_a_restored_database_had_before()
    {
        On("one", "db=~/.local/share/dirnotes/dirnotes.db; cp $db ~/backup; mv ~/backup $db; dirnotes set second a")
            .Quiet();
        Assert.Equal(2, Sh("ls one/folder/.dirnotes").Lines.Length);
        On("one", "dirnotes prune -y --history").Warned(".jsonl: keeps the old text");
    }

    [Fact]
    public void Pruning_names_a_log_that_another_database_may_still_own()
    {
        Ok("mkdir laptop; cp -a one/.local laptop");
        Assert.Contains(
            "first",
            Sh($"export HOME=$PWD/laptop; cd one/folder; dirnotes set second a; dirnotes prune -y --history; {Logs}")
                .Warned(".jsonl: keeps the old text")
        );
    }

    [Fact]
    public void Pruning_keeps_a_line_of_a_later_release()
    {
        const string Later = """{"path":"a","note":"future","file":"00","v":2}""";
        Assert.Contains(
            Later,
            On(
                    "one",
                    $"dirnotes set second a; echo '{Later}' >> .dirnotes/*.jsonl; dirnotes prune -y --history; {Logs}"
                )
                .Warned()
        );
    }

    [Theory]
    [InlineData("dirnotes sync --stop; dirnotes set private a")]
    [InlineData(
        "own=$(ls .dirnotes); mv .dirnotes ../kept; rsync -r --exclude $own ../../two/folder/.dirnotes .; "
            + "dirnotes set private a"
    )]
    public void Nothing_is_sent_after_leaving(string leave)
    {
        On("one", $"{leave}; dirnotes set 'private too' b").Warned();
        Assert.DoesNotContain("private", On("one", $"dirnotes status; {Logs}").Quiet());
    }

    [Fact]
    public void Only_naming_the_folder_joins_it_again_after_a_stop()
    {
        On("one", "dirnotes sync --stop; dirnotes set second a; dirnotes sync").Failed(1, "has left");
        Assert.Contains("second", On("one", $"dirnotes sync .; {Logs}").Warned("published 1 note"));
    }

    [Fact]
    public void A_log_that_a_tool_has_deleted_is_written_again() =>
        Assert.Contains("first", On("one", $"rm .dirnotes/*.jsonl; dirnotes set second a; {Logs}").Quiet());

    [Fact]
    public void The_list_shows_each_folder_its_machines_and_what_is_waiting()
    {
        On("two", "echo new > n; dirnotes set theirs n").Quiet();
        CarryLogs("two", "one");
        On("two", "dirnotes set more b; cp $(grep -l more .dirnotes/*) ../../one/folder/.dirnotes").Quiet();

        string[] lines = On("one", "dirnotes sync --list").Lines;
        Assert.Equal(
            ($"{Work}/one/folder  (synced)", "  waiting: 1 file to take in, 1 file not here"),
            (lines[0], lines[^1])
        );
        Assert.All(lines[1..^1], line => Assert.Matches(@"^  \S+@\S+( \(this machine\))?: last wrote \d{4}-", line));
        Assert.Equal(4, lines.Length);
        Assert.Contains("(not here now)", Ok("HOME=$PWD/one; mv one/folder gone; dirnotes sync --list"));
    }

    [Fact]
    public void Status_shows_a_conflict_until_the_note_is_written_again_and_still_exits_with_0()
    {
        On("one", "dirnotes set earlier a").Quiet();
        On("two", "dirnotes set later a").Quiet();
        CarryLogs("one", "two");
        CarryLogs("two", "one");
        Assert.StartsWith("conflict:       a  ('later' has won over 'earlier'", On("one", "dirnotes status").Quiet());
        Assert.Equal("a\tlater\n", On("one", "dirnotes ls -w is:conflict").Quiet());

        Assert.Equal("", On("two", "dirnotes set --from a a; dirnotes status").Quiet());
        CarryLogs("two", "one");
        Assert.Equal("later\n", On("one", "dirnotes status; dirnotes get a").Quiet());
    }

    [Fact]
    public void Notes_cross_both_ways_between_a_composed_and_a_decomposed_name()
    {
        const string Composed = "caf\u00e9/r\u00e9sum\u00e9";
        const string Decomposed = "cafe\u0301/re\u0301sume\u0301";
        On("one", $"mkdir cafe\u0301; echo text > {Decomposed}; dirnotes set one {Decomposed}").Quiet();
        On("two", $"mkdir caf\u00e9; echo text > {Composed}").Quiet();
        Assert.Equal("0 sent, 1 received\n", CarryLogs("one", "two"));
        On("two", $"dirnotes set two {Composed}").Quiet();
        Assert.Equal("0 sent, 1 received\n", CarryLogs("two", "one"));
        Assert.Equal(("one two", "one two"), (Texts("one", Decomposed), Texts("two", Composed)));
    }

    [Fact]
    public void Two_ids_of_one_file_are_linked_in_the_log_once()
    {
        On("one", "dirnotes tag x b").Quiet();
        On("two", "dirnotes set theirs b").Quiet();
        CarryLogs("two", "one");
        CarryLogs("one", "two");
        CarryLogs("two", "one");
        Assert.Equal("1\n", On("one", $"touch b; dirnotes sync >/dev/null; {Logs} | grep -c '\"same\"'").Quiet());
    }

    [Fact]
    public void Two_copies_on_one_machine_are_separate_folders()
    {
        On("one", "cp -r . ../clone; cd ../clone; dirnotes sync; dirnotes set cloned a").Warned("now carries");
        Assert.Equal("first\n", On("one", "dirnotes get a; dirnotes status").Quiet());
        Assert.Equal((1, 2), (Sh("ls one/folder/.dirnotes").Lines.Length, Sh("ls one/clone/.dirnotes").Lines.Length));
    }

    [Fact]
    public void A_stick_is_still_joined_at_another_mount_point()
    {
        string drive = NewDrive("exfat");
        Plug(drive, "first");
        Sh("echo text > first/f; dirnotes set one first/f; dirnotes sync first").Warned();
        Unplug("first");
        Plug(drive, "second");
        Assert.Contains("two", Sh("dirnotes set two second/f; cat second/.dirnotes/*").Warned());
    }

    [Fact]
    public void A_second_user_can_join_a_groups_folder_whatever_the_umask()
    {
        Shell.Require(Environment.IsPrivilegedProcess, "root, to be two users");
        Ok(
            "mkdir group first second; chown 65533 first; chown 65534 second; chgrp 4242 group; chmod 2775 group; "
                + "echo f > group/f; chmod 664 group/f"
        );
        Result As(int user, string home, string script) =>
            Sh(
                $"HOME=$PWD/{home} setpriv --reuid {user} --regid {user} --groups 4242 bash -ec "
                    + $"{Q($"umask 077; {script}")}"
            );

        As(65533, "first", "dirnotes sync group; dirnotes set one group/f").Warned();
        As(65534, "second", "dirnotes sync group; dirnotes append two group/f").Warned();
        Assert.Contains("one; two", As(65533, "first", "dirnotes sync group; dirnotes history group/f").Quiet());
    }

    [Fact]
    public void A_sync_that_cannot_store_what_it_has_received_says_so_and_exits_with_1()
    {
        On("one", "dirnotes set second a; cp $(grep -l second .dirnotes/*) ../../two/folder/.dirnotes").Quiet();

        // Another program's index keeps the database from taking a second row for the file.
        const string Sqlite = "sqlite3 ~/.local/share/dirnotes/dirnotes.db";
        On("two", $"{Sqlite} 'CREATE UNIQUE INDEX theirs ON dirnotes(name)'; dirnotes sync")
            .Failed(1, "UNIQUE constraint");
        On("two", $"{Sqlite} 'DROP INDEX theirs'; dirnotes sync").Quiet();
        Assert.Equal("second", Attribute("two/folder/a"));
    }
}
