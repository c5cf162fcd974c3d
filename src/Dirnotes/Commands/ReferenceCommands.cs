using ConsoleAppFramework;
using Dirnotes.Browsing;
using Dirnotes.CommandLine;
using Dirnotes.Reference;

namespace Dirnotes.Commands;

/// <summary>
/// completions and man, both made from the commands' own definitions. The build installs what they print.
/// </summary>
[RegisterCommands]
internal sealed class ReferenceCommands(Invocation run)
{
    /// <summary>print a completion script for a shell</summary>
    [Command("completions")]
    [Syntax("bash|zsh|fish", OperandChoices = ["bash", "zsh", "fish"])]
    [Example("source <(dirnotes completions bash)", "complete in this shell, without installing anything")]
    public void Completions() =>
        run.Do(() =>
            run.Out.Write(
                run.Operands switch
                {
                    ["bash"] => CompletionScripts.Bash(),
                    ["zsh"] => CompletionScripts.Zsh(),
                    ["fish"] => CompletionScripts.Fish(),
                    _ => throw run.Misuse("name a shell: bash, zsh or fish"),
                }
            )
        );

    /// <summary>print a manual page</summary>
    [Command("man")]
    [Syntax("[PROGRAM]")]
    [Example("dirnotes man getfattr | man -l -", "read a page that is not installed")]
    public void Manual() =>
        run.Do(() =>
            run.Out.Write(
                run.Operands switch
                {
                    [] or ["dirnotes"] => ManPage.OfDirnotes(),
                    [string name] when Registry.Applet(name) is { } syntax => ManPage.Of(syntax, name),
                    _ => throw run.Misuse("name one program, such as dirnotes or dirnotes-cli"),
                }
            )
        );
}
