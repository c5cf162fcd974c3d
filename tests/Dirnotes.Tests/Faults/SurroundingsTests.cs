using Dirnotes.Browsing;

namespace Dirnotes.Tests.Faults;

public sealed class SurroundingsTests : EndToEnd
{
    private const string Fill = "cat /dev/zero > small/filler 2>/dev/null || true";

    [Theory]
    [InlineData("ext4")]
    [InlineData("xfs")]
    [InlineData("btrfs")]
    [InlineData("tmpfs")]
    [InlineData("ramfs")]
    public void Notes_behave_alike_on_every_filesystem(string filesystem)
    {
        Mount(filesystem, "fs");
        string script = """
            cd fs; mkdir d; echo one > a; echo two > $'\xff'; ln -s a link
            dirnotes set first a d link $'\xff'; dirnotes append 'é' a; dirnotes get a d link $'\xff'
            head -c 100000 /dev/zero | tr '\0' x | dirnotes set - a; dirnotes get a | wc -c
            dirnotes undo a; dirnotes clear d; mv a d/b; mv link d; sed -i s/two/2/ $'\xff'; dirnotes repair >/dev/null
            dirnotes status
            dirnotes cp -r d e; dirnotes mv e f; dirnotes ls -R --noted | cut -f1,2; dirnotes history f/b | wc -l
            """;
        Assert.Equal(
            "first; é\nfirst\nfirst\nfirst\n100001\n\\xff\tfirst\nd/b\tfirst; é\nd/link\tfirst\nf/b\tfirst; "
                + "é\nf/link\tfirst\n4\n",
            Sh(script).Warned()
        );
        Assert.Equal(filesystem == "ramfs" ? null : "first; é", Attribute("fs/f/b"));
    }

    [Fact]
    public void A_full_disk_under_the_database_leaves_it_whole()
    {
        Mount("tmpfs", "small", "size=512k");
        Configure($$"""{"database": "{{Work}}/small/db"}""");
        Sh($"touch f; ln -s f link; dirnotes set old f link; {Fill}; dirnotes set new f link")
            .Failed(1, "nothing was changed", "is full");
        Assert.Equal(
            "old\nold\nok\n",
            Ok(
                "dirnotes get f link; rm small/filler; dirnotes repair >/dev/null; "
                    + "sqlite3 small/db 'PRAGMA integrity_check'"
            )
        );
    }

    [Theory]
    [InlineData("dirnotes cp -f big small/f")]
    [InlineData("dirnotes mv -f big small/f")]
    [InlineData("list -add small/f new")]
    [InlineData("dirnotes export --overwrite --format descriptions small")]
    [InlineData("dirnotes export --format csv -o small/f small")]
    public void A_full_disk_under_a_file_leaves_the_old_one_whole(string command)
    {
        Mount("tmpfs", "small", "size=256k");
        const string Look = "cksum big small/*; ls -A small; dirnotes get small/f";
        string before = Ok(
            "head -c 1M /dev/urandom > big; echo old > small/f; list -add small/f old; dirnotes set note small/f; "
                + $"{Fill}; {Look}"
        );
        Result result = Sh(command);
        result.Failed(1, "small/", "No space left");
        Assert.DoesNotContain(".dirnotes-", result.Err);
        Assert.Equal(before, Ok(Look));
    }

    [Theory]
    [InlineData("dirnotes ls")]
    [InlineData("dirnotes-cli")]
    [InlineData("xattr -l f")]
    [InlineData("getfattr -d f")]
    [InlineData("dirnotes export --format jsonl")]
    public void A_full_disk_on_stdout_is_an_error(string command) =>
        Sh($"touch f; dirnotes set n f; {command} > /dev/full").Failed(1, "standard output: No space left");

    [Theory]
    [InlineData("seq 1000 > $db", "move it away and run 'dirnotes repair'")]
    [InlineData("truncate -s 5000 $db", "move it away and run 'dirnotes repair'")]
    [InlineData("rm $db; sqlite3 $db 'CREATE TABLE other (x)'", "another program's database")]
    [InlineData("rm $db; sqlite3 $db 'CREATE TABLE other (x); PRAGMA user_version = 1'", "another program's database")]
    public void A_damaged_or_foreign_database_is_left_alone(string damage, string advice)
    {
        string before = Ok($"touch f; dirnotes set old f; db={DatabaseFile}; {damage}; cksum $db");
        Assert.Equal("old\n", Sh("dirnotes get f").Warned(DatabaseFile, advice));
        Assert.All(["set new f", "repair", "prune -y", "find new", "doctor"], command =>
            Sh($"dirnotes {command}").Failed(1, advice)
        );
        Assert.Equal(before, Ok($"cksum {DatabaseFile}"));
        Ok($"mv {DatabaseFile} ~/away; dirnotes repair");
        AssertInBothHomes("f", "old");
    }

    [Fact]
    public void A_user_without_a_name_needs_a_home_to_write()
    {
        Shell.Require(Environment.IsPrivilegedProcess, "root, to become a user without a passwd entry");
        string stranger = "env -u HOME setpriv --reuid 54321 --regid 54321 --clear-groups";
        Sh($"touch f; chmod 666 f; {stranger} dirnotes set n f").Failed(1, "no home directory");
        string write = $"mkdir -m 777 theirs; {stranger} env HOME=$PWD/theirs dirnotes set n f";
        Assert.Equal("n\n54321\n", Ok($"{write}; {stranger} dirnotes get f; xattr -p {Comment}.author f"));
    }

    [Fact]
    public void With_a_read_only_home_attributes_are_read_and_a_write_fails()
    {
        Ok($"touch f; setfattr -n {Comment} -v n f; chmod 555 ~");
        Unprivileged("dirnotes set other f").Failed(1, "nothing was changed", "Permission denied");
        Assert.Equal("n\n", Unprivileged("dirnotes get f; ls -A ~").Quiet());
    }

    [Fact]
    public void A_deleted_working_directory_matters_only_to_relative_paths()
    {
        const string Gone = "mkdir gone; cd gone; rmdir ../gone";
        Assert.Equal(
            "n\n",
            Ok($"touch f; {Gone}; dirnotes set n {Work}/f; dirnotes get {Work}/f; dirnotes status {Work}")
        );
        Assert.All(["ls", "status", "export --format csv"], command =>
            Sh($"{Gone}; dirnotes {command}").Failed(1, "No such file")
        );
    }

    [Theory]
    [InlineData("export LC_ALL=C")]
    [InlineData("ulimit -v 300000")]
    [InlineData("ulimit -n 16")]
    public void Everyday_commands_work_under_tight_limits_and_odd_settings(string limit) =>
        Assert.Equal(
            "3000\n3000\n語\n",
            Ok(
                $$"""
                mkdir d; touch d/{1..3000} é
                {{limit}}
                dirnotes set 語 é d/*
                dirnotes ls d | grep -c 語
                dirnotes find 語 d | wc -l
                dirnotes status
                getfattr -R . >/dev/null
                dirnotes get é
                """
            )
        );

    [Fact]
    public void With_its_streams_closed_no_warning_ends_up_in_a_file()
    {
        Mount("ramfs", "ram");
        Assert.Equal("content\n", Ok("echo content > f; dirnotes set n f; dirnotes cp f ram >&- 2>&-; cat ram/f"));
    }

    [Fact]
    public void A_note_may_have_exactly_1_MiB_and_endless_input_is_refused()
    {
        Assert.Equal(
            "1048577\n",
            Sh(@"touch f; head -c 1M /dev/zero | tr '\0' x | dirnotes set - f; dirnotes get f | wc -c").Warned()
        );
        Assert.All(
            [
                "dirnotes append y f",
                "yes | dirnotes set - f",
                @"head -c 1048577 /dev/zero | tr '\0' x | dirnotes set - f",
            ],
            command => Sh(command).Failed(1, "larger than 1 MiB")
        );
        Sh("dirnotes get --files-from /dev/zero").Failed(1, "larger than 128 MiB");
    }

    [Fact]
    public void Another_users_database_and_its_backup_are_closed()
    {
        Shell.Require(Environment.IsPrivilegedProcess, "root, to become another user");
        string before = Ok(
                "umask 0; ln -s x link; dirnotes set old link 2>&1; dirnotes set secret link 2>&1; "
                    + $"dirnotes prune -y --history; chmod 755 ~/.local ~/.local/share{{,/dirnotes}}; "
                    + $"cksum {DatabaseFile}"
            )
            .Split('\n')[^2];
        Ok($$"""echo '{"database": "{{DatabaseFile}}"}' > theirs""");
        Result result = Sh(
            $$"""
            HOME=/nonexistent setpriv --reuid 65534 --regid 65534 --clear-groups bash -c '
              for c in "get link" "history link" "find secret" "set mine link" "prune -y";
                do dirnotes $c --config theirs; done
              for f in {{DatabaseFile}}*; do dirnotes import $f; done; true'
            """
        );
        Assert.DoesNotContain("secret", result.Warned("Permission denied") + result.Err);
        Assert.Equal($"{before}\n", Ok($"cksum {DatabaseFile}"));
    }

    [Fact]
    public void Nothing_is_written_through_a_planted_symlink()
    {
        Ok(
            $"""
            echo precious > ~/victim; touch f g; dirnotes set a f; dirnotes set b f; list -add f one
            ln -s ~/victim DESCRIPTIONS.bak; ln -s ~/victim out.csv; ln -s ~/victim descript.ion
            ln -s ~/victim {DatabaseFile}-journal
            for s in 0 1 2 3; do ln -s ~/victim {DatabaseFile}.backup-$(date -d "+$s sec" +%F-%H%M%S) 2>/dev/null ||
              true; done
            """
        );
        Sh(
                "list -add g two; dirnotes export --format csv -o out.csv || true; dirnotes set c f || true; "
                    + $"rm -f {DatabaseFile}-journal; dirnotes prune -y --history"
            )
            .Warned();
        Sh("dirnotes export --format descript.ion").Failed(1, "descript.ion: is not a regular file");
        Assert.Equal("precious\n", Ok("cat ~/victim"));
    }
}
