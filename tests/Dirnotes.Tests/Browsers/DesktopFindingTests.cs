using Dirnotes.Browsing;

namespace Dirnotes.Tests.Browsers;

/// <summary>Moving around in the window, which must never change a note.</summary>
public sealed class DesktopFindingTests : DesktopTest
{
    /// <summary>
    /// The sidebar's rows are Home, Recent Notes, the bookmarks, and then the tags under their heading.
    /// </summary>
    private const int FirstPlace = 70;
    private const int PlaceHeight = 32;

    [Fact]
    public void Down_in_the_search_field_enters_the_list_and_no_arrow_leads_into_the_note()
    {
        Start("dirnotes-gui");
        Keys("ctrl+f");
        Type("first");

        Keys("Down Right Right Down Down Return 1 Return");

        Holds("a", "first1");
        Assert.Equal(["first", "first1"], History("a"));
        Quit();
    }

    [Fact]
    public void Back_and_Forward_work_by_key_and_by_mouse_and_the_path_has_buttons()
    {
        Start("dirnotes-gui sub", "sub - dirnotes");
        Keys("alt+Up alt+Left");
        Titled("sub - dirnotes");
        Click(400, 400, 9);
        Titled("work - dirnotes");
        Click(400, 400, 8);
        Titled("sub - dirnotes");
        Keys("ctrl+l");
        Type($"{Home}/.config");
        Keys("Return");
        Click(115, 27, 1);
        Titled("home - dirnotes");

        Ok("xdotool key ctrl+w");

        HasEnded();
    }

    [Fact]
    public void The_sidebar_leads_to_a_bookmark_lists_a_tags_files_and_tags_what_is_dropped_on_it()
    {
        Ok(
            """
            dirnotes tag paid sub/inner; rm ~/.local/state/dirnotes/window; mkdir -p ~/.config/gtk-3.0 ~/'my place'
            printf 'smb://server/share\nfile://%s/my%%20place Mine\r\n' ~ > ~/.config/gtk-3.0/bookmarks
            """
        );
        Start("dirnotes-gui a");
        int tag = FirstPlace + (4 * PlaceHeight);

        Keys("shift+Down");
        Drag(300, 215, 80, tag);
        Eventually(() => Sh("dirnotes tags").Out.Contains('3'), () => Sh("dirnotes tags").Out);
        Click(80, FirstPlace + (2 * PlaceHeight), 1);
        Titled("my place - dirnotes");
        Click(80, tag, 1);
        Keys("ctrl+a alt+a");
        Titled("Append");
        Type("more");
        Keys("Return");

        Holds("sub/inner", "deep; more");
        Assert.Equal(("first; more", "more"), (Attribute("a"), Attribute("b")));
        Quit();
    }

    [Fact]
    public void After_a_cancelled_Replace_the_pane_shows_the_note_that_the_file_has()
    {
        Start("dirnotes-gui a");
        Keys("ctrl+e 1");
        Ok("dirnotes set theirs a; sleep 0.5");
        Keys("ctrl+s");
        Titled("Replace");

        Keys("Escape ctrl+e End 2 ctrl+s");

        Holds("a", "theirs2");
        Quit();
    }

    [Fact]
    public void Ctrl_Z_in_an_unchanged_pane_takes_back_the_last_action()
    {
        Start("dirnotes-gui a");
        Keys("ctrl+e 1 ctrl+s");
        Holds("a", "first1");

        Keys("ctrl+z");

        Holds("a", "first");
        Quit();
    }

    [Fact]
    public void Tab_on_the_last_row_saves_and_ends_the_edit()
    {
        Start("dirnotes-gui b");

        Keys("F2 1 Tab 2 Up");

        Holds("b", "1");
        Quit();
        AssertInBothHomes("b", "1");
    }

    [Fact]
    public void A_version_is_read_in_a_dialog_and_restored_from_there()
    {
        Ok(
            "dirnotes set '<b>second & last' a; printf 'size 1080 780\\nsidebar no\\n' > ~/.local/state/dirnotes/window"
        );
        Start("dirnotes-gui a");

        Click(900, 625, 1);
        Titled("Version 2 of a");
        Keys("Escape");
        Click(900, 680, 1);
        Titled("Version 1 of a");
        Keys("alt+r");

        Holds("a", "first");
        Quit();
    }
}
