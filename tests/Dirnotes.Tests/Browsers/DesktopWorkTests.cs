using Dirnotes.Browsing;

namespace Dirnotes.Tests.Browsers;

/// <summary>The gestures for noting many files.</summary>
public sealed class DesktopWorkTests : DesktopTest
{
    [Fact]
    public void Undo_and_redo_take_the_last_action_whichever_row_is_current()
    {
        Ok("dirnotes set kept b");
        Start("dirnotes-gui a");
        Keys("F2 2 Return Down ctrl+z");
        Holds("a", "first");
        Holds("b", "kept");
        Keys("ctrl+shift+z");
        Holds("a", "first2");
        Quit();
    }

    [Fact]
    public void An_edit_outlasts_shifting_rows_asks_before_replacing_a_newer_note_and_can_be_brought_back()
    {
        Start("dirnotes-gui a");
        Keys("F2 1");
        Ok("touch 0; dirnotes set theirs a; sleep 0.5");
        Keys("2 Return");
        Titled("Replace");
        Keys("Escape");
        Holds("a", "theirs");

        Keys("Down ctrl+b 3 Return");
        Titled("Replace");
        Keys("alt+r");
        Holds("a", "first123");
        Quit();
    }

    [Fact]
    public void A_double_click_opens_an_editor_that_stays_and_Tab_goes_on_to_the_next_file_without_a_note()
    {
        Ok("touch n2 n10");
        Start("dirnotes-gui");
        Keys("ctrl+u");
        Act("mousemove --window $(xdotool getactivewindow) 100 215 sleep 0.1 click --repeat 2 --delay 60 1");
        Type("one\ttwo\tthree");
        Keys("Return");
        Holds("n10", "three");

        Assert.Equal(("one", "two"), (Attribute("b"), Attribute("n2")));
        Quit();
    }

    [Fact]
    public void In_the_pane_Ctrl_S_saves_and_Alt_Down_goes_on()
    {
        Start("dirnotes-gui a");
        Keys("ctrl+e 1 ctrl+s");
        Holds("a", "first1");
        Keys("2 alt+Down 3 ctrl+s");
        Holds("b", "3");
        Holds("a", "first12");
        Quit();
    }

    [Fact]
    public void Tags_are_completed_and_a_key_or_a_click_filters_by_one()
    {
        Ok("touch c; dirnotes tag holiday a");
        Start("dirnotes-gui c");
        Keys("alt+t h Tab Return");
        Eventually(() => Sh("dirnotes tags c").Out == "holiday\n", () => Sh("dirnotes tags c").Out);

        Keys("ctrl+shift+t ctrl+a alt+a");
        Titled("Append");
        Type("more");
        Keys("Return");
        Holds("c", "more");
        Assert.Equal(("first; more", null), (Attribute("a"), Attribute("b")));

        Keys("Escape");
        Click(735, 215, 1);
        Keys("Home Down Delete");
        Eventually(() => Attribute("c") is null, () => "not cleared");
        Quit();
    }

    [Fact]
    public void A_name_is_typed_ahead_a_note_is_pasted_and_the_file_is_renamed()
    {
        Ok("touch report.txt rest");
        Start("dirnotes-gui a");
        Keys("ctrl+c");
        Type("rep");
        Keys("ctrl+v");
        Holds("report.txt", "first");

        Keys("shift+F2");
        Titled("Rename");
        Type("final");
        Keys("Return");
        Holds("final.txt", "first");
        Quit();
    }

    [Fact]
    public void Tab_completes_a_path_and_an_empty_search_lists_the_recent_notes()
    {
        Start("dirnotes-gui");
        Keys("ctrl+l s Tab Return");
        Titled("sub - dirnotes");

        Ok("sleep 1; dirnotes set newest b");
        Keys("ctrl+shift+f Return F2 1 Return");
        Holds("b", "newest1");
        Quit();
    }

    [Fact]
    public void Either_of_two_texts_can_be_kept()
    {
        Ok($"cp a t; xattr -w {Comment} theirs t; mv t a");
        Start("dirnotes-gui a");
        Ok("sleep 1.2");
        Click(1020, 492, 1);
        Holds("a", "first");
        Quit();
    }

    [Fact]
    public void The_small_editor_saves_a_note_and_tags_or_cancels()
    {
        Start("dirnotes gui --edit a", "Note for a");
        Keys("x Escape");
        HasEnded();
        AssertInBothHomes("a", "first");

        Ok("touch ./-c");
        Launch("dirnotes gui --edit -- b -c");
        Titled("Note for 2 files");
        Type("both\tx, y");
        Ok("xdotool key Return");
        HasEnded();

        Assert.Equal(("both", "both", "x\ny\n"), (Attribute("b"), Attribute("-c"), Ok("dirnotes tags b")));
        Sh("dirnotes gui --edit nothing").Failed(1, "nothing: No such file");
        Sh("dirnotes gui --edit").Failed(2, "missing file");
    }

    [Theory]
    [InlineData("ctrl+e")]
    [InlineData("F2")]
    public void An_edit_stays_on_its_file_when_that_leaves_the_list(string editor)
    {
        Ok("touch c d");
        Start("dirnotes-gui b");
        Keys($"ctrl+u {editor} 1");
        Ok("mv b ~; sleep 0.6");
        Keys("2");
        Ok("mv ~/b .; sleep 0.6");
        Keys(editor == "F2" ? "3 Return" : "ctrl+s 3 ctrl+Return");

        Holds("b", "123");
        Assert.Null(Attribute("c"));
        Quit();
    }

    [Fact]
    public void A_run_of_Tabs_loses_no_key_as_the_list_scrolls_and_goes_through_a_note_of_two_lines()
    {
        Ok("touch n{10..39}; dirnotes set $'x\\ny' n12");
        Start("dirnotes-gui n10");
        Keys("F2");
        Act($"type --delay 40 {Q(string.Concat(Enumerable.Range(10, 30).Select(i => $"c{i}\t")))}");

        Holds("n39", "c39");
        Assert.All(Enumerable.Range(10, 30), i => Assert.Equal(i == 12 ? "x\nyc12" : $"c{i}", Attribute($"n{i}")));
        Quit();
    }

    [Fact]
    public void A_rename_keeps_the_bytes_that_are_not_UTF8()
    {
        Ok(@"mv a $'a\xe9'");
        Start("dirnotes-gui a?");
        Keys("shift+F2");
        Titled("Rename");
        Keys("Home x Return");

        Holds("xa\udce9", "first");
        Quit();
    }

    [Theory]
    [InlineData("dirnotes-gui a", "work - dirnotes", "F2 1 Escape", "ctrl+q", "first1")]
    [InlineData("dirnotes-gui a", "work - dirnotes", "alt+a 1 Escape", "ctrl+q", "1")]
    [InlineData("dirnotes gui --edit a", "Note for a", "1", "Escape", "first1")]
    public void A_cancelled_edit_is_kept_in_a_file_when_the_window_closes(
        string command,
        string title,
        string keys,
        string quit,
        string kept
    )
    {
        Start(command, title);

        Keys(keys);
        Ok($"xdotool key {quit}");

        HasEnded();
        Assert.Equal($"For {Work}/a:\n\n{kept}\n", Ok("cat ~/.local/state/dirnotes/unsaved/*"));
    }

    [Theory]
    [InlineData("F2", "Return")]
    [InlineData("ctrl+e", "ctrl+Return")]
    public void An_edit_goes_on_when_its_folder_is_renamed(string begin, string save)
    {
        Start("dirnotes-gui sub/inner", "sub - dirnotes");
        Keys($"{begin} 1");

        Ok("mv sub moved; touch moved/other");
        Titled("moved - dirnotes");
        Keys($"2 {save}");

        Holds("moved/inner", "deep12");
        Quit();
    }

    [Fact]
    public void The_question_before_overwriting_has_a_red_button()
    {
        Ok("echo older > sub/a");
        Start("dirnotes-gui a");
        Keys("alt+c");
        Titled("Copy To");
        Type($"{Work}/sub/");
        Keys("Return");

        Titled("Overwrite");

        Assert.InRange(Share("#e01b24"), 0.005, 0.1);
        Keys("Escape");
        Assert.Equal("older\n", Ok("cat sub/a"));
        Quit();
    }
}
