using Dirnotes.Browsing;

namespace Dirnotes.Core.Tests.Browsing;

public sealed class AutoRepairTests : BrowserTest
{
    public AutoRepairTests() => Note("a", "ours");

    [Theory]
    [InlineData("setfattr -n user.xdg.comment -v theirs a", "a", "ours\ntheirs\n")]
    [InlineData("mv a z", "z", "ours\n")]
    [InlineData("sed -i s/1/2/ a", "a", "ours\n")]
    public void What_is_certain_is_taken_in_and_marks_no_row(string change, string file, string history)
    {
        Ok(change);

        Assert.Empty(Check());

        Assert.Equal(history, Sql($"SELECT comment FROM dirnotes WHERE name = '{Work}/{file}'"));
        Assert.Equal(history.Split('\n')[^2], Ok($"getfattr --only-values -n user.xdg.comment {file}"));
    }

    [Fact]
    public void A_doubt_is_marked_and_left_as_it_is()
    {
        Ok("cp a t; setfattr -n user.xdg.comment -v theirs t; mv t a");

        Assert.Equal(["a"], Check());

        Assert.Equal(("theirs||", "ours\n"), (Notes, Sql("SELECT comment FROM dirnotes")));
    }

    [Fact]
    public void A_row_that_is_filtered_out_is_not_counted()
    {
        Ok("cp a t; setfattr -n user.xdg.comment -v theirs t; mv t a");
        Browser.Show(Browser.View with { Filter = "name:b" });

        Assert.Empty(Check());
    }

    [Fact]
    public void A_copy_gets_no_note_since_another_copy_may_lie_elsewhere()
    {
        Ok("seq 1000 > a");
        Note("a", "long");
        Ok("cp a z; cp a ~/other; rm a");

        Assert.Empty(Check());

        Assert.Equal("", Ok("getfattr -d z"));
    }

    [Fact]
    public void A_locked_database_is_not_waited_for()
    {
        Ok("setfattr -n user.xdg.comment -v theirs a");
        Ok($"(echo 'BEGIN IMMEDIATE; SELECT 1;'; sleep 12) 2>/dev/null | sqlite3 {DatabaseFile} > ~/locked 2>&1 &");
        Ok("until [ -s ~/locked ]; do sleep 0.05; done");

        Assert.Empty(Check());

        Assert.Equal("ours\n", Sql("SELECT comment FROM dirnotes"));
    }

    [Fact]
    public void The_files_of_a_subdirectory_are_left_alone()
    {
        Ok("mv a sub/a");
        Check();
        Ok("mv sub/a sub/z");

        Check();

        Assert.Equal($"{Work}/sub/a\n", Sql("SELECT name FROM dirnotes"));
    }

    /// <summary>Reloads, waits for the check that follows, and returns the names of the marked rows.</summary>
    private List<string> Check()
    {
        using AutoRepair repair = new(Browser) { Delay = TimeSpan.Zero };
        Browser.Reload();
        bool isChecked = false;
        repair.Checked += () => isChecked = true;
        while (!isChecked)
        {
            Assert.True(Posted.TryTake(out Action? action, TimeSpan.FromSeconds(8)), "the check did not end");
            if (action.Target != Browser)
            {
                action();
            }
        }

        return repair.MarkedRows.ConvertAll(row => Browser.Rows[row].Name);
    }
}
