using Dirnotes.CommandLine;
using Dirnotes.Core.Notes;
using Dirnotes.Platform;
using Dirnotes.Platform.Files;
using Dirnotes.Platform.Values;

namespace Dirnotes.Commands.Carrying;

internal enum Overwrite
{
    Ask,
    Always,
    Never,
}

/// <summary>A copy or move at the command line: sources, then a destination, with questions and progress.</summary>
internal sealed class Transferring(Invocation run, TransferKind kind, Overwrite overwrite)
{
    public bool Directories { get; init; } = true;

    public Func<TransferStep, bool> Includes { get; init; } = _ => true;

    public ExitStatus NotDirectoryStatus { get; init; } = ExitStatus.Failure;

    /// <summary>Returns the steps that were done.</summary>
    public List<TransferStep> Run(Notebook notebook)
    {
        List<BytePath> paths = run.Paths();
        Transfer transfer = new(notebook, kind);
        List<TransferStep> steps = transfer
            .Plan(paths[..^1], paths[^1], NotDirectoryStatus)
            .SelectMany(step => AroundExisting(transfer, step))
            .Where(step => Includes(step) && IsWanted(step))
            .ToList();

        // Until now Ctrl-C had nothing to tidy up, and had to end a question at once.
        using Interruption interruption = new();

        return transfer.Run(steps, interruption.Token);
    }

    /// <summary>Without overwriting, a directory that is there already still gets the files that it lacks.</summary>
    private IEnumerable<TransferStep> AroundExisting(Transfer transfer, TransferStep step)
    {
        bool fillsGaps = overwrite == Overwrite.Never && kind == TransferKind.Copy && Directories;
        if (!fillsGaps || step.Existing is not { IsDirectory: true })
        {
            return [step];
        }

        List<TransferStep> inside = [];
        run.Attempt(() =>
        {
            List<BytePath> sources = [.. DirectoryListing.Read(step.Source.Path).Select(entry => entry.Path)];
            inside.AddRange(transfer.Plan(sources, step.Destination));
        });
        return inside.SelectMany(inner => AroundExisting(transfer, inner));
    }

    private bool IsWanted(TransferStep step)
    {
        if (step.Source.Status.IsDirectory && !Directories)
        {
            run.Fail(new Failure(step.Source.Path, "is a directory; -r copies it"));
            return false;
        }

        bool? wanted =
            step.Existing is null || overwrite == Overwrite.Always ? true
            : overwrite == Overwrite.Never ? false
            : run.Confirm(
                $"{(step.Existing.IsDirectory && kind == TransferKind.Copy ? "merge into" : "overwrite")} "
                    + $"{step.Destination}?"
            );
        if (wanted is null)
        {
            run.Fail(new Failure(step.Destination, "exists, and there was no answer; it was not overwritten"));
        }

        return wanted == true;
    }
}
