using Dirnotes.Browsing;

namespace Dirnotes.Tests.Commands;

public sealed class WhereTests : EndToEnd
{
    public WhereTests()
    {
        PythonDatabase(("old.txt", "tax return", "2020-05-01 12:00:00"));
        Ok(
            """
            mkdir -p Work/deep; touch old.txt Work/bill.pdf Work/deep/photo.JPG plain
            dirnotes set 'tax bill no. 4711' Work/bill.pdf; dirnotes tag 'money/due,two words' Work/bill.pdf
            dirnotes tag Holiday Work/deep/photo.JPG
            dirnotes set 'return ticket' plain
            """
        );
    }

    [Theory]
    [InlineData("tax", "bill.pdf old.txt")]
    [InlineData("tax AND return", "old.txt")]
    [InlineData("\"return ticket\"", "plain")]
    [InlineData("bill OR ticket", "bill.pdf plain")]
    [InlineData("tax NOT bill", "old.txt")]
    [InlineData("-tax", "photo.JPG plain")]
    [InlineData("return (tax OR ticket) -old", "plain")]
    [InlineData("bill OR return ticket", "bill.pdf plain")]
    [InlineData("tag:money", "bill.pdf")]
    [InlineData("tag:money/due", "bill.pdf")]
    [InlineData("tag:mon OR tag:due", "")]
    [InlineData("tag:holiday", "photo.JPG")]
    [InlineData("tag:\"two words\"", "bill.pdf")]
    [InlineData("name:*.jpg", "photo.JPG")]
    [InlineData("in:work", "bill.pdf photo.JPG old.txt plain")]
    [InlineData("in:DEEP", "photo.JPG")]
    [InlineData("in:work/work", "bill.pdf photo.JPG")]
    [InlineData("author:OLD", "old.txt")]
    [InlineData("after:2021 tax", "bill.pdf")]
    [InlineData("before:2020-05-02", "old.txt")]
    [InlineData("before:2020-05-01", "")]
    [InlineData("/NO\\. [0-9]{4}$/", "bill.pdf")]
    public void An_expression_finds_exactly_the_files_that_fit_it(string expression, string names) =>
        Assert.Equal(names, Names(Sh($"dirnotes find --where {Q(expression)}")));

    [Fact]
    public void A_directory_narrows_an_expressions_hits() =>
        Assert.Equal("bill.pdf", Names(Sh("dirnotes find --where tax Work")));

    [Fact]
    public void A_moved_file_is_judged_where_it_is_now()
    {
        Ok("mv Work/bill.pdf Work/deep; mv Work/deep/photo.JPG Work");

        Assert.Equal("bill.pdf", Names(Sh("dirnotes find --where in:deep")));
    }

    [Theory]
    [InlineData("a (b OR c", 3, "this ( is never closed")]
    [InlineData("a) b", 2, "this ) closes nothing")]
    [InlineData("a OR", 5, "a word or a filter is missing")]
    [InlineData("a AND OR b", 7, "a word or a filter is missing")]
    [InlineData("a \"b", 3, "this quote is never closed")]
    [InlineData("a tag:", 7, "tag: needs a value")]
    [InlineData("tags:x", 1, "did you mean tag:?")]
    [InlineData("after:soon", 7, "after: needs a date")]
    [InlineData("a /[/", 3, "this regex is wrong")]
    [InlineData("/etc/fstab", 5, "put a path in quotes")]
    [InlineData("(((((((((((((a)))))))))))))", 13, "more than 12 deep")]
    public void A_wrong_expression_is_refused_with_the_place_of_the_fault(
        string expression,
        int column,
        string message
    ) =>
        Sh($"dirnotes find --where {Q(expression)}")
            .Failed(2, message, $"\n  {expression}\n  {new string(' ', column - 1)}^\n");

    [Fact]
    public void An_expression_that_is_too_long_is_refused() =>
        Sh($"dirnotes find --where {new string('a', 4097)}").Failed(2, "longer than 4096");

    [Fact]
    public void The_deepest_and_the_longest_expressions_still_work_with_the_index()
    {
        string deep = Enumerable.Range(0, 12).Aggregate("x OR tax bill", (inner, _) => $"x OR tax ({inner})");
        string wide = string.Join(" OR ", Enumerable.Range(0, 500).Select(number => $"w{number}").Append("bill"));

        Assert.All([deep, wide], expression =>
            Assert.Equal("bill.pdf", Names(Sh($"dirnotes find --where '{expression}'")))
        );
    }

    [Fact]
    public void A_plain_query_keeps_its_meaning_and_gets_a_hint()
    {
        Sh("dirnotes find 'tax OR ticket'").Failed(1, "dirnotes find --where 'tax OR ticket'");
        Assert.Equal(new Result(1, "", ""), Sh("dirnotes find 'nothing (at all)' ."));
    }

    [Fact]
    public void A_filter_needs_no_query() => Assert.Equal("bill.pdf plain", Names(Sh("dirnotes find --since 2021")));

    [Fact]
    public void Long_adds_the_date_and_the_author() =>
        Assert.Equal($"{Work}/old.txt\ttax return\t2020-05-01 12:00:00\told\n", Ok("dirnotes find -l --author old"));

    [Fact]
    public void By_date_the_newest_comes_first() =>
        Assert.Equal("plain old.txt", Names(Sh("dirnotes find --sort date return")));

    [Fact]
    public void A_terminal_shows_paths_from_here() =>
        Assert.Equal(
            $"bill.pdf  #money/due #two words\n    tax bill no. 4711\n{Work}/old.txt\n    tax return\n",
            OnTerminal("cd Work; dirnotes find tax")
        );

    private static string Names(Result found)
    {
        found.Failed(found.Out == "" ? 1 : 0);
        return string.Join(' ', found.Lines.Select(line => Path.GetFileName(line.Split('\t')[0])));
    }
}
