using System.Text.RegularExpressions;
using Dirnotes.Browsing;

namespace Dirnotes.Tests.Browsers;

public sealed class TerminalTests : TerminalTest
{
    [Fact]
    public void The_terminal_browser_shows_the_directory_and_edits_a_note_of_two_lines()
    {
        Start("dirnotes-tui a");
        Shows(
            @"(?s)work +2/3\n.*about here.*Name ↑ +Size +Date +Note\n \.\./\n sub/.* a +2 +\d{4}-\d\d-\d\d +first.*h "
                + @"help"
        );
        Keys("e M-Enter 語 Enter");
        Shows("Saved the note of a");
        AssertInBothHomes("a", "first\n語");
        Keys("e x Escape");
        Shows("Not saved");
        Keys("u");
        Shows("Undid the edit of a");
        Assert.Equal(["first", "first\n語", "first"], History("a"));
    }

    [Fact]
    public void Keys_typed_ahead_move_open_and_come_back()
    {
        Start("dirnotes tui");
        Keys("G k k Right j");
        Shows("─ inner");
        Keys("Left");
        Shows("─ sub");
        Keys(". s s");
        Shows(@"(?s)Size ↓.* b .* a .* \.dot");
    }

    [Fact]
    public void The_terminal_browser_filters_while_typing_and_jumps_to_a_search_hit()
    {
        Start("dirnotes-tui");
        Keys("/ fir");
        Shows(@"filter: fir +\(1 found\)");
        Keys("Escape");
        Shows("sub/");
        Keys("f deep Enter Enter");
        Shows("(?s)work/sub +1/1\n.*─ inner");
    }

    [Fact]
    public void A_selection_is_edited_cleared_and_copied()
    {
        Start("dirnotes-tui a");
        Keys("Space Space");
        Shows(@"(?s)2 selected.*\+a .*\+b ");
        Keys("e both Enter");
        Shows(@"(?s)Replace the note of a\?.*Now on a\n first");
        Keys("y");
        Shows("(?s) a .*both.* b .*both");
        Keys("k Space Space c sub Enter");
        Shows("Copied 2 files");
        AssertInBothHomes("sub/b", "both");
        Keys("k Space Space x");
        Shows(@"Clear the notes of 2 files\? \[y/N\]");
        Keys("y k Space Space m sub Enter");
        Shows(@"(?s)Overwrite a\?.*There now: .*sub/a\n 2 bytes, modified .*both.*New: .*\(no note\)");
        Keys("y n");
        Shows("Moved 1 file");
        Assert.Equal((false, null, "both"), (File.Exists($"{Work}/a"), Attribute("sub/a"), Attribute("sub/b")));
    }

    [Fact]
    public void A_difference_is_marked_explained_and_settled()
    {
        Start($"cp a t; xattr -w {Comment} theirs t; mv t a; dirnotes-tui -d a");
        Shows(@"(?s)\*first.*two different notes.*On the file: theirs\n Kept by dirnotes: first");
        Keys("M d");
        Shows("(?s)On the file.*theirs.*Kept by dirnotes.*first");
        Keys("q C 1");
        Shows("Settled the note of a");
        AssertInBothHomes("a", "theirs");
        Keys("H j Enter");
        Shows("Restored");
        AssertInBothHomes("a", "first");
    }

    [Fact]
    public void A_repair_is_previewed_and_run()
    {
        Start("mv sub/inner sub/c; dirnotes-tui");
        Keys("R");
        Shows("sub/inner -> sub/c\n moved; move the history");
        Keys("y");
        Shows("Repaired 1 note");
        Assert.Equal(["deep"], History("sub/c"));
    }

    [Fact]
    public void The_mouse_a_paste_an_outside_editor_and_an_opener_work()
    {
        Ok(
            "mkdir ~/bin; printf '#!/bin/sh\\necho \"$1\" > ~/opened' > ~/bin/xdg-open; chmod +x ~/bin/xdg-open; "
                + "printf '\\0' > b; mv b \"it's \\$(b)\""
        );
        Start("PATH=~/bin:$PATH EDITOR='sed -i s/one/edited/' dirnotes-tui");
        Keys(Q("\e[<65;1;1M") + " " + Q("\e[<64;1;1M") + " " + Q("\e[<0;5;7M") + " e");
        Shows("Note for it's");
        Ok($"{Tmux} set-buffer $'one\\ntwo'; {Tmux} paste-buffer -p");
        Keys("Enter E");
        Shows("edited two");
        Keys("o");
        Eventually(() => Sh("cat ~/opened").Out == $"{Work}/it's $(b)\n", () => "not opened");
    }

    [Fact]
    public void A_failed_save_keeps_the_text_on_screen()
    {
        Start("dirnotes-tui b");
        Keys("e precious");
        Ok("mkdir ~/far; mv b ~/far");
        Keys("Enter");
        Shows("(?s)precious.*Error: .*No such file");
        Ok("mv ~/far/b b");
        Keys("Enter");
        Shows("Saved");
        AssertInBothHomes("b", "precious");
    }

    [Fact]
    public void An_editor_that_returns_at_once_gets_a_hint()
    {
        Start("EDITOR=true dirnotes-tui");
        Keys("E");
        Shows("nothing changed");
    }

    [Fact]
    public void Trouble_is_a_message_and_the_browser_goes_on()
    {
        string drop = Environment.IsPrivilegedProcess
            ? $"chown -R 65534 {Root}/home .; setpriv --reuid 65534 --clear-groups --regid 65534"
            : "";
        Start($"chmod 0 sub; {drop} dirnotes-tui");
        Keys("j Enter");
        Shows(@"(?s)Error: .*sub: Permission\s+denied");
        Keys("j c sub Enter");
        Shows(@"(?s)Error: .*sub/a: Permission\s+denied");
        LockDatabase();
        Keys("e 2 Enter");
        Shows(@"(?s)first2.*database\s+is\s+locked");
    }

    [Fact]
    public void With_a_locked_database_a_save_fails_and_keeps_what_was_typed()
    {
        Start("touch z; dirnotes set note z; dirnotes-tui z");
        LockDatabase();
        Keys("e 2 Enter");
        Shows(@"(?s)z .* note\b.*note2.*nothing\s+was\s+changed");
        Assert.DoesNotContain("differ", Ok($"{Tmux} capture-pane -p"));
    }

    [Fact]
    public void Escape_sequences_are_drawn_escaped()
    {
        Start(@"touch $'\e[2J\xff'; dirnotes set $'\e]0;x\a' *J*; dirnotes-tui");
        Shows(@"\\x1b\[2J\\xff .*\\x1b\]0;x\\x07");
    }

    [Theory]
    [InlineData("LC_ALL=C", @"caf\?")]
    [InlineData("LANG=", "café")]
    [InlineData("TERM=no-such-terminal", "café")]
    [InlineData("TERM=vt100", "café")]
    public void The_terminal_browser_works_in_poor_surroundings_and_follows_a_resize(string surroundings, string note)
    {
        Start($"dirnotes set café b; {surroundings} dirnotes-tui");
        Ok($"{Tmux} resize-window -x 40 -y 10");
        Keys("End");
        Shows($@"(?s)^[^\n]*work +3/3\n.* b +{note}\n.*\n[^\n]*h help  q quit\n$");
    }

    [Theory]
    [InlineData("", "terminal", true, false)]
    [InlineData("", "Blue", true, true)]
    [InlineData("", "mono", false, false)]
    [InlineData("NO_COLOR=1", "blue", false, false)]
    public void The_theme_comes_from_the_config(string variable, string theme, bool colour, bool blue)
    {
        Configure($$"""{"theme": "{{theme}}"}""");
        Start($"{variable} dirnotes-tui");
        string screen = Ok($"{Tmux} capture-pane -pe");
        Assert.Equal((colour, blue), (Regex.IsMatch(screen, @"\e\[(\d+;)*3[1-7]m"), screen.Contains("44m")));
    }

    [Theory]
    [InlineData("q", 0)]
    [InlineData("Escape", 0)]
    [InlineData("C-c", 0)]
    [InlineData("C-z", 148)]
    [InlineData("TERM", 143)]
    [InlineData("ABRT", 134)]
    public void The_terminal_is_restored(string how, int status)
    {
        // Unlike bash, dash does not put the terminal's modes back itself.
        Start(
            "stty -g > ~/before; dirnotes-tui; echo status $?; stty -g | cmp - ~/before && echo same",
            shell: "dash -i"
        );
        Assert.Equal("1 1\n", Ok($"{Tmux} display -p '#{{alternate_on}} #{{mouse_any_flag}}'"));
        Ok(
            how is "TERM" or "ABRT"
                ? $"pkill -{how} -P $({Tmux} display -p '#{{pane_pid}}')"
                : $"{Tmux} send-keys {how}"
        );
        Shows($"status {status}\nsame");
        Assert.Equal("0 0 1\n", Ok($"{Tmux} display -p '#{{alternate_on}} #{{mouse_any_flag}} #{{cursor_flag}}'"));
        if (how == "C-z")
        {
            Keys("fg Enter");
            Shows("q quit");
            Keys("h");
            Shows("previous row");
        }
    }

    [Fact]
    public void The_keyboard_works_after_a_stop_that_could_not_be_caught()
    {
        Start("dirnotes-tui");
        Ok($"pkill -STOP -P $({Tmux} display -p '#{{pane_pid}}')");
        Shows("Stopped");
        Keys("fg Enter");
        Eventually(
            () => Ok($"stty -a -F $({Tmux} display -p '#{{pane_tty}}')").Contains("-isig"),
            () => "the terminal stays cooked"
        );
        Keys("h");
        Shows("previous row");
    }

    [Fact]
    public void Without_a_command_or_a_display_it_is_the_terminal_browser() => Start("dirnotes -x sub");

    [Fact]
    public void Without_a_terminal_it_says_so()
    {
        Sh("dirnotes-tui").Failed(2, "needs a terminal");
        Assert.Equal("", Sh("dirnotes").Failed(2, "Usage: dirnotes COMMAND"));
        Assert.StartsWith("dirnotes ", Ok("dirnotes-tui -v"));
    }
}
