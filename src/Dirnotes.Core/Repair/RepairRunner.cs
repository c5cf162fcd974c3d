using Dirnotes.Core.Files;
using Dirnotes.Core.Identification;
using Dirnotes.Core.Interop;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Repair;

/// <summary>
/// Carries out the certain steps of a plan. It deletes no entry, and may be stopped between any two transactions.
/// </summary>
internal sealed class RepairRunner(
    Notebook notebook,
    Action<JobProgress>? progress = null,
    CancellationToken cancellation = default
)
{
    /// <summary>How many files are mended under one lock.</summary>
    public int BatchSize { get; init; } = 50_000;

    /// <summary>Carries out a plan, and calls back with each finding once its repair has been committed.</summary>
    public void Apply(RepairPlan plan, Action<Finding> mended)
    {
        long done = 0;
        foreach (Finding[] batch in Batches(plan))
        {
            if (done > 0)
            {
                Database.LetOthersWrite();
            }

            cancellation.ThrowIfCancellationRequested();
            List<Finding> finished = Mend(batch);
            foreach (Field kind in Fields.Both)
            {
                RestoreOverNews(kind, finished.FindAll(step => step.Field == kind && OverwritesNews(step)));
            }

            List<Finding> toReport = finished.FindAll(step => step.Trouble != Trouble.None);
            toReport.Sort(
                (left, right) =>
                    left.Path.CompareTo(right.Path) is int order and not 0 ? order : left.Field - right.Field
            );
            toReport.ForEach(mended);
            progress?.Invoke(new JobProgress(batch[^1].Path, done += batch.Length));
        }

        cancellation.ThrowIfCancellationRequested();
    }

    /// <summary>
    /// Splits a plan into batches. Renamed directories come last, because the other steps look up their files by the
    /// old names.
    /// </summary>
    private IEnumerable<Finding[]> Batches(RepairPlan plan)
    {
        // The files of a renamed directory are mended in bulk, in a fraction of the time.
        static double Cost(Finding step) => step.Folder is null ? 1 : 0.25;

        (List<Finding> batch, double cost) = ([], 0);
        foreach (Finding step in plan.Steps.Where(step => step.IsCertain).OrderBy(step => step.Folder is not null))
        {
            if (cost >= BatchSize)
            {
                yield return [.. batch];
                (batch, cost) = ([], 0);
            }

            batch.Add(step);
            cost += Cost(step);
        }

        if (batch.Count > 0)
        {
            yield return [.. batch];
        }
    }

    /// <summary>
    /// Whether the attribute that is to be replaced holds text that the history lacks, and that no log will bring.
    /// </summary>
    private static bool OverwritesNews(Finding step) =>
        step switch
        {
            { File.State: { InAttributes: null } or { Drift: Drift.Superseded } } => false,
            { Remedy: Remedy.Merge } => step.Field == Field.Note,
            { Remedy: Remedy.Restore, File: { } file } => !file.History.Holds(file.State.InAttributes.Text),
            _ => false,
        };

    private static bool LeavesAttributesAlone(Finding step) =>
        Array.TrueForAll(step.Parts, part => part.Remedy == Remedy.Nothing);

    private List<Finding> Mend(Finding[] steps)
    {
        using Transaction tables = notebook.Database.BeginWrite();
        DiskView disk = new(notebook.Variables);
        DatabaseUpdate update = new(notebook, tables, disk);
        Reloader reloader = new(tables);
        List<Finding> mended = [];

        // The plan was made without the lock. If another process has written to a file since, that write is newer than
        // the plan, so the file's step is skipped. That is checked before the attributes are written, and again before
        // the database is.
        IEnumerable<Finding> current = steps.Where(step =>
            step.File is { } file && (LeavesAttributesAlone(step) || reloader.Reload(file.Identity!) is not null)
        );
        foreach (Outcome[] outcomes in current.MapInParallel(step => MendFile(step, update)))
        {
            if (outcomes is [Outcome first, ..] && reloader.Reload(first.Step.File!.Identity!) is { } identity)
            {
                update.Record(Array.ConvertAll(outcomes, outcome => outcome.Recording(identity)));
                mended.AddRange(outcomes.Where(Stands).Select(outcome => outcome.Step));
            }
        }

        foreach (Finding step in steps.Where(step => step.Lost is not null))
        {
            if (reloader.Reload(step.Lost!.Known) is { } lost)
            {
                Tidy(step.Remedy, update.Identities.Separate(lost), tables.Writer);
            }
        }

        foreach (
            IGrouping<RenamedFolder, Finding> carried in steps
                .Where(step => step.Folder is not null)
                .GroupBy(step => step.Folder!)
        )
        {
            (FolderId id, BytePath from, BytePath to) = carried.Key;
            if (FileSystem.IsMissing(from) && disk.Folders.AtResolved(to)?.Id == id)
            {
                tables.Writer.RenameFolder(id, from, to);
                mended.AddRange(carried);
            }
        }

        if (mended.Exists(step => step.Trouble != Trouble.None))
        {
            tables.Operations!.Add(Upkeep.Repair);
        }

        update.Commit();
        return mended;
    }

    private static void Tidy(Remedy remedy, KnownFile lost, CatalogWriter writer)
    {
        if (remedy == Remedy.Forget)
        {
            lost.Versions.ForEach(writer.Remove);
        }
        else
        {
            writer.Update(lost.Latest, lost.Latest with { State = VersionState.Displaced });
        }
    }

    /// <summary>
    /// Whether a step repaired anything. If the attribute could not be written, this method also queues a warning.
    /// </summary>
    private bool Stands(Outcome outcome)
    {
        if (outcome.Refusal is { } refusal)
        {
            Finding step = outcome.Step;
            notebook.DatabaseOnly.Add(step.Path, $"the {step.Field.Noun()} stays in the database only: {refusal}");
        }

        return outcome.Refusal is null || outcome.Step.From is not null;
    }

    /// <summary>
    /// Repairs one file's attributes. Returns no outcomes when the file has changed since the survey read it.
    /// </summary>
    private Outcome[] MendFile(Finding step, DatabaseUpdate update)
    {
        using PinnedFile? pinned = notebook.Pin(step.File!.File);
        bool HoldsTheSame(Finding part) =>
            notebook.AttributesOf(part.Field).Read(pinned).Note?.Text == part.File!.State.InAttributes?.Text;

        if (
            pinned is null
            || step.File.HasVanished
            || !Array.TrueForAll(step.Parts, HoldsTheSame)
            || !pinned.HasReachedOneInode
        )
        {
            return [];
        }

        return Array.ConvertAll(step.Parts, part => MendAttributes(part, pinned, update));
    }

    private Outcome MendAttributes(Finding step, PinnedFile pinned, DatabaseUpdate update)
    {
        NotedFile file = step.File!;
        AttributeHome attributes = notebook.AttributesOf(step.Field);
        string? held = file.State.InAttributes?.Text;
        if (step.Remedy == Remedy.Nothing)
        {
            return new Outcome(step, update.Observe(file, pinned), null);
        }

        // When another program removes a note, the author and date attributes stay behind. Recording a removal
        // therefore writes an empty note, which removes those too.
        bool records = step.Remedy == Remedy.Record || OverwritesNews(step);
        string? refusal = records && held is not null ? null : attributes.Write(pinned, step.Note ?? new Note(""));
        if (file.Mark is not null)
        {
            attributes.MarkAhead(pinned, null);
        }

        Observation seen = records
            ? update.Observe(
                file,
                held,
                file.State.Drift == Drift.Diverged ? AttributeAnswer.Missed : AttributeAnswer.Took,
                pinned
            )
            : update.Observe(file, step.Note ?? new Note(""), refusal, pinned);
        bool isOwn =
            step.Remedy == Remedy.Merge || file.Identity!.OwnVersion?.Entries.Contains(file.History.Newest) == true;
        return new Outcome(
            step,
            records || isOwn || refusal is not null ? seen : seen with { Answer = AttributeAnswer.Inherited },
            refusal
        );
    }

    /// <summary>
    /// Writes the winning notes again, as the newest entries. The texts that only the attributes held have been stored
    /// in the histories by now, so overwriting them loses nothing.
    /// </summary>
    private void RestoreOverNews(Field kind, List<Finding> steps)
    {
        Dictionary<BytePath, Note> winners = steps.ToDictionary(
            step => step.Path,
            step => step.File!.History.AsWritten
        );
        new NoteWriter(notebook) { Field = kind, TakesInLogs = false }.Write(
            steps.Select(step => step.File!.File),
            file => new Revision(winners[file.File.Key])
        );
    }

    private sealed record Outcome(Finding Step, Observation Seen, string? Refusal)
    {
        public Recording Recording(Identity identity)
        {
            NotedFile file = Step.File! with { Identity = identity };
            bool hasNews = Step.Remedy is Remedy.Record or Remedy.Merge || OverwritesNews(Step);
            return new Recording(file, Seen, hasNews ? [file.News()] : []);
        }
    }
}
