using Dirnotes.Browsing;

namespace Dirnotes.Tests.Browsers;

/// <summary>The gestures for noting many files.</summary>
public sealed class TerminalWorkTests : TerminalTest
{
    [Fact]
    public void Undo_and_redo_take_the_last_action_whichever_row_is_current()
    {
        Start("dirnotes set kept b; dirnotes-tui a");
        Keys("e 2 Enter j u");
        Shows("Undid the edit of a");
        Assert.Equal(("first", "kept"), (Attribute("a"), Attribute("b")));

        Keys("U");
        Shows("Redid the edit of a");
        AssertInBothHomes("a", "first2");
    }

    [Fact]
    public void The_list_follows_outside_changes_under_an_edit_and_a_save_over_a_newer_note_asks()
    {
        Start("dirnotes-tui a");
        Keys("e mine");
        Ok("touch 0-new; dirnotes set theirs a; mv a z");
        Shows("(?s)0-new.* z .*theirs.*firstmine");

        Keys("Enter");
        Shows("(?s)The note of z has changed meanwhile.*Now on z\n theirs");
        Keys("Escape");
        Shows("(?s)Note for a.*firstmine");
        Assert.Equal("theirs", Attribute("z"));

        Keys("Enter y");
        Shows("(?s)─ z .*Saved the note of z");
        AssertInBothHomes("z", "firstmine");
    }

    [Fact]
    public void An_edit_stays_with_a_saved_file_and_not_with_its_other_link()
    {
        Start("ln b z; dirnotes-tui b");
        Keys("e mine");
        Ok("echo new > new; mv new b");
        Keys("Enter");
        Shows("Another file has taken the name b");
        Keys("y");
        Shows("Saved the note of b");
        Assert.Equal(("mine", null), (Attribute("b"), Attribute("z")));
    }

    [Fact]
    public void Tab_goes_on_from_the_one_selected_file()
    {
        Start("touch c; dirnotes-tui a");
        Keys("Space e Tab second Enter");
        Shows("Saved the note of b");
        Assert.Equal(("first", "second"), (Attribute("a"), Attribute("b")));
    }

    [Fact]
    public void Tab_follows_a_next_file_that_was_renamed()
    {
        Start("dirnotes-tui a");
        Keys("e 2");
        Ok("mv b b2");
        Shows("b2");
        Keys("Tab next Enter");
        Shows("Saved the note of b2");
        Assert.Equal(("first2", "next"), (Attribute("a"), Attribute("b2")));
    }

    [Fact]
    public void Where_a_filter_shows_nothing_a_paste_spares_the_directorys_note()
    {
        Start("dirnotes-tui a");
        Keys("y / zzz Enter p");
        Shows("choose a file first");
        Assert.Equal("about here", Attribute("."));
    }

    [Fact]
    public void An_undo_that_failed_can_be_tried_again()
    {
        Start("dirnotes-tui a");
        Keys("e 2 Tab second Enter");
        Shows("Saved the note of b");
        LockDatabase();
        Keys("u");
        Shows("locked");
        Ok("touch ~/unlock");
        Keys("u");
        Shows("Undid the edit of b");
        Assert.Equal(("first2", null), (Attribute("a"), Attribute("b")));
    }

    [Theory]
    [InlineData("mv a a2")]
    [InlineData("mv a a2; cp -a b a")]
    public void A_selected_file_stays_selected_under_a_new_name(string change)
    {
        Start("ln a ~/link; dirnotes set kept b; dirnotes-tui a");
        Keys("Space");
        Shows("1 selected");
        Ok(change);
        Shows("a2");
        Keys("x");
        Shows("Cleared the note of a2");
        Assert.Equal("kept", Attribute("b"));
    }

    [Fact]
    public void A_cancelled_append_is_where_the_next_begins()
    {
        Start("dirnotes-tui a");
        Keys("a more Escape");
        Shows("q quit");
        Keys("a Enter");
        Shows("Added to the note of a");
        AssertInBothHomes("a", "first; more");
    }

    [Fact]
    public void On_the_parents_row_the_directorys_own_note_is_cleared()
    {
        Start("dirnotes-tui a");
        Keys("g x");
        Shows("Cleared the note of work");
        Assert.Null(Attribute("."));
    }

    [Fact]
    public void A_selection_ends_with_its_edit()
    {
        Start("touch n{1..5}; dirnotes-tui n1");
        Keys("Space Space Space e three Enter Space Space e two Enter");
        Shows("Saved the note of n4, n5");

        Assert.Equal(["three", "three", "three", "two", "two"], "12345".Select(i => Attribute($"n{i}")));
    }

    [Fact]
    public void Files_without_a_note_are_noted_one_after_another_in_natural_order()
    {
        Start("touch n1 n2 n10; dirnotes-tui b");
        Keys("! e w Tab x Tab y Tab z Tab");
        Shows("no next file");
        Keys("Enter r");
        Shows(@"without a note +\(1 found\)");

        Assert.Equal(["w", "x", "y", "z"], ((string[])["b", "n1", "n2", "n10"]).Select(Attribute));
    }

    [Fact]
    public void A_cancelled_edit_comes_back_and_a_second_Esc_does_not_quit()
    {
        Start("dirnotes-tui b");
        Keys("e draft Escape Escape");
        Shows("q quit");
        Keys("k b");
        Shows("(?s)Note for b.*draft");
        Keys("Enter");
        Shows("Saved");

        AssertInBothHomes("b", "draft");
    }

    [Fact]
    public void Tags_are_shown_completed_and_filtered_by()
    {
        Start("dirnotes tag paid,tax/2025 a; dirnotes-tui b");
        Keys("t ta Tab , new Enter");
        Shows("(?s)first #paid #tax/2025\n.* #new #tax/2025\n");
        Assert.Equal("new\ntax/2025\n", Ok("dirnotes tags b"));

        Keys("'#'");
        Shows(@"filter: tag:new +\(1 found\)");
        Keys("'#'");
        Shows(@"filter: tag:tax/2025 +\(2 found\)");
        Keys("'#'");
        Shows("about here");

        string[] lines = Sh($"{Tmux} capture-pane -p").Lines;
        int line = Array.FindIndex(lines, text => text.Contains("#paid"));
        Keys(Q($"\e[<0;{lines[line].IndexOf("#paid") + 2};{line + 1}M"));
        Shows(@"filter: tag:paid +\(1 found\)");
    }

    [Fact]
    public void A_search_takes_an_expression_and_an_empty_one_lists_the_recent_notes()
    {
        Start("dirnotes tag paid b; dirnotes-tui");
        Keys("f 'deep OR tag:p' Tab Enter");
        Shows(@"(?s)search: deep OR tag:paid +\(2 found\).*Noted ↓");
        Keys("f Enter");
        Shows(@"most recent notes +\(4 found\)");
    }

    [Fact]
    public void A_note_is_copied_pasted_and_appended_to_all_that_a_filter_shows()
    {
        Start("touch n1 n2; dirnotes-tui a");
        Keys("y j p / 'name:n*' Enter A a more Enter");
        Shows("Added to 2 notes");

        Assert.Equal(["first", "first", "more", "more"], ((string[])["a", "b", "n1", "n2"]).Select(Attribute));
    }

    [Fact]
    public void A_file_is_renamed_a_path_is_completed_and_l_opens()
    {
        Start("mkdir subway; dirnotes-tui a");
        Shows(@"sub/ .*\(1 note inside\)");
        Keys("n .txt Enter");
        Shows("(?s)─ a.txt.*Renamed a to a.txt");
        AssertInBothHomes("a.txt", "first");

        Keys("L s Tab");
        Shows("sub/  subway/\n Go to: sub\n");
        Keys("w Tab Enter");
        Shows("work/subway +0/0");
        Keys("Left k l");
        Shows("work/sub +0/1");
    }

    [Fact]
    public void Homes_are_named_only_where_two_texts_differ_and_either_can_be_kept()
    {
        Start("dirnotes-tui a");
        Assert.DoesNotMatch("home|xattr|database|attribute", Ok($"{Tmux} capture-pane -p"));

        Ok($"cp a t; xattr -w {Comment} theirs t; mv t a");
        Shows("two different notes");
        Keys("w d");
        Shows("Settled");

        AssertInBothHomes("a", "first");
    }

    [Fact]
    public void A_note_typed_after_Tab_neither_answers_a_question_nor_runs_as_commands()
    {
        Start("dirnotes-tui a");
        Keys("e 1");
        Ok("dirnotes set theirs a");
        Keys("Tab yes Tab");
        Shows("(?s)first1yes.*Not saved");
        Assert.Equal("theirs", Attribute("a"));

        Keys("Escape j e last Tab six");
        Shows("(?s)Note for b.*lastsix");
        AssertInBothHomes("b", "last");
    }

    [Fact]
    public void An_append_that_failed_offers_its_text_again()
    {
        Start("dirnotes-tui b");
        Keys("a precious");
        Shows("precious");
        Ok("rm b");
        Keys("Enter");
        Shows("No such file");

        Keys("a");
        Shows("Append to a: precious");
    }

    [Fact]
    public void Every_cancelled_text_is_kept_in_a_file_and_the_next_start_says_so()
    {
        Start("dirnotes-tui a");
        Keys("t wanted C-c a more C-c j e precious C-c C-c");

        Eventually(() => Sh("[ -e ~/.local/state/dirnotes/unsaved-is-new ]").Status == 0, () => "not kept");

        Assert.Equal(
            $"For {Work}/a:\n\nTags: wanted\n\nFor {Work}/b:\n\nprecious\n\nFor {Work}/a:\n\nmore\n",
            Ok("cat ~/.local/state/dirnotes/unsaved/*")
        );
        Keys("dirnotes-tui Enter");
        Shows("Text that was not saved is in");
    }

    [Fact]
    public void Esc_dismisses_an_error_and_does_not_quit()
    {
        Start("dirnotes-tui a");
        Keys("p");
        Shows("Error: no note has been copied");

        Keys("Escape");

        Shows("q quit");
        Keys("e 2 Enter");
        Shows("Saved the note of a");
    }

    [Fact]
    public void Tags_are_set_without_leaving_the_captioning_loop()
    {
        Start("dirnotes-tui a");
        Keys("e 1 C-t");
        Shows("Commas separate tags.*\n Tags of a:");

        Keys("x,y Enter 2 C-t z Enter Tab second Enter");

        Shows("Saved the note of b");
        Assert.Equal(("first12", "x\ny\nz\n", "second"), (Attribute("a"), Ok("dirnotes tags a"), Attribute("b")));
    }

    [Fact]
    public void Without_a_desktop_a_text_file_opens_in_the_users_editor()
    {
        Start("unset DISPLAY WAYLAND_DISPLAY; EDITOR=false VISUAL='sed -i s/123/edited/' dirnotes-tui b");

        Keys("o");

        Shows("│ edited456");
    }

    [Fact]
    public void Hits_that_differ_near_the_root_show_where_and_the_pane_has_the_whole_path()
    {
        const string Rest = "tax/receipts/of/the/whole/year";
        Start(
            $"mkdir -p 202{{4,5}}/{Rest}; touch 202{{4,5}}/{Rest}/f; dirnotes set needle 202*/{Rest}/f; dirnotes-tui"
        );

        Keys("f needle Enter");

        Shows($"(?s)2024/…/f.*2025/…/f.*\n {Work}/2024/{Rest}/f\n needle");
    }
}
