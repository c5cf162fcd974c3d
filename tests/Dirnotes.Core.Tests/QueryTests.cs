using System.Text.RegularExpressions;
using CsCheck;
using Dirnotes.Browsing;
using Dirnotes.Platform.Text;
using Dirnotes.Search;

namespace Dirnotes.Core.Tests;

public sealed class QueryTests : Scratch
{
    [Theory]
    [InlineData("inv 2024", "Invoice of 2024", true)]
    [InlineData("inv 2025", "Invoice of 2024", false)]
    [InlineData("voice", "Invoice", false)]
    [InlineData("inv*", "Invoice", true)]
    [InlineData("\"tax return\"", "my Tax-\nreturn.", true)]
    [InlineData("\"tax return\"", "return of tax", false)]
    [InlineData("\"tax return\"", "tax returned", false)]
    [InlineData("cafe strasse lodz", "CAFÉ Straße Łódź", true)]
    [InlineData("café", "cafe\u0301", true)]
    [InlineData("ЕЛК", "ёлка", true)]
    [InlineData("οδος", "ΟΔΌΣ", true)]
    [InlineData("京都", "東京都の地図", true)]
    [InlineData("都京", "東京都の地図", false)]
    [InlineData("한국", "\u1112\u1161\u11ab\u1100\u116e\u11a8어", true)]
    [InlineData("c++", "in C++17", true)]
    [InlineData("c++", "c code", false)]
    [InlineData("50%", "500 files", false)]
    [InlineData("%", "50% off", true)]
    [InlineData("\"", "a 5\" disk", true)]
    [InlineData("\"tax", "tax", true)]
    [InlineData("🎉", "done🎉😀", true)]
    public void A_query_matches_as_a_person_expects(string query, string note, bool matches) =>
        Assert.Equal(matches, new Query(query).Matches("", note));

    [Fact]
    public void Highlights_cover_the_original_letters()
    {
        const string Note = "Straße zum Cafe\u0301, straße";
        Assert.Equal(
            ["Straß", "Cafe\u0301", "straß"],
            Query.Highlights([new Query("strass cafe")], Note).Select(range => Note[range])
        );
    }

    [Fact]
    public void The_index_never_hides_a_match()
    {
        Gen<string> text = Seeded
            .Pick("a", "B", "é", "\u0301", "ß", " ", "+", "\"", "*", "京", "ᄒ", "ᅡ", "😀", "_", "\n")
            .Array[0, 6]
            .Select(string.Concat);
        Seeded.Check(Gen.Select(text, text), 5000, pair =>
        {
            (Query query, string note) = (new Query(pair.Item1), pair.Item2 + pair.Item1);
            string[] indexed = [.. new FoldedText(note).Words()];
            Assert.All(Query.Highlights([query], note), range =>
                Assert.InRange(range.End.Value, range.Start.Value, note.Length)
            );
            Assert.All(
                Regex.Matches(query.Matches("", note) ? query.IndexExpression ?? "" : "", """\("(.+?)"\*"""),
                word =>
                    Assert.Contains(indexed, each => each.StartsWith(word.Groups[1].Value, StringComparison.Ordinal))
            );
        });
    }

    [Fact]
    public void Equivalent_spellings_by_Pythons_normalizer_have_one_form()
    {
        string[] forms = Sh(
            """
            /usr/bin/python3 -c '
            import unicodedata as u
            text = "".join(chr(c) for c in range(0xA0, 0xD7A4) if u.category(chr(c))[0] == "L") + "a\u0307\u0323 \u1e69"
            for form in "NFC", "NFD": print(u.normalize(form, text))'
            """
        ).Lines;
        Assert.NotEqual(forms[0], forms[1]);
        Assert.Equal(Canonical.Form(forms[0]), Canonical.Form(forms[1]));
    }
}
