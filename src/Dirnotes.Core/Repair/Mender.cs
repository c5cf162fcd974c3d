using Dirnotes.Core.Files;
using Dirnotes.Core.Interop;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Repair;

/// <summary>Carries out the certain steps of a plan. It deletes nothing, and may be stopped between any two transactions.</summary>
internal sealed class Mender(
    Notebook notebook,
    Action<JobProgress>? progress = null,
    CancellationToken cancellation = default
)
{
    private const int BatchSize = 20_000;

    private readonly FileRecorder recorder = new(notebook);

    /// <summary>Calls back with each finding once it is mended for good.</summary>
    public void Apply(RepairPlan plan, Action<Finding> mended)
    {
        MoveHistories(plan.Steps.FindAll(step => step.From is not null), plan.Settled);
        long done = 0;
        foreach (Finding[] batch in plan.Steps.Where(step => step.IsCertain).Chunk(BatchSize))
        {
            if (done > 0)
            {
                Database.LetOthersWrite();
            }

            cancellation.ThrowIfCancellationRequested();
            Reconcile([.. batch]).FindAll(step => step.Trouble != Trouble.None).ForEach(mended);
            progress?.Invoke(new JobProgress(batch[^1].Path, done += batch.Length));
        }
    }

    /// <summary>All at once, and by way of names that no file can have, since files may have swapped theirs.</summary>
    private void MoveHistories(List<Finding> moves, List<Suspect> settled)
    {
        if (moves.Count + settled.Count == 0)
        {
            return;
        }

        using Transaction tables = notebook.Database.BeginWrite();
        bool HasChanged(Suspect suspect) =>
            suspect.Tenancy is null && tables.History.Newest(suspect.Path) != suspect.Newest;
        if (moves.Find(move => HasChanged(move.Suspect) || Array.Exists(move.Suspect.Sources, HasChanged)) is { } raced)
        {
            throw new Failure(raced.Path, "its note changed during the repair; nothing was done, so run it again");
        }

        static BytePath Parked(Suspect file) => new([(byte)'+', .. file.Path.Bytes]);
        settled.ForEach(suspect => tables.Files.Remove(suspect.Path));

        // The earliest tenants take their entries first, and whoever is recorded at the path now takes the rest.
        foreach (
            Suspect source in moves
                .SelectMany(move => move.Suspect.Sources)
                .OrderBy(source => source.Tenancy?.LastEntry ?? long.MaxValue)
        )
        {
            if (source.Tenancy is { } tenancy)
            {
                tables.History.Rename(tenancy, Parked(source.MovedTo!));
            }
            else
            {
                tables.History.Rename(source.Path, Parked(source.MovedTo!));
            }

            tables.Files.Remove(source.Path);
        }

        Dictionary<BytePath, BytePath> newPaths = moves
            .SelectMany(move => move.Suspect.Sources)
            .ToDictionary(source => source.Path, source => source.MovedTo!.Path);
        tables.Files.MoveTenancies(newPaths.GetValueOrDefault);
        foreach (Finding move in moves)
        {
            Suspect source = move.Suspect.Described!;
            tables.History.Rename(Parked(move.Suspect), move.Path);
            tables.History.EnsureNewest(move.Path, move.Suspect.Status, source.Newest!.Note);
            tables.Files.Remove(move.Path);
            if (source.Record is { } record)
            {
                tables.Files.Put(record with { Name = move.Path });
            }
        }

        tables.Commit();
    }

    private List<Finding> Reconcile(List<Finding> steps)
    {
        // Text that is about to be overwritten is committed to the history first.
        if (
            steps.FindAll(step => step is { Remedy: Remedy.Restore, Suspect.Attribute: not null })
            is [_, ..] overwritten
        )
        {
            using Transaction first = notebook.Database.BeginWrite();
            foreach (Finding step in overwritten.Where(step => IsCurrent(step, first)))
            {
                NoteWriter.Rescue(
                    first,
                    step.Path,
                    step.Suspect.Status!,
                    step.Suspect.Attribute!,
                    first.History.Of(step.Path)
                );
                first.History.EnsureNewest(step.Path, step.Suspect.Status, step.Note);
            }

            first.Commit();
        }

        using Transaction tables = notebook.Database.BeginWrite();
        List<Finding> mended = [];
        foreach (
            Outcome outcome in steps.FindAll(step => IsCurrent(step, tables)).MapInParallel(Mend).OfType<Outcome>()
        )
        {
            (Finding step, FileRecord record, string? refusal) = outcome;
            if (step.Remedy == Remedy.Record)
            {
                List<HistoryEntry> history = tables.History.Of(step.Path);
                tables.History.Add(
                    step.Path,
                    step.Suspect.Status,
                    NoteWriter.Attribute(step.Note ?? new Note(""), history)
                );
            }

            tables.Files.Put(record);
            if (refusal is not null)
            {
                notebook.Reporter.Warn($"{step.Path}: the note stays in the database only: {refusal}");
            }

            if (refusal is null || step.From is not null)
            {
                mended.Add(step);
            }
        }

        tables.Commit();
        recorder.AwaitTick();
        return mended;
    }

    /// <summary>The plan was made without the lock. What another process has written since is newer than it.</summary>
    private static bool IsCurrent(Finding step, Transaction tables) =>
        tables.History.Newest(step.Path)?.Note?.Text == step.Suspect.Described?.Newest?.Note?.Text;

    private Outcome? Mend(Finding step)
    {
        Suspect? described = step.Suspect.Described;
        string? held = step.Suspect.Attribute?.Text;
        if (
            FileSystem.Find(step.Path) is not { } status
            || status.Id != step.Suspect.Status!.Id
            || notebook.Attributes.Read(step.Path, status.Kind, signed: false)?.Text != held
        )
        {
            return null;
        }

        string? refusal = null;
        if (step.Remedy == Remedy.Restore || (step.Remedy == Remedy.Record && step.Note is null))
        {
            refusal = notebook.Attributes.Write(step.Path, status.Kind, step.Note ?? new Note(""));
            held = refusal is null ? step.Note?.Text : held;
        }

        if (step.Remedy != Remedy.Nothing)
        {
            notebook.Attributes.MarkAhead(step.Path, status.Kind, since: null);
        }

        bool stillRefused =
            step.Remedy == Remedy.Nothing
            && described?.Record is { Answer: AttributeAnswer.Refused } earlier
            && earlier.MayBe(status);
        return new Outcome(
            step,
            recorder.Record(
                step.Path,
                status,
                described?.Record,
                held,
                step.Note?.Text,
                refusal is not null || stillRefused
            ),
            refusal
        );
    }

    private sealed record Outcome(Finding Step, FileRecord Record, string? Refusal);
}
