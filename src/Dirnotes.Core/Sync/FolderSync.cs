using Dirnotes.Core.Files;
using Dirnotes.Core.Interop;
using Dirnotes.Core.Logs;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Sync;

/// <summary>
/// Brings the database and a joined folder's logs to the same entries, for the files that have changed on either side.
/// Both kinds of change wait in queues in the database, so it may be stopped anywhere, and a log may arrive in any
/// state.
/// </summary>
internal sealed class FolderSync(Notebook notebook, LogFolder logs, SyncedFolderId id)
{
    private readonly SyncOutcome outcome = new();
    private readonly Withholding rules = new(logs.Root);

    /// <summary>How many changed files are dealt with under one lock.</summary>
    public int BatchSize { get; init; } = 5_000;

    /// <summary>
    /// Whether the user has asked for a sync. In a git work tree, only such a sync sends again what a checkout has
    /// taken out of our log.
    /// </summary>
    public bool IsAskedFor { get; init; }

    /// <summary>
    /// False to leave other machines' changes in their queue, unless they concern a file that has changed here.
    /// </summary>
    public bool TakesInAll { get; init; } = true;

    private bool SendsOnlyEdits => !IsAskedFor && logs.IsInGit;

    /// <summary>
    /// Waits for this database's other syncs. One that is taking in must not be overtaken between its transactions.
    /// </summary>
    public static OpenFile TakeTurn(Notebook notebook)
    {
        OpenFile turn = LockFile.Open(notebook.Settings.Database!, LockFile.OfSync);
        turn.Lock();
        return turn;
    }

    /// <param name="touched">
    /// More files to look at, which may have changed on disk without the database hearing of it.
    /// </param>
    public SyncOutcome Run(IEnumerable<BytePath> touched)
    {
        Queue<BytePath> remaining = new(touched);
        while (SyncBatch(remaining))
        {
            Database.LetOthersWrite();
        }

        return outcome;
    }

    /// <summary>Returns whether more may be waiting.</summary>
    private bool SyncBatch(Queue<BytePath> touched)
    {
        using OpenFile turn = TakeTurn(notebook);
        Batch? batch = null;
        int received = outcome.Received;
        for (int round = 1; ; round++)
        {
            SyncedFolder folder;
            SyncPlan plan;
            using (Transaction tables = notebook.Database.BeginWrite())
            {
                folder = tables.Sync!.Folders().Find(each => each.Id == id)!;
                OwnLog own = new(notebook, tables, logs, folder);
                using FolderLog log = own.CatchUp(distrustsIndex: batch?.HasProvedIndexWrong == true);
                batch ??= NextBatch(tables.QueuesOf(folder)!, log, touched);
                SyncSurvey survey = new(notebook, tables, logs, folder, log);
                SyncFacts facts = survey.Gather(batch.Names, batch.Files).HoldingBack(rules, tables.QueuesOf(folder));
                plan = log.HasProvedWrong
                    ? new SyncPlan()
                    : SyncPlanner.For(facts, Membership.NewFileId, SendsOnlyEdits);
                batch.HasProvedIndexWrong = log.HasProvedWrong;
                bool isSettled = !plan.TakesIn && !log.HasProvedWrong;
                if (isSettled)
                {
                    Send(plan, facts, own, tables);
                    Dequeue(batch, survey, plan, tables.QueuesOf(folder)!);
                    if (outcome.Received > received)
                    {
                        tables.Operations!.Add(Upkeep.Sync);
                    }
                }

                tables.Commit();
                if (isSettled)
                {
                    return batch.IsFull;
                }
            }

            if (round == Intake.MostRounds)
            {
                throw Unsettled(plan);
            }

            new Intake(notebook, folder, outcome).Apply(plan);
        }
    }

    private Batch NextBatch(SyncQueues queues, FolderLog log, Queue<BytePath> touched)
    {
        List<BytePath> names = queues.Outgoing(BatchSize);
        while (names.Count < BatchSize && touched.TryDequeue(out BytePath? path))
        {
            // Any file with a note has lines by now, or is in the queue.
            if (logs.Carries(path) && log.FilesAt(path.SeenFrom(logs.Root)).Any())
            {
                names.Add(path);
            }
        }

        List<SharedFileId> files = TakesInAll ? queues.Incoming(Pending.Changed, BatchSize - names.Count) : [];
        return new Batch(names, files, IsFull: names.Count + files.Count >= BatchSize);
    }

    private void Send(SyncPlan plan, SyncFacts facts, OwnLog own, Transaction tables)
    {
        Restamping.Run(notebook, tables, facts.Local);
        List<(SharedFileId File, BytePath Log)> unscrubbed = facts.Unscrubbed.FindAll(each => own.MayRewrite(each.Log));
        if (SendsOnlyEdits)
        {
            unscrubbed.ForEach(each => plan.Unfinished[each.File] = Pending.Postponed);
        }
        else if (unscrubbed.Count > 0)
        {
            own.Scrub();
        }

        own.Append(plan.Outgoing);
        SyncQueues queues = tables.QueuesOf(own.Folder)!;
        plan.Bindings.ForEach(binding => tables.Sync!.Put(own.Folder, binding));
        plan.Logged.ForEach(entry => queues.Publish(entry, isSent: true));
        plan.TooLong.ForEach(line =>
            notebook.Reporter.Warn($"{logs.Root.Combine(line.Path)}: an entry was not sent: {Note.TooLarge}")
        );

        outcome.Held.AddRange(plan.Held.Select(held => held.File));
        outcome.Sent += plan.Outgoing.Count(line => line is EntryLine or MoveLine);
        outcome.Published.Notes += plan.Count.Notes;
        outcome.Published.TagLists += plan.Count.TagLists;
        outcome.Published.EarlierVersions += plan.Count.EarlierVersions;
    }

    private static void Dequeue(Batch batch, SyncSurvey survey, SyncPlan plan, SyncQueues queues)
    {
        foreach (BytePath name in survey.MetNames.Union(batch.Names))
        {
            queues.RemoveOutgoing(name);
            queues.Held.RemoveOutgoing(name);
        }

        // Once the reason has gone, the current note is sent, and not the drafts that were written meanwhile.
        foreach ((HeldFile file, LocalHistory local) in plan.Held)
        {
            queues.Held.AddOutgoing(file.Path);
            local.Versions.ForEach(version => version.Entries.ToList().ForEach(entry => queues.Withdraw(entry.Id)));
        }

        foreach (SharedFileId file in survey.MetFiles)
        {
            queues.SetPending(file, plan.Unfinished.TryGetValue(file, out Pending reason) ? reason : null);
        }
    }

    private Failure Unsettled(SyncPlan plan)
    {
        BytePath? file = plan.Relocations.FirstOrDefault()?.From.File?.Key
            ?? plan.Replacements.FirstOrDefault()?.Local.File?.Key
            ?? plan.Incoming.FirstOrDefault()?.File.Key;
        return new Failure(
            file ?? logs.Path,
            $"the sync did not settle after {Intake.MostRounds} tries; nothing is lost, and the next sync tries again"
        );
    }

    /// <summary>The changed files that one lock is taken for.</summary>
    private sealed record Batch(List<BytePath> Names, List<SharedFileId> Files, bool IsFull)
    {
        public bool HasProvedIndexWrong { get; set; }
    }
}
