using System.Text.Json;

namespace Dirnotes.Tests.Commands;

public sealed class EverydayTests : EndToEnd
{
    [Fact]
    public void Set_append_get_and_clear_work_with_several_lines()
    {
        Assert.Equal(
            "one\n\ntwo\n; three\n",
            Ok(@"touch f; printf 'one\n\ntwo\n\n' | dirnotes set - f; echo three | dirnotes append - f; dirnotes get f")
        );
        Assert.Equal(new Result(1, "", ""), Sh("dirnotes clear f; dirnotes get f"));
    }

    [Fact]
    public void A_list_of_files_makes_one_process_of_a_loop()
    {
        Ok(
            @"touch a $'b\nc' d; printf 'a\0b\nc\0' | dirnotes set n -0 --files-from -; printf '\xef\xbb\xbfa\r\n\nd' > list; dirnotes append m --files-from list"
        );
        Assert.Equal(
            "n; m\nm\nn\n",
            Ok(@"dirnotes get --files-from list; dirnotes get $'b\nc'; dirnotes clear --files-from /dev/null")
        );
        Sh(@"printf 'a\0' | dirnotes get --files-from -").Failed(1, "add -0");
        Sh("dirnotes set - --files-from -").Failed(2, "both");
    }

    [Fact]
    public void JSON_carries_a_path_that_is_not_UTF8()
    {
        JsonElement line = JsonDocument
            .Parse(Ok(@"touch $'caf\xe9'; dirnotes set $'é\n""\e' caf*; dirnotes get --json caf*"))
            .RootElement;
        Assert.Equal(
            ("é\n\"\e", Environment.UserName),
            (line.GetProperty("note").GetString(), line.GetProperty("author").GetString())
        );
        Assert.Equal(
            [.. System.Text.Encoding.UTF8.GetBytes($"{Work}/caf"), 0xE9],
            line.GetProperty("path_base64").GetBytesFromBase64()
        );
        Assert.All(Sh("dirnotes ls --json; dirnotes history --json caf*; dirnotes find --json caf").Lines, each =>
            Assert.Contains("\"path_base64\":", each)
        );
    }

    [Fact]
    public void Edit_starts_from_the_note_and_prefers_VISUAL()
    {
        Assert.Equal(
            "new text\n",
            Ok(
                "touch f; dirnotes set 'old text' f; EDITOR=false VISUAL='sed -i s/old/new/' dirnotes edit f; EDITOR=true dirnotes edit f; dirnotes get f"
            )
        );
        Assert.Equal(2, History("f").Length);
    }

    [Fact]
    public void A_failed_editor_changes_nothing_and_leaves_nothing()
    {
        Sh(
                """mkdir tmp; touch f; dirnotes set old f; TMPDIR=$PWD/tmp EDITOR='sh -c "echo new > \$0; exit 3"' dirnotes edit f"""
            )
            .Failed(1, "status 3");
        Assert.Equal("old\n", Ok("dirnotes get f; ls -A tmp"));
    }

    [Fact]
    public void A_failed_save_keeps_the_text()
    {
        string error = Sh("""touch f; TMPDIR=$PWD EDITOR='sh -c "echo precious > \$0; rm f"' dirnotes edit f""").Err;
        Assert.Equal("precious\n", File.ReadAllText(error.Split("kept in ")[1].TrimEnd()));
    }

    [Fact]
    public void Undo_adds_an_entry_and_history_numbers_them()
    {
        Assert.Equal(
            "b\nc\na\n",
            Ok(
                "touch f; for t in a b c; do dirnotes set $t f; done; for to in '' '' '--to 1'; do dirnotes undo $to f; dirnotes get f; done"
            )
        );
        Assert.Equal("6 a\n5 c\n4 b\n3 c\n2 b\n1 a\n", Ok("rm f; dirnotes history f | awk '{print $1, $NF}'"));
        Sh("touch f; dirnotes undo --to 9 f").Failed(1, "f: there is no entry 9");
    }

    [Fact]
    public void Undo_takes_back_a_clearing_a_foreign_edit_and_a_first_note()
    {
        Assert.Equal(
            "a\na\n",
            Ok(
                $"touch f g; dirnotes set a f g; dirnotes clear f; dirnotes undo f; dirnotes get f; xattr -w {Comment} theirs f; dirnotes undo f g; dirnotes get f"
            )
        );
        Assert.Equal(["a", ""], History("g"));
        Sh("touch h; dirnotes undo h").Failed(1, "nothing to undo");
    }

    [Fact]
    public void Cp_and_mv_take_r_f_and_n()
    {
        Sh("mkdir d; echo a > a; echo b > b; dirnotes set n a d; dirnotes cp d e").Failed(1, "-r");
        Assert.Equal(
            "b\na\nn\nn\n",
            Ok("dirnotes cp -r d e; dirnotes mv -n a b; cat b; dirnotes mv -f a b; cat b; dirnotes get b e")
        );
        Assert.Equal(
            "old\nnew\n",
            Ok("mkdir -p e/d; echo new | tee d/f > d/g; echo old > e/d/f; dirnotes cp -rn d e; cat e/d/f e/d/g")
        );
    }

    [Fact]
    public void A_long_copy_shows_progress_and_Ctrl_C_leaves_no_trace()
    {
        // strace slows each call of the copy, so that it lasts long enough on any disk.
        Ok("mkdir to; head -c 40M /dev/zero > big");
        const string Slowly =
            "strace -f -o /dev/null -e trace=copy_file_range -e inject=copy_file_range:delay_exit=250000";
        Assert.Matches(@"\d+% of 40M  big", Ok($"script -qec '{Slowly} dirnotes cp big copy' /dev/null"));
        Sh(
                $"set -m; {Slowly} bash -c 'echo $$ > pid; exec dirnotes cp big to' & until [ -n \"$(ls -A to)\" ]; do :; done; kill -INT $(cat pid); wait $!"
            )
            .Failed(130, "interrupted");
        Assert.Equal("", Ok("ls -A to"));
    }

    [Fact]
    public void Doctor_tells_what_is_in_use()
    {
        Mount("ramfs", "ram");
        string report = Ok("touch f; dirnotes set n f; dirnotes doctor; dirnotes doctor ram");
        Assert.All(
            [
                ConfigFile,
                DatabaseFile,
                "integrity   ok",
                "1 entry for 1 file",
                "takes attributes",
                "ram has no attributes",
            ],
            part => Assert.Contains(part, report)
        );
        Sh($"dd if=/dev/urandom of={DatabaseFile} bs=4096 seek=1 count=1 conv=notrunc status=none; dirnotes doctor")
            .Failed(1, "damaged");
    }

    [Theory]
    [InlineData("reapir", "repair")]
    [InlineData("hist", "history")]
    [InlineData("sl", "ls")]
    public void A_mistyped_command_gets_a_suggestion(string typed, string meant) =>
        Sh($"dirnotes {typed}").Failed(2, $"did you mean '{meant}'?");

    [Fact]
    public void The_overview_names_every_command() =>
        Assert.All(Dirnotes.CommandLine.Registry.All(), syntax =>
            Assert.Contains($"\n  {syntax.Name} ", Ok("dirnotes --help"))
        );
}
