using Dirnotes.Browsing;

namespace Dirnotes.Tests.Tags;

public sealed class TagExchangeTests : TagTest
{
    private const string There = "mkdir -p ~/other ../there; export HOME=~/other; cd ../there";
    private const string FinderTags = "user.com.apple.metadata:_kMDItemUserTags";

    [Theory]
    [InlineData("--format jsonl")]
    [InlineData("--format jsonl --history")]
    [InlineData("--format csv --tags")]
    public void An_export_carries_them_with_or_without_a_note(string options)
    {
        Ok($"dirnotes tag x,y a b; dirnotes set note a; dirnotes export {options} -o ../notes");

        Ok($"{There}; touch a b; dirnotes import ../notes");

        Assert.Equal(
            ("x,y", "x,y", "note"),
            (InAttribute("../there/a"), InAttribute("../there/b"), Attribute("../there/a"))
        );
        Assert.StartsWith("0 imported", Ok($"{There}; dirnotes import ../notes"));
    }

    [Fact]
    public void CSV_has_the_tags_after_the_notes_columns()
    {
        Ok("dirnotes tag x a b; dirnotes set note a");

        Assert.Matches(
            "^path,note,author,date,tags,dirnotes state\na,note,[^,]*,[^,]*,x,.*\nb,,,,x,.*\n$",
            Ok("dirnotes export --format csv")
        );
    }

    [Fact]
    public void Changes_on_two_machines_merge_as_sets_in_both_directions()
    {
        const string Export = "dirnotes export --format jsonl --history -o";
        Ok($"dirnotes tag kept,dropped a; {Export} ../first; {There}; touch a; dirnotes import ../first");
        Ok($"dirnotes untag dropped a; dirnotes tag here a; {Export} ../ours");
        Ok($"{There}; dirnotes tag there a; {Export} ../theirs");

        Ok($"dirnotes import ../theirs; {There}; dirnotes import ../ours");

        AssertTags("a", "here,kept,there");
        Assert.Equal("here,kept,there", InAttribute("../there/a"));
    }

    [Fact]
    public void Another_database_gives_its_tags()
    {
        Ok($"dirnotes tag x a; mv {DatabaseFile} ../old.db; xattr -c a");

        Ok("dirnotes import ../old.db");

        AssertTags("a", "x");
    }

    [Theory]
    [InlineData("", "mine,x,y")]
    [InlineData("--overwrite", "x,y")]
    public void A_table_adds_tags_and_can_be_undone(string flag, string tags)
    {
        Ok("""dirnotes tag mine a; printf 'File,Tags\na,"x, y"\n' > ../table.csv""");

        Ok($"dirnotes import {flag} ../table.csv");
        Assert.Equal(tags, InAttribute("a"));

        Ok("dirnotes undo");
        AssertTags("a", "mine");
    }

    [Fact]
    public void The_Finders_tags_come_without_their_colours()
    {
        Ok($"xattr -wx {FinderTags} {Plist("Red\n6", "Büro")} a");

        Ok("dirnotes import .");

        AssertTags("a", "Büro,Red");
    }

    [Fact]
    public void A_Finder_tag_with_a_comma_gets_a_semicolon_and_is_reported()
    {
        Ok($"xattr -wx {FinderTags} {Plist("one, two", "fine")} a");

        Sh("dirnotes import .").Warned("the tag 'one, two' is imported as 'one; two'");
        AssertTags("a", "fine,one; two");
    }

    [Theory]
    [InlineData(".")]
    [InlineData(".tmsu/db")]
    public void TMSU_gives_its_tags_and_values(string source)
    {
        Ok(
            $"""
            mkdir .tmsu; touch sub/c; sqlite3 .tmsu/db "
              CREATE TABLE file (id INTEGER PRIMARY KEY, directory, name); CREATE TABLE tag (id INTEGER PRIMARY KEY,
                name);
              CREATE TABLE value (id INTEGER PRIMARY KEY, name); CREATE TABLE file_tag (file_id, tag_id, value_id);
              INSERT INTO file VALUES (1, '.', 'a'), (2, 'sub', 'c'), (3, '{Work}', 'b');
              INSERT INTO tag VALUES (1, 'music'), (2, 'year'); INSERT INTO value VALUES (1, '1999');
              INSERT INTO file_tag VALUES (1, 1, 0), (2, 1, 0), (1, 2, 1), (3, 2, 0)"
            """
        );

        Ok($"dirnotes import {source}");

        Assert.Equal(("music,year=1999", "year", "music"), (InAttribute("a"), InAttribute("b"), InAttribute("sub/c")));
    }

    [Theory]
    [InlineData("(tag_id, implied_tag_id)", "(1, 2), (2, 3), (3, 1)", "oak,plant,tree")]
    [InlineData(
        "(tag_id, value_id, implied_tag_id, implied_value_id)",
        "(1, 0, 2, 1), (2, 0, 3, 0), (1, 1, 4, 0)",
        "oak,plant,tree=old"
    )]
    public void TMSU_gives_the_implied_tags_too_even_in_a_cycle(string columns, string implications, string tags)
    {
        Ok(
            $"""
            mkdir .tmsu; sqlite3 .tmsu/db "
              CREATE TABLE file (id INTEGER PRIMARY KEY, directory, name); CREATE TABLE tag (id INTEGER PRIMARY KEY,
                name);
              CREATE TABLE value (id INTEGER PRIMARY KEY, name); CREATE TABLE file_tag (file_id, tag_id, value_id);
              CREATE TABLE implication {columns}; INSERT INTO implication VALUES {implications};
              INSERT INTO file VALUES (1, '.', 'a'); INSERT INTO value VALUES (1, 'old');
                INSERT INTO file_tag VALUES (1, 1, 0);
              INSERT INTO tag VALUES (1, 'oak'), (2, 'tree'), (3, 'plant'), (4, 'unrelated')"
            """
        );

        Ok("dirnotes import .");

        Assert.Equal(tags, InAttribute("a"));
    }

    /// <summary>An array of short strings as a binary property list, in hex.</summary>
    private static string Plist(params string[] names)
    {
        List<byte> bytes = [.. "bplist00"u8, (byte)(0xA0 | names.Length), .. names.Select((_, i) => (byte)(i + 1))];
        List<byte> offsets = [8];
        foreach (string name in names)
        {
            offsets.Add((byte)bytes.Count);
            bytes.AddRange([(byte)(0x60 | name.Length), .. System.Text.Encoding.BigEndianUnicode.GetBytes(name)]);
        }

        string trailer = $"0000000000000101{offsets.Count:x16}{0:x16}{bytes.Count:x16}";
        return Convert.ToHexString([.. bytes, .. offsets]) + trailer;
    }
}
