using System.Text.RegularExpressions;

namespace Dirnotes.Tests.Browsers;

/// <summary>Drives the terminal browser from a shell in tmux.</summary>
public abstract class TerminalTest : EndToEnd
{
    protected TerminalTest() =>
        Ok(
            "mkdir sub; echo 1 > a; echo 123456 > b; touch .dot sub/inner; dirnotes set first a; "
                + "dirnotes set 'about here' .; dirnotes set deep sub/inner"
        );

    protected string Tmux => $"tmux -u -S {Root}/tmux -f /dev/null";

    protected override void Dispose(bool disposing)
    {
        Sh($"{Tmux} kill-server");
        base.Dispose(disposing);
    }

    protected void Start(string command, string shell = "bash --norc", string ready = "q quit")
    {
        Ok($"{Tmux} new-session -d -x 100 -y 24 {shell}; {Tmux} send-keys -l {Q(command)}; {Tmux} send-keys Enter");
        Shows(ready);
    }

    protected void Keys(string keys) => Ok($"{Tmux} send-keys {keys}");

    protected void Shows(string pattern)
    {
        string screen = "";
        Eventually(
            () => Regex.IsMatch(screen = Ok($"{Tmux} capture-pane -p"), pattern),
            () => $"no {pattern} in:\n{screen}"
        );
    }
}
