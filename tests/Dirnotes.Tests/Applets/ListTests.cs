using Dirnotes.Browsing;

namespace Dirnotes.Tests.Applets;

public sealed class ListTests : EndToEnd
{
    private const string FirstLine = "DESCRIPTIONS~::bdes::Descriptions of the files in this directory::edes::\n";

    public ListTests() => Ok("mkdir to; touch a.txt b.txt .dot; list -add a.txt 'the first'");

    [Theory]
    [InlineData("list -add")]
    [InlineData("list --add")]
    [InlineData("dirnotes-list -a")]
    public void Add_writes_the_file_and_a_backup(string add)
    {
        Assert.Equal(
            $"{FirstLine}a.txt~the first\nto~-v means loud\n",
            Ok($"{add} to/ -v means loud; cat DESCRIPTIONS")
        );
        Assert.Equal($"{FirstLine}a.txt~the first\n", Ok("cat DESCRIPTIONS.bak"));
        Assert.False(File.Exists(DatabaseFile));
    }

    [Fact]
    public void A_listing_has_a_heading_a_name_column_and_wrapped_text() =>
        Assert.Equal(
            $"""
            Directory {Work}:

            a-name-that-fills-its-column.txt
                                     short
            a.txt                    the first
            b.txt                    words that wrap
                                     and
                                     aaaaaaaaaaaaaaa
                                     aaa

            Directory {Work}/to:


            """,
            Ok(
                "f=a-name-that-fills-its-column.txt; touch $f; list -a $f short; "
                    + "list -a b.txt words that wrap and aaaaaaaaaaaaaaaaaa; COLUMNS=40 list *.txt to"
            )
        );

    [Fact]
    public void Directory_shows_a_directorys_own_description() =>
        Assert.Equal(
            $"Directory {Work}:\n\nto                       there\n",
            Ok("list -a to there; list -directory to")
        );

    [Fact]
    public void Copy_and_move_carry_descriptions_and_leave_orphans_until_a_purge()
    {
        Assert.Equal($"{FirstLine}a.txt~the first\n", Ok("list -copy a.txt b.txt to; cat to/DESCRIPTIONS"));
        Assert.Equal($"{FirstLine}a.txt~the first\nc.txt~the first\n", Ok("list -move a.txt c.txt; cat DESCRIPTIONS"));
        Assert.DoesNotContain("a.txt", Ok("list"));
        Assert.Equal($"{FirstLine}c.txt~the first\n", Ok("list -purge; cat DESCRIPTIONS"));
        Assert.Equal(FirstLine, Ok("list -c b.txt c.txt; cat DESCRIPTIONS"));
    }

    [Fact]
    public void A_glob_does_not_overwrite_the_destinations_descriptions() =>
        Assert.Equal(
            $"{FirstLine}x~kept\na.txt~the first\n",
            Sh("touch to/x; list -a to/x kept; list -copy a.txt DESCRIPTIONS to; cat to/DESCRIPTIONS")
                .Warned("DESCRIPTIONS: left out")
        );

    [Fact]
    public void Scan_takes_embedded_descriptions_and_keeps_lines_that_it_cannot_read() =>
        Assert.Equal(
            $"{FirstLine}a.txt~the first\ncaf\udce9~old\nb.txt~from inside\n",
            Ok(
                @"printf 'caf\xe9~old' >> DESCRIPTIONS; echo '/* ::bdes::from inside::edes:: */' > b.txt; "
                    + @"list -scan .; cat DESCRIPTIONS"
            )
        );

    [Fact]
    public void The_config_changes_every_convention()
    {
        Configure(
            """
            {"list_file": "INDEX", "list_separator": " | ", "list_name_width": 8, "list_begin_marker": "<<",
              "list_end_marker": ">>", "list_autopurge": true}
            """
        );
        Assert.EndsWith(
            "b.txt   inside\n",
            Ok("list -a a.txt x; rm a.txt; echo '<<inside>>' > b.txt; list -s; list b.txt")
        );
        Assert.Equal("INDEX | <<Descriptions of the files in this directory>>\nb.txt | inside\n", Ok("cat INDEX"));
    }

    [Fact]
    public void Many_adds_at_once_are_all_kept() =>
        Assert.Equal("18\n", Ok("touch f{1..16}; for f in f*; do list -a $f text & done; wait; wc -l < DESCRIPTIONS"));

    [Fact]
    public void Mistakes_are_explained()
    {
        Sh("list -add gone text").Failed(1, "gone: No such file");
        Sh("list -add a.txt").Failed(2, "needs a file and a description");
        Assert.Contains("--purge", Ok("list -help"));
    }
}
