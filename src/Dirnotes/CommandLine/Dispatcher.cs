using Dirnotes.Platform;
using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Values;

namespace Dirnotes.CommandLine;

/// <summary>
/// Chooses the command by argv[0], or else by the first word, and hands it a normalised command line.
/// </summary>
internal static class Dispatcher
{
    public static int Run(string[] argv, Invocation run)
    {
        run.Do(() => Dispatch(argv, run));
        run.Do(run.Out.Close);
        return (int)run.Status;
    }

    private static Failure Unknown(string word)
    {
        string? meant = Suggestion.ForSynonym(word)
            ?? Suggestion.For(word, Registry.All().Select(syntax => syntax.Name));
        return new($"'{word}' is not a command{(meant is null ? "" : $"; did you mean '{meant}'?")}", ExitStatus.Usage);
    }

    /// <summary>An alias such as <c>dirnotes --config FILE</c> puts that option before the command.</summary>
    private static ReadOnlySpan<string> WithCommandFirst(ReadOnlySpan<string> arguments) =>
        arguments switch
        {
            ["--config", string file, string word, .. var rest] => (string[])[word, "--config", file, .. rest],
            [string option, string word, .. var rest] when option.StartsWith("--config=", StringComparison.Ordinal) =>
                (string[])[word, option, .. rest],
            _ => arguments,
        };

    private static void Dispatch(string[] argv, Invocation run)
    {
        string program = argv.Length > 0 ? new BytePath(argv[0]).NameText : "";
        ReadOnlySpan<string> arguments = argv.AsSpan(Math.Min(1, argv.Length));
        if (Registry.Applet(program) is { } syntax)
        {
            run.Name = program;
        }
        else if (WithCommandFirst(arguments) is [string word, .. var rest] && Registry.Find(word) is { } named)
        {
            syntax = named;
            arguments = rest;
            run.Name = $"dirnotes {word}";
        }
        else if (arguments is ["help", string topic])
        {
            syntax = Registry.Find(topic) ?? throw Unknown(topic);
            HelpText.Write(run.Out, syntax, syntax.Title);
            return;
        }
        else
        {
            syntax =
                arguments is [string first, ..] && IsMeantAsCommand(first)
                    ? throw Unknown(first)
                    : Registry.Find("gui")!;
            arguments = arguments is ["help"] ? new[] { "--help" } : arguments;
        }

        Answer(syntax, arguments, run);
    }

    /// <summary>Whether a first word is neither an option nor a file.</summary>
    private static bool IsMeantAsCommand(string word) =>
        word is [not '-', ..] and not "help" && !word.Contains('/') && FileSystem.IsMissing(new BytePath(word));

    private static void Answer(Syntax syntax, ReadOnlySpan<string> arguments, Invocation run)
    {
        run.Syntax = syntax;
        Normalizer normalizer = new(
            syntax,
            run.Misuse,
            syntax.OptionsEndAtOperand || run.Variables("POSIXLY_CORRECT") is not null
        );
        // Beside other flags, the -h of ls means something else.
        string[] plain = normalizer.Normalize(arguments is ["-h"] && !syntax.IsApplet ? ["--help"] : arguments);
        run.Operands = normalizer.Operands;
        switch (normalizer.Request)
        {
            case "help" when !run.NamesACommand:
                HelpText.WriteOverview(run.Out);
                break;
            case "help":
                HelpText.Write(run.Out, syntax, run.Name);
                break;
            case "version":
                run.Out.Line(
                    syntax.IsApplet ? $"{syntax.Name} (dirnotes) {Product.Version}" : $"dirnotes {Product.Version}"
                );
                break;
            default:
                Registry.Run(plain, run);
                break;
        }
    }
}
