using Dirnotes.Browsing;

namespace Dirnotes.Tests.Commands;

/// <summary>Tables with more than a path and a note.</summary>
public sealed class ImportedColumnTests : EndToEnd
{
    public ImportedColumnTests() =>
        Ok(@"touch a b; printf '""Size, bytes"",path,note,Status,rating\n1,a,first,done,4\n2,b,,,5\n' > runs.csv");

    [Fact]
    public void Columns_that_are_not_imported_are_named()
    {
        Sh("dirnotes import runs.csv").Warned("columns not imported: Size, bytes, Status, rating", "--tag-columns");

        AssertInBothHomes("a", "first");
    }

    [Fact]
    public void Named_columns_become_tags_with_values()
    {
        Sh("dirnotes import --tag-columns status,rating runs.csv").Warned("columns not imported: Size, bytes;");

        Assert.Equal(("rating=4\nstatus=done\n", "rating=5\n"), (Ok("dirnotes tags a"), Ok("dirnotes tags b")));
    }

    [Fact]
    public void A_table_with_named_columns_needs_no_note_column() =>
        Assert.EndsWith(
            "lr=0.1\n",
            Ok(@"printf 'file;lr\na;0.1\n' | dirnotes import --tag-columns lr -; dirnotes tags a")
        );

    [Fact]
    public void A_column_that_is_not_there_stops_the_import()
    {
        Sh("dirnotes import --tag-columns state runs.csv").Failed(1, "runs.csv:1: there is no column named 'state'");

        Assert.Null(Attribute("a"));
    }

    [Theory]
    [InlineData("t.csv", "path,note,date,tags\na,text,soon,x\nb,text,2025-03-04,y\n")]
    [InlineData(
        "t.jsonl",
        "{'path':'a','note':'text','date':'soon','tags':['x']}\n{'Path':'b','Note':'text','Tags':['y']}"
    )]
    public void A_row_with_a_bad_date_gives_neither_its_note_nor_its_tags(string file, string content)
    {
        File.WriteAllText($"{Work}/{file}", content.Replace('\'', '"'));

        Sh($"dirnotes import {file}").Failed(1, "a: not imported: 'soon' cannot be read as a date");

        Assert.Equal(("", "y\n"), (Ok("getfattr -d a"), Ok("dirnotes tags b")));
    }

    [Fact]
    public void A_JSON_array_imports_like_the_same_lines()
    {
        Ok(
            "dirnotes set one a; dirnotes set two a; dirnotes tag x b; "
                + "dirnotes export --format jsonl --history > ~/lines"
        );
        Ok(
            "(echo '['; sed 's/$/,/; $s/,$//; s/,\"/,\\n  \"/g' ~/lines; echo ']') > ~/array; rm -r a b ~/.local; "
                + "touch a b"
        );

        Ok("dirnotes import - < ~/array");

        Assert.Equal(Ok("cat ~/lines"), Ok("dirnotes export --format jsonl --history"));
    }

    [Theory]
    [InlineData("[\n{'path':'a','note':'x'},\n7\n]", "t.json:3: expected one JSON object")]
    [InlineData("[\n{'path':'a','note':'x'},\n{'path'", "t.json:3: not valid JSON")]
    public void A_broken_array_is_refused_whole_with_its_line(string content, string message)
    {
        File.WriteAllText($"{Work}/t.json", content.Replace('\'', '"'));

        Sh("dirnotes import t.json").Failed(1, message);

        Assert.Null(Attribute("a"));
    }

    [Fact]
    public void An_updated_table_replaces_the_values_of_its_columns_and_keeps_other_tags()
    {
        Ok("dirnotes tag status=running,owner=kim a");

        Ok(@"printf 'file,status\na,done\n' | dirnotes import --tag-columns status -");

        Assert.Equal("owner=kim\nstatus=done\n", Ok("dirnotes tags a"));
    }
}
