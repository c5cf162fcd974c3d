using ConsoleAppFramework;
using Dirnotes.Browsing;
using Dirnotes.CommandLine;
using Dirnotes.Core.Notes;
using Dirnotes.Platform.Files;
using Dirnotes.Platform.Text;
using Dirnotes.Platform.Values;
using Dirnotes.Reference;

namespace Dirnotes.Commands;

/// <summary>
/// Each hook runs before a prompt, and not on cd, so that <c>$(cd x; pwd)</c> and a function that passes through a
/// directory print nothing. No note passes through the shell: the hook lets dirnotes write to the terminal.
/// </summary>
[RegisterCommands]
internal sealed class InitCommand(Invocation run)
{
    private const int MostLines = 5;

    /// <summary>
    /// The hook goes after the user's commands, which may read PIPESTATUS. A line break joins them, since they may end
    /// in a semicolon or a comment. If PROMPT_COMMAND is an array, the assignment changes only its first element.
    /// The hook is named through a variable, so that an exported PROMPT_COMMAND does nothing in a shell that lacks it.
    /// </summary>
    private const string BashHook = """
        _dirnotes_enter() {
            local status=$?
            if [[ ${_dirnotes_directory-} != "$PWD" ]]; then
                _dirnotes_directory=$PWD
                command dirnotes init --note 2>/dev/null
            fi
            return $status
        }
        _dirnotes_hook=_dirnotes_enter
        if [[ ${PROMPT_COMMAND[*]-} != *_dirnotes_hook* ]]; then
            PROMPT_COMMAND=${PROMPT_COMMAND:+$PROMPT_COMMAND$'\n'}'${_dirnotes_hook-}'
        fi

        """;

    private const string ZshCompletionSystem = """
        ((${+functions[compdef]})) || { autoload -Uz compinit && compinit -i; }

        """;

    /// <summary>Without the colon, AUTO_NAME_DIRS would show the variable's name in the prompt.</summary>
    private const string ZshHook = """
        _dirnotes_enter() {
            [[ ${_dirnotes_directory-} == ":$PWD" ]] && return
            typeset -g _dirnotes_directory=":$PWD"
            command dirnotes init --note 2>/dev/null || true
        }
        autoload -Uz add-zsh-hook
        add-zsh-hook precmd _dirnotes_enter

        """;

    private const string FishHook = """
        function __dirnotes_enter --on-event fish_prompt
            test "$__dirnotes_directory" = "$PWD"; and return
            set -g __dirnotes_directory $PWD
            command dirnotes init --note 2>/dev/null
        end

        """;

    /// <summary>print a script that shows notes in a shell</summary>
    /// <remarks>
    /// The script loads the completions, and prints a directory's note once when you enter it. In zsh and fish,
    /// completing a file for dirnotes shows its note. While the directory stays the same, a prompt starts no process.
    /// </remarks>
    /// <param name="note">print the first lines of the current directory's note, as the script does</param>
    [Command("init")]
    [Syntax("bash|zsh|fish", "--note", OperandChoices = ["bash", "zsh", "fish"])]
    [Example("eval \"$(dirnotes init bash)\"", "at the end of ~/.bashrc; the same with zsh in ~/.zshrc")]
    [Example("dirnotes init fish | source", "in ~/.config/fish/config.fish")]
    public void Run([Flag] bool note = false, [Config] string? config = null) =>
        run.Do(() =>
            run.Out.Write(
                (note, run.Operands) switch
                {
                    (false, _) when config is not null => throw run.Misuse("--config goes only with --note"),
                    (false, ["bash"]) => CompletionScripts.Bash() + BashHook,
                    (false, ["zsh"]) => ZshCompletionSystem + CompletionScripts.Zsh() + ZshHook,
                    (false, ["fish"]) => CompletionScripts.Fish() + FishHook,
                    (true, []) => Heading(config),
                    _ => throw run.Misuse("name a shell: bash, zsh or fish; or give --note alone"),
                }
            )
        );

    /// <summary>The text is escaped for a pipe too, since a shell's output may reach its terminal through tee.</summary>
    private string Heading(string? config)
    {
        using Notebook notebook = run.OpenNotebook(config);
        if (new NoteReader(notebook).Describe(Locator.Directory(BytePath.Current)).Note is not { } note)
        {
            return "";
        }

        List<string> lines = TextLayout.Wrap(TerminalText.EscapeLines(note.Text), run.Columns - 2, MostLines + 1);
        return string.Concat(lines.Take(MostLines).Select(line => $"│ {line}\n"))
            + (lines.Count > MostLines ? "│ … 'dirnotes get .' prints the rest\n" : "");
    }
}
