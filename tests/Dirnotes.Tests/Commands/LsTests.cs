using Dirnotes.Browsing;

namespace Dirnotes.Tests.Commands;

public sealed class LsTests : EndToEnd
{
    public LsTests() =>
        Ok(
            """
            mkdir sub; touch .dot sub/inner; echo 12345 > 日本語.txt; echo 1 > bare
            touch -d @100 bare 日本語.txt sub
            dirnotes set $'zwei Zeilen\nund ein Satz, der 折り返し braucht' 日本語.txt
            dirnotes set Alpha sub sub/inner .dot
            """
        );

    [Fact]
    public void A_terminal_gets_columns_wrapped_by_display_width() =>
        Assert.Equal(
            """
            bare
            sub/         Alpha  (1 note inside)
            日本語.txt   zwei Zeilen
                         und ein Satz, der
                         折り返し braucht

            """,
            InColour("stty cols 36; NO_COLOR=1 dirnotes ls")
        );

    [Fact]
    public void A_pipe_gets_one_line_a_file() =>
        Assert.Equal(
            ".dot\tAlpha\nbare\nsub/\tAlpha\n日本語.txt\tzwei Zeilen\\nund ein Satz, der 折り返し braucht\n",
            Ok("dirnotes ls -a")
        );

    [Theory]
    [InlineData("--sort size --noted", "./sub ./日本語.txt")]
    [InlineData("--sort note", "./sub ./日本語.txt ./bare")]
    [InlineData("--sort note -r", "./bare ./日本語.txt ./sub")]
    [InlineData("--sort date bare .dot", ".dot bare")]
    [InlineData("-R --noted", "./sub ./日本語.txt ./sub/inner")]
    [InlineData("sub bare", "bare sub/inner")]
    [InlineData("-d sub", "sub")]
    public void Options_choose_and_order_the_files(string options, string paths) =>
        Assert.Equal($"{paths}\n", Ok($"dirnotes ls -0 {options} | xargs -0 echo"));

    [Fact]
    public void The_long_form_adds_size_dates_and_author()
    {
        Assert.Matches(
            $@"^6\t1970-01-01 00:01:40\t日本語.txt\tzwei.*\t{Environment.UserName}\t2\d+-",
            Ok("TZ=UTC dirnotes ls -l 日本語.txt")
        );
        Assert.Matches(
            $@"^    -  1970-01-01 00:01  sub/   Alpha  \(1 note inside\)\n {{32}}{Environment.UserName}, 2",
            InColour("TZ=UTC dirnotes ls -ld --color never sub")
        );
    }

    [Fact]
    public void Colour_follows_the_terminal_LS_COLORS_and_the_flag()
    {
        Assert.Contains("\e[01;34msub/\e[0m", InColour("dirnotes ls"));
        Assert.Contains("\e[35m日本語.txt\e[0m", Ok("NO_COLOR=1 LS_COLORS='*.TXT=35' dirnotes ls --color=always"));
        Assert.Contains("\e[01;34msub/", Ok("dirnotes ls -d --color sub"));
        Assert.DoesNotContain("\e", InColour("dirnotes ls --color never"));
    }

    [Fact]
    public void Ls_marks_a_file_whose_attributes_and_database_differ()
    {
        Ok($"xattr -w {Comment} other sub");
        Assert.Equal(
            ("sub/\tother\t*\n", "sub/ * other  (1 note inside)"),
            (Ok("dirnotes ls -d sub"), InColour("NO_COLOR=1 dirnotes ls -d sub").Split('\n')[0])
        );
    }

    private string InColour(string script) => Ok($"script -qec {Q(script)} /dev/null").Replace("\r\n", "\n");
}
