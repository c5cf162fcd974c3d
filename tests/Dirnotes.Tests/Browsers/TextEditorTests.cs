using System.Text;
using Dirnotes.Browsing;
using Dirnotes.Tui;

namespace Dirnotes.Tests.Browsers;

public sealed class TextEditorTests
{
    [Theory]
    [InlineData("ab", "\e[DX", "aXb")]
    [InlineData("ab", "\eOHX\e[4~Y", "XabY")]
    [InlineData("one two ", "\x17", "one ")]
    [InlineData("one two", "\e[1;5D\x0b", "one ")]
    [InlineData("one\ntwo", "\x15", "one\n")]
    [InlineData("cafe\u0301", "\x7f", "caf")]
    [InlineData("a👩\u200d🔧", "\e[D\e[3~", "a")]
    [InlineData("日本語\nabcd", "\e[AX", "日本X語\nabcd")]
    [InlineData("a", "\e\rb", "a\nb")]
    [InlineData("", "\e[200~x\r\ny\e[D\e[201~語", "x\ny\e[D語")]
    [InlineData("a", "\e[15;2~\e[<0;1;1m", "a")]
    public void Keys_as_a_terminal_sends_them_edit_the_text(string before, string keys, string after)
    {
        TextEditor editor = new(before, multiline: true);
        for (
            byte[] input = Encoding.UTF8.GetBytes(keys);
            KeyDecoder.Decode(input) is ({ } key, int length);
            input = input[length..]
        )
        {
            editor.Handle(key);
        }

        Assert.Equal(after, editor.Text);
    }

    [Fact]
    public void Rows_break_by_display_width_and_show_control_characters()
    {
        (List<string> lines, int row, int column) = new TextEditor("日本語 and more\n\e", multiline: true).Layout(10);
        Assert.Equal(["日本語 ", "and more", @"\x1b"], lines);
        Assert.Equal((2, 4), (row, column));
    }
}
