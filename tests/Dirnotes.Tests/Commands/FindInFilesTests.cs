using Dirnotes.Browsing;

namespace Dirnotes.Tests.Commands;

/// <summary>Whatever a listing shows can be found, and nothing else.</summary>
public sealed class FindInFilesTests : EndToEnd
{
    private const string Dolphin = $"/usr/bin/setfattr -n {Comment}";

    public FindInFilesTests() => Ok("mkdir sub; echo one > f; echo two > sub/g");

    [Fact]
    public void A_directory_is_read_unless_the_index_alone_is_asked_for()
    {
        Ok($"{Dolphin} -v 'at the lake' sub/g");
        Assert.Equal($"{Work}/sub/g\tat the lake\n", Ok("dirnotes find lake ."));
        Sh("dirnotes find --indexed lake .").Failed(1);
    }

    [Theory]
    [InlineData("")]
    [InlineData(".")]
    public void A_note_that_another_program_has_replaced_is_not_found(string directory) =>
        Assert.Equal("", Sh($"dirnotes set old f; {Dolphin} -v new f; dirnotes find old {directory}").Failed(1));

    [Fact]
    public void A_missing_file_is_still_found_beside_those_that_are_read() =>
        Assert.Equal(
            $"{Work}/f\tlake\t(missing)\n{Work}/sub/g\tlake\n",
            Sh("dirnotes set lake f sub/g; rm f; dirnotes find lake .").Warned("1 file is missing")
        );

    [Theory]
    [InlineData("")]
    [InlineData(".")]
    public void A_word_matches_a_tag_on_a_terminal_and_in_a_pipe(string directory)
    {
        Ok("dirnotes set 'family album' f; dirnotes tag family sub/g");
        Assert.Equal("f\n    family album\nsub/g  #family\n", OnTerminal($"dirnotes find family {directory}"));
        Assert.Equal($"{Work}/f\tfamily album\n{Work}/sub/g\t\n", Ok($"dirnotes find family {directory}"));
    }

    [Theory]
    [InlineData("attr:user.xdg.origin.url", true)]
    [InlineData("attr:xdg.origin.url=*EXAMPLE.org/*", true)]
    [InlineData("attr:user.xdg.origin.url=*.net/*", false)]
    public void A_download_without_a_note_is_found_by_where_it_came_from(string expression, bool isFound)
    {
        Ok("setfattr -n user.xdg.origin.url -v https://example.org/g sub/g");
        Assert.Equal(
            isFound ? $"{Work}/sub/g\t\n" : "",
            Sh($"dirnotes find -w {Q(expression)} .").Failed(isFound ? 0 : 1)
        );
    }

    [Theory]
    [InlineData("true", false)]
    [InlineData("touch -d tomorrow f", false)]
    [InlineData("cp f new; mv new f", false)]
    [InlineData("echo eno > f", true)]
    [InlineData("sed -i s/o/0/ f; dirnotes repair >/dev/null; dirnotes tag x f", true)]
    [InlineData("echo more >> f; dirnotes set again f", false)]
    public void A_note_is_marked_when_the_content_has_changed_since(string change, bool hasChanged)
    {
        Ok($"dirnotes set noted f; {change}");
        Assert.Equal(hasChanged, Sh("dirnotes find -w is:changed").Status == 0);
        Assert.Equal(hasChanged, Ok("dirnotes ls -w is:changed") != "");
        Assert.Equal(hasChanged, OnTerminal("dirnotes ls -l").Contains("(file changed since)"));
        Assert.Equal(hasChanged, Ok("dirnotes get -l f").Contains("changed"));
    }

    [Fact]
    public void A_synced_folder_knows_the_content_that_a_note_was_written_for()
    {
        Sh(
                "dirnotes set noted f sub/g; echo more >> f; dirnotes sync .; cp -r . ../copy; "
                    + "touch -d tomorrow ../copy/sub/g"
            )
            .Warned();
        Assert.Equal("f\tnoted\n", Ok("cd ../copy; HOME=~/other; dirnotes ls -R -w is:changed"));
    }

    [Fact]
    public void A_long_get_shows_the_note_the_tags_and_every_fact()
    {
        Ok("dirnotes set $'two\\nlines' f; dirnotes tag a,b=1 f; ln -s f link; setfattr -n user.baloo.rating -v 7 f");
        Ok("setfattr -n user.xdg.origin.url -v $'https://example.org/\\e[1m' f");
        Assert.Matches(
            """
            ^f
              note      two
                        lines
              tags      a, b=1
              written   \S+, \d{4}-.*
              from      https://example.org/\\x1b\[1m
              rating    3.5 of 5 stars
            link
              links to  f
              its note  two
            """,
            Ok("dirnotes get -l f link")
        );
    }

    [Fact]
    public void A_symlink_is_followed_on_request()
    {
        Ok("dirnotes set target f; ln -s f link; ln -s nowhere broken");
        Assert.Equal("target\nbroken\nf\ttarget\nlink\ttarget\nsub/\n", Ok("dirnotes get -L link; dirnotes ls -L"));
        Sh("dirnotes get link").Failed(1);
        Sh("dirnotes get -L broken").Failed(1, "broken: No such file");
    }

    [Fact]
    public void The_log_of_one_file_has_its_notes_and_tags()
    {
        Ok("dirnotes set one f sub/g; dirnotes tag x f; mv f moved");
        Assert.Equal($"{Work}/moved\ttags\tx\n{Work}/moved\tnote\tone\n", Ok("dirnotes log moved | cut -f3-"));
        Sh("dirnotes log nothing").Failed(1, "No such file");
    }

    [Theory]
    [InlineData("/((a{255}){255}){255}/", 2, "too large")]
    [InlineData("/[ab]*a[ab]{30}c/", 1, "")]
    [InlineData(@"/(.*)(.*)\1\2[cd]/", 2, "too costly")]
    public void A_costly_regex_gets_an_answer_or_a_refusal_in_little_memory(
        string expression,
        int status,
        string message
    )
    {
        Sh("base64 /dev/zero | tr -d '\\n' | head -c 1000000 | sed 's/AAA/aab/g' | dirnotes set - f").Warned();
        Sh($"/usr/bin/time -qo ~/peak -f %M dirnotes find -w {Q(expression)}").Failed(status, message);
        Assert.InRange(int.Parse(Ok("cat ~/peak")), 0, 150_000);
    }

    [Theory]
    [InlineData(
        "html",
        "<a href=\"../sub/javascript%3Aa%3Cb%3E%7C\">javascript:a&lt;b&gt;|</a>",
        "&lt;script&gt; *x* [y](z)\nmore"
    )]
    [InlineData(
        "markdown",
        @"[javascript:a&lt;b&gt;\|](../sub/javascript%3Aa%3Cb%3E%7C)",
        @"&lt;script&gt; \*x\* \[y\](z)<br>more"
    )]
    public void A_report_links_from_where_it_lies_and_keeps_names_and_notes_as_text(
        string format,
        string link,
        string note
    )
    {
        Ok("mkdir out; touch 'sub/javascript:a<b>|'; dirnotes set $'<script> *x* [y](z)\\nmore' sub/j*");
        string report = Ok($"dirnotes export -R --format {format} -o out/report; cat out/report");
        Assert.Contains(link, report);
        Assert.Contains(note, report);
        Assert.DoesNotContain("//", report);
    }
}
