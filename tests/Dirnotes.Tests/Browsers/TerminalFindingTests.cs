using Dirnotes.Browsing;

namespace Dirnotes.Tests.Browsers;

/// <summary>What the terminal browser shows, and how one finds things in it.</summary>
public sealed class TerminalFindingTests : TerminalTest
{
    [Fact]
    public void At_80_columns_the_note_has_half_the_width_and_names_are_cut_in_the_middle()
    {
        string note = new('n', 39);
        Ok(
            $"touch 'A report with a rather long name (v'{{7,8}}').pdf'; dirnotes set {note}! *v7*; "
                + "dirnotes tag one,two *v7*"
        );
        Start("dirnotes-tui");

        Ok($"{Tmux} resize-window -x 80 -y 24");

        Shows($@"(?s)Name ↑ +Date +Note\n.*A report.*….*\(v7\)\.pdf .* {note}! \+2\n.*\(v8\)\.pdf");
    }

    [Fact]
    public void A_search_narrows_while_it_is_typed_and_Esc_returns_to_the_file()
    {
        Ok("dirnotes set deed b");
        Start("dirnotes-tui a");

        Keys("f dee");
        Shows(@"search: dee +\(2 found\)");
        Keys("p");
        Shows(@"search: deep +\(1 found\)");
        Keys("Escape");

        Shows("(?s) 2/3\n.*about here.*─ a ");
    }

    [Fact]
    public void A_tag_is_chosen_from_a_list_with_counts_and_one_can_go_back()
    {
        Start("dirnotes tag tax/2025 a sub/inner; dirnotes tag paid,tax b; dirnotes-tui");

        Keys("T");
        Shows(@" 1  paid\n +3  tax\n +2    2025\n");
        Keys("j j Enter");
        Shows(@"search: tag:tax/2025 +\(2 found\)");
        Keys("[");
        Shows("about here");
    }

    [Fact]
    public void The_pane_shows_the_start_of_a_text_and_where_the_file_came_from()
    {
        Start("xattr -w user.xdg.origin.url https://example.org/b b; dirnotes-tui b");

        Shows(@"\(no note\) +│ 123456\n from: https://example.org/b +│");
    }

    [Fact]
    public void The_history_shows_a_whole_version_and_what_it_changed()
    {
        Start(@"dirnotes set $'rent due in May\nsigned' a; dirnotes set $'rent due in June\nsigned' a; dirnotes-tui a");

        Keys("H");

        Shows(@"\n rent due in June\n signed\n\n Changes from version 2\n rent due in \[-May-\]\{\+June\+\}\n signed");
    }

    [Fact]
    public void An_edit_in_another_program_is_taken_in_and_only_a_doubt_is_marked()
    {
        Start("dirnotes set ours b; dirnotes-tui");

        Ok($"xattr -w {Comment} dolphin b; cp a t; xattr -w {Comment} theirs t; mv t a");

        Shows(@"(?s)\* 1 note needs your decision.*\*theirs\n b .* dolphin\n");
        Assert.Equal("ours\ndolphin\n", Sql($"SELECT comment FROM dirnotes WHERE name = '{Work}/b'"));
        Keys("'*'");
        Shows("─ a +This file has two different notes");
    }

    [Theory]
    [InlineData("e", "TERM", "firsttyped")]
    [InlineData("e", "close", "firsttyped")]
    [InlineData("a", "close", "first; typed")]
    public void Typed_text_is_saved_when_the_browser_must_end(string key, string how, string note)
    {
        Start("dirnotes-tui a");
        Keys($"{key} typed");
        Shows("typed");

        Ok(how == "close" ? $"{Tmux} kill-server" : $"pkill -{how} -P $({Tmux} display -p '#{{pane_pid}}')");

        Eventually(() => Sh("dirnotes log").Out.Contains("typed"), () => "not saved");
        AssertInBothHomes("a", note);
    }

    [Fact]
    public void Typed_text_that_would_replace_an_unseen_note_is_kept_in_a_file_instead()
    {
        Start("dirnotes-tui a");
        Keys("e typed");
        Shows("typed");
        Ok($"dirnotes set theirs a; pkill -TERM -P $({Tmux} display -p '#{{pane_pid}}')");

        Eventually(() => Sh("cat ~/.local/state/dirnotes/unsaved/*").Out.Contains("firsttyped"), () => "not kept");
        AssertInBothHomes("a", "theirs");
        Keys("dirnotes-tui Enter");
        Shows("Text that was not saved is in");
    }

    [Fact]
    public void A_conflict_from_a_synced_folder_is_counted_and_either_edit_can_be_kept()
    {
        Ok(
            """
            dirnotes sync . 2>&1; cp -r . ../copy; mkdir ../other
            (export HOME=$PWD/../other; cd ../copy; dirnotes sync . 2>&1; dirnotes set earlier a)
            dirnotes set later a; cp -n ../copy/.dirnotes/*.jsonl .dirnotes; dirnotes sync . 2>&1
            """
        );
        Start("dirnotes-tui a");
        Shows(@"(?s)\* 1 note needs your decision.*\*later\n.*Later, by \w+: later\n Earlier, by \w+: earlier");

        Keys("w d");

        Shows(@"(?s)about here\n.* earlier\n.*Settled");
        AssertInBothHomes("a", "earlier");
    }
}
