using Dirnotes.Browsing;
using Dirnotes.Platform.Text;

namespace Dirnotes.Core.Tests;

public sealed class TextLayoutTests
{
    [Theory]
    [InlineData("👨\u200d👩\u200d👧")]
    [InlineData("👍🏽")]
    [InlineData("🇵🇹")]
    [InlineData("1\ufe0f\u20e3")]
    public void Joined_emoji_are_kept_or_dropped_whole_at_every_width(string emoji)
    {
        string text = $"ab{emoji}{emoji}cd";
        for (int width = 1; width < 20; width++)
        {
            string[] cuts =
            [
                TextLayout.Clip(text, width),
                TextLayout.ClipStart(text, width),
                .. TextLayout.Wrap(text, width),
            ];

            Assert.All(cuts, cut => Assert.Matches("^[a-d…]*$", cut.Replace(emoji, "", StringComparison.Ordinal)));
            Assert.All(cuts[..2], cut => Assert.InRange(TextLayout.Width(cut), 0, width));
            Assert.Equal(text, string.Concat(cuts[2..]));
        }
    }

    [Fact]
    public void A_size_that_rounds_up_to_the_next_unit_is_given_in_it() =>
        Assert.Equal(["1023", "1023K", "1.0M"], new long[] { 1023, 1023 * 1024, 1_048_575 }.Select(TextLayout.Size));
}
