using Dirnotes.Core.Values;

namespace Dirnotes.Core.Tests;

public sealed class StampTests
{
    private static readonly Moment Noon = new(Instant.FromMicroseconds(1_800_000_000_000_123), 3600);

    [Fact]
    public void A_stamp_gives_back_the_newest_entry_and_all_heads()
    {
        Entry first = new(new EntryId(1), "one", "user", Noon.Date, Noon, []);
        Entry second = new(
            new EntryId(2),
            "two",
            "a;b",
            Noon.Date,
            Noon with
            {
                Utc = Noon.Utc.NextMicrosecond,
            },
            Ids(7, 8)
        );
        Stamp read = Stamp.Parse(Stamp.Of(History.Of([first, second]), writer: -5).Spell(), Field.Note)!;
        Assert.Equal(Ids(1, 2), read.Entries);
        Assert.Equal(Ids(7, 8), read.Newest.Parents);
        Assert.Equal(
            (2, "a;b", second.Date, second.Written),
            (read.Newest.Id.Value, read.Newest.Author, read.Newest.Date, read.Newest.Written)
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
        Entry here = OutsideEdit.Of(Ids(1, 2), Noon.Utc, Field.Tags, "x", Noon);
        Entry there = OutsideEdit.Of(Ids(2, 1), Noon.Utc, Field.Tags, "x", new Moment(Noon.Utc.AddSeconds(86_400), 0));
        Assert.Equal((here.Id, Noon.Utc.NextMicrosecond), (there.Id, there.Written.Utc));
        Assert.NotEqual(here.Id, OutsideEdit.Of(Ids(1), Noon.Utc, Field.Tags, "x", Noon).Id);
    }

    private static EntryId[] Ids(params long[] ids) => Array.ConvertAll(ids, id => new EntryId(id));
}
