using CsCheck;
using Dirnotes.Browsing;
using Dirnotes.Platform;
using Dirnotes.Platform.Interop;

namespace Dirnotes.Core.Tests;

public sealed class RegexTests
{
    [Fact]
    public void Random_expressions_match_as_they_do_in_libc()
    {
        Gen<string> pieces = Gen.Select(
            Seeded.Pick("a", "B", "c", " ", ".", "(a|b)", "[ab]", "[^a]", "[a-c]", "[[:space:]]", "[]a]", @"\w", @"\."),
            Seeded.Pick("", "", "*", "+", "?", "{2}", "{1,2}", "|c"),
            string.Concat
        );
        Gen<string> patterns = Gen.Select(
            Seeded.Pick("", "^", @"\b"),
            pieces.Array[1, 4],
            Seeded.Pick("", "$"),
            (start, middle, end) => $"{start}{(start == "" ? "" : "a")}{string.Concat(middle)}{end}"
        );
        Gen<string[]> texts = Seeded.Pick("a", "b", "A", "c", " ", ".", "]").Array[0, 6].Select(string.Concat).Array[8];
        Seeded.Check(Gen.Select(patterns, texts), 4000, pair =>
        {
            (string pattern, string[] tried) = pair;
            (PosixRegex theirs, Pcre ours) = (new(pattern, ignoreCase: true), new(pattern));
            Assert.All(tried, text =>
                Assert.Equal((pattern, text, theirs.IsMatch(text)), (pattern, text, ours.IsMatch(text)))
            );
        });
    }

    [Theory]
    [InlineData(@"\b(\w+) \1\b", "Paid PAID twice", true)]
    [InlineData(@"\b(\w+) \1\b", "paid once", false)]
    [InlineData("^[α-ω]+ é.$", "ΑΒ É😀", true)]
    [InlineData("^b", "a\nb", false)]
    public void Back_references_and_other_scripts_match(string pattern, string text, bool matches) =>
        Assert.Equal(matches, new Pcre(pattern).IsMatch(text));

    [Fact]
    public void Nested_stars_get_an_answer() => Assert.False(new Pcre("(a*)*b").IsMatch(new string('a', 100_000)));

    [Fact]
    public void Back_references_that_explode_are_refused() =>
        Assert.Contains(
            "too costly",
            Assert.Throws<Failure>(() => new Pcre(@"(.*)(.*)(.*)\1\2\3[bc]").IsMatch(new string('a', 5000))).Message
        );
}
