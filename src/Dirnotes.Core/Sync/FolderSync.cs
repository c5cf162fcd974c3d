using Dirnotes.Core.Files;
using Dirnotes.Core.Interop;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Repair;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Sync;

/// <summary>Two notes for one file, each written without knowing of the other.</summary>
internal sealed record ConcurrentEdit(BytePath Path, Entry Later, Entry Earlier);

/// <summary>What a sync has done.</summary>
internal sealed class SyncOutcome
{
    public int Sent { get; set; }

    public int Received { get; set; }

    /// <summary>How many files the logs speak of that are not here. Null when that was not looked into.</summary>
    public int? Waiting { get; set; }

    public List<ConcurrentEdit> Concurrent { get; } = [];
}

/// <summary>
/// Brings a database and a folder's logs to the same entries. It works from what both hold, never from what it did last,
/// so it may be stopped anywhere, and a log may arrive in any state.
/// </summary>
internal sealed class FolderSync(Notebook notebook, LogFolder logs)
{
    /// <summary>Files are stamped, histories move, entries are replaced and arrive, files are bound, and a last round finds nothing to do.</summary>
    private const int MostRounds = 9;

    private readonly Membership membership = new(notebook);
    private readonly SyncSurvey survey = new(notebook, logs);
    private readonly SyncOutcome outcome = new();

    /// <summary>The last round's inventory, if that round changed no record.</summary>
    private (FolderState State, Inventory Inventory)? unspent;

    /// <summary>How many files are written under one lock.</summary>
    public int BatchSize { get; init; } = 20_000;

    /// <summary>Whether a sync would send or receive anything.</summary>
    public bool IsDue()
    {
        SyncedFolder folder = membership.Find(logs) ?? Membership.New(logs);
        FolderState state = survey.State(withChangeTimes: true);
        if (folder.State == state.Stored || folder.State == (state with { ChangeTimes = 0 }).Stored)
        {
            return false;
        }

        IEnumerable<LogLine> lines = survey.ReadLogs().Values.SelectMany(some => some);
        SyncFacts facts = survey.Gather(folder, Inventory.Take(notebook, logs), lines);
        return SyncPlanner.For(facts, Membership.NewFileId).IsDue;
    }

    /// <param name="repairsFirst">False for a caller that has just done so.</param>
    public SyncOutcome Run(bool repairsFirst = true)
    {
        using OpenFile turn = logs.Lock();
        SyncedFolder? known = membership.Find(logs);
        if (known is not null && known.State == survey.State(withChangeTimes: repairsFirst).Stored)
        {
            return outcome;
        }

        SyncedFolder folder = (known ?? Membership.New(logs)) with { State = null };
        membership.Save(folder, []);
        if (repairsFirst)
        {
            new RepairRunner(notebook).Apply(RepairSurvey.Plan(notebook, new Scope(logs.Root)), _ => { });
        }

        for (int round = 0; round < MostRounds && folder.State is null; round++)
        {
            folder = Round(folder, survey.State(withChangeTimes: repairsFirst), isFirst: round == 0);
        }

        if (outcome.Received > 0)
        {
            using Transaction tables = notebook.Database.BeginWrite();
            tables.Operations!.Add(Upkeep.Sync);
            tables.Commit();
        }

        return outcome;
    }

    /// <summary>Does what the facts call for. Only a round that finds nothing to do leaves the folder with a state.</summary>
    private SyncedFolder Round(SyncedFolder folder, FolderState state, bool isFirst)
    {
        Inventory inventory =
            unspent is { } last && last.State.DiffersOnlyInLogs(state)
                ? last.Inventory
                : Inventory.Take(notebook, logs);
        bool hasStamped = isFirst && Restamping.Run(notebook, inventory.Files, BatchSize);
        Dictionary<BytePath, List<LogLine>> lines = survey.ReadLogs();
        folder = membership.WithOwnLog(folder, lines.GetValueOrDefault(logs.PathOf(folder.Log))?.Count ?? 0);
        SyncFacts facts = survey.Gather(folder, inventory, lines.Values.SelectMany(some => some));
        SyncPlan plan = SyncPlanner.For(facts, Membership.NewFileId);
        outcome.Waiting = plan.Waiting;
        unspent = plan.ChangesRecords ? null : (state, inventory);
        if (plan.Relocations.Count > 0)
        {
            Relocate(folder, plan.Relocations);
            return folder;
        }

        if (plan.Replacements.Count > 0)
        {
            EntryReplacement.Apply(notebook, plan.Replacements);
            return folder;
        }

        Receive(plan.Incoming);
        List<LogLine> own = lines.GetValueOrDefault(logs.PathOf(folder.Log)) ?? [];
        List<LogLine> wanted = [.. Scrubbed(own, facts), .. plan.Outgoing];
        bool isLogged = wanted.SequenceEqual(own, ReferenceEqualityComparer.Instance);

        // The count goes first, or a crash between the two would look like another machine's writing.
        folder = folder with { Lines = Math.Max(folder.Lines, wanted.Count) };
        if (!isLogged)
        {
            membership.Save(folder, []);
            logs.Write(folder.Log, wanted);
            outcome.Sent += plan.Outgoing.Count;
        }

        folder = folder with { State = isLogged && !plan.IsDue && !hasStamped ? state.Stored : null };
        membership.Save(folder, plan.Bindings);
        foreach (LogLine line in folder.State is null ? [] : plan.TooLong)
        {
            notebook.Reporter.Warn($"{logs.Root.Combine(line.Path)}: an entry was not sent: {Note.TooLarge}");
        }
        return folder;
    }

    /// <summary>Our log without the text of any deleted entry, and with the place of each that no log has.</summary>
    private static IEnumerable<LogLine> Scrubbed(List<LogLine> own, SyncFacts facts)
    {
        LogLine Scrub(LogLine line) =>
            line is EntryLine { Entry: { } entry } && facts.Shared[line.File].Buried?.Contains(entry.Id) == true
                ? new DroppedLine(line.File, line.Path, entry.Id, entry.Parents)
                : line;
        LogLine? Stub(Tombstone tombstone) =>
            facts.Shared.GetValueOrDefault(tombstone.Shared) is { Place: { } place } shared
            && !shared.Mentions(tombstone.Entry)
                ? new DroppedLine(tombstone.Shared, place, tombstone.Entry, tombstone.Parents)
                : null;

        return own.Select(Scrub).Concat(facts.Tombstones.Select(Stub).OfType<LogLine>());
    }

    private void Relocate(SyncedFolder folder, List<Relocation> relocations)
    {
        Reassignment.Run(
            notebook,
            relocations.ConvertAll(each => new HistoryMove(each.From.Known, each.From.File, each.To)),
            tables => relocations.ForEach(each => tables.Sync!.Put(folder, each.Binding))
        );
        outcome.Received += relocations.Count;
    }

    private void Receive(List<Delivery> deliveries)
    {
        IEnumerable<Delivery[]> batches = deliveries
            .GroupBy(delivery => delivery.Field)
            .OrderBy(ofField => ofField.Key)
            .SelectMany(ofField => ofField.Chunk(BatchSize));
        foreach ((int index, Delivery[] batch) in batches.Index())
        {
            if (index > 0)
            {
                Database.LetOthersWrite();
            }

            Dictionary<BytePath, Delivery> byPath = batch
                .DistinctBy(delivery => delivery.File.Key)
                .ToDictionary(delivery => delivery.File.Key);
            NoteWriter writer = new(notebook, Operation.Unasked(notebook.Author))
            {
                Field = batch[0].Field,
                Depth = Depth.History,
            };
            Dictionary<BytePath, HistoryMerge> merges = [];
            List<LocatedFile> written = writer.Write(batch.Select(delivery => delivery.File), file =>
            {
                // An outside edit that was found just now is in the history by the time that this revision is stored.
                History ours = file.State.HasNews ? file.History.With([file.News()]) : file.History;
                HistoryMerge merge = HistoryMerge.Into(ours).With(byPath[file.File.Key].Entries);
                if (merge.Added.Count == 0)
                {
                    return null;
                }

                merges[file.File.Key] = merge;
                return new Revision(Note: null) { Merged = merge.Changed };
            });
            written.ForEach(file => Count(file.Key, merges[file.Key]));
        }
    }

    private void Count(BytePath path, HistoryMerge merge)
    {
        outcome.Received += merge.Added.Count;
        History history = merge.Merged;
        Entry later = history.Newest!;
        bool IsRival(Entry entry) => history.Heads.Contains(entry.Id) && entry.Text != later.Text;
        if (later.Field == Field.Note && history.Entries.LastOrDefault(IsRival) is { } earlier)
        {
            outcome.Concurrent.Add(new ConcurrentEdit(path, later, earlier));
        }
    }
}
