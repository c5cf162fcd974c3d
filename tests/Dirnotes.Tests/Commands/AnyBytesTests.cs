using Dirnotes.Browsing;

namespace Dirnotes.Tests.Commands;

/// <summary>Other programs may store any bytes as a note, an author or a tag.</summary>
public sealed class AnyBytesTests : EndToEnd
{
    private const int Files = 150;
    private const string Dump = "/usr/bin/getfattr -e hex -d -m '^user.xdg.(comment|comment.author|tags)$' f*";

    /// <summary>Each random note, author and tag must reach another home with its bytes.</summary>
    [Theory]
    [InlineData("dirnotes export --format jsonl > ../two/notes.jsonl", "dirnotes import notes.jsonl")]
    [InlineData("dirnotes export --format jsonl --history > ../two/notes.jsonl", "dirnotes import notes.jsonl")]
    [InlineData("dirnotes sync . && cp -r .dirnotes ../two", "dirnotes sync")]
    public void Random_bytes_survive_the_way_to_another_home(string send, string receive)
    {
        Random random = new(1);
        IEnumerable<string> attributes = Enumerable
            .Range(0, Files)
            .Select(file =>
                $"""
                    # file: f{file}
                    {Comment}=0x41{RandomHex(random, forbidden: "")}{(file % 10 == 0 ? "0000" : "41")}
                    {Comment}.author=0x41{RandomHex(random, forbidden: "")}41
                    user.xdg.tags=0x41{RandomHex(random, forbidden: ",")}41

                    """
            );
        File.WriteAllLines($"{Work}/attributes", attributes);
        Ok($"mkdir one two; for i in {{0..{Files - 1}}}; do echo $i | tee one/f$i > two/f$i; done");
        string before = In("one", $"/usr/bin/setfattr --restore ../attributes; {Dump}").Quiet();
        In("one", $"dirnotes repair; {send}").Warned();
        In("two", receive).Warned();
        Assert.Equal(before, In("two", Dump).Quiet());
        Assert.Equal("", In("two", "dirnotes status").Quiet());
    }

    [Fact]
    public void A_Python_row_with_a_NUL_is_exported_and_imported_with_the_others()
    {
        Ok("touch a b");
        PythonDatabase(("a", "one' || char(0) || 'two", "2020-01-01 00:00:00"), ("b", "plain", "2020-01-01 00:00:00"));
        Sh($"dirnotes export --format jsonl -o ../notes.jsonl; rm {DatabaseFile}; dirnotes import ../notes.jsonl")
            .Warned();
        Assert.Equal(("one\0two", "plain"), (Attribute("a"), Attribute("b")));
    }

    [Theory]
    [InlineData("csv -o notes.csv", "notes.csv", "0x636166e9")]
    [InlineData("csv -o notes.csv", "notes.csv", "0x610062")]
    [InlineData("descriptions", ".", "0x610062")]
    [InlineData("descript.ion", ".", "0x636166e9")]
    public void A_format_that_cannot_hold_a_note_skips_it_and_stays_readable(string export, string source, string value)
    {
        Ok($"touch a b; /usr/bin/setfattr -n {Comment} -v {value} a; dirnotes set plain b");
        Sh($"dirnotes export --format {export}").Failed(1, "a: skipped", "jsonl can");
        Sh($"rm -r b ~/.local; touch b; dirnotes import {source}").Warned();
        Assert.Equal("plain", Attribute("b"));
    }

    [Fact]
    public void Such_a_note_can_be_added_to_and_brought_back()
    {
        Ok(
            $"touch a; /usr/bin/setfattr -n {Comment} -v 0x636166e9 a; dirnotes append x a; dirnotes set y a; "
                + "dirnotes undo"
        );
        AssertInBothHomes("a", "caf\udce9; x");
    }

    /// <summary>Stray bytes, whole and broken characters, controls, and what JSON escapes.</summary>
    private static string RandomHex(Random random, string forbidden)
    {
        string[] pieces =
        [
            "00",
            "0a",
            "22",
            "5c",
            "5c75",
            "c3a9",
            "c3",
            "a9",
            "eda080",
            "edb280",
            "f09f9880",
            "f09f",
            "efbbbf",
            "e280a8",
        ];
        string Piece() => random.Next(2) == 0 ? pieces[random.Next(pieces.Length)] : $"{random.Next(256):x2}";
        return string.Concat(
            Enumerable
                .Range(0, random.Next(12))
                .Select(_ => Piece())
                .Where(piece => !forbidden.Any(c => piece == $"{(int)c:x2}"))
        );
    }

    private Result In(string home, string script) => Sh($"export HOME={Work}/{home}; cd; {script}");
}
