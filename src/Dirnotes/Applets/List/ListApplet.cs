using ConsoleAppFramework;
using Dirnotes.Browsing;
using Dirnotes.CommandLine;
using Dirnotes.Commands.Carrying;
using Dirnotes.Core.Config;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Values;
using Dirnotes.Exchange;
using Dirnotes.Exchange.Formats;
using Dirnotes.Platform;
using Dirnotes.Platform.Files;
using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Values;

namespace Dirnotes.Applets.List;

/// <summary>The list tool, which keeps descriptions in a DESCRIPTIONS file in each directory.</summary>
[RegisterCommands]
internal sealed class ListApplet(Invocation run)
{
    private ListSettings settings = new();

    private List<BytePath> PathsOrHere => run.Operands.Count > 0 ? run.Paths() : [BytePath.Current];

    /// <summary>list files with the descriptions in DESCRIPTIONS</summary>
    /// <remarks>
    /// Each switch may be written as -add, --add or -a. Every change keeps the file as it was in DESCRIPTIONS.bak.
    /// The description of a file that has gone is kept until it is purged.
    ///
    /// These descriptions are not notes; dirnotes import and export carry them across. The config's list_ keys set
    /// the file's name, the separator, the width of names, the markers and automatic purging.
    /// </remarks>
    [Command("dirnotes-list")]
    [Syntax(
        "[-directory] [PATH...]",
        "-add FILE TEXT",
        "-copy | -move SOURCE... DESTINATION",
        "-scan | -purge [DIRECTORY...]",
        IsApplet = true,
        Aliases = ["list"],
        SingleDashLong = true,
        OptionsEndAtOperand = true
    )]
    [Example("list -add hosts.txt 'machines in the lab'", "describe a file")]
    [Example("list /etc", "see a directory with its descriptions")]
    public void Run(
        [Mode("a", "add", "describe a file or directory; an empty TEXT removes the description")]
        [Mode("c", "copy", "copy files with their descriptions")]
        [Mode("m", "move", "move files with their descriptions")]
        [Mode("d", "directory", "show a directory's own description, not its contents")]
        [Mode("s", "scan", "take the descriptions that text files carry between ::bdes:: and ::edes::")]
        [Mode("p", "purge", "drop the descriptions of files that are gone")]
            string? mode = null,
        [Config] string? config = null
    ) =>
        run.Do(() =>
        {
            if (run.Operands.Count < 2 && mode is "add" or "copy" or "move")
            {
                throw run.Misuse(
                    mode == "add" ? "-add needs a file and a description" : $"-{mode} needs a source and a destination"
                );
            }

            using Notebook notebook = run.OpenNotebook(config);
            settings = notebook.Settings.List;
            switch (mode)
            {
                case "add":
                    string text = string.Join(' ', run.Operands[1..]);
                    BytePath file = Locator.One(new BytePath(run.Operands[0])).Key;
                    Update(file.Parent, descriptions =>
                        Set(
                            descriptions,
                            file,
                            Note.Objection(text) is { } objection ? throw new Failure(file, objection) : text
                        )
                    );
                    break;
                case "copy" or "move":
                    Transfer(notebook, mode == "copy" ? TransferKind.Copy : TransferKind.Move);
                    break;
                case "scan" or "purge":
                    Action<BytePath> work = mode == "scan" ? Scan : Purge;
                    PathsOrHere.ForEach(path => run.Attempt(() => work(Locator.Directory(path).Key)));
                    break;
                default:
                    new ListDisplay(run, settings).Show(PathsOrHere, contents: mode != "directory");
                    break;
            }
        });

    private void Set(DescriptionsFile descriptions, BytePath file, string? text)
    {
        if (
            (file.IsRoot ? "the root has no directory to be described in" : descriptions.Set(file.NameText, text)) is
            { } objection
        )
        {
            run.Fail(new Failure(file, objection));
        }
    }

    private void Update(BytePath directory, Action<DescriptionsFile> change) =>
        SidecarFile.Update(directory, settings.FileName, null, backup: true, source =>
        {
            DescriptionsFile descriptions = new(source, settings, lenient: true);
            change(descriptions);
            if (settings.Autopurge)
            {
                descriptions.Purge();
            }

            return descriptions.ToBytes();
        });

    private void Purge(BytePath directory) => Update(directory, descriptions => descriptions.Purge());

    private void Scan(BytePath directory)
    {
        NameMatcher names = new();
        List<List<ForeignNote>> found = run.AttemptEach(DirectoryListing.Read(directory), entry =>
            new Embedded(settings).Read(new Source(entry.Path, directory, names)).ToList()
        );
        Update(directory, descriptions =>
            found.ForEach(notes => notes.ForEach(note => Set(descriptions, directory.Join(note.Name), note.Note.Text)))
        );
    }

    /// <summary>
    /// Whether a step leaves the destination's descriptions file and its backup alone. In <c>list -copy * dir</c>, the
    /// <c>*</c> matches DESCRIPTIONS too, and copying that file would wipe out the descriptions in <c>dir</c>. Each
    /// description is copied with its own file instead.
    /// </summary>
    private bool SparesDescriptions(TransferStep step)
    {
        bool spares =
            step.DestinationKey.NameText != settings.FileName
            && step.DestinationKey.NameText != $"{settings.FileName}.bak";
        if (!spares)
        {
            run.Warn($"{step.Source.Path}: left out, since it would replace {step.Destination}");
        }

        return spares;
    }

    private void Transfer(Notebook notebook, TransferKind kind)
    {
        // The descriptions are read before the transfer, because which file a line names can depend on which files
        // exist.
        Dictionary<BytePath, string?> texts = [];
        foreach (
            IGrouping<BytePath, BytePath> sources in run.Paths()[..^1]
                .Where(path => !FileSystem.IsMissing(path))
                .Select(path => Locator.One(path).Key)
                .GroupBy(key => key.Parent)
        )
        {
            DescriptionsFile descriptions = new(
                SidecarFile.Read(sources.Key, settings.FileName),
                settings,
                lenient: true
            );
            sources.ToList().ForEach(key => texts[key] = descriptions.Find(key.NameText));
        }

        List<TransferStep> done = new Transferring(run, kind, Overwrite.Always) { Includes = SparesDescriptions }.Run(
            notebook
        );
        foreach (IGrouping<BytePath, TransferStep> steps in done.GroupBy(step => step.DestinationKey.Parent))
        {
            run.Attempt(() =>
                Update(steps.Key, descriptions =>
                    steps.ToList().ForEach(step => Set(descriptions, step.DestinationKey, texts[step.Source.Key]))
                )
            );
        }

        foreach (
            BytePath directory in done.Select(step => step.Source.Key.Parent)
                .Distinct()
                .Where(_ => settings.Autopurge && kind == TransferKind.Move && run.Status == ExitStatus.Success)
        )
        {
            run.Attempt(() => Purge(directory));
        }
    }
}
