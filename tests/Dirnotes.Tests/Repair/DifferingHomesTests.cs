using Dirnotes.Browsing;

namespace Dirnotes.Tests.Repair;

public sealed class DifferingHomesTests : NotedTree
{
    [Theory]
    [InlineData("cp -a d new")]
    [InlineData("rsync -aX d/ new")]
    public void Files_that_the_database_has_never_seen_are_taken_in(string copy)
    {
        Ok(copy);
        Repairs("not in the database");
        Holds("new/a", "a1", "a2");
        Holds("d/a", "a1", "a2");
    }

    [Theory]
    [InlineData("-n user.xdg.comment -v theirs", "theirs")]
    [InlineData("-n user.xdg.comment -v a1", "a1")]
    [InlineData("-x user.xdg.comment", "")]
    public void A_change_of_the_attribute_is_the_newer(string change, string text)
    {
        Ok($"/usr/bin/setfattr {change} d/a");
        Repairs("different");
        Assert.Equal(["a1", "a2", text], History("d/a"));
        Assert.Equal(text == "" ? "" : $"{text}\n", Sh("dirnotes get d/a").Out);
    }

    [Fact]
    public void A_row_that_another_program_added_is_the_newer()
    {
        Sql($"INSERT INTO dirnotes VALUES ('{Work}/d/a', NULL, NULL, 'by SQL', '2999-01-01 00:00:00', 'py')");
        Repairs("different");
        Holds("d/a", "a1", "a2", "by SQL");
    }

    [Fact]
    public void A_deleted_database_is_rebuilt_with_authors_and_dates()
    {
        Ok($"xattr -w {Comment}.author ann d/a; xattr -w {Comment}.date '2001-02-03 04:05:06' d/a; rm {DatabaseFile}");
        Repairs("not in the database");
        Assert.Equal(
            "a2|ann|2001-02-03 04:05:06\n",
            Sql("SELECT comment, author, comment_date FROM dirnotes WHERE name LIKE '%/a'")
        );
    }

    [Theory]
    [InlineData("db", "a2")]
    [InlineData("xattr", "stranger")]
    public void Where_neither_home_is_known_to_be_newer_the_user_chooses(string prefer, string winner)
    {
        Assert.Contains("--prefer", Ok($"touch x; xattr -w {Comment} stranger x; mv x d/a; dirnotes repair"));
        Assert.Equal(("stranger", "a2"), (Attribute("d/a"), History("d/a")[^1]));
        Ok($"dirnotes repair --prefer {prefer}; dirnotes status");
        AssertInBothHomes("d/a", winner);
        Assert.Contains("stranger", History("d/a"));
    }

    [Fact]
    public void A_large_note_outlives_the_short_attribute_that_it_replaced()
    {
        string large = new('x', 70_000);
        Sh($"dirnotes set {large} d/a").Warned("too large");
        Assert.Equal($"{large}\n", Ok("dirnotes status; dirnotes repair; dirnotes get d/a"));
    }

    [Fact]
    public void Another_xattr_tag_gets_the_notes_and_clears_none()
    {
        Configure("""{"xattr_tag": "user.other"}""");
        Repairs("attribute lost");
        Assert.Equal("a2\na2\n", Ok("xattr -p user.other d/a; dirnotes-cli -nd d/a"));
    }

    [Theory]
    [InlineData("ln d/a g; dirnotes repair; dirnotes set $text d/a", 70_000)]
    [InlineData("chmod 444 d/a; dirnotes set $text d/a; ln d/a g", 5)]
    [InlineData(
        "chmod 444 d/a; dirnotes set $text d/a; cp -a d/a copy; rm -f d/a; dirnotes repair; dirnotes mv copy d/a",
        5
    )]
    public void A_note_that_only_the_database_holds_is_not_outdone_by_what_a_link_or_copy_holds(
        string change,
        int length
    )
    {
        string text = new('x', length);
        Assert.Equal(
            $"{text}\n",
            Unprivileged($"text={text}; ({change}; dirnotes repair; rm -f g; dirnotes repair) >&2; dirnotes get d/a")
                .Warned()
        );
    }

    [Fact]
    public void Two_drives_at_one_mount_point_keep_their_own_notes()
    {
        Mount("ext4", "one");
        Mount("ext4", "two");
        string Use(string drive, string work) =>
            Ok(
                $"mount --bind {drive} usb; trap 'umount usb' EXIT; {work}; dirnotes repair usb >/dev/null; "
                    + "dirnotes get usb/f"
            );
        Ok("mkdir usb");
        Use("one", "echo 1 > usb/f; TZ=AAA+12 dirnotes set first usb/f");
        Use("two", "echo 2 > usb/f; dirnotes set second usb/f");
        Assert.Equal(["first\n", "second\n", "first\n"], [Use("one", ":"), Use("two", ":"), Use("one", ":")]);
    }

    [Fact]
    public void A_backups_attribute_with_its_old_date_does_not_outdo_a_later_note()
    {
        Ok("cp -a d/a ~/backup; TZ=AAA-12 dirnotes set a3 d/a; cp -a ~/backup d/a");
        Repairs("different");
        Holds("d/a", "a1", "a2", "a3");
    }

    [Fact]
    public void A_note_too_large_for_its_attribute_is_in_step()
    {
        Mount("ext4", "disk");
        Sh($"touch disk/f; dirnotes set {new string('x', 9000)} disk/f").Warned("too large");
        Ok("dirnotes status; sed -i 1d disk/f; touch disk/g; mv disk/g disk/f");
        Sh("dirnotes repair").Warned("database only");
        Ok("dirnotes status");
    }
}
