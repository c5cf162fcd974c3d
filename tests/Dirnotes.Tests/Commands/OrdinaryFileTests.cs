using Dirnotes.Browsing;

namespace Dirnotes.Tests.Commands;

/// <summary>Files as people and other programs really save them.</summary>
public sealed class OrdinaryFileTests : EndToEnd
{
    [Theory]
    [InlineData("Path")]
    [InlineData("Folder")]
    [InlineData("Location")]
    [InlineData("DirectoryName")]
    public void A_column_of_folders_goes_with_one_of_names(string title)
    {
        Ok(
            $"mkdir sub; touch sub/a.txt; printf 'Name,{title},Comment\\na.txt,sub,hi\\n' > t.csv; dirnotes import t.csv"
        );
        Assert.Equal((null, "hi"), (Attribute("sub"), Attribute("sub/a.txt")));
    }

    [Fact]
    public void Semicolons_separate_the_tags_of_a_foreign_table() =>
        Assert.Equal(
            "paid\ntax\n",
            Ok(
                "touch a; printf 'File,Tags\\na,tax; paid\\n' > t.csv; dirnotes import t.csv >/dev/null; dirnotes tags a"
            )
        );

    [Fact]
    public void A_date_of_three_short_numbers_needs_its_order()
    {
        Assert.Contains(
            "--date-format",
            Sh("touch a; printf 'path,note,date\\na,hi,25-03-04\\n' > t.csv; dirnotes import t.csv").Err
        );
        Assert.Null(Attribute("a"));
        Assert.Contains("2025-03-04", Ok("dirnotes import --date-format ymd t.csv; dirnotes history a"));
    }

    [Fact]
    public void A_column_of_durations_is_no_date()
    {
        var import = Sh(
            "touch a b; printf 'path,note,Time\\na,one,12.5\\nb,two,45720\\n' > t.csv; dirnotes import t.csv"
        );
        Assert.Contains("columns not imported: Time", import.Err);
        Assert.Equal((0, "one", "two"), (import.Status, Attribute("a"), Attribute("b")));
        Assert.DoesNotContain("2025-03-04", Ok("dirnotes history b"));
    }

    [Fact]
    public void A_description_without_a_separator_is_named()
    {
        Assert.Contains(
            "DESCRIPTIONS:2",
            Sh("touch a b; printf 'a~one\\nb two\\n' > DESCRIPTIONS; dirnotes import .").Err
        );
        Assert.Equal("one", Attribute("a"));
    }

    [Theory]
    [InlineData("a", "a 0 errors found", "0 errors found")]
    [InlineData("mix 12\" long", "\"mix 12\" long\" second", "second")]
    public void A_descript_ion_line_keeps_its_whole_name_and_text(string name, string line, string note)
    {
        Ok($"touch {Q(name)} 'mix 12'; echo {Q(line)} > descript.ion; dirnotes import .");
        Assert.Equal((note, null), (Attribute(name), Attribute("mix 12")));
    }

    [Fact]
    public void Text_that_is_not_UTF8_is_refused_with_the_usual_encodings()
    {
        Assert.Matches(
            "descript.ion.*UTF-8.*cp437",
            Sh("touch a; printf 'a caf\\202\\n' > descript.ion; dirnotes import .").Err
        );
        Ok("dirnotes import --encoding cp437 .");
        Assert.Equal("café", Attribute("a"));
    }

    [Fact]
    public void A_Finder_comment_may_be_an_XML_property_list()
    {
        const string Plist =
            """<?xml version="1.0" encoding="UTF-8"?><plist version="1.0"><string>salt &amp; pepper</string></plist>""";
        Ok(
            $"touch a; /usr/bin/setfattr -n user.com.apple.metadata:kMDItemFinderComment -v {Q(Plist)} a; dirnotes import ."
        );
        Assert.Equal("salt & pepper", Attribute("a"));
    }

    [Theory]
    [InlineData(@"\357\273\277a\r\n\r\nb\r\n")]
    [InlineData(@"a\rb\r")]
    [InlineData(@"a \n  \nb")]
    public void A_list_may_have_any_line_ends_and_empty_lines(string list)
    {
        Ok($"touch a b; printf '{list}' | dirnotes set --files-from - hi");
        Assert.Equal(("hi", "hi"), (Attribute("a"), Attribute("b")));
    }

    [Theory]
    [InlineData("ls")]
    [InlineData("set hi")]
    public void An_endless_list_is_refused(string command)
    {
        var run = Sh($"timeout 20 dirnotes {command} --files-from /dev/zero");
        Assert.Equal((1, true), (run.Status, run.Err.Contains("/dev/zero")));
    }

    [Theory]
    [InlineData("""{"databse": "x.db"}""", "databse")]
    [InlineData("""{"database": "$HOME/x.db"}""", "database")]
    public void A_mistake_in_the_config_names_its_key(string config, string key)
    {
        Configure(config);
        Assert.Contains(key, Sh("touch a; dirnotes set hi a").Err);
        Assert.False(Directory.Exists($"{Work}/$HOME"));
    }

    [Fact]
    public void TagSpaces_folders_are_read()
    {
        Ok(
            """
            mkdir .ts; touch a.pdf
            echo '{"appName": "TagSpaces", "description": "signed", "tags": [{"title": "tax", "type": "sidecar"}, {"title": 2025}]}' > .ts/a.pdf.json
            echo '{"description": "papers"}' > .ts/tsm.json; echo '[]' > .ts/tsi.json
            dirnotes import .
            """
        );
        Assert.Equal(
            ("signed", "papers", "2025\ntax\n"),
            (Attribute("a.pdf"), Attribute("."), Ok("dirnotes tags a.pdf"))
        );
    }
}
