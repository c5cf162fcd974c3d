using ConsoleAppFramework;
using Dirnotes.CommandLine;
using Dirnotes.Core;
using Dirnotes.Core.Browsing;
using Dirnotes.Core.Config;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Values;
using Dirnotes.Gui;
using Dirnotes.Tui;
using Dirnotes.Xattr;

namespace Dirnotes.Commands;

/// <summary>The browsers, with the options of their Python originals.</summary>
internal sealed class BrowseCommands(Invocation run)
{
    public static Syntax TerminalSyntax =>
        new("tui", "browse files and notes in the terminal")
        {
            Aliases = ["dirnotes-tui"],
            Usage = ["[-d|-x] [PATH]"],
            Description =
                "Starts in a directory, or on a file. h shows the keys. The config's theme is terminal, blue or mono.",
            Options = [.. Shared, Syntax.Version with { Letters = "vV" }, Syntax.Help],
            Examples = [new("dirnotes-tui ~/papers", "browse a directory")],
        };

    public static Syntax DesktopSyntax =>
        new("gui", "browse files and notes in a window")
        {
            Aliases = ["dirnotes-gui"],
            Usage = ["[-d|-x] [-s|-m] [PATH]"],
            Description = "Starts in a directory, or on a file. F1 shows the keys. It needs GTK 4.8 or later.",
            Options =
            [
                .. Shared,
                new("s", "sort-by-size", "start with the largest files first") { Means = ("sort", "size") },
                new("m", "sort-by-date", "start with the newest files first") { Means = ("sort", "date") },
                new("v", "verbose", "say on stderr which config and database are in use"),
                Syntax.Version,
                Syntax.Help,
            ],
            Examples = [new("dirnotes-gui -m ~/Downloads", "see what came in last")],
        };

    /// <summary>What <c>dirnotes</c> does without a command.</summary>
    public static Syntax DefaultSyntax => DesktopSyntax with { Name = "browse", Aliases = [] };

    private static Option[] Shared =>
        [
            Option.Config with
            {
                Letters = "c",
            },
            new("d", "db", "read the database first") { Group = "mode", Means = ("mode", "db") },
            new("x", "xattr", "read the attributes first") { Group = "mode", Means = ("mode", "xattr") },
        ];

    [Command("tui")]
    public void Terminal([Value] string? config = null, [Value] string? mode = null) =>
        run.Do(() =>
        {
            if (!TerminalBrowser.HasTerminal)
            {
                throw run.Misuse("the terminal browser needs a terminal; to list notes, use 'dirnotes ls'");
            }

            (Settings settings, View view, BytePath? focus) = Start(config, mode);
            run.Status = TerminalBrowser.Run(settings, run.Variables, view, focus);
        });

    [Command("gui")]
    public void Desktop(
        [Value] string? config = null,
        [Value] string? mode = null,
        [Value] string? sort = null,
        bool verbose = false
    ) =>
        run.Do(() =>
        {
            (Settings settings, View view, BytePath? focus) = Start(config, mode, sort, verbose);
            if (DesktopBrowser.TryRun(settings, run.Variables, view, focus) is { } obstacle)
            {
                throw new Failure(obstacle);
            }
        });

    [Command("browse")]
    public void Either(
        [Value] string? config = null,
        [Value] string? mode = null,
        [Value] string? sort = null,
        bool verbose = false
    ) =>
        run.Do(() =>
        {
            (Settings settings, View view, BytePath? focus) = Start(config, mode, sort, verbose);
            if (DesktopBrowser.TryRun(settings, run.Variables, view, focus) is null)
            {
                return;
            }

            if (TerminalBrowser.HasTerminal)
            {
                run.Status = TerminalBrowser.Run(settings, run.Variables, view, focus);
            }
            else
            {
                run.Warn("without a command it opens a browser, but there is neither a desktop nor a terminal");
                run.Tell(LosslessUtf8.Decode(HelpText.WriteOverview(new Output()).Collected));
                run.Status = ExitStatus.Usage;
            }
        });

    private (Settings, View, BytePath? Focus) Start(
        string? config,
        string? mode,
        string? sort = null,
        bool verbose = false
    )
    {
        BytePath path = run.Directory();
        Settings settings = run.LoadSettings(config);
        if (verbose)
        {
            run.Warn(settings.Summary);
        }

        (View view, BytePath? focus) = View.StartingAt(
            path,
            mode is null ? settings.Preferred
                : mode == "db" ? Home.Database
                : Home.Attributes
        );
        return (settings, view with { Sort = FileOrder.Named(sort) }, focus);
    }
}
