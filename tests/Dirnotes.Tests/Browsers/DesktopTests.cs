using Dirnotes.Browsing;

namespace Dirnotes.Tests.Browsers;

public sealed class DesktopTests : DesktopTest
{
    [Fact]
    public void A_note_is_edited_in_its_row_then_undone_and_cleared()
    {
        Start("dirnotes-gui");
        Keys("Down Return");
        Titled("sub - dirnotes");
        Keys("Down Return");
        Type(" <b>x</b> &");
        Keys("Return");
        Holds("sub/inner", "deep <b>x</b> &");
        Keys("F2 z Escape ctrl+z");
        Holds("sub/inner", "deep");
        Keys("ctrl+l");
        Type(Home);
        Keys("Return");
        Titled("home - dirnotes");
        Keys("ctrl+l");
        Type($"{Work}/sub/inner");
        Keys("Return");
        Keys("alt+Up Down Delete");
        Eventually(() => Attribute("a") is null, () => "not cleared");
        Quit();
    }

    [Fact]
    public void Sorting_by_key_and_by_heading_changes_the_rows()
    {
        Start("dirnotes gui");
        Keys("ctrl+s End F2 1 Return");
        Holds("a", "first1");
        Click(290, 122, 1);
        Keys("End F2 2 Return");
        Holds("b", "2");
        Quit();
    }

    [Fact]
    public void The_search_field_filters_or_searches_everywhere()
    {
        Start("dirnotes");
        Keys("ctrl+f");
        Type("firs");
        Keys("Return F2 1 Return");
        Holds("a", "first1");
        Keys("Escape ctrl+shift+f");
        Type("deep");
        Keys("Return Return");
        Titled("sub - dirnotes");
        Keys("F2 2 Return");
        Holds("sub/inner", "deep2");
        Quit();
    }

    [Fact]
    public void The_mode_decides_which_note_an_edit_starts_from()
    {
        Ok($"cp a t; xattr -w {Comment} theirs t; mv t a");
        Start("dirnotes-gui a");
        Keys("ctrl+m F2 1 Return");
        Holds("a", "first1");
        Quit();
    }

    [Theory]
    [InlineData(7)]
    [InlineData(200)]
    public void Text_that_wraps_in_the_pane_and_the_banners_fits_a_window_of_any_size(int words)
    {
        string text = string.Join(' ', Enumerable.Repeat("words", words));
        Ok($"dirnotes set '{text}' a; cp a t; xattr -w {Comment} theirs t; mv t a");
        Start("dirnotes-gui a");
        Keys("ctrl+l");
        Type($"{text[..Math.Min(text.Length, 240)]}\n");
        foreach (string size in (string[])["100 100", "1270 200", "700 780"])
        {
            Act($"getactivewindow windowsize {size} sleep 0.2");
        }

        Quit();
    }

    [Fact]
    public void A_selection_is_copied_through_the_folder_chooser()
    {
        Start("dirnotes-gui a");
        Keys("shift+Down alt+c");
        Titled("Copy To");
        Type($"{Work}/sub/");
        Keys("Return");
        Holds("sub/a", "first");
        Assert.Equal("123456\n", Ok("cat sub/b"));
        Quit();
    }

    [Fact]
    public void Typed_text_survives_a_refresh_a_change_of_row_and_the_end()
    {
        Start("dirnotes-gui a");
        Keys("ctrl+e Return");
        Type("second");
        Ok("touch 0-new; sleep 0.8");
        Type(" line");
        Click(100, 150, 1);
        Holds("a", "first\nsecond line");
        Keys("Down Down F2");
        Type("the refresh showed it");
        Quit();
        AssertInBothHomes("0-new", "the refresh showed it");
    }

    [Fact]
    public void A_failed_save_holds_the_window_open_with_the_text()
    {
        Start("dirnotes-gui b");
        Keys("F2 x");
        Ok("mkdir ~/far; mv b ~/far");
        Keys("ctrl+q");
        Titled("Note not saved");
        Ok("mv ~/far/b b");
        Keys("Return");
        Holds("b", "x");
        Quit();
    }

    [Fact]
    public void A_name_that_is_not_UTF8_is_edited_from_the_context_menu()
    {
        Ok(@"touch $'z\xe9'");
        Start("dirnotes-gui");
        Click(100, 280, 3);
        Keys("e x Return");
        Holds("z\udce9", "x");
        Quit();
    }

    [Fact]
    public void A_file_has_a_tooltip_and_the_space_below_the_rows_has_none()
    {
        Start("dirnotes-gui");
        int WindowsAfterPointingAt(int y)
        {
            Act($"mousemove --window $(xdotool getactivewindow) 100 {y} sleep 0.2 mousemove_relative 2 0 sleep 1");
            return Sh($"xdotool search --onlyvisible --pid {Process}").Lines.Length;
        }

        Assert.Equal((1, 2), (WindowsAfterPointingAt(500), WindowsAfterPointingAt(215)));
        Quit();
    }

    [Fact]
    public void A_long_list_can_be_walked_to_its_end_narrowed_and_widened_again()
    {
        Ok("touch n{1000..3000}");
        Start("dirnotes-gui");
        Keys("End F2 1 Return");
        Holds("n3000", "1");
        Keys("ctrl+f");
        Type("n200");
        Keys("Return Down F2 4 Return");
        Holds("n2001", "4");
        Keys("ctrl+a F2 2 ctrl+Return");
        Titled("Replace");
        Keys("alt+r");
        Holds("n2009", "2");
        Keys("Escape End F2 3 Return");
        Holds("n3000", "13");
        Quit();
    }

    [Fact]
    public void The_keyboard_stays_with_the_chosen_file_when_rows_shift()
    {
        Ok("touch n{1000..3000}");
        Start("dirnotes-gui b");
        Ok("touch 0 1; sleep 0.8");
        Keys("Return 1 Return");
        Holds("b", "1");
        Keys("End");
        Ok("rm n[23]*; sleep 1.5");
        Keys("Up Return 2 Return");
        Holds("n1998", "2");
        Quit();
    }

    [Fact]
    public void An_edit_goes_on_through_a_sort_a_reload_and_a_change_of_editor()
    {
        Start("dirnotes-gui a");
        Keys("ctrl+e End 1 ctrl+d 2 F2 3");
        Ok("echo longer than the others > 0");
        Keys("F5 4 Return");
        Holds("a", "first1234");
        Quit();
    }

    [Fact]
    public void Shift_extends_from_the_highlighted_row_and_Tab_passes_the_table_in_one_step()
    {
        Ok("touch c d; dirnotes set n b c d");
        Start("dirnotes-gui b");
        Keys("shift+Down Delete");
        Titled("Clear");
        Keys("alt+l");
        Titled("work - dirnotes");

        // After a dialog, the keyboard goes on from the first selected row.
        Keys("Down Down Tab");
        Eventually(() => Attribute("c") is null, () => "not cleared");
        Assert.Equal(("first", null), (Attribute("a"), Attribute("b")));
        Ok("touch 0 1; sleep 0.8");
        Keys("End 1 shift+Tab Up Return 2 Return");
        Holds("d", "n1");
        Holds("c", "2");
        Quit();
    }

    [Fact]
    public void A_change_outside_leaves_the_view_where_the_wheel_put_it()
    {
        Ok("touch n{100..400}");
        Start("dirnotes-gui b");
        Act("mousemove --window $(xdotool getactivewindow) 100 400 sleep 0.1 click --repeat 200 --delay 2 5");
        Ok("touch 0; sleep 0.8");
        Click(100, 400, 1);
        Keys("F2 x Return");
        Eventually(() => Sh("dirnotes find x").Out.Contains("n39"), () => Sh("dirnotes find x").Out);
        Quit();
    }

    [Fact]
    public void A_double_click_opens_a_directory_once_and_Ctrl_click_adds_to_the_selection()
    {
        Ok("mkdir -p sub/deeper/deepest; touch sub/other");
        Start("dirnotes-gui");
        Act("mousemove --window $(xdotool getactivewindow) 100 182 sleep 0.1 click --repeat 2 --delay 60 1");
        Titled("sub - dirnotes");
        Click(100, 182, 1);
        Act("keydown ctrl");
        Click(100, 246, 1);
        Act("keyup ctrl");
        Keys("F2 x ctrl+Return");
        Holds("sub/deeper", "x");
        Holds("sub/other", "x");
        AssertInBothHomes("sub/inner", "deep");
        Quit();
    }

    [Fact]
    public void A_repair_and_the_help_open_dialogs()
    {
        Ok("mv sub/inner sub/c");
        Start("dirnotes-gui");
        Keys("F1");
        Titled("Keyboard Shortcuts");
        Keys("Escape ctrl+shift+r");
        Titled("Repair");
        Keys("alt+r");
        Holds("sub/c", "deep");
        Quit();
    }

    [Theory]
    [InlineData("default", true)]
    [InlineData("prefer-dark", false)]
    public void The_window_follows_the_desktops_colour_scheme(string scheme, bool light)
    {
        Ok(
            "mkdir -p ~/.config/glib-2.0/settings; "
                + $"printf \"[org/gnome/desktop/interface]\\ncolor-scheme='{scheme}'\\n\" > "
                + "~/.config/glib-2.0/settings/keyfile"
        );
        Start("dirnotes-gui");
        Assert.Equal(
            light,
            double.Parse(Ok("import -window $(xdotool getactivewindow) -format '%[fx:mean]' info:")) > 0.5
        );
    }

    [Fact]
    public void Without_a_display_or_GTK_it_says_what_is_missing()
    {
        Sh("dirnotes-gui").Failed(1, "needs a display");
        Sh("mkdir lib; echo broken > lib/libgtk-4.so.1; DISPLAY=:0 LD_LIBRARY_PATH=lib dirnotes-gui")
            .Failed(1, "libgtk-4-1");
    }

    [Fact]
    public void The_desktop_file_is_valid() =>
        Assert.Equal("", Ok($"desktop-file-validate {Shell.Checkout}/packaging/dirnotes.desktop"));
}
