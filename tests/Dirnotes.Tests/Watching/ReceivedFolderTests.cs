using Dirnotes.Browsing;

namespace Dirnotes.Tests.Watching;

/// <summary>A folder's notes are there for whoever gets it, without a step by hand.</summary>
public sealed class ReceivedFolderTests : TwoMachines
{
    public ReceivedFolderTests()
    {
        On("one", "echo in sub > sub/c; dirnotes set second a; dirnotes tag x a .; dirnotes set 'at the lake' sub/c")
            .Quiet();
        Ok("mkdir three; tar -C one -cf - folder | tar -C three -xf -");
    }

    [Fact]
    public void Reads_show_the_logs_before_joining_and_store_nothing()
    {
        const string Stored = "find three -type f ! -name dirnotes.conf | sort | xargs cksum; getfattr -Rd three";
        string before = Ok(Stored);

        Assert.Equal("a\tsecond\nsub/c\tat the lake\n", On("three", "dirnotes ls -R --noted").Quiet());
        Assert.Equal(
            "second\nx\nx\nsecond\n",
            On("three", "dirnotes get a; dirnotes tags a; dirnotes tags .; dirnotes-cli -n a").Quiet()
        );
        Assert.Equal("first second", Texts("three", "a"));
        Assert.Equal($"{Work}/three/folder/sub/c\tat the lake\n", On("three", "dirnotes find lake .").Quiet());
        Assert.Equal(before, Ok(Stored));
    }

    [Fact]
    public void Read_only_media_show_their_notes()
    {
        Attach("mount -o bind,ro three/folder", "disc");
        Assert.Equal("second\n", Ok("dirnotes get disc/a"));
        Assert.Equal("noted\n", Ok("touch copy; dirnotes set noted copy; dirnotes get copy"));
    }

    [Fact]
    public void A_write_before_joining_builds_on_the_shown_note_and_sends_nothing()
    {
        string logs = Ok("cat three/folder/.dirnotes/*");
        Assert.Equal(
            "second; more\nx\ny\n",
            On("three", "dirnotes append more a; dirnotes tag y a; dirnotes get a; dirnotes tags a").Quiet()
        );
        Assert.Equal(logs, Ok("cat three/folder/.dirnotes/*"));
    }

    [Fact]
    public void A_copy_out_of_the_folder_takes_the_shown_notes_along() =>
        Assert.Equal(
            "second\nat the lake\n",
            On("three", "dirnotes cp -r a sub ..; dirnotes get ../a ../sub/c").Quiet()
        );

    [Fact]
    public void A_joined_machine_shows_new_lines_and_moves_before_it_syncs()
    {
        On("one", "dirnotes mv a moved; echo newcomer > a").Quiet();
        On("two", "rsync -rc ../../one/folder/ .").Quiet();
        Assert.Equal("moved\tsecond\n", On("two", "dirnotes ls --noted").Quiet());

        On("two", "dirnotes set own a").Quiet();
        Assert.Equal(("own", "first second"), (Texts("two", "a"), Texts("two", "moved")));
    }

    [Theory]
    [InlineData("mv sub/c sub/d", "sub/d")]
    [InlineData("mv sub/c sub/d; dirnotes repair", "sub/d")]
    [InlineData("mv sub other", "other/c")]
    [InlineData("mv sub other; dirnotes repair", "other/c")]
    public void A_file_that_was_moved_here_gets_the_edit_that_is_logged_under_its_old_name(string move, string path)
    {
        Carry("one", "two");
        On("one", "dirnotes set 'at the sea' sub/c").Quiet();
        On("two", $"{move}; rsync -rc ../../one/folder/.dirnotes .").Quiet();

        Assert.Equal("at the sea\n", On("two", $"dirnotes get {path}").Quiet());
        Assert.Equal($"a\tsecond\n{path}\tat the sea\n", On("two", "dirnotes ls -R --noted").Quiet());
        Assert.Equal("at the sea; more\n", On("two", $"dirnotes append more {path}; dirnotes get {path}").Quiet());
        Assert.DoesNotContain("conflict", On("two", "dirnotes status").Out);
    }

    [Fact]
    public void A_copy_of_a_file_that_was_moved_here_gets_the_shown_note() =>
        Assert.Equal(
            "second\n",
            On("two", "mv a d; rsync -rc ../../one/folder/.dirnotes .; dirnotes cp d ..; dirnotes get ../d").Quiet()
        );

    [Theory]
    [InlineData("descript.ion", "b a description\\r\\n")]
    [InlineData("DESCRIPTIONS", "b~a description\\n")]
    public void A_terminal_is_told_of_notes_in_a_sidecar_until_they_are_imported(string name, string content)
    {
        Ok($"mkdir d; touch d/b; printf '{content}' > d/{name}");
        Assert.Contains($"{name} holds 1 more note; to take it in: dirnotes import d\n", OnTerminal("dirnotes ls d"));
        Assert.DoesNotContain("import", Ok("dirnotes ls d"));
        Assert.DoesNotContain("import", OnTerminal("dirnotes import d >/dev/null; dirnotes ls d"));
    }

    [Theory]
    [InlineData("truncate -s 2G $log", "1 GiB together")]
    [InlineData("truncate -s 500M $log", "longer than 8388608 bytes")]
    [InlineData("yes '{' | head -n 5000000 > $log", "the rest of this log is refused")]
    public void A_log_over_a_limit_is_refused_and_the_others_are_read(string make, string message) =>
        Assert.Equal(
            "second\n",
            On("three", $"log=.dirnotes/huge.jsonl; {make}; timeout 10 dirnotes get a").Warned("huge.jsonl", message)
        );

    [Fact]
    public void Another_users_logs_in_a_directory_like_tmp_are_not_read()
    {
        Shell.Require(Environment.IsPrivilegedProcess, "root, to give a directory away");
        On("three", "chmod 1777 .; chown -R 65534 .dirnotes; dirnotes get a").Failed(1);
    }

    [Fact]
    public void A_log_that_was_saved_as_UTF_16_is_refused_with_the_cause() =>
        Assert.Contains(
            "must be UTF-8",
            On(
                "three",
                "for log in .dirnotes/*; do iconv -t utf-16 $log > ../t; mv ../t $log; done; dirnotes get a"
            ).Err
        );

    [Fact]
    public void A_log_that_has_changed_far_from_its_end_is_read_again()
    {
        On("one", "dirnotes set $(printf %05000d 0) b").Warned();
        On("two", "cp ../../one/folder/.dirnotes/* .dirnotes; dirnotes sync").Warned();
        On("one", "dirnotes set third a").Quiet();

        // Two early lines change places, as after a merge in git.
        On("two", "log=$(grep -l third ../../one/folder/.dirnotes/*); sed '1{h;d};2G' $log > .dirnotes/${log##*/}")
            .Quiet();
        Assert.Equal("third\n", On("two", "dirnotes get a").Quiet());
        On("two", "dirnotes sync").Quiet();
        Assert.Equal("first second third", Texts("two", "a"));
    }
}
