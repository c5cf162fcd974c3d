using ConsoleAppFramework;
using Dirnotes.CommandLine;
using Dirnotes.Reference;

namespace Dirnotes.Commands;

/// <summary>completions and man, both made from the commands' own definitions. The build installs what they print.</summary>
internal sealed class ReferenceCommands(Invocation run)
{
    public static Syntax CompletionsSyntax =>
        new("completions", "print a completion script for a shell")
        {
            Usage = ["bash|zsh|fish"],
            OperandChoices = ["bash", "zsh", "fish"],
            Options = [Syntax.Help, Syntax.Version],
            Examples =
            [
                new("source <(dirnotes completions bash)", "complete in this shell, without installing anything"),
            ],
        };

    public static Syntax ManualSyntax =>
        new("man", "print a manual page")
        {
            Usage = ["[PROGRAM]"],
            Options = [Syntax.Help, Syntax.Version],
            Examples = [new("dirnotes man getfattr | man -l -", "read a page that is not installed")],
        };

    [Command("completions")]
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

    [Command("man")]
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
