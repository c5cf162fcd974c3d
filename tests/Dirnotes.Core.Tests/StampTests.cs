using Dirnotes.Core.Values;

namespace Dirnotes.Core.Tests;

public sealed class StampTests
{
    private static readonly Moment Noon = new(1_800_000_000_000_123, 3600);

    [Fact]
    public void A_stamp_gives_back_the_newest_entry_and_all_heads()
    {
        Entry first = new(1, "one", "user", Noon.Date, Noon, []);
        Entry second = new(2, "two", "a;b", Noon.Date, Noon with { Utc = Noon.Utc + 1 }, [7, 8]);
        Stamp read = Stamp.Parse(Stamp.Of(History.Of([first, second]), writer: -5).Spell(), Field.Note)!;
        Assert.Equal([1, 2], read.Entries);
        Assert.Equal([7, 8], read.Newest.Parents);
        Assert.Equal(
            (2, "a;b", second.Date, second.Written),
            (read.Newest.Id, read.Newest.Author, read.Newest.Date, read.Newest.Written)
        );
        Assert.Equal((true, false, -5), (read.Fits("two"), read.Fits("one"), read.Writer));
    }

    [Theory]
    [InlineData("")]
    [InlineData("1;;;;;;;;")]
    [InlineData("2;0;0;1;;5;0;;")]
    [InlineData("1;0;0;xyz;;5;0;;")]
    [InlineData("1;0;0;1;;9223372036854775807;0;;")]
    [InlineData("1;0;0;1;;5;999999999;;")]
    public void A_damaged_or_later_stamp_is_no_stamp(string text) => Assert.Null(Stamp.Parse(text, Field.Note));

    [Fact]
    public void Two_machines_give_one_outside_edit_the_same_id_and_place()
    {
        Entry here = OutsideEdit.Of([1, 2], Noon.Utc, Field.Tags, "x", Noon);
        Entry there = OutsideEdit.Of([2, 1], Noon.Utc, Field.Tags, "x", new Moment(Noon.Utc * 2, 0));
        Assert.Equal((here.Id, Noon.Utc + 1), (there.Id, there.Written.Utc));
        Assert.NotEqual(here.Id, OutsideEdit.Of([1], Noon.Utc, Field.Tags, "x", Noon).Id);
    }
}
