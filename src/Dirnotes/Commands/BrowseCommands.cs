using ConsoleAppFramework;
using Dirnotes.CommandLine;
using Dirnotes.Core.Browsing;
using Dirnotes.Core.Config;
using Dirnotes.Core.Files;
using Dirnotes.Core.Notes;
using Dirnotes.Tui;

namespace Dirnotes.Commands;

/// <summary>The browsers, with the options of their Python originals.</summary>
internal sealed class BrowseCommands(Invocation run)
{
    public static Syntax TerminalSyntax => new("tui", "browse files and notes in the terminal")
    {
        Aliases = ["dirnotes-tui"],
        Usage = ["[-d|-x] [PATH]"],
        Description = "Starts in a directory, or on a file. h shows the keys. The config's theme is terminal, blue or mono.",
        Options = [.. Shared, Syntax.Version with { Letters = "vV" }, Syntax.Help],
        Examples = [new("dirnotes-tui ~/papers", "browse a directory")],
    };

    private static Option[] Shared =>
    [
        Option.Config with { Letters = "c" },
        new("d", "db", "read the database first") { Group = "mode", Means = ("mode", "db") },
        new("x", "xattr", "read the attributes first") { Group = "mode", Means = ("mode", "xattr") },
    ];

    [Command("tui")]
    public void Terminal([Value] string? config = null, [Value] string? mode = null) => run.Do(() =>
    {
        if (!TerminalBrowser.HasTerminal)
        {
            throw run.Misuse("the terminal browser needs a terminal; to list notes, use 'dirnotes ls'");
        }

        (Settings settings, View view, BytePath? focus) = Start(config, mode);
        run.Status = TerminalBrowser.Run(settings, run.Variables, view, focus);
    });

    private (Settings, View, BytePath? Focus) Start(string? config, string? mode)
    {
        BytePath path = run.Directory();
        Settings settings = run.LoadSettings(config);
        (View view, BytePath? focus) = View.StartingAt(path, mode is null ? settings.Preferred : mode == "db" ? Home.Database : Home.Attributes);
        return (settings, view, focus);
    }
}
