using Dirnotes.Browsing;

namespace Dirnotes.Tests.Tags;

/// <summary>Tags stay with their file as notes do, and merge as sets.</summary>
public sealed class TagIdentityTests : TagTest
{
    public static TheoryData<string, string, bool> Changes
    {
        get
        {
            (string, string)[] changes =
            [
                ("mv a c", "c"),
                ("mv a sub", "sub/a"),
                ("sed -i s/c/k/ a", "a"),
                ("cp a new; mv a a~; mv new a", "a"),
                ("sed -i s/c/k/ a; dirnotes set later a; mv a c", "c"),
                ("dirnotes mv a sub; mv sub renamed", "renamed/a"),
                ("dirnotes cp a c", "c"),
                ("dirnotes tag other b; dirnotes cp -f a b", "b"),
            ];
            return
            [
                .. changes.SelectMany(change =>
                    new[] { (change.Item1, change.Item2, false), (change.Item1, change.Item2, true) }
                ),
            ];
        }
    }

    [Theory]
    [MemberData(nameof(Changes))]
    public void Tags_follow_their_file_with_their_history(string change, string path, bool isNoted)
    {
        Ok($"dirnotes tag x a; dirnotes tag y a; {(isNoted ? "dirnotes set note a" : "")}");

        Ok(change);

        AssertTags(path, "x,y");
        Assert.Contains(" #x\n", Ok($"dirnotes history --tags {path}"));
    }

    [Fact]
    public void A_new_file_under_the_old_name_gets_none()
    {
        Ok("dirnotes tag x a; mv a c; echo other > a");

        AssertTags("a", "");
    }

    [Fact]
    public void A_file_without_tags_does_not_inherit_those_of_the_one_it_replaces()
    {
        Ok("dirnotes tag x a; dirnotes cp -f b a");

        AssertTags("a", "");
    }

    [Fact]
    public void A_repair_finds_a_bare_copy_of_a_deleted_file()
    {
        Ok("dirnotes tag x a; cp a sub/copy; rm a; dirnotes repair");

        Assert.Equal("x", InAttribute("sub/copy"));
    }

    [Fact]
    public void A_missing_file_is_reported_and_can_be_settled()
    {
        Ok("dirnotes tag x a; rm a");
        Assert.Contains("prune the tags", Sh("dirnotes status").Failed(1));

        Ok("dirnotes repair --move a b");

        AssertTags("b", "x");
    }

    [Fact]
    public void A_missing_file_can_be_pruned()
    {
        Ok("dirnotes tag x a; rm a");

        Assert.StartsWith($"{Work}/a\t#x\n1 orphan dropped", Ok("dirnotes prune -y"));
    }

    [Fact]
    public void Tags_live_in_the_database_where_there_are_no_attributes()
    {
        Mount("ramfs", "ram");

        Sh("dirnotes tag x a; dirnotes mv a ram; dirnotes tag y ram/a").Warned("the tag list is in the database only");
        Ok("dirnotes mv ram/a c");

        AssertTags("c", "x,y");
    }

    [Theory]
    [InlineData("true", "z,x", "x,z")]
    [InlineData("sed -i s/c/k/ a", "z", "x,y,z")]
    [InlineData("sed -i s/c/k/ a; dirnotes set note a", "z", "z")]
    [InlineData("cp -a a new; mv new a", "x", "x")]
    public void Dolphins_change_is_made_to_the_set_that_it_may_not_have_seen(
        string before,
        string written,
        string result
    )
    {
        Ok($"dirnotes tag x,y a; {before}");

        DolphinWrites("a", written);

        Assert.Equal(result, Tags("a"));
        Ok("dirnotes repair");
        Assert.Equal((result, ""), (Tags("a"), Ok("dirnotes status")));
        Assert.Equal(result.Split(','), InAttribute("a")!.Split(',').Order());
    }

    [Fact]
    public void Changes_in_each_home_both_count()
    {
        Ok("dirnotes tag x,y a; chmod 444 a");
        Unprivileged("dirnotes untag x a").Warned("database only");
        Ok("chmod 644 a");

        DolphinWrites("a", "x,y,z");

        AssertTags("a", "y,z");
    }

    [Fact]
    public void Removing_the_last_tag_in_Dolphin_is_no_loss()
    {
        Ok($"dirnotes tag x a; /usr/bin/setfattr -x {TagAttribute} a");

        AssertTags("a", "");
    }

    [Fact]
    public void Writing_a_note_records_Dolphins_tags_before_a_save_can_lose_them()
    {
        DolphinWrites("a", "x");

        Ok("dirnotes set note a; sed -i s/c/k/ a");

        AssertTags("a", "x");
    }

    [Fact]
    public void Status_names_each_field_that_a_save_took()
    {
        Ok("dirnotes set note a; dirnotes tag x a; sed -i s/c/k/ a");

        Assert.Matches("^attribute lost: a .*\ntags lost: +a .*\n$", Sh("dirnotes status").Failed(1));
    }

    [Fact]
    public void Concurrent_commands_lose_no_tag()
    {
        Ok("dirnotes tag t0 a; for n in 1 2 3 4 5 6 7 8; do dirnotes tag t$n a & done; wait");

        AssertTags("a", "t0,t1,t2,t3,t4,t5,t6,t7,t8");
    }
}
