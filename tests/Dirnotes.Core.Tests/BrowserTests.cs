using Dirnotes.Core.Browsing;
using Dirnotes.Core.Config;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Transfers;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Tests;

public sealed class BrowserTests : Scratch, IBrowserHost
{
    private readonly Browser browser;
    private readonly List<string> questions = [];
    private List<Job>? held;
    private bool answer = true;

    public BrowserTests()
    {
        Ok(
            "mkdir sub; ln -s sub link; echo 1 > a; echo 123456 > b; echo 123 > c; touch .dot sub/inner; touch -d @1 a b; touch -d @2 c"
        );
        browser = new Browser(
            new Settings { Database = new BytePath(DatabaseFile) },
            Variables.GetValueOrDefault,
            this,
            new View(new BytePath(Work), Values.Home.Attributes)
        );
        browser.Reload();
    }

    private string Names => string.Join(' ', browser.Rows.Select(row => row.Name));

    void IBrowserHost.Start(Job job)
    {
        held?.Add(job);
        Complete(held is null ? job : null);
    }

    void IBrowserHost.Confirm(string question, string verb, IReadOnlyList<string> details, Action<bool> answered)
    {
        questions.AddRange([question, .. details]);
        answered(answer);
    }

    [Fact]
    public void The_parent_and_directories_come_first_in_every_order()
    {
        Assert.Equal(".. link sub a b c", Names);
        browser.SortBy(SortKey.Size);
        Assert.Equal(".. sub link b c a", Names);
        browser.SortBy(SortKey.Size);
        Assert.Equal(".. link sub a c b", Names);
        browser.SortBy(SortKey.Date);
        Assert.EndsWith(" c a b", Names);
    }

    [Fact]
    public void Only_the_rows_that_are_asked_for_are_read()
    {
        browser.Visible(3, 2);
        Assert.Equal(["a", "b"], browser.Rows.Where(row => row.File is not null).Select(row => row.Name));
    }

    [Fact]
    public void Going_up_lands_on_the_directory_just_left_even_through_a_symlink()
    {
        Go("link");
        browser.Open();
        Assert.Equal(".. inner", Names);
        browser.Up();
        Assert.Equal("link", browser.Current!.Name);
    }

    [Fact]
    public void A_filter_looks_at_names_and_notes_and_the_cursor_survives_its_end()
    {
        Note("c", "Büro");
        browser.Show(browser.View with { Filter = "B" });
        Assert.Equal("sub b c", Names);
        Go("c");
        browser.Show(browser.View with { Filter = "" });
        Assert.Equal("c", browser.Current!.Name);
    }

    [Fact]
    public void A_search_hit_is_jumped_to_even_when_it_is_hidden()
    {
        browser.ToggleHidden();
        Note(".dot", "needle");
        browser.ToggleHidden();
        browser.GoTo(new BytePath(Home));
        browser.Show(browser.View with { Search = "need" });
        browser.Open();
        Assert.Equal((Work, ".dot"), (browser.View.Directory.ToString(), browser.Current!.Name));
    }

    [Fact]
    public void Actions_apply_to_the_selection_and_can_be_undone()
    {
        Array.ForEach(["a", "c"], name =>
        {
            Go(name);
            browser.ToggleSelection();
        });
        Go("b");
        browser.Save(browser.Targets, "both");
        browser.Clear();
        browser.Undo(browser.Targets);
        Assert.Equal(
            [null, null, null, "both", null, "both"],
            browser.Visible(0, 9).Select(row => browser.NoteOf(row)?.Text)
        );
        Assert.Equal(new Message("Restored 2 notes", false), browser.Message);
    }

    [Theory]
    [InlineData(false, "theirs")]
    [InlineData(true, "ours")]
    public void The_shown_note_is_copied_to_the_other_home(bool database, string winner)
    {
        Note("a", "ours");
        Ok("setfattr -n user.xdg.comment -v theirs a");
        (database ? browser : null)?.SwitchMode();
        browser.CopyToOtherHome(all: true);
        Assert.Equal((winner, false), (browser.Current!.State.InAttributes?.Text, browser.Current.State.Differs));
        Assert.Equal(database ? "ours\ntheirs\nours\n" : "ours\ntheirs\n", Sql("SELECT comment FROM dirnotes"));
    }

    [Theory]
    [InlineData(false, "old\n")]
    [InlineData(true, "1\n")]
    public void A_copy_asks_before_overwriting(bool agree, string content)
    {
        Ok("echo old > sub/a");
        answer = agree;
        browser.Transfer(browser.Rows[3..5], TransferKind.Copy, new BytePath($"{Work}/sub"));
        Assert.Equal(["Overwrite a?"], questions);
        Assert.Equal($"{content}123456\n", Ok("cat sub/a sub/b"));
    }

    [Fact]
    public void A_repair_is_previewed_first()
    {
        Note("a", "n");
        Ok("mv a sub/z");
        browser.Repair();
        Assert.Equal(["Repair 1 of 1 note out of step?", "moved: a -> sub/z (move the history)"], questions);
        Assert.Equal($"{Work}/sub/z\n", Sql("SELECT name FROM dirnotes"));
    }

    [Fact]
    public void A_vanished_directory_gives_a_message_and_the_nearest_one_above()
    {
        Ok("mkdir sub/deeper");
        browser.GoTo(new BytePath($"{Work}/sub/deeper"));
        Ok("rm -r sub");
        browser.Reload();
        Assert.Equal((Work, true), (browser.View.Directory.ToString(), browser.Message!.IsError));
    }

    [Fact]
    public void A_result_that_comes_late_is_dropped()
    {
        held = [];
        browser.GoTo(new BytePath($"{Work}/sub"));
        held[0].Work();
        browser.GoTo(new BytePath(Home));
        Complete(held[1]);
        held[0].Finish();
        Assert.Equal((Home, null), (browser.View.Directory.ToString(), browser.Message));
    }

    [Fact]
    public void No_key_does_two_things_and_the_manual_lists_them_all()
    {
        Assert.Distinct(KeyTable.All.SelectMany(binding => binding.TerminalKeys));
        Assert.Distinct(Enum.GetValues<Command>().SelectMany(KeyTable.DesktopKeys));
        static string Keys(string keys) =>
            string.Join(' ', keys.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(key => $"`{key}`"));
        Assert.Contains(
            string.Concat(
                KeyTable.All.Select(binding =>
                    $"| {Keys(binding.Terminal)} | {Keys(binding.Desktop)} | {binding.Description} |\n"
                )
            ),
            File.ReadAllText($"{Shell.Checkout}/docs/browsers.md")
        );
    }

    protected override void Dispose(bool disposing)
    {
        browser.Dispose();
        base.Dispose(disposing);
    }

    private static void Complete(Job? job)
    {
        job?.Work();
        job?.Finish();
    }

    private void Go(string name) => browser.Cursor = browser.Rows.FindIndex(row => row.Name == name);

    private void Note(string name, string text)
    {
        Go(name);
        browser.Save(browser.Targets, text);
    }
}
