using Dirnotes.Core;
using Dirnotes.Core.Files;

namespace Dirnotes.CommandLine;

/// <summary>Chooses the command by argv[0], or else by the first word, and hands it a normalised command line.</summary>
internal static class Dispatcher
{
    public static int Run(string[] argv, Invocation run)
    {
        run.Do(() => Dispatch(argv, run));
        return (int)run.Status;
    }

    private static void Dispatch(string[] argv, Invocation run)
    {
        string program = argv.Length > 0 ? new BytePath(argv[0]).NameText : "";
        ReadOnlySpan<string> arguments = argv.AsSpan(Math.Min(1, argv.Length));
        if (Registry.Applet(program) is { } syntax)
        {
            run.Name = program;
        }
        else if (arguments is [string word, .. var rest] && Registry.Find(word) is { } named)
        {
            syntax = named;
            arguments = rest;
            run.Name = $"dirnotes {word}";
        }
        else
        {
            syntax = arguments is ["--version" or "-V"] ? null : throw new Failure("name a command", ExitStatus.Usage);
            run.Out.Line($"dirnotes {Product.Version}");
            return;
        }

        run.UsageStatus = syntax.UsageStatus;
        Normalizer normalizer = new(syntax, syntax.OptionsEndAtOperand || run.Variables("POSIXLY_CORRECT") is not null);
        string[] plain = normalizer.Normalize(arguments);
        run.Operands = normalizer.Operands;
        switch (normalizer.Request)
        {
            case "help":
                HelpText.Write(run.Out, syntax, run.Name);
                break;
            case "version":
                run.Out.Line(syntax.IsApplet ? $"{syntax.Name} (dirnotes) {Product.Version}" : $"dirnotes {Product.Version}");
                break;
            default:
                Registry.Run(plain, run);
                break;
        }
    }
}
