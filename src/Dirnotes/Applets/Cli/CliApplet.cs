using ConsoleAppFramework;
using Dirnotes.Browsing;
using Dirnotes.CommandLine;
using Dirnotes.Commands.Carrying;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Repair;
using Dirnotes.Core.Values;
using Dirnotes.Platform;
using Dirnotes.Platform.Files;
using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Values;

namespace Dirnotes.Applets.Cli;

/// <summary>The command line of the Python dirnotes-cli.</summary>
[RegisterCommands]
internal sealed class CliApplet(Invocation run)
{
    /// <summary>show and change notes, as the Python dirnotes-cli does</summary>
    /// <remarks>
    /// Without a mode, shows the named files that have a note, or those of the current directory. A * marks a note
    /// whose other home, the attributes or the database, holds something else.
    ///
    /// The exit status is 0; 1 when a file failed; 2 for wrong usage; 3 for -y without -C, -M or -Z, or for several
    /// sources without a directory; 4 for -j and 5 for -n or -H with a mode that writes; 7 for -x with a zap; 10 for
    /// a mode that writes but has no files.
    /// </remarks>
    /// <param name="create">set the note</param>
    /// <param name="append">add to the note, after "; "</param>
    /// <param name="minimal">print the note alone</param>
    /// <param name="verbose">print the full path, the author and the date</param>
    /// <param name="json">print JSON</param>
    /// <param name="history">print the history, newest first</param>
    /// <param name="db">read only the database</param>
    /// <param name="xattr">read only the attributes</param>
    /// <param name="yes">overwrite, or zap, without asking</param>
    /// <param name="debug">say on stderr which config and database are in use</param>
    [Command("dirnotes-cli")]
    [Syntax(
        "[-l] [-n|-v] [-j] [-H] [-d|-x] [FILE...]",
        "-c TEXT | -a TEXT | -e | -z FILE...",
        "-C | -M [-y] SOURCE... DESTINATION",
        "-Z [-y]",
        IsApplet = true
    )]
    [Example("dirnotes-cli -c 'controls the default mounts' /etc/fstab", "write a note")]
    [Example("dirnotes-cli -v", "show the notes here, with authors and dates")]
    public void Run(
        [Value("c", "TEXT", Group = ModeAttribute.Modes)] string? create = null,
        [Value("a", "TEXT", Group = ModeAttribute.Modes)] string? append = null,
        [Mode("e", "erase", "clear the note; its history stays")]
        [Mode("C", "copy", "copy files with their notes and history")]
        [Mode("M", "move", "move files with their notes and history")]
        [Mode("z", "zap", "drop all but the newest entry of each file's history")]
        [Mode("Z", "zapall", "do so for the whole database, after asking")]
        [Mode("l", "listall", "include files without a note")]
            string? mode = null,
        [Flag("n")] bool minimal = false,
        [Flag("v")] bool verbose = false,
        [Flag("j")] bool json = false,
        [Flag("H")] bool history = false,
        [Flag("d", Group = "home")] bool db = false,
        [Flag("x", Group = "home")] bool xattr = false,
        [Flag("y", Name = "cp_force")] bool yes = false,
        [Config] string? config = null,
        [Flag("D")] bool debug = false
    ) =>
        run.Do(() =>
        {
            mode ??=
                create is not null ? "create"
                : append is not null ? "append"
                : "show";
            CheckUsage(mode, yes, json, minimal || history, xattr);

            using Notebook notebook = run.OpenNotebook(config);

            // The Python tool signs a note as root under sudo.
            notebook.Author = Host.UserName(run.Variables);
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
                        Note.Append(only is { } home ? file.State.In(home) : file.State.Shown, append!)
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

        Pruning pruning = new(notebook);
        NoteReader reader = new(notebook);
        List<long> files = everything
            ? notebook.FilesWithin(BytePath.Root)
            : run.Locate(run.Paths()).ConvertAll(file => reader.KnownAs(file).Id);
        if (pruning.DropOldEntries(files) > 0)
        {
            pruning.Wipe();
        }
    }
}
