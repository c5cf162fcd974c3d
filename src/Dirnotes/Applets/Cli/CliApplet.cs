using ConsoleAppFramework;
using Dirnotes.CommandLine;
using Dirnotes.Commands;
using Dirnotes.Core;
using Dirnotes.Core.Identification;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Repair;
using Dirnotes.Core.Transfers;
using Dirnotes.Core.Values;

namespace Dirnotes.Applets.Cli;

/// <summary>The command line of the Python dirnotes-cli.</summary>
internal sealed class CliApplet(Invocation run)
{
    public static Syntax Syntax =>
        new("dirnotes-cli", "show and change notes, as the Python dirnotes-cli does")
        {
            IsApplet = true,
            Usage =
            [
                "[-l] [-n|-v] [-j] [-H] [-d|-x] [FILE...]",
                "-c TEXT | -a TEXT | -e | -z FILE...",
                "-C | -M [-y] SOURCE... DESTINATION",
                "-Z [-y]",
            ],
            Description = """
                Without a mode, shows the named files that have a note, or those of the current directory. A * marks a
                note whose other home, the attributes or the database, holds something else.

                The exit status is 0; 1 when a file failed; 2 for wrong usage; 3 for -y without -C, -M or -Z, or for several
                sources without a directory; 4 for -j and 5 for -n or -H with a mode that writes; 7 for -x with a zap;
                10 for a mode that writes but has no files.
                """,
            Options =
            [
                Mode("l", "listall", "include files without a note"),
                new("n", "minimal", "print the note alone"),
                new("v", "verbose", "print the full path, the author and the date"),
                new("j", "json", "print JSON"),
                new("H", "history", "print the history, newest first"),
                new("d", "db", "read only the database") { Group = "home" },
                new("x", "xattr", "read only the attributes") { Group = "home" },
                new("c", "create", "set the note") { Group = "mode", Value = "TEXT" },
                new("a", "append", "add to the note, after \"; \"") { Group = "mode", Value = "TEXT" },
                Mode("e", "erase", "clear the note; its history stays"),
                Mode("C", "copy", "copy files with their notes and history"),
                Mode("M", "move", "move files with their notes and history"),
                new("y", "cp_force", "overwrite, or zap, without asking") { Means = ("yes", null) },
                Mode("z", "zap", "drop all but the newest entry of each file's history"),
                Mode("Z", "zapall", "do so for the whole database, after asking"),
                Option.Config,
                new("D", "debug", "say on stderr which config and database are in use"),
                Syntax.Version,
                Syntax.Help,
            ],
            Examples =
            [
                new("dirnotes-cli -c 'controls the default mounts' /etc/fstab", "write a note"),
                new("dirnotes-cli -v", "show the notes here, with authors and dates"),
            ],
        };

    [Command("dirnotes-cli")]
    public void Run(
        [Value] string? mode = null,
        [Value] string? create = null,
        [Value] string? append = null,
        [Value] string? config = null,
        bool minimal = false,
        bool verbose = false,
        bool json = false,
        bool history = false,
        bool db = false,
        bool xattr = false,
        bool yes = false,
        bool debug = false
    ) =>
        run.Do(() =>
        {
            mode ??=
                create is not null ? "create"
                : append is not null ? "append"
                : "show";
            CheckUsage(mode, yes, json, minimal || history, xattr);

            using Notebook notebook = run.OpenNotebook(config);
            Home? only =
                db ? Home.Database
                : xattr ? Home.Attributes
                : null;
            if (debug)
            {
                run.Warn(notebook.Settings.Summary);
            }

            switch (mode)
            {
                case "create" or "erase":
                    new NoteWriter(notebook).Set(run.Locate(run.Paths()), create ?? "");
                    break;
                case "append":
                    new NoteWriter(notebook).Write(run.Locate(run.Paths()), file => new Revision(
                        Note.Append(
                            only is { } home ? file.State.In(home) : file.State.Shown(notebook.Settings.Preferred),
                            append!
                        )
                    ));
                    break;
                case "copy" or "move":
                    new Transferring(
                        run,
                        mode == "copy" ? TransferKind.Copy : TransferKind.Move,
                        yes ? Overwrite.Always : Overwrite.Ask
                    )
                    {
                        NotDirectoryStatus = ExitStatus.BadCopyArguments,
                    }.Run(notebook);
                    break;
                case "zap" or "zapall":
                    Zap(notebook, everything: mode == "zapall", yes);
                    break;
                default:
                    new CliDisplay(run, notebook)
                    {
                        Only = only,
                        All = mode == "listall",
                        Minimal = minimal,
                        Verbose = verbose,
                        Json = json,
                    }.Show(history);
                    break;
            }
        });

    private static Option Mode(string letter, string name, string help) =>
        new(letter, name, help) { Group = "mode", Means = ("mode", name) };

    private void CheckUsage(string mode, bool yes, bool json, bool display, bool xattr)
    {
        bool writes = mode is not ("show" or "listall");
        bool transfers = mode is "copy" or "move";
        Failure? wrong =
            yes && !transfers && mode != "zapall" ? new("-y goes only with -C, -M or -Z", ExitStatus.BadCopyArguments)
            : writes && json ? new("-j goes only with showing notes", ExitStatus.JsonWhileWriting)
            : writes && display ? new("-n and -H go only with showing notes", ExitStatus.DisplayWhileWriting)
            : xattr && mode is "zap" or "zapall" ? new("attributes have no history to zap", ExitStatus.ZapOfAttributes)
            : writes && mode != "zapall" && run.Operands.Count == 0 ? new($"--{mode} needs a file", ExitStatus.NoFiles)
            : transfers && run.Operands.Count == 1
                ? new($"--{mode} needs a source and a destination", ExitStatus.Failure)
            : null;
        if (wrong is not null)
        {
            throw wrong;
        }
    }

    private void Zap(Notebook notebook, bool everything, bool yes)
    {
        if (everything && !yes && run.Confirm("drop the old history of every file in the database?") != true)
        {
            throw new Failure("nothing was dropped");
        }

        Pruning pruning = new(notebook, new Surroundings(run.Variables));
        _ = everything ? pruning.DropOldEntries(BytePath.Root) : pruning.DropOldEntries(run.Locate(run.Paths()));
    }
}
