using Dirnotes.Browsing;
using Dirnotes.Platform.Files;
using Dirnotes.Platform.Values;

namespace Dirnotes.Core.Tests.Browsing;

public sealed class StepsTests : BrowserTest
{
    [Fact]
    public void Undo_and_redo_go_through_the_actions_whichever_row_is_current()
    {
        Note("b", "kept");
        Note("a", "one");
        Note("a", "two");
        Go("b");

        Desk.Undo();
        Assert.Equal(("Undid the edit of a", "one|kept|"), (Desk.Message!.Text, Notes));
        Desk.Undo();
        Assert.Equal("|kept|", Notes);
        Desk.Redo();
        Desk.Redo();
        Assert.Equal(("Redid the edit of a", "two|kept|"), (Desk.Message!.Text, Notes));
        Desk.Redo();
        Assert.Equal("There is nothing to redo", Desk.Message!.Text);
    }

    [Fact]
    public void A_note_and_tags_that_were_saved_together_are_undone_together()
    {
        Desk.Editing.Save(Begin("a c").WithNote("n").WithTags("t"));

        Desk.Undo();

        Assert.Equal(("Undid the edit of a, c", ""), (Desk.Message!.Text, Ok("getfattr -d a c")));
    }

    [Fact]
    public void A_note_that_was_changed_again_outside_is_left()
    {
        Note("a b", "mine");
        Ok("setfattr -n user.xdg.comment -v theirs b");

        Desk.Undo();

        Assert.Equal(
            ($"{Work}/b: left as it is, since its note has been changed again", "|theirs|"),
            (Desk.Message!.Text, Notes)
        );
    }

    [Fact]
    public void A_rename_takes_the_note_and_the_cursor_along_and_can_be_undone()
    {
        Note("a", "n");

        Browser.Rename(Browser.FileToRename(), "z");
        Assert.Equal(("z", $"{Work}/z\n"), (Browser.Current!.Name, Sql("SELECT name FROM dirnotes")));

        Desk.Undo();
        Assert.Equal(("a", "n||"), (Browser.Current!.Name, Notes));
    }

    [Theory]
    [InlineData("b")]
    [InlineData("sub")]
    [InlineData("link")]
    public void A_rename_takes_no_name_that_is_in_use(string name)
    {
        Go("a");

        Browser.Rename(Browser.FileToRename(), name);

        Assert.Equal((new Message($"{Work}/{name}: that name is taken", true), "1\n"), (Desk.Message, Ok("cat a")));
    }

    [Fact]
    public void A_move_is_undone_and_undo_stops_once_at_a_copy()
    {
        Note("c", "n");
        Browser.Transfer(Begin("c").Files, TransferKind.Copy, new BytePath($"{Work}/sub"));
        Browser.Transfer(Begin("a b").Files, TransferKind.Move, new BytePath($"{Work}/sub"));

        Desk.Undo();
        Assert.Equal(("Undid the move of a, b", "c\ninner\n"), (Desk.Message!.Text, Ok("ls sub")));
        Desk.Undo();
        Assert.Equal(("The copy of c cannot be taken back", "||n"), (Desk.Message!.Text, Notes));
        Desk.Undo();
        Assert.Equal("||", Notes);
    }

    [Fact]
    public void Undoing_a_choice_between_two_texts_brings_the_other()
    {
        Note("a", "ours");
        Ok("setfattr -n user.xdg.comment -v theirs a");

        Browser.Settle([Browser.Subject], Values.Home.Database);
        Assert.Equal("ours||", Notes);
        Desk.Undo();
        Assert.Equal("theirs||", Notes);
    }
}
