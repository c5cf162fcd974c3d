using Dirnotes.Browsing;

namespace Dirnotes.Tests.Commands;

/// <summary>What file servers, Windows, bulletin boards and file managers keep beside the files.</summary>
public sealed class ImportedSidecarTests : EndToEnd
{
    /// <summary>An AppleDouble header with one entry, the comment "from AFP", in hex.</summary>
    private const string Netatalk =
        "00051607"
        + "00020000"
        + "00000000000000000000000000000000"
        + "0001"
        + "00000004"
        + "00000026"
        + "00000008"
        + "66726f6d20414650";

    public ImportedSidecarTests() => Ok("mkdir sub; touch a b sub/c");

    [Fact]
    public void A_cleared_note_does_not_come_back_from_a_line_with_its_name_in_another_case()
    {
        Ok(@"printf 'A old\r\na new\r\nb kept\r\n' > descript.ion; dirnotes set new a; dirnotes clear a");
        Ok("dirnotes set kept b; dirnotes export --format descript.ion 2>&1");

        Ok("dirnotes import . 2>&1");

        Assert.Equal("A old\r\na \r\nb kept\r\n", Ok("cat descript.ion"));
        Assert.Equal("", Sh("dirnotes get a").Out);
    }

    [Fact]
    public void Both_of_netatalks_stores_are_found()
    {
        Ok($"mkdir .AppleDouble sub/.AppleDouble; xattr -wx user.org.netatalk.Metadata {Netatalk} b");
        foreach (string file in (string[])[".AppleDouble/a", "sub/.AppleDouble/.Parent"])
        {
            File.WriteAllBytes($"{Work}/{file}", Convert.FromHexString(Netatalk));
        }

        Assert.Equal("a\tfrom AFP\nb\tfrom AFP\n", Imported(""));
        Assert.Equal("a\tfrom AFP\nb\tfrom AFP\nsub/\tfrom AFP\n", Imported("-R"));
    }

    [Theory]
    [InlineData("[.ShellClassInfo]\r\nInfoTip=Größe\r\n", "iconv -t UTF-16", "sub/\tGröße\n")]
    [InlineData("[Other]\nInfoTip=no\n[.shellclassinfo]\ninfotip = \"a = b\"\n", "cat", "sub/\ta = b\n")]
    [InlineData("[.ShellClassInfo]\r\nInfoTip=@shell32.dll,-12688\r\n", "cat", "")]
    public void A_Windows_folders_tip_becomes_its_note(string text, string save, string listing)
    {
        Ok($"printf %s {Q(text)} | {save} > sub/Desktop.ini");
        Assert.Equal(listing, Imported("-R"));
    }

    [Theory]
    [InlineData("A   12,345  03-04-95  the game", "the game")]
    [InlineData("A   95/03/04 10:15  120K [12] the game", "the game")]
    [InlineData("A   12345 ways to play", "12345 ways to play")]
    public void A_boards_size_and_date_columns_are_no_part_of_the_note(string line, string note)
    {
        Sh($"echo {Q(line)} > FILES.BBS; dirnotes import .").Warned();
        AssertInBothHomes("a", note);
    }

    [Fact]
    public void Of_a_sidecars_duplicates_the_last_wins_and_the_exact_name_before_that()
    {
        Sh(@"printf 'a one\na three\nA two\nb taken back\nb\n' > descript.ion; dirnotes import .").Warned();
        Assert.Equal(("three", null), (Attribute("a"), Attribute("b")));
    }

    [Fact]
    public void A_note_that_an_export_removes_does_not_uncover_an_earlier_duplicate()
    {
        Sh(@"printf 'a one\na three\n' > descript.ion; dirnotes import .; dirnotes clear a");
        Sh("dirnotes export --format descript.ion");
        Assert.Equal("a one\na\n", Ok("tr -d '\\r' < descript.ion | sed 's/ $//'"));
    }

    [Fact]
    public void The_notes_of_Caja_and_Nemo_are_read_on_request()
    {
        Assert.SkipWhen(IsEmulated, "there is no GIO for that processor");
        const string Annotate = "gio set a metadata::annotation 'from Caja é'; gio set sub/c metadata::annotation deep";
        Result result = Sh(
            $"dbus-run-session -- sh -ec {Q($"{Annotate}; dirnotes import -R .; dirnotes import -R --format gvfs .")}"
        );
        Assert.Equal(["0 imported", "2 imported"], result.Lines.Select(line => line[..10]));
        Assert.Equal(("from Caja é", "deep"), (Attribute("a"), Attribute("sub/c")));
    }

    [Fact]
    public void Without_gvfs_that_import_fails_instead_of_finding_nothing() =>
        Sh("GIO_USE_VFS=local dirnotes import --format gvfs .").Failed(1, "gvfs");

    private string Imported(string options) => Ok($"dirnotes import {options} . > /dev/null; dirnotes ls --noted");
}
