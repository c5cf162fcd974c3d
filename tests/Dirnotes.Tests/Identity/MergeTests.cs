using System.Text.Json;
using Dirnotes.Browsing;

namespace Dirnotes.Tests.Identity;

public sealed class MergeTests : IdentityTest
{
    private const string Tokyo = "TZ=JST-9";
    private const string LosAngeles = "TZ=PST+8 HOME=$PWD/home2";

    public MergeTests() => Ok("mkdir home2 one two; touch one/f two/f");

    [Fact]
    public void The_later_note_wins_whatever_the_wall_clocks_say()
    {
        Ok($"{Tokyo} dirnotes set earlier one/f; {LosAngeles} dirnotes set later two/f");
        Swap();
        Assert.Equal(
            [
                ["earlier", "later"],
                ["earlier", "later"],
            ],
            [Entries("one/f"), Entries("two/f", LosAngeles)]
        );
        AssertInBothHomes("one/f", "later");
        Assert.Equal("later", Attribute("two/f"));
    }

    [Fact]
    public void A_note_beats_the_one_that_it_replaced_whatever_UTC_says()
    {
        const string Future = """{"path":"f","note":"future","date":"2999-01-01 00:00:00"}""";
        Ok($"echo '{Future}' | {Tokyo} dirnotes import --root one -");
        Swap();
        Ok($"{LosAngeles} dirnotes set corrected two/f");
        Swap();
        AssertInBothHomes("one/f", "corrected");
    }

    [Fact]
    public void An_entry_that_came_as_an_attribute_is_not_added_again()
    {
        Ok(
            $"{Tokyo} dirnotes set n one/f; cp -a one/f two/; {LosAngeles} dirnotes repair two; "
                + $"{LosAngeles} dirnotes set m two/f"
        );
        Swap();
        Assert.Equal(
            [
                ["n", "m"],
                ["n", "m"],
            ],
            [Entries("one/f"), Entries("two/f", LosAngeles)]
        );
    }

    [Fact]
    public void An_entry_has_its_instant_its_offset_and_its_parent()
    {
        long before = DateTimeOffset.UtcNow.ToUnixTimeSeconds();
        JsonElement[] lines =
        [
            .. Sh($"for n in 1 2; do {Tokyo} dirnotes set $n a; done; dirnotes history --json a")
                .Lines.Select(line => JsonDocument.Parse(line).RootElement),
        ];
        DateTimeOffset utc = lines[0].GetProperty("utc").GetDateTimeOffset();
        Assert.InRange(utc.ToUnixTimeSeconds(), before, DateTimeOffset.UtcNow.ToUnixTimeSeconds());
        Assert.Equal(
            ("+09:00", $"{utc.AddHours(9):yyyy-MM-dd HH:mm:ss}"),
            (lines[0].GetProperty("offset").GetString(), lines[0].GetProperty("date").GetString())
        );
        Assert.Equal(lines[1].GetProperty("id").GetString(), lines[0].GetProperty("parents")[0].GetString());
    }

    [Fact]
    public void Parents_in_a_circle_lose_no_entry()
    {
        static string Line(int id, int parent) =>
            $$"""{"path":"a","note":"n{{id}}","date":"2020-01-01 00:00:0{{id}}","id":"{{id}}","""
            + $$""" "parents":["{{parent}}"],"utc":"2020-01-01T00:00:0{{id}}.000000Z","offset":"+00:00"}""";
        Ok($"printf '%s\\n' {Q(Line(1, 2))} {Q(Line(2, 1))} | dirnotes import -; dirnotes set next a");
        Assert.Equal(["n1", "n2", "next"], Entries("a"));
    }

    private void Swap() =>
        Sh(
                $"""
                {Tokyo} dirnotes export --format jsonl --history -o 1.jsonl one
                {LosAngeles} dirnotes export --format jsonl --history -o 2.jsonl two
                {Tokyo} dirnotes import --root one 2.jsonl; {LosAngeles} dirnotes import --root two 1.jsonl
                """
            )
            .Warned();
}
