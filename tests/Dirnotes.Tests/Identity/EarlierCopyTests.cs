using Dirnotes.Browsing;

namespace Dirnotes.Tests.Identity;

/// <summary>A copy that was made with its attributes has nothing that was written to the original afterwards.</summary>
public sealed class EarlierCopyTests : EndToEnd
{
    [Theory]
    [InlineData("rm a")]
    [InlineData("true")]
    public void A_copy_lacks_the_tags_that_its_original_got_later(string then)
    {
        Ok($"echo a picture > a; dirnotes tag photo a; cp -a a c; dirnotes tag junk a; {then}; dirnotes repair");
        Assert.Equal("photo\n", Ok("dirnotes tags c"));
        Assert.Equal("photo", new ExportedHistory(Ok(ExportedHistory.Command)).Tags("c"));
    }

    [Fact]
    public void A_copy_lacks_the_note_that_its_deleted_original_got_later()
    {
        Ok("echo a picture > a; dirnotes set good a; cp -a a c; dirnotes set blurred a; rm a; dirnotes repair");
        AssertInBothHomes("c", "good");
        Assert.Equal("good", new ExportedHistory(Ok(ExportedHistory.Command)).Notes("c"));
    }
}
