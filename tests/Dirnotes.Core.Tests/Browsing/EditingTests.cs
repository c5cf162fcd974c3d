using Dirnotes.Browsing;
using Dirnotes.Platform;

namespace Dirnotes.Core.Tests.Browsing;

public sealed class EditingTests : BrowserTest
{
    [Fact]
    public void An_edit_starts_from_the_text_of_now_and_not_of_the_listing()
    {
        Note("a", "old");
        Browser.Visible(0, 9);
        SetOutside("a", "new");

        Assert.Equal("new", Begin("a").Start.Note);
    }

    [Theory]
    [InlineData(true, "mine")]
    [InlineData(false, "theirs")]
    public void A_save_over_a_newer_note_asks_first(bool agree, string winner)
    {
        Note("a", "old");
        Draft draft = Begin("a");
        SetOutside("a", "theirs");
        Answer = agree;
        SaveOutcome? outcome = null;

        Desk.Editing.Save(draft.WithNote("mine"), result => outcome = result);

        Assert.Equal(
            ["The note of a has changed meanwhile. Replace it?", "Your note: mine", "Now on a: theirs"],
            Questions
        );
        Assert.Equal(($"{winner}||", agree ? SaveOutcome.Saved : SaveOutcome.Declined), (Notes, outcome));
    }

    [Fact]
    public void One_note_over_different_ones_asks_and_over_equal_ones_does_not()
    {
        Note("a b", "same");
        Note("a b", "still the same");
        Assert.Empty(Questions);

        Answer = false;
        Note("a b c", "all");

        Assert.Equal(
            ["Replace the notes of 2 files?", "Your note: all", "Now on a: still the same", "Now on b: still the same"],
            Questions
        );
        Assert.Equal("still the same|still the same|", Notes);
    }

    [Theory]
    [InlineData("mv a z; touch a", "z", 0)]
    [InlineData("cp -a a new; mv new a", "a", 0)]
    [InlineData("mv a a~; echo saved > a", "a", 0)]
    [InlineData("mv a sub; touch a", "sub/a", 0)]
    public void A_save_goes_to_the_file_that_the_edit_began_on_or_asks(string meanwhile, string holder, int questions)
    {
        Note("a", "old");
        Draft draft = Begin("a");
        Ok(meanwhile);

        Desk.Editing.Save(draft.WithNote("mine"));

        Assert.Equal(
            $"# file: {holder}\nuser.xdg.comment=\"mine\"\n\n",
            Sh("getfattr -n user.xdg.comment a z sub/a").Out
        );
        Assert.Equal(questions, Questions.Count);
    }

    [Fact]
    public void An_edit_begun_during_a_save_starts_from_what_is_being_saved()
    {
        Held = [];
        Note("a", "on its way");

        Assert.Equal("on its way", Begin("a").Start.Note);
    }

    [Fact]
    public void Tags_of_several_files_are_changed_as_sets()
    {
        Tag("a", "both, own");
        Tag("b", "both");
        Draft draft = Begin("a b");

        Desk.Editing.Save(draft.WithTags("new"));

        Assert.Equal("both", draft.TagLine);
        Assert.Equal(("new,own", "new"), (TagsOf("a"), TagsOf("b")));
    }

    [Fact]
    public void A_wrong_tag_is_refused_by_name_and_nothing_is_written()
    {
        Desk.Editing.Save(Begin("a").WithNote("n").WithTags("x\ay"));

        Assert.Equal(
            (new Message("the tag 'x\ay' cannot hold a control character", true), "||"),
            (Desk.Message, Notes)
        );
    }

    [Fact]
    public void A_cancelled_edit_comes_back_once_and_for_its_own_file()
    {
        Desk.Editing.Cancel(Begin("a").WithNote("typed"), "b");
        Desk.Editing.Cancel(Begin("b"), "b");

        Desk.Editing.Save(Desk.Editing.Resume());

        Assert.Equal("typed||", Notes);
        Assert.Throws<Failure>(Desk.Editing.Resume);
    }

    [Fact]
    public void Clearing_counts_only_the_notes_that_there_were()
    {
        Note("a c", "n");
        Begin("a b c");

        Browser.Clear();

        Assert.Equal(("Cleared 2 notes", "||"), (Desk.Message!.Text, Notes));
        Assert.Equal("0\n", Sql("SELECT count(*) FROM dirnotes WHERE name LIKE '%/b'"));
    }

    [Fact]
    public void An_append_keeps_each_files_own_note()
    {
        Note("a", "one");

        Browser.Append(Begin("a b").Files, "more");

        Assert.Equal("one; more|more|", Notes);
    }

    [Fact]
    public void A_hit_whose_file_has_gone_is_not_written_to_a_namesake()
    {
        Note("a", "needle");
        Ok("rm a");
        Browser.Show(Browser.View with { Search = "needle" });
        Ok("touch a");

        Desk.Editing.Save(Browser.BeginEdit().WithNote("mine"));

        Assert.Equal((true, "||"), (Desk.Message!.IsError, Notes));
    }

    [Fact]
    public void Clearing_several_notes_asks_first()
    {
        Note("a c", "n");
        Browser.ToggleAll();
        Answer = false;

        Browser.Clear();

        Assert.Equal(("Clear the notes of 5 files?", "n||n"), (Questions.Single(), Notes));
    }

    [Fact]
    public void A_save_after_a_log_was_rotated_asks()
    {
        Ok("echo old > app.log");
        Browser.Reload();
        Note("app.log", "the crash");
        Draft draft = Begin("app.log");
        Ok("mv app.log app.log.1; echo new > app.log");
        Answer = false;

        Desk.Editing.Save(draft.WithNote("mine"));

        Assert.Equal(["Another file has taken the name app.log. Save to that?"], Questions);
        Assert.DoesNotContain("mine", Ok("getfattr -d app.log app.log.1"));
    }

    [Theory]
    [InlineData("sub/deep", "sub/moved", "sub/moved")]
    [InlineData("sub", "moved", "moved/deep")]
    public void An_edit_is_saved_after_a_folder_above_was_renamed_and_the_browser_follows(
        string from,
        string to,
        string now
    )
    {
        Ok("mkdir sub/deep; touch sub/deep/{e,f}");
        Browser.GoToTyped("sub/deep");
        Draft draft = Begin("f");
        Ok($"mv {from} {to}");

        Desk.Editing.Save(draft.WithNote("mine"));

        Assert.Equal("mine", Ok($"getfattr --only-values -n user.xdg.comment {now}/f"));
        Assert.Equal(($"{Work}/{now}/f", "Saved the note of f"), ($"{Browser.Current!.Path}", Desk.Message!.Text));
    }

    [Theory]
    [InlineData("mv sub other; mkdir sub", "other/e")]
    [InlineData("mkdir sub/done; mv sub/e sub/done; touch sub/e", "sub/done/e")]
    public void An_edit_follows_its_file_as_a_note_would(string commands, string now)
    {
        Ok("touch sub/e");
        Browser.GoToTyped("sub");
        Draft draft = Begin("e");
        Ok($"sleep 0.02; {commands}");
        Desk.Editing.Save(draft.WithNote("mine"));
        Assert.Equal("mine", Ok($"getfattr --only-values -n user.xdg.comment {now}"));
    }

    [Fact]
    public void A_selection_outlasts_a_rename_of_its_folder()
    {
        Ok("touch sub/{e,f}");
        Browser.GoToTyped("sub");
        Browser.ToggleAll();
        int selected = Browser.Selection.Count;
        Ok("mv sub moved");
        Browser.Reload();
        Assert.Equal(($"{Work}/moved", selected), ($"{Browser.View.Directory}", Browser.Selection.Count));
    }

    [Fact]
    public void A_reused_name_is_noticed_among_several_files_and_by_an_append()
    {
        Ok("touch a.log");
        Browser.Reload();
        Browser.ToggleAll();
        Draft draft = Browser.BeginEdit();
        Ok("mv a.log a.log.1; touch a.log");

        Browser.Append([draft.Files.Find(file => file.Path.NameText == "a.log")!], "more");
        Assert.EndsWith("another file has taken this name", Desk.Message!.Text);
        Desk.Editing.Save(draft.WithNote("mine"));
        Assert.Contains("Another file has taken the name a", Assert.Single(Questions));
    }

    [Fact]
    public void In_a_view_the_note_is_the_targets_and_a_rename_is_the_links()
    {
        Note("a", "old");
        Ok("mkdir view; touch view/.dirnotes-view; ln -s ../a view/shown");
        Browser.GoToTyped("view");
        Draft draft = Begin("shown");

        Desk.Editing.Save(draft.WithNote($"{draft.Start.Note} and new"));
        Browser.Rename(Browser.FileToRename(), "renamed");

        Assert.Equal(("old and new||", "../a\n"), (Notes, Ok("readlink view/renamed")));
        Assert.Empty(Questions);
    }

    private void SetOutside(string name, string text) => Ok($"setfattr -n user.xdg.comment -v {text} {name}");

    private string TagsOf(string name) => Ok($"getfattr --only-values -n user.xdg.tags {name}");
}
