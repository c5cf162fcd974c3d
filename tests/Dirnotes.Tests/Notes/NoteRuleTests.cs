using Dirnotes.Browsing;

namespace Dirnotes.Tests.Notes;

public sealed class NoteRuleTests : EndToEnd
{
    private const string Future = "2999-01-01 00:00:00";

    [Theory]
    [InlineData(@"$'caf\xe9'")]
    [InlineData("-dash")]
    [InlineData(@"$'two\nlines'")]
    [InlineData(@"$'\xef\xbf\xbd'")]
    [InlineData("\"it's 100%; DROP TABLE\"")]
    public void Any_name_can_have_a_note(string word)
    {
        string name = Ok($"printf %s {word}");
        Assert.Equal(
            $"{name}: 'n'\n{name}: 'n'\n",
            Ok($"touch -- {word}; dirnotes-cli -c n -- {word}; dirnotes-cli -- {word}; dirnotes-cli -d")
        );
        AssertInBothHomes(name, "n");
    }

    [Fact]
    public void The_later_of_two_edits_in_one_second_wins()
    {
        // A newest row in the future gives every later edit the same date.
        PythonDatabase(("f", "old", Future));
        Assert.Equal(
            "c\nc\n",
            Ok("touch f; for n in b a c; do dirnotes-cli -c $n f; done; dirnotes-cli -nd f; dirnotes-cli -nd")
        );
        Assert.Equal(
            $"c|{Future}\n",
            Sql(
                $"SELECT comment, comment_date FROM dirnotes WHERE name = '{Work}/f' ORDER BY comment_date DESC LIMIT 1"
            )
        );
    }

    [Fact]
    public void A_note_written_after_the_clock_went_back_wins() =>
        Assert.Equal(
            "later\n",
            Ok("touch f; TZ=AAA-12 dirnotes-cli -c earlier f; TZ=AAA+12 dirnotes-cli -c later f; dirnotes-cli -nd f")
        );

    [Fact]
    public void Dates_are_local_time() =>
        Assert.Equal(
            "1970-01-01 09:00:00|3\n",
            Ok(
                "echo hi > f; touch -d @0 f; TZ=AAA-9 dirnotes-cli -c n f; "
                    + $"sqlite3 {DatabaseFile} 'SELECT date, size FROM dirnotes'"
            )
        );

    [Fact]
    public void A_note_too_large_for_ext4_replaces_a_short_one()
    {
        Mount("ext4", "disk");
        string large = new('x', 10_000);
        Sh($"touch disk/f; dirnotes-cli -c short disk/f; dirnotes-cli -c {large} disk/f")
            .Warned("disk/f", "database only", "too large");
        Assert.Equal($"{large}*\n", Ok("dirnotes-cli -n disk/f; xattr disk/f"));
        Ok("dirnotes-cli -c 'short again' disk/f");
        AssertInBothHomes("disk/f", "short again");
    }

    [Fact]
    public void A_filesystem_without_attributes_keeps_notes_in_the_database()
    {
        Mount("ramfs", "ram");
        Assert.Equal(
            "f: 'n'*\n",
            Sh("touch ram/f; dirnotes-cli -c n ram/f; dirnotes-cli ram/f").Warned("ram/f", "no attributes")
        );
        Assert.Equal("", Ok("dirnotes-cli -e ram/f; dirnotes-cli ram/f"));
    }

    [Fact]
    public void A_read_only_file_shows_the_new_note_and_not_its_old_attribute()
    {
        Ok("touch f; dirnotes-cli -c old f; chmod 444 f");

        Unprivileged("dirnotes-cli -c new f").Warned("f: the note is in the database only: Permission denied");

        Assert.Equal("f: 'new'*\n", Ok("dirnotes-cli f"));
        Assert.Equal("f: 'new'*\n", Ok("dirnotes-cli"));
        Assert.Equal("f: 'old'*\n", Ok("dirnotes-cli -x f"));
    }

    [Fact]
    public void An_append_to_a_read_only_file_builds_on_the_new_note()
    {
        Ok("touch f; dirnotes-cli -c old f; chmod 444 f");

        Unprivileged("dirnotes-cli -c new f; dirnotes-cli -a more f").Warned("database only");

        Assert.Equal("f: 'new; more'*\n", Ok("dirnotes-cli f"));
    }

    [Fact]
    public void A_read_only_file_can_be_cleared()
    {
        Ok("touch f; dirnotes-cli -c old f; chmod 444 f");

        Unprivileged("dirnotes-cli -e f").Warned("cleared in the database only");

        Assert.Equal("f: None\n", Ok("dirnotes-cli -l f"));
    }

    [Fact]
    public void A_symlink_has_a_note_of_its_own()
    {
        Sh(
                "mkdir d; ln -s d link; ln -s nowhere dangling; dirnotes-cli -c target link/; "
                    + "dirnotes-cli -c own link dangling"
            )
            .Warned("link and 1 other file: the note is in the database only");
        Assert.Equal("d/: 'target'\ndangling: 'own'*\nlink: 'own'*\n", Ok("dirnotes-cli"));
    }

    [Fact]
    public void A_file_has_one_history_by_whichever_path_it_is_reached()
    {
        PythonDatabase(("alias/f", "as typed", "2020-01-01 00:00:00"));
        Assert.Equal("as typed*\n", Ok("mkdir real; touch real/f; ln -s real alias; dirnotes-cli -n alias/f"));
        Assert.Equal(
            "as typed; more\nas typed; more\n",
            Ok("dirnotes-cli -a more alias/f; dirnotes-cli -nd alias/f real/../real/./f")
        );
        Assert.Equal(["as typed", "as typed; more"], History("real/f"));
    }

    [Fact]
    public void The_preferred_home_is_read_and_a_disagreement_is_marked()
    {
        Ok($"touch f; dirnotes-cli -c ours f; /usr/bin/setfattr -n {Comment} -v theirs f");
        Assert.Equal("theirs*\nours*\n", Ok("dirnotes-cli -n f; dirnotes-cli -nd f"));
        Configure("""{"start_mode": "db"}""");
        Assert.Equal("ours*\ntheirs*\n", Ok("dirnotes-cli -n f; dirnotes-cli -nx f"));
    }

    [Fact]
    public void An_explicit_home_has_no_fallback() =>
        Assert.Equal(
            "f: 'n'*\n",
            Ok("echo a > f; dirnotes-cli -c n f; cp f g; mv g f; dirnotes-cli f; dirnotes-cli -x f")
        );

    [Theory]
    [InlineData("-c next", "next")]
    [InlineData("-e", "")]
    public void Text_that_only_an_attribute_holds_is_recorded_before_it_is_overwritten(string write, string last)
    {
        Ok($"touch f; dirnotes-cli -c ours f; /usr/bin/setfattr -n {Comment} -v dolphin f; dirnotes-cli {write} f");
        Assert.Equal(["ours", "dolphin", last], History("f"));
    }

    [Theory]
    [InlineData("0x6100", "f: 'a'*\n")]
    [InlineData("0x610000", "f: 'a\\x00'*\n")]
    [InlineData("0x00", "")]
    [InlineData("0x", "")]
    [InlineData("0x61e9", "f: 'a\\udce9'*\n")]
    public void One_final_NUL_is_dropped_and_an_empty_value_is_no_note(string value, string shown) =>
        Assert.Equal(shown, Ok($"touch f; /usr/bin/setfattr -n {Comment} -v {value} f; dirnotes-cli f"));

    [Fact]
    public void A_note_that_is_not_UTF8_is_refused()
    {
        Sh(@"touch f; dirnotes-cli -c $'caf\xe9' f").Failed(1, "f: a note must be UTF-8");
        Assert.Null(Attribute("f"));
    }

    [Fact]
    public void Writing_a_note_leaves_the_files_times_alone() =>
        Assert.Equal("5 5\n", Ok("echo content > f; touch -d @5 f; dirnotes-cli -c n f; stat -c '%X %Y' f"));

    [Fact]
    public void A_closed_pipe_ends_the_program_quietly() =>
        Assert.Equal("1: None\n", Ok("seq 20000 | xargs touch; dirnotes-cli -l | head -1"));

    [Fact]
    public void Control_characters_reach_a_terminal_escaped()
    {
        Ok(@"touch $'\e]0;x\a'; dirnotes-cli -c $'\e[2J\xc2\x9b' *");

        Assert.Contains(@"\x1b]0;x\x07: '\x1b[2J\x9b'", OnTerminal("dirnotes-cli"));
        Assert.All(["-n", "-H", "-j"], flag => Assert.DoesNotMatch("[\e\a\u009b]", OnTerminal($"dirnotes-cli {flag}")));
    }

    [Fact]
    public void Control_characters_in_an_error_are_escaped() =>
        Assert.DoesNotContain('\e', Sh(@"dirnotes-cli $'\e[1m'").Err);
}
