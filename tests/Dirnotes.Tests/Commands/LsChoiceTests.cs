using Dirnotes.Browsing;

namespace Dirnotes.Tests.Commands;

/// <summary>Which files ls shows, in which order, and what a terminal sees beside them.</summary>
public sealed class LsChoiceTests : EndToEnd
{
    [Fact]
    public void Unnoted_leaves_out_the_noted()
    {
        Ok("touch a b; dirnotes set note a");

        Assert.Equal("b\n", Ok("dirnotes ls --unnoted"));
    }

    [Theory]
    [InlineData(@"printf 'd\nd/a\n'")]
    [InlineData(@"printf 'd\0d/a\0'")]
    public void A_list_names_files_and_directories_themselves(string list)
    {
        Ok("mkdir d; touch d/a d/b; dirnotes set note d/a");

        Assert.Equal("d/\nd/a\tnote\n", Ok($"{list} | dirnotes ls --files-from -"));
    }

    [Fact]
    public void Ls_t_puts_the_newest_first() =>
        Assert.Equal("b\nc\na\n", Ok("touch -d @1 a; touch -d @3 b; touch -d @2 c; dirnotes ls -t"));

    [Fact]
    public void Natural_order_is_the_default_on_a_terminal_alone()
    {
        const string Natural = "a\nB\nécole\nÉté\nimg1\nIMG2\nimg02\nimg9b\nimg10\nimg100000000000000000000\n";
        string[] names = Natural.Split('\n')[..^1];
        Ok($"touch {string.Join(' ', names)}");

        Assert.Equal(Natural, OnTerminal("dirnotes ls"));
        Assert.Equal(Natural, Ok("dirnotes ls --sort natural"));
        Assert.Equal(Natural, Ok("dirnotes ls --sort natural *"));
        Assert.Equal(names.Order(StringComparer.Ordinal), Sh("dirnotes ls").Lines);
    }

    [Fact]
    public void In_a_huge_directory_the_notes_have_one_column()
    {
        Ok("touch f{1..7000} f3000-longer; dirnotes set note f1 f3000-longer f7000");

        string[] lines = OnTerminal("dirnotes ls").Split('\n')[..^1];

        Assert.Equal(7001, lines.Length);
        Assert.Equal(
            ["f1             note", "f3000-longer   note", "f7000          note"],
            lines.Where(line => line.EndsWith("note", StringComparison.Ordinal))
        );
    }

    [Fact]
    public void A_terminal_shows_the_directorys_own_note()
    {
        Ok("touch a; dirnotes set 'about this place' .");

        Assert.Equal("│ about this place\na\n", OnTerminal("dirnotes ls"));
        Assert.Equal("a\n", Ok("dirnotes ls"));
    }

    [Fact]
    public void A_terminal_counts_the_notes_beneath_a_subdirectory()
    {
        Ok("mkdir -p d/e empty; touch d/{a,cleared,deleted} d/e/b; dirnotes set note d/[acd]* d/e/b");

        Ok("dirnotes clear d/cleared; rm d/deleted; mv d renamed");

        Assert.Equal("empty/\nrenamed/   (2 notes inside)\n", OnTerminal("dirnotes ls"));
    }

    [Fact]
    public void Long_shows_a_terminal_where_a_symlink_leads()
    {
        Ok("ln -s /some/where link");

        Assert.EndsWith("  link -> /some/where\n", OnTerminal("dirnotes ls -l"));
        Assert.EndsWith("\tlink\n", Ok("dirnotes ls -l"));
    }

    [Fact]
    public void Ls_explains_its_star_once_however_many_files_have_one()
    {
        Ok($"touch a b; dirnotes set ours a b; setfattr -n {Comment} -v theirs a b");

        Assert.Matches(@"^a \* theirs\nb \* theirs\n\* .*'dirnotes status'.*\n$", OnTerminal("dirnotes ls"));
    }
}
