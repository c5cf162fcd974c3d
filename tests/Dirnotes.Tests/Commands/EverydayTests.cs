using System.Text.Json;
using Dirnotes.Browsing;

namespace Dirnotes.Tests.Commands;

public sealed class EverydayTests : EndToEnd
{
    /// <summary>strace slows each call of a copy, so that it lasts long enough on any disk.</summary>
    private const string Slowly =
        "strace -f -o /dev/null -e trace=copy_file_range -e inject=copy_file_range:delay_exit=250000";

    [Fact]
    public void A_note_from_stdin_keeps_its_lines_but_for_the_last_newline()
    {
        Ok(@"touch f; printf 'one\n\ntwo\n\n' | dirnotes set - f");

        Assert.Equal("one\n\ntwo\n", Attribute("f"));
    }

    [Fact]
    public void Append_takes_its_text_from_stdin()
    {
        Ok("touch f; dirnotes set one f");

        Ok("echo two | dirnotes append - f");

        Assert.Equal("one; two\n", Ok("dirnotes get f"));
    }

    [Fact]
    public void Get_fails_in_silence_for_a_cleared_note()
    {
        Ok("touch f; dirnotes set one f; dirnotes clear f");

        Assert.Equal(new Result(1, "", ""), Sh("dirnotes get f"));
    }

    [Fact]
    public void A_list_of_files_may_end_its_names_in_NUL()
    {
        Ok(@"touch a $'b\nc'; printf 'a\0b\nc\0' | dirnotes set n -0 --files-from -");

        Assert.Equal(("n", "n"), (Attribute("a"), Attribute("b\nc")));
    }

    [Fact]
    public void A_list_of_files_may_come_from_Windows()
    {
        Ok(@"touch a d; printf '\xef\xbb\xbfa\r\n\nd' > list");

        Ok("dirnotes append m --files-from list");

        Assert.Equal("m\nm\n", Ok("dirnotes get --files-from list"));
    }

    [Fact]
    public void An_empty_list_of_files_is_no_error() => Assert.Equal("", Ok("dirnotes clear --files-from /dev/null"));

    [Fact]
    public void A_NUL_in_a_list_of_lines_names_the_flag() =>
        Sh(@"printf 'a\0' | dirnotes get --files-from -").Failed(1, "add -0");

    [Fact]
    public void The_text_and_the_list_cannot_share_stdin() => Sh("dirnotes set - --files-from -").Failed(2, "both");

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
        Ok("touch f; dirnotes set 'old text' f");

        Ok("EDITOR=false VISUAL='sed -i s/old/new/' dirnotes edit f");

        AssertInBothHomes("f", "new text");
    }

    [Fact]
    public void An_edit_that_changes_nothing_says_so_and_adds_no_entry()
    {
        Ok("touch f; dirnotes set text f");

        Sh("EDITOR=true dirnotes edit f").Warned("nothing changed", "--wait");

        Assert.Equal(["text"], History("f"));
    }

    [Fact]
    public void A_failed_editor_changes_nothing_and_leaves_nothing()
    {
        Sh(
                """
                mkdir tmp; touch f; dirnotes set old f; TMPDIR=$PWD/tmp EDITOR='sh -c "echo new > \$0; exit 3"' \
                  dirnotes edit f
                """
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
    public void Undo_adds_an_entry_so_that_a_second_undoes_the_first()
    {
        Ok("touch f; dirnotes set a f; dirnotes set b f");

        Ok("dirnotes undo f; dirnotes undo f");

        Assert.Equal(["a", "b", "a", "b"], History("f"));
    }

    [Fact]
    public void Undo_goes_to_a_numbered_entry()
    {
        Ok("touch f; for text in a b c; do dirnotes set $text f; done");

        Ok("dirnotes undo --to 1 f");

        AssertInBothHomes("f", "a");
    }

    [Fact]
    public void Undo_names_an_entry_that_is_not_there() =>
        Sh("touch f; dirnotes set a f; dirnotes undo --to 9 f").Failed(1, "f: there is no entry 9");

    [Fact]
    public void History_numbers_the_entries_even_of_a_deleted_file()
    {
        Ok("touch f; dirnotes set a f; dirnotes set b f; rm f");

        Assert.Equal("2 b\n1 a\n", Ok("dirnotes history f | awk '{print $1, $NF}'"));
    }

    [Fact]
    public void Undoing_a_first_note_clears_it()
    {
        Ok("touch f; dirnotes set a f");

        Ok("dirnotes undo f");

        Assert.Equal(["a", ""], History("f"));
    }

    [Theory]
    [InlineData("dirnotes clear f")]
    [InlineData($"xattr -w {Comment} theirs f")]
    public void Undo_takes_back_each_kind_of_change_to_a_note(string change)
    {
        Ok($"touch f; dirnotes set a f; {change}");

        Ok("dirnotes undo f");

        AssertInBothHomes("f", "a");
    }

    [Fact]
    public void A_file_without_a_history_has_nothing_to_undo() =>
        Sh("touch f; dirnotes undo f").Failed(1, "nothing to undo");

    [Fact]
    public void Cp_needs_r_for_a_directory()
    {
        Ok("mkdir d; dirnotes set n d");

        Sh("dirnotes cp d e").Failed(1, "-r");
        Ok("dirnotes cp -r d e");

        AssertInBothHomes("e", "n");
    }

    [Theory]
    [InlineData("-n", "b\n", null)]
    [InlineData("-f", "a\n", "n")]
    public void Mv_overwrites_as_its_flag_says(string flag, string content, string? note)
    {
        Ok("echo a > a; echo b > b; dirnotes set n a");

        Ok($"dirnotes mv {flag} a b");

        Assert.Equal((content, note), (Ok("cat b"), Attribute("b")));
    }

    [Fact]
    public void Cp_n_spares_files_deep_in_a_tree()
    {
        Ok("mkdir -p d e/d; echo new | tee d/f > d/g; echo old > e/d/f");

        Ok("dirnotes cp -rn d e");

        Assert.Equal("old\nnew\n", Ok("cat e/d/f e/d/g"));
    }

    [Fact]
    public void A_long_copy_shows_progress()
    {
        Ok("head -c 40M /dev/zero > big");

        Assert.Matches(@"\d+% of 40M  big", Ok($"script -qec '{Slowly} dirnotes cp big copy' /dev/null"));
    }

    [Fact]
    public void Ctrl_C_during_a_copy_leaves_no_trace()
    {
        Ok("mkdir to; head -c 40M /dev/zero > big");

        Result result = Sh(
            $"""
            set -m
            {Slowly} bash -c 'echo $$ > pid; exec dirnotes cp big to' &
            until [ -n "$(ls -A to)" ]; do :; done
            kill -INT $(cat pid)
            wait $!
            """
        );

        result.Failed(130, "interrupted");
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
    }

    [Fact]
    public void Doctor_finds_a_damaged_database()
    {
        Ok("touch f; dirnotes set n f");
        Ok($"dd if=/dev/urandom of={DatabaseFile} bs=4096 seek=1 count=1 conv=notrunc status=none");

        Sh("dirnotes doctor").Failed(1, "damaged");
    }

    [Theory]
    [InlineData("reapir", "repair")]
    [InlineData("hist", "history")]
    [InlineData("sl", "ls")]
    [InlineData("search", "find")]
    [InlineData("show", "get")]
    [InlineData("rm", "clear")]
    public void A_mistyped_command_gets_a_suggestion(string typed, string meant) =>
        Sh($"dirnotes {typed}").Failed(2, $"did you mean '{meant}'?");

    [Fact]
    public void The_overview_names_every_command() =>
        Assert.All(Dirnotes.CommandLine.Registry.All(), syntax =>
            Assert.Matches(
                syntax.IsApplet ? $"Stand-ins:.* {syntax.Name}" : $"\n  {syntax.Name} ",
                Ok("dirnotes --help")
            )
        );

    [Fact]
    public void Set_copies_another_files_note()
    {
        Ok(@"touch a b c; dirnotes set $'two\nlines' a");

        Ok("dirnotes set --from a b c");

        AssertInBothHomes("b", "two\nlines");
        AssertInBothHomes("c", "two\nlines");
    }

    [Fact]
    public void A_source_without_a_note_changes_nothing()
    {
        Ok("touch a b; dirnotes set kept b");

        Sh("dirnotes set --from a b").Failed(1, "a: has no note");

        Assert.Equal(["kept"], History("b"));
    }

    [Fact]
    public void A_forgotten_text_gets_a_warning() =>
        Sh("touch a.md b.md; dirnotes set *.md").Warned("'a.md', which is the name of a file", "dirnotes undo");

    [Fact]
    public void Empty_input_clears_no_note()
    {
        Sh("touch a; dirnotes set note a; false | dirnotes set - a")
            .Failed(1, "standard input was empty", "dirnotes clear");

        Assert.Equal(["note"], History("a"));
    }

    [Fact]
    public void Get_puts_each_name_before_its_note()
    {
        Ok(@"touch a b; dirnotes set $'two\nlines' a; dirnotes set one b");

        Assert.Equal("a\ttwo\\nlines\nb\tone\n", Ok("dirnotes get -H a b"));
    }
}
