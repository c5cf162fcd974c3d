using Dirnotes.Browsing;

namespace Dirnotes.Tests.Applets;

public sealed class CliTests : EndToEnd
{
    private const string Date = @"\d{4}-\d\d-\d\d \d\d:\d\d:\d\d";

    [Fact]
    public void A_note_is_written_to_both_homes_and_read_back()
    {
        Assert.Equal("f: 'the mounts'\n", Ok("touch f; dirnotes-cli -c 'the mounts' f; dirnotes-cli f"));
        AssertInBothHomes("f", "the mounts");
        Assert.Matches(
            $"^user.dirnotes: [0-9a-f; ]+\n{Comment}.author: {Environment.UserName}\n{Comment}.date: {Date}\n{Comment}: the mounts\n$",
            Ok("xattr -l f | LC_ALL=C sort")
        );
    }

    [Fact]
    public void The_directory_is_listed_in_code_point_order_with_dot_files()
    {
        Ok("mkdir docs; touch .hidden B a é 😀 ｚ bare docs/inner");
        Ok("dirnotes-cli -c n .hidden B a é 😀 ｚ docs/ docs/inner");
        Assert.Equal(".hidden: 'n'\nB: 'n'\na: 'n'\ndocs/: 'n'\né: 'n'\nｚ: 'n'\n😀: 'n'\n", Ok("dirnotes-cli"));
        Assert.Contains("a: 'n'\nbare: None\ndocs/", Ok("dirnotes-cli -l"));
        Assert.Equal("docs/: 'n'\ninner: 'n'\n", Ok("dirnotes-cli docs/ bare docs/inner"));
    }

    [Theory]
    [InlineData("it's")]
    [InlineData("it's \"x\"\ttab \\ back")]
    [InlineData("café 語 😀\nline\r")]
    [InlineData("\e[31m \u007f \u0085 \u00a0 \u00ad \u200b \u2028 \ue000 \U000e0001 \b")]
    public void Notes_are_quoted_and_written_as_JSON_as_Python_does(string text) =>
        Assert.Equal(
            Ok(
                "/usr/bin/python3 -c 'import sys, json; t = sys.argv[1]; print(\"f:\", repr(t)); "
                    + $"print(json.dumps([dict(file=\"f\", comment=t)]))' {Q(text)}"
            ),
            Ok($"touch f; dirnotes-cli -c {Q(text)} f; dirnotes-cli f; dirnotes-cli -j f")
        );

    [Fact]
    public void Each_display_flag_prints_the_Python_tools_format()
    {
        PythonDatabase(("f", "one", "2020-01-01 00:00:00"), ("f", "two", "2021-01-01 00:00:00"));
        Ok("touch f bare");
        Assert.Equal("two*\nNone\n", Ok("dirnotes-cli -nl f bare"));
        Assert.Equal(
            $"{Work}/f: 'two'*, 'old', '2021-01-01 00:00:00'\n{Work}/bare: None, None, None\n",
            Ok("dirnotes-cli -vl f bare")
        );
        Assert.Equal(
            "[{\"file\": \"bare\", \"comment\": null}, {\"file\": \"f\", \"comment\": \"two\", \"diffFlag\": true}]\n",
            Ok("dirnotes-cli -jl")
        );
        Assert.Equal(
            $"[{{\"file\": \"{Work}/f\", \"comment\": \"two\", \"author\": \"old\", \"date\": \"2021-01-01 "
                + $"00:00:00\", \"diffFlag\": true}}]\n",
            Ok("dirnotes-cli -jv")
        );
        Assert.Equal(
            $"file: \t\t{Work}/f\n\ncomment: \ttwo\nauthor: \told\t\tdate: \t\t2021-01-01 00:00:00\n\ncomment: "
                + "\tone\nauthor: \told\t\tdate: \t\t2020-01-01 00:00:00\n\n",
            Ok("dirnotes-cli -H f")
        );
        Assert.StartsWith(
            $"[{{\"file\": \"{Work}/f\"}}, {{\"comment\": \"two\", \"author\": \"old\", \"date\": \"2021-01-01 "
                + $"00:00:00\"}}, {{\"comment\": \"one\"",
            Ok("dirnotes-cli -jH f")
        );
        Assert.Equal("[]\n", Ok("dirnotes-cli -j bare"));
    }

    [Theory]
    [InlineData("-ctext f", "text")]
    [InlineData("--create=text f", "text")]
    [InlineData("f --cre text", "text")]
    [InlineData("-vc text f", "text")]
    [InlineData("-c --help f", "--help")]
    [InlineData("-c -- f", "--")]
    [InlineData("-c -h -- f", "-h")]
    [InlineData("-c --version f", "--version")]
    [InlineData("--create== f", "=")]
    [InlineData("-a text f", "text")]
    public void Flags_are_read_as_getopt_reads_them(string arguments, string text)
    {
        Assert.Equal("", Ok($"touch f; dirnotes-cli {arguments}"));
        AssertInBothHomes("f", text);
    }

    [Theory]
    [InlineData("-q", 2)]
    [InlineData("--co x f", 2)]
    [InlineData("-c", 2)]
    [InlineData("--json=1", 2)]
    [InlineData("-l -e f", 2)]
    [InlineData("-c x -C f g", 2)]
    [InlineData("-d -x f", 2)]
    [InlineData("missing", 1)]
    [InlineData("''", 1)]
    [InlineData("-C f", 1)]
    [InlineData("-y f", 3)]
    [InlineData("-C f g f", 3)]
    [InlineData("-j -e f", 4)]
    [InlineData("-n -c x f", 5)]
    [InlineData("-H -z f", 5)]
    [InlineData("-x -z f", 7)]
    [InlineData("-xZ", 7)]
    [InlineData("-c x", 10)]
    [InlineData("-M", 10)]
    public void Wrong_usage_has_the_originals_status(string arguments, int status) =>
        Assert.Equal("", Sh($"touch f g; dirnotes-cli {arguments}").Failed(status, "dirnotes-cli: "));

    [Fact]
    public void Append_joins_with_a_semicolon() =>
        Assert.Equal(
            "first; second\n",
            Ok("touch f; dirnotes-cli -a first f; dirnotes-cli -a second f f; dirnotes-cli -n f")
        );

    [Theory]
    [InlineData("-e")]
    [InlineData("-c ''")]
    public void Erasing_removes_the_attributes_and_adds_an_empty_row(string erase)
    {
        Assert.Equal(
            "f: None\n",
            Ok($"touch f; dirnotes-cli -c text f; dirnotes-cli {erase} f; xattr f; dirnotes-cli -l")
        );
        Assert.Equal(["text", ""], History("f"));
    }

    [Fact]
    public void Zap_leaves_exactly_the_newest_row()
    {
        Ok("touch f g; for n in 1 2 3; do dirnotes-cli -c $n f g; done; dirnotes-cli -z f");
        Assert.Equal(["3"], History("f"));
        Sh("echo n | dirnotes-cli -Z").Failed(1, "nothing was dropped");
        Assert.Equal(3, History("g").Length);
        Sh("echo Y | dirnotes-cli -Z").Warned("?");
        Assert.Equal(["3"], History("g"));
        Ok("dirnotes-cli -c 4 g; dirnotes-cli -Zy");
        Assert.Equal(["4"], History("g"));
    }

    [Fact]
    public void A_missing_file_is_reported_and_the_others_are_done()
    {
        Sh("touch a b; dirnotes-cli -c n a gone b").Failed(1, "gone: No such file");
        Assert.Equal("a: 'n'\nb: 'n'\n", Sh("dirnotes-cli a gone b").Failed(1, "gone"));
    }

    [Fact]
    public void Debug_names_the_database_on_stderr() => Assert.Equal("", Sh("dirnotes-cli -D").Warned(DatabaseFile));
}
