using System.Text.RegularExpressions;

namespace Dirnotes.Tests.Packaging;

/// <summary>Runs each shell in tmux, with the line that docs/shell.md gives for its startup file.</summary>
public sealed class ShellTests : EndToEnd
{
    private const string Hostile = "a $(touch pwned) `touch pwned`; *[x]%F{red}'";

    private int prompts;

    public ShellTests() =>
        Ok("mkdir noted plain; dirnotes set 'about here' noted; touch noted/lease noted/letter noted/ledger");

    public static TheoryData<string> Shells => ["bash", "zsh", "fish"];

    private string Tmux => $"tmux -u -S {Root}/tmux -f /dev/null";

    private string Screen => Ok($"{Tmux} capture-pane -p");

    [Theory]
    [MemberData(nameof(Shells))]
    public void A_note_is_printed_once_on_entering_and_other_prompts_start_no_process(string shell)
    {
        Ok(
            $"mkdir ~/spy; printf '#!/bin/sh\\necho \"$*\" >> ~/calls; exec {Bin}/dirnotes \"$@\"' > ~/spy/dirnotes; "
                + "chmod +x ~/spy/dirnotes"
        );
        Variables["PATH"] = $"{Home}/spy:{Variables["PATH"]}";
        Start(shell);
        Ok(": > ~/calls");

        Assert.Equal("│ about here\n", Enter("cd noted"));
        Assert.Equal("", Enter("true") + Enter("cd .") + Enter("cd ../plain; cd ../noted"));
        Assert.Equal("init --note\n", Ok("cat ~/calls"));
        Assert.Equal("", Enter(Line(shell)));
        Assert.Equal("", Enter("cd ../plain"));
        Assert.Equal("│ about here\n", Enter("cd ../noted"));
    }

    [Theory]
    [InlineData("bash", "PROMPT_COMMAND='echo $? >> ~/hook; # mine'", "$?")]
    [InlineData("bash", "PROMPT_COMMAND=(true 'echo $? >> ~/hook')", "$?")]
    [InlineData("zsh", "setopt nounset; mine() { echo $? >> ~/hook }; precmd_functions+=(mine)", "$?")]
    [InlineData("fish", "function mine --on-event fish_prompt; echo $status >> ~/hook; end", "$status")]
    public void The_status_and_the_users_own_hook_are_kept(string shell, string hook, string status)
    {
        Start(shell, hook);

        Assert.Equal("│ about here\n", Enter("cd noted; sh -c 'exit 7'"));
        Assert.EndsWith("2:7>", Screen.TrimEnd());
        Assert.Equal("7\n", Enter($"echo {status}"));
        Assert.Equal("0\n7\n0\n", Ok("cat ~/hook"));
    }

    [Theory]
    [MemberData(nameof(Shells))]
    public void Neither_a_note_nor_a_folders_name_acts_on_the_terminal_or_the_shell(string shell)
    {
        string folder = Q($"plain/{Hostile}\n\x1b[2J");
        Ok($"mkdir {folder}; dirnotes set {Q($"\x1b[2J\r\u009b{Hostile}\nmore")} {folder}");
        Start(shell);

        Assert.Equal($"│ \\x1b[2J\\r\\u009b{Hostile}\n│ more\n", Enter("cd plain/a*"));
        Assert.Equal("", Ok($"find {Root} -name pwned"));
    }

    [Theory]
    [InlineData("zsh", "noted/le")]
    [InlineData("zsh", @"~/my\ papers/le")]
    [InlineData("fish", "noted/le")]
    [InlineData("fish", @"~/my\ papers/le")]
    public void Completing_a_file_shows_its_note(string shell, string typed)
    {
        string odd = Q($"noted/le{Hostile}");
        Ok(
            $"touch {odd} {Q("noted/le\x1b[2J")}; dirnotes set {Q($"\x1b[2J{Hostile}")} {odd} noted/le?[[]2J; "
                + "dirnotes set 'signed copy' noted/lease; cp -a noted ~/'my papers'"
        );
        Start(shell);

        Ok($"{Tmux} send-keys -l {Q($"dirnotes get {typed}")}; {Tmux} send-keys Tab");
        Shows(@"lease +(-- |\()signed copy");
        Shows(Regex.Escape($@"\x1b[2J{Hostile}"));
        Shows("ledger");
        Assert.Single(Regex.Matches(Screen, "lease"));
        Ok($"{Tmux} send-keys a s Tab");
        Shows(Regex.Escape($"{typed}ase"));
        Assert.Equal("signed copy\n", Enter(""));

        Ok($"{Tmux} send-keys -l {Q(@"dirnotes get noted/lea\ ")}; {Tmux} send-keys Tab");
        Shows(@"(?m)^2:0> .*pwned");
        Assert.Equal($"\\x1b[2J{Hostile}\n", Enter(""));
        Assert.Equal("", Ok($"find {Root} -name pwned"));
    }

    [Theory]
    [MemberData(nameof(Shells))]
    public void Tags_are_completed_from_the_database_without_a_walk(string shell)
    {
        Ok("dirnotes tag holiday noted/lease; setfattr -n user.xdg.tags -v hollow noted/letter");
        Assert.Contains("hollow", Ok("dirnotes tags"));
        Start(shell);

        Ok($"{Tmux} send-keys 'dirnotes tag hol' Tab");

        Shows("dirnotes tag holiday");
    }

    [Fact]
    public void A_long_note_is_cut_short() =>
        Assert.Equal(
            "│ 1\n│ 2\n│ 3\n│ 4\n│ 5\n│ … 'dirnotes get .' prints the rest\n",
            Ok("cd plain; dirnotes set \"$(seq 100)\" .; dirnotes init --note")
        );

    [Theory]
    [InlineData("")]
    [InlineData("csh")]
    [InlineData("--note bash")]
    public void Wrong_usage_names_the_shells(string operands) =>
        Assert.Equal("", Sh($"dirnotes init {operands}").Failed(2, "bash, zsh or fish"));

    protected override void Dispose(bool disposing)
    {
        Sh($"{Tmux} kill-server");
        base.Dispose(disposing);
    }

    private static string Line(string shell) =>
        Regex
            .Match(File.ReadAllText($"{Shell.Checkout}/docs/shell.md"), $@"\n\| {shell} .*`(.+)` \|\n")
            .Groups[1]
            .Value.Replace(@"\|", "|");

    /// <summary>The startup file has the line twice. Each prompt shows its own number and the last status.</summary>
    private void Start(string shell, string before = "")
    {
        (string command, string prompt) = shell switch
        {
            "bash" => ("bash --rcfile ~/startup", "PS1='$((++n)):$?> '"),
            "zsh" => ("zsh -d", "setopt promptsubst; n=0; PS1='$((++n)):%?> '"),
            _ => (
                "fish -N -C 'source ~/startup'",
                "set -g fish_greeting; set -g fish_autosuggestion_enabled 0; set -g n 1; function fish_title; end; "
                    + "function count_up --on-event fish_postexec; set n (math $n + 1); end; "
                    + "function fish_prompt; echo \"$n:$status> \"; end"
            ),
        };
        Ok(
            $"printf '%s\\n' {Shell.Words([prompt, before, Line(shell), Line(shell)])} > ~/startup; "
                + "ln -s startup ~/.zshrc; "
                + $"{Tmux} new-session -d -x 200 -y 50 {command}"
        );
        Shows(@"\A1:0>\s*\z");
        prompts = 1;
    }

    /// <summary>Enters a command, and returns what is printed before the next prompt.</summary>
    private string Enter(string command)
    {
        Ok($"{Tmux} send-keys -l {Q(command)}; {Tmux} send-keys Enter");
        return Shows($@"(?m)^{prompts}:\d+> .*\n((?:.*\n)*){++prompts}:\d+>\s*\z").Groups[1].Value;
    }

    private Match Shows(string pattern)
    {
        Match match = Match.Empty;
        Eventually(() => (match = Regex.Match(Screen, pattern)).Success, () => $"no {pattern} in:\n{Screen}");
        return match;
    }
}
