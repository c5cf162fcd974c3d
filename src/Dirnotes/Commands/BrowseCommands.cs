using ConsoleAppFramework;
using Dirnotes.Browsing;
using Dirnotes.CommandLine;
using Dirnotes.Core.Config;
using Dirnotes.Core.Values;
using Dirnotes.Gui;
using Dirnotes.Platform;
using Dirnotes.Platform.Files;
using Dirnotes.Platform.Values;
using Dirnotes.Tui;
using Dirnotes.Xattr;

namespace Dirnotes.Commands;

/// <summary>The browsers, with the options of their Python originals.</summary>
[RegisterCommands]
internal sealed class BrowseCommands(Invocation run)
{
    /// <summary>browse files and notes in the terminal</summary>
    /// <remarks>
    /// Starts in a directory, or on a file. h shows the keys. The config's theme is terminal, blue or mono.
    /// </remarks>
    [Command("tui")]
    [Syntax("[-d|-x] [PATH]", Aliases = ["dirnotes-tui"], VersionLetters = "vV")]
    [Example("dirnotes-tui ~/papers", "browse a directory")]
    public void Terminal(
        [Config(Letters = "c")] string? config = null,
        [DatabaseFirst, AttributesFirst] string? mode = null
    ) =>
        run.Do(() =>
        {
            if (!TerminalBrowser.HasTerminal)
            {
                throw run.Misuse("the terminal browser needs a terminal; to list notes, use 'dirnotes ls'");
            }

            (Settings settings, View view, BytePath? focus) = Start(config, mode);
            run.Status = TerminalBrowser.Run(settings, run.Variables, view, focus);
        });

    /// <summary>browse files and notes in a window</summary>
    /// <remarks>Starts in a directory, or on a file. F1 shows the keys. It needs GTK 4.8 or later.</remarks>
    /// <param name="edit">open only a small editor for the note and tags of each FILE</param>
    /// <param name="verbose">say on stderr which config and database are in use</param>
    [Command("gui")]
    [Syntax("[-d|-x] [-s|-m] [PATH]", "--edit FILE...", Aliases = ["dirnotes-gui"])]
    [Example("dirnotes-gui -m ~/Downloads", "see what came in last")]
    public void Desktop(
        [Config(Letters = "c")] string? config = null,
        [DatabaseFirst, AttributesFirst] string? mode = null,
        [Choice("s", "sort-by-size", "start with the largest files first", Means = "size")]
        [Choice("m", "sort-by-date", "start with the newest files first", Means = "date")]
            string? sort = null,
        [Flag("v")] bool verbose = false,
        [Flag(Generation = 2)] bool edit = false
    ) =>
        run.Do(() =>
        {
            if (edit)
            {
                Edit(config, mode);
                return;
            }

            (Settings settings, View view, BytePath? focus) = Start(config, mode, verbose);
            Ordering? order = sort is null ? null : new Ordering(FileOrder.Named(sort));
            if (DesktopBrowser.TryRun(settings, run.Variables, view, focus, order, Product.Version) is not { } obstacle)
            {
                return;
            }

            if (run.NamesACommand)
            {
                throw new Failure(obstacle);
            }

            // Plain "dirnotes" takes whichever browser it can have.
            if (TerminalBrowser.HasTerminal)
            {
                run.Status = TerminalBrowser.Run(settings, run.Variables, view.In(order ?? view.Order), focus);
            }
            else
            {
                run.Warn("without a command it opens a browser, but there is neither a desktop nor a terminal");
                run.Tell(LosslessUtf8.Decode(HelpText.WriteOverview(new Output()).Collected));
                run.Status = ExitStatus.Usage;
            }
        });

    private Settings LoadSettings(string? config, string? mode)
    {
        Settings settings = run.LoadSettings(config);
        return mode is null ? settings : settings with { Preferred = mode == "db" ? Home.Database : Home.Attributes };
    }

    private void Edit(string? config, string? mode)
    {
        Locator locator = new();
        List<Row> rows =
        [
            .. run.Files()
                .Select(locator.Locate)
                .DistinctBy(file => file.Key)
                .Select(file => new Row(file.Key, file.Status.Kind)),
        ];
        if (EditorWindow.TryRun(LoadSettings(config, mode), run.Variables, rows) is { } obstacle)
        {
            throw new Failure(obstacle);
        }
    }

    private (Settings, View, BytePath? Focus) Start(string? config, string? mode, bool verbose = false)
    {
        BytePath path = run.Directory();
        Settings settings = LoadSettings(config, mode);
        if (verbose)
        {
            run.Warn(settings.Summary);
        }

        (View view, BytePath? focus) = View.StartingAt(path);
        return (settings, view, focus);
    }
}
