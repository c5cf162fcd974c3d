using Dirnotes.Browsing;

namespace Dirnotes.Tests.Tags;

public sealed class TaggingTests : TagTest
{
    [Fact]
    public void Tags_are_a_sorted_set_in_Dolphins_attribute_and_in_no_other()
    {
        Ok("dirnotes tag 'work, tax/2025' a; dirnotes tag work,paid a");

        Assert.Equal("paid\ntax/2025\nwork\n", Ok("dirnotes tags a"));
        Assert.Equal($"{TagAttribute}: paid,tax/2025,work\n", Ok("xattr -l a | grep -v ^user.dirnotes:"));
    }

    [Fact]
    public void A_file_may_have_tags_and_no_note()
    {
        Ok("dirnotes tag x a");

        Assert.Equal(new Result(1, "", ""), Sh("dirnotes get a"));
        Assert.Equal("0\n", Sql("SELECT count(*) FROM dirnotes"));
    }

    [Fact]
    public void Clearing_a_note_leaves_the_tags()
    {
        Ok("dirnotes set note a; dirnotes tag x a; dirnotes clear a");

        AssertTags("a", "x");
    }

    [Theory]
    [InlineData("untag x a", "y")]
    [InlineData("untag --all a", "")]
    [InlineData("untag x --files-from <(echo a)", "y")]
    [InlineData("tag z -0 --files-from <(printf 'a\\0')", "x,y,z")]
    public void Tag_and_untag_change_only_the_named_tags(string command, string tags)
    {
        Ok("dirnotes tag x,y a");

        Ok($"dirnotes {command}");

        AssertTags("a", tags);
    }

    [Fact]
    public void A_tag_that_is_there_adds_no_entry()
    {
        Ok("dirnotes tag x a; dirnotes tag x a; dirnotes untag y a 2> /dev/null");

        Assert.Single(Sh("dirnotes history --tags a").Lines);
    }

    [Fact]
    public void Without_tags_the_status_is_1()
    {
        Assert.Equal(new Result(1, "", ""), Sh("dirnotes tags a"));
        Assert.Equal(new Result(1, "", ""), Sh("dirnotes tags"));
    }

    [Theory]
    [InlineData(@"tag $'ok,two\nlines' a", @"'two\nlines' cannot hold a control character")]
    [InlineData("tag x,,y a", "cannot be empty")]
    [InlineData(@"tag $'caf\xe9' a", "must be UTF-8")]
    [InlineData("tags --rename old x,y", "'x,y' cannot hold a comma")]
    public void A_bad_name_is_refused_and_nothing_changes(string command, string message)
    {
        Ok("dirnotes tag old a");

        Sh($"dirnotes {command}").Failed(1, message);

        Assert.Equal("old", Tags("a"));
    }

    [Theory]
    [InlineData(2)]
    [InlineData(300)]
    public void All_tags_are_counted_with_or_without_the_index(int files)
    {
        Ok(
            $"touch sub/{{1..{files}}}; dirnotes tag many sub/*; dirnotes tag few,gone sub/1 a; "
                + "dirnotes tags >/dev/null"
        );

        Ok("dirnotes untag gone sub/1 a; dirnotes untag many sub/2; dirnotes mv sub moved");

        Assert.Equal($"few\t2\nmany\t{files - 1}\n", Ok("dirnotes tags"));
    }

    [Fact]
    public void A_rename_takes_nested_tags_along_and_is_one_command_to_undo()
    {
        Ok("dirnotes tag tax,taxi a; dirnotes tag tax/2025,money b; mv b c");

        Ok("dirnotes tags --rename tax money");
        Assert.Equal(("money,taxi", "money,money/2025"), (InAttribute("a"), InAttribute("c")));

        Ok("dirnotes undo");
        Assert.Equal(("tax,taxi", "money,tax/2025"), (InAttribute("a"), InAttribute("c")));
    }

    [Fact]
    public void A_rename_reaches_a_file_that_has_gone_far()
    {
        Ok("dirnotes tag old a; mkdir -p sub/x/y; mv a sub/x/y");

        Sh("dirnotes tags --rename old new").Warned("1 file was not found");

        AssertTags("sub/x/y/a", "new");
    }

    [Fact]
    public void Renaming_an_unknown_tag_is_an_error() =>
        Sh("dirnotes tags --rename x y").Failed(1, "no file has the tag 'x'");

    [Theory]
    [InlineData("undo")]
    [InlineData("undo a")]
    [InlineData("undo --tags a")]
    [InlineData("undo --tags --to 1 a")]
    public void Undo_takes_back_a_tag_and_leaves_the_note(string undo)
    {
        Ok("dirnotes tag x a; dirnotes set note a; dirnotes tag y a");

        Ok($"dirnotes {undo}");

        AssertTags("a", "x");
        AssertInBothHomes("a", "note");
    }

    [Fact]
    public void Undo_of_a_file_takes_back_its_note_when_that_changed_last()
    {
        Ok("dirnotes set one a; dirnotes tag x a; dirnotes set two a");

        Ok("dirnotes undo a");

        Assert.Equal(("one", "x"), (Attribute("a"), Tags("a")));
    }

    [Fact]
    public void A_terminal_shows_tags_in_the_history_and_a_pipe_keeps_its_lines()
    {
        Ok("dirnotes set one a; dirnotes tag x,y a; dirnotes set two a");

        Assert.Matches("^2 .* two\n  .* #x #y\n1 .* one\n$", OnTerminal("dirnotes history a"));
        Assert.Matches("^2 .* two\n1 .* one\n$", Ok("dirnotes history a"));
    }

    [Fact]
    public void Pruning_the_history_keeps_the_newest_of_each_field()
    {
        Ok("dirnotes tag x a b; dirnotes set one a; dirnotes set two a; dirnotes tag y a b");

        Assert.StartsWith("3 old entries dropped", Ok("dirnotes prune --history -y"));

        AssertTags("a", "x,y");
        Assert.Equal(["two"], History("a"));
    }

    [Fact]
    public void Notes_in_the_attribute_for_tags_are_not_taken_for_tags()
    {
        Configure($$"""{"xattr_tag": "{{TagAttribute}}"}""");

        Ok("dirnotes set 'one, two' a; dirnotes tag x a");

        Assert.Equal("one, two\nx\n", Ok("dirnotes get a; dirnotes tags a"));
    }

    [Theory]
    [InlineData("ls --json a")]
    [InlineData("find --json note")]
    [InlineData("get --json a")]
    [InlineData("tags --json a")]
    public void JSON_has_them_as_an_array(string command)
    {
        Ok("dirnotes set note a; dirnotes tag y,x a");

        Assert.Contains("\"tags\":[\"x\",\"y\"]", Ok($"dirnotes {command}"));
    }

    [Fact]
    public void A_terminal_shows_them_and_a_pipe_keeps_its_fields()
    {
        Ok("dirnotes set note a; dirnotes tag y,x a b");

        Assert.Equal("a   note  #x #y\nb   #x #y\nsub/\n", OnTerminal("dirnotes ls"));
        Assert.Equal("a  #x #y\n    note\n", OnTerminal("dirnotes find note"));
        Assert.Equal($"a\tnote\nb\nsub/\n{Work}/a\tnote\n", Ok("dirnotes ls; dirnotes find ''"));
    }

    [Fact]
    public void A_tag_that_is_a_files_name_may_be_a_slip()
    {
        Ok("touch one.pdf two.pdf; mkdir trips; dirnotes tag trips one.pdf");
        Sh("dirnotes tag *.pdf").Warned("the tag is 'one.pdf'", "dirnotes undo");

        // Now it changes nothing, so an undo would take back something else.
        Ok("dirnotes tag *.pdf");
    }

    [Fact]
    public void Untag_warns_of_a_tag_that_no_file_had_and_removes_the_others()
    {
        Ok("dirnotes tag paid,sent a");

        Assert.Equal(
            new Result(0, "", "dirnotes untag: no file had the tag 'due'\n"),
            Sh("dirnotes untag due,paid a b")
        );

        AssertTags("a", "sent");
    }
}
