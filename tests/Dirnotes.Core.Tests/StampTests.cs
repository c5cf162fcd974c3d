using Dirnotes.Browsing;
using Dirnotes.Core.Values;
using Dirnotes.Platform.Values;

namespace Dirnotes.Core.Tests;

public sealed class StampTests
{
    private static readonly Moment Noon = new(Instant.FromMicroseconds(1_800_000_000_000_123), 3600);

    [Fact]
    public void A_stamp_gives_back_the_file_and_all_heads_and_holds_no_name_or_text()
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
        string spelled = new Stamp(
            Uid: 77,
            IsSent: true,
            StampPart.Of(History.Of([first, second])),
            OfTags: null
        ).Spell("");
        Stamp read = Stamp.Parse(spelled, "")!;
        Assert.Equal(Ids(1, 2), read.Heads);
        Assert.Equal((77, true, second.Written.Utc), (read.Uid, read.IsSent, read.OfNote!.Utc));
        Assert.Equal((true, false), (read.OfNote.Fits(new Note("two")), read.OfNote.Fits(new Note("one"))));
        Assert.Matches("^1;4d;sent;;[0-9a-f ,]+;$", spelled);
        Assert.Null(Stamp.Parse(spelled, "another attribute")!.OfNote);
    }

    [Theory]
    [InlineData("")]
    [InlineData("1;;;;;;;;")]
    [InlineData("2;4d;;;1 5 0000000000000001;")]
    [InlineData("1;xyz;;;1 5 0000000000000001;")]
    [InlineData("1;4d;;;1 7fffffffffffffff 0000000000000001;")]
    [InlineData("1;4d;;;1 5 ;")]
    public void A_damaged_or_later_stamp_says_nothing_of_the_note(string text) =>
        Assert.Null(Stamp.Parse(text, "")?.OfNote);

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
