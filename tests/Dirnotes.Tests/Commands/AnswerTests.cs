using Dirnotes.Browsing;

namespace Dirnotes.Tests.Commands;

/// <summary>A search has one language, and leaves out no file that a listing shows.</summary>
public sealed class AnswerTests : EndToEnd
{
    private const string Outside = "/usr/bin/setfattr -n";

    public AnswerTests() =>
        Ok(
            """
            mkdir d; touch both one draft letter oak d/f
            dirnotes tag x,y,season=3,season=4 both; dirnotes tag x,season=4 one; dirnotes tag '[draft]' draft
            dirnotes tag d letter; dirnotes tag oak oak; dirnotes set 'not now: c++' letter
            """
        );

    [Theory]
    [InlineData("tag:x", "both one")]
    [InlineData("y", "both")]
    [InlineData("tag:x not tag:y", "one")]
    [InlineData("tag:y Or name:o*", "both oak one")]
    [InlineData("tag:x and NOT season", "")]
    [InlineData("tag:season!=3", "one")]
    [InlineData("tag:season!=3*", "one")]
    [InlineData("tag:season==3", "both")]
    [InlineData("tag:\"[draft]\"", "draft")]
    [InlineData("tag:[draft]", "draft letter")]
    [InlineData("tag:d after:2025-6-3", "letter")]
    [InlineData("not now: c++", "letter")]
    public void A_query_and_where_mean_the_same(string query, string files) =>
        Assert.Equal((files, files, files), (Found(Q(query)), Found($"-w {Q(query)}"), Found($"--indexed {Q(query)}")));

    [Fact]
    public void Another_programs_note_is_found_beneath_the_current_directory()
    {
        Ok($"{Outside} {Comment} -v lake d/f; {Outside} user.xdg.tags -v blue d/f");
        Assert.Equal(("f", ""), (Found("lake"), Found("--indexed lake")));
        Assert.Contains("blue\t1\n", Ok("dirnotes tags"));
        Assert.DoesNotContain("blue", Ok("dirnotes tags --indexed"));
    }

    [Fact]
    public void The_home_is_walked_only_on_request()
    {
        Assert.Contains("find lake ~", OnTerminal($"cd; touch f; {Outside} {Comment} -v lake f; ! dirnotes find lake"));
        Assert.Equal("f", Found("lake ~"));
    }

    [Fact]
    public void On_a_terminal_the_near_hits_come_first() =>
        Assert.Matches("(?s)^f .*both", OnTerminal("dirnotes tag y d/f; cd d; dirnotes find tag:y"));

    [Fact]
    public void A_synced_folder_answers_from_its_logs()
    {
        const string There = "HOME=~/there XDG_DATA_HOME=~/there XDG_CONFIG_HOME=~/there dirnotes";
        Ok(
            $"""
            mkdir s ~/there; touch s/1 s/2 s/3; {There} sync s 2>&1; {There} tag best s/?
            cp -r s arrived; dirnotes tag mine arrived/1
            """
        );
        Assert.Equal("1 2 3", Found("'tag:best in:arrived'"));

        Ok(
            $"dirnotes sync arrived 2>&1; touch s/4 arrived/4; {There} tag best s/4; cp s/.dirnotes/*.jsonl arrived/.dirnotes"
        );
        Assert.Equal("1 2 3 4", Found("--indexed tag:best"));
    }

    [Theory]
    [InlineData("--rename old new", "new")]
    [InlineData("--delete old", "")]
    public void A_change_of_a_tag_reaches_the_files_that_another_program_has_tagged(string change, string left)
    {
        Assert.Contains(Work, OnTerminal($"{Outside} user.xdg.tags -v old d/f; dirnotes tags {change}"));
        Assert.Equal(left, Sh("dirnotes tags d/f").Out.Trim());
    }

    [Fact]
    public void A_file_with_only_tags_can_have_changed()
    {
        Ok("echo more >> oak");
        Assert.Equal("oak", Found("is:changed"));
    }

    [Fact]
    public void Implications_apply_in_a_query_and_write_nothing()
    {
        Configure("""{"tag_implies": {"oak": ["tree"], "tree": ["plant", "baum"], "baum": ["tree"]}}""");
        Ok("dirnotes tag baum one");
        Assert.Equal(
            ("oak one", "oak one", "oak"),
            (Found("tag:plant"), Found("--indexed tag:tree"), Found("tag:oak"))
        );
        Assert.Equal("oak\n", Ok("dirnotes tags oak"));
    }

    [Fact]
    public void A_terminal_shows_the_tags_as_a_tree()
    {
        Ok("for n in $(seq 30); do dirnotes tag run=$n oak; done; dirnotes tag tax/2024,tax/2025 oak");
        string tree = OnTerminal("dirnotes tags");
        Assert.Matches("run.*30 values", tree);
        Assert.DoesNotContain("17", tree);
        Assert.Matches(@"tax +1\n +2024 +1\n +2025 +1\n", tree);
        Assert.Contains("run=17\t1\n", Ok("dirnotes tags"));
    }

    [Theory]
    [InlineData("-1")]
    [InlineData("-A")]
    [InlineData("-F")]
    [InlineData("-S")]
    [InlineData("-AFh")]
    public void Ls_lists_the_names_that_ls_does(string flags)
    {
        Ok("touch .dot; seq 9999 > one; echo x > oak; chmod +x oak; ln -s oak link; mkfifo pipe");
        Assert.Equal(Ok($"LC_ALL=C /bin/ls -p {flags}"), Ok($"dirnotes ls {flags} | cut -f1"));
    }

    [Fact]
    public void Beside_other_flags_h_is_not_the_help() => Assert.Contains("not now", Ok("dirnotes ls -lh"));

    private string Found(string arguments) =>
        string.Join(' ', Sh($"dirnotes find {arguments} | cut -f1").Lines.Select(Path.GetFileName));
}
