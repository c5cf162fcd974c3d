using Dirnotes.Core.Files;
using Dirnotes.Core.Identification;
using Dirnotes.Core.Interop;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Repair;

/// <summary>Carries out the certain steps of a plan. It deletes no entry, and may be stopped between any two transactions.</summary>
internal sealed class Mender(
    Notebook notebook,
    Action<JobProgress>? progress = null,
    CancellationToken cancellation = default
)
{
    private const int BatchSize = 50_000;

    /// <summary>Calls back with each finding once it is mended for good.</summary>
    public void Apply(RepairPlan plan, Action<Finding> mended)
    {
        long done = 0;
        // Directories come last: the other steps know their records by the old names.
        foreach (
            Finding[] batch in plan
                .Steps.Where(step => step.IsCertain)
                .OrderBy(step => step.Folder is not null)
                .Chunk(BatchSize)
        )
        {
            if (done > 0)
            {
                Database.LetOthersWrite();
            }

            cancellation.ThrowIfCancellationRequested();
            List<Finding> finished = Mend(batch);
            RestoreOverNews(finished.FindAll(OverwritesNews));
            finished.Sort((left, right) => left.Path.CompareTo(right.Path));
            finished.FindAll(step => step.Trouble != Trouble.None).ForEach(mended);
            progress?.Invoke(new JobProgress(batch[^1].Path, done += batch.Length));
        }

        cancellation.ThrowIfCancellationRequested();
    }

    /// <summary>Whether the attribute that is to be replaced holds text that the history lacks.</summary>
    private static bool OverwritesNews(Finding step) =>
        step is { Remedy: Remedy.Restore, File: { State.InAttributes: { } note } file }
        && !file.History.Holds(note.Text);

    private List<Finding> Mend(Finding[] steps)
    {
        using Transaction tables = notebook.Database.BeginWrite();
        Surroundings around = new(notebook.Variables);
        Recorder recorder = new(notebook, tables, around);
        Reloader reloader = new(tables);
        List<Finding> mended = [];

        // The plan was made without the lock. What another process has written since is newer than it.
        IEnumerable<Finding> current = steps.Where(step => step.File is { } file && reloader.IsCurrent(file.Identity!));
        foreach (
            (Finding step, Observation seen, string? refusal) in current
                .MapInParallel(step => MendAttributes(step, recorder))
                .OfType<Outcome>()
        )
        {
            if (reloader.Reload(step.File!.Identity!) is not { } identity)
            {
                continue;
            }

            NotedFile file = step.File with { Identity = identity };
            recorder.Record(file, seen, step.Remedy == Remedy.Record || OverwritesNews(step) ? [file.News()] : []);
            if (refusal is not null)
            {
                notebook.Reporter.Warn($"{step.Path}: the note stays in the database only: {refusal}");
            }

            if (refusal is null || step.From is not null)
            {
                mended.Add(step);
            }
        }

        foreach (Finding step in steps.Where(step => step.Lost is not null))
        {
            Tidy(step, reloader.Reload(step.Lost!.Line), tables.Ledger);
        }

        foreach (
            IGrouping<RenamedFolder, Finding> carried in steps
                .Where(step => step.Folder is not null)
                .GroupBy(step => step.Folder!)
        )
        {
            (long id, BytePath from, BytePath to) = carried.Key;
            if (FileSystem.IsMissing(from) && around.Folders.AtResolved(to)?.Id == id)
            {
                tables.Ledger.RenameFolder(id, from, to);
                mended.AddRange(carried);
            }
        }

        tables.Ledger.ForgetFolders();
        recorder.Commit();
        return mended;
    }

    private static void Tidy(Finding step, List<KnownFile>? line, Ledger ledger)
    {
        if (step.Remedy == Remedy.Forget)
        {
            line?.ForEach(ledger.Remove);
        }
        else if (line is [.., KnownFile record])
        {
            ledger.Update(record, record with { HasLeft = true });
        }
    }

    /// <summary>Null when the file has changed since it was seen.</summary>
    private Outcome? MendAttributes(Finding step, Recorder recorder)
    {
        NotedFile file = step.File!;
        string? held = file.State.InAttributes?.Text;
        FileStatus? status = FileSystem.Find(step.Path);
        bool isSameFile =
            status is not null && (status.Id, status.Birth) == (file.File.Status.Id, file.File.Status.Birth);
        if (!isSameFile || notebook.Attributes.Read(file.File).Note?.Text != held)
        {
            return null;
        }

        if (step.Remedy == Remedy.Nothing)
        {
            return new Outcome(step, recorder.Observe(file), null);
        }

        // A removed note leaves its author and date behind.
        bool records = step.Remedy == Remedy.Record || OverwritesNews(step);
        string? refusal =
            records && held is not null ? null : notebook.Attributes.Write(file.File, step.Note ?? new Note(""));
        if (file.Mark is not null)
        {
            notebook.Attributes.MarkAhead(file.File, null);
        }

        Observation seen = records
            ? recorder.Observe(file, held, AttributeAnswer.Took)
            : recorder.Observe(file, step.Note ?? new Note(""), refusal);
        bool isOwn =
            file.Identity is { Evidence: Evidence.Inode, Record: { } own } && own.Entries.Contains(file.History.Newest);
        return new Outcome(
            step,
            records || isOwn || refusal is not null ? seen : seen with { Answer = AttributeAnswer.Inherited },
            refusal
        );
    }

    /// <summary>Their attributes' texts are safe in the history now, so the notes that won can go on top again.</summary>
    private void RestoreOverNews(List<Finding> steps)
    {
        Dictionary<BytePath, Note> winners = steps.ToDictionary(
            step => step.Path,
            step => step.File!.History.Newest?.AsWritten ?? new Note("")
        );
        new NoteWriter(notebook).Write(steps.Select(step => step.File!.File), file => new Revision(
            winners[file.File.Key]
        ));
    }

    private sealed record Outcome(Finding Step, Observation Seen, string? Refusal);
}
