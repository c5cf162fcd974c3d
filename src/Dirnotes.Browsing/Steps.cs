using Dirnotes.Core.Identification;
using Dirnotes.Core.Notes;
using Dirnotes.Platform;
using Dirnotes.Platform.Files;
using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Values;

namespace Dirnotes.Browsing;

/// <summary>The actions that undo and redo go through.</summary>
internal sealed class Steps
{
    private readonly Stack<Step> done = [];
    private readonly Stack<Step> undone = [];

    /// <param name="step">Null for an action that changed nothing.</param>
    public void Add(Step? step)
    {
        if (step is not null)
        {
            done.Push(step);
            undone.Clear();
        }
    }

    /// <summary>Returns what to tell the user.</summary>
    public string Undo(Job job, Notebook notebook) =>
        Reverse(done, undone, job, notebook, "Undid") ?? "There is nothing to undo";

    public string Redo(Job job, Notebook notebook) =>
        Reverse(undone, done, job, notebook, "Redid") ?? "There is nothing to redo";

    private static string? Reverse(Stack<Step> from, Stack<Step> to, Job job, Notebook notebook, string verb)
    {
        if (!from.TryPop(out Step? step))
        {
            return null;
        }

        Step? reverse = null;
        job.Attempt(() => reverse = step.TakeBack(job, notebook));
        if (reverse is null)
        {
            // A step that fails stays on the stack, so the user can fix the cause and try again. After a second failure
            // the step is dropped, because it would block all older steps.
            if (job.Failed && !step.HasFailed)
            {
                step.HasFailed = true;
                from.Push(step);
            }

            return $"The {step.Description} cannot be taken back";
        }

        to.Push(reverse);
        return $"{verb} the {step.Description}";
    }
}

/// <summary>One action of the user's.</summary>
internal abstract class Step(string action, IEnumerable<BytePath> paths)
{
    public string Description => $"{action} of {ChosenFile.Names(paths)}";

    public bool HasFailed { get; set; }

    protected string Action => action;

    /// <summary>Returns the step that would take this back in turn, or null when nothing could be done.</summary>
    public abstract Step? TakeBack(Job job, Notebook notebook);
}

/// <summary>
/// An action that cannot be undone: a copy, a repair, or a move that overwrote a file. Undo says so once, and does not
/// silently undo the action before it.
/// </summary>
internal sealed class FinalStep(string action, IEnumerable<BytePath> paths) : Step(action, paths)
{
    public override Step? TakeBack(Job job, Notebook notebook) => null;
}

/// <summary>A change of notes or tags, which is taken back as <c>dirnotes undo</c> would.</summary>
internal sealed class TextStep(string action, List<BytePath> paths, long operation, bool isUndo = false)
    : Step(action, paths)
{
    public override Step? TakeBack(Job job, Notebook notebook)
    {
        Operation reverse = new(notebook.Author, !isUndo);
        List<Restored> restored = new CommandUndo(notebook).Run(reverse, operation);
        return reverse.Id is long id ? new TextStep(Action, restored.ConvertAll(each => each.Path), id, !isUndo) : null;
    }
}

/// <summary>A rename, or a move that overwrote nothing.</summary>
internal sealed class MoveStep(string action, List<TransferStep> moves)
    : Step(action, moves.Select(move => move.Source.Path))
{
    /// <summary>What each destination was just after its move.</summary>
    private readonly List<FileStatus?> arrived = moves.ConvertAll(move => FileSystem.Find(move.Destination));

    /// <summary>Moves files to exact paths, which must be free. Null when none was moved.</summary>
    public static MoveStep? Make(string action, List<(ChosenFile File, BytePath To)> wanted, Job job, Notebook notebook)
    {
        Transfer transfer = new(notebook, TransferKind.Move);
        (Locator locator, DiskView disk) = (new(), notebook.NewDiskView());
        List<TransferStep> Plan((ChosenFile File, BytePath To) move)
        {
            List<TransferStep> steps = transfer.Plan([move.File.Locate(locator, disk).Path], move.To);
            return steps.Exists(step => step.Existing is not null || step.Destination != move.To)
                ? throw new Failure(move.To, "that name is taken")
                : steps;
        }

        List<TransferStep> planned = [.. job.AttemptEach(wanted, Plan).SelectMany(steps => steps)];
        return planned.Count > 0 && transfer.Run(planned, job.Cancellation) is [_, ..] moved
            ? new MoveStep(action, moved)
            : null;
    }

    public override Step? TakeBack(Job job, Notebook notebook) =>
        Make(
            Action,
            [.. moves.Select((move, i) => (new ChosenFile(move.Destination, arrived[i]), move.Source.Path))],
            job,
            notebook
        );
}
