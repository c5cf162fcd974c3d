using Dirnotes.Core.Exchange;
using Dirnotes.Core.Files;
using Dirnotes.Core.Formats;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Sync;

/// <summary>Decides a sync. It touches neither the disk nor the database.</summary>
internal sealed class SyncDecision
{
    private readonly SyncFacts facts;
    private readonly Func<long> newId;
    private readonly Dictionary<long, LocalFile> byRecord = [];
    private readonly Dictionary<BytePath, LocalFile> byPlace = [];
    private readonly Dictionary<long, FileBinding> bindings;

    /// <summary>For each local file, the shared ones that it is. There are several if machines have noted it independently.</summary>
    private readonly Dictionary<LocalFile, List<SharedFile>> pairs = new(ReferenceEqualityComparer.Instance);
    private readonly SyncPlan plan = new([], [], [], [], [], 0);

    private SyncDecision(SyncFacts facts, Func<long> newId)
    {
        (this.facts, this.newId, bindings) = (facts, newId, facts.Bindings.ToDictionary(binding => binding.File));
        foreach (LocalFile local in facts.Local)
        {
            pairs[local] = [];
            local.Records.ForEach(record => byRecord[record.Id] = local);
            if (local.File is not null)
            {
                byPlace[local.Place] = local;
            }
        }
    }

    /// <param name="newId">Gives the id for a file that no log has yet.</param>
    public static SyncPlan For(SyncFacts facts, Func<long> newId) => new SyncDecision(facts, newId).Decide();

    /// <summary>Merges what the logs have into a history. Null when they have nothing.</summary>
    public static HistoryMerge? Merge(History ours, List<Entry> theirs) =>
        theirs.Count == 0 ? null : HistoryMerge.Of(ours, theirs.ConvertAll(entry => ForeignNote.Of("", entry)));

    private static List<Entry> EntriesOf(List<SharedFile> shared, Field kind, History ours) =>
        [.. shared.SelectMany(file => file.Entries(kind, ours)).DistinctBy(entry => entry.Id)];

    private SyncPlan Decide()
    {
        List<SharedFile> unbound = [];
        foreach (SharedFile shared in facts.Shared.Values)
        {
            FileBinding? binding = bindings.GetValueOrDefault(shared.Id);
            FileBinding? ownOrTwins = binding ?? (shared.Twin is long twin ? bindings.GetValueOrDefault(twin) : null);
            if (ownOrTwins is not null && byRecord.TryGetValue(ownOrTwins.Record, out LocalFile? local))
            {
                pairs[local].Add(shared);
            }
            else if (binding is null || binding.Place != shared.Place)
            {
                unbound.Add(shared);
            }
            else if (facts.Outside.Contains(binding.Record) && shared.Place is { } left)
            {
                SendMove(shared, binding.Record, left, hasLeft: true, sample: null);
            }
        }

        HashSet<BytePath?> claimed = [.. facts.Shared.Values.Select(shared => shared.Place)];
        plan.Relocations.AddRange(
            facts.Local.Select(local => RelocationOf(local, claimed) ?? ToWhereItStrayed(local)).OfType<Relocation>()
        );
        int waiting = Welcome(unbound);
        facts.Local.ForEach(Exchange);
        return plan with { Waiting = waiting };
    }

    /// <summary>The logs' word that a file has moved, unless it has moved here too. The file itself may not have followed yet.</summary>
    private SharedFile? MovedElsewhere(LocalFile local) =>
        pairs[local].Exists(shared => shared.Place == local.Place)
            ? null
            : pairs[local].Find(shared => bindings.GetValueOrDefault(shared.Id)?.Place == local.Place);

    /// <summary>The first line that fits decides.</summary>
    private Relocation? RelocationOf(LocalFile local, HashSet<BytePath?> claimed)
    {
        if (MovedElsewhere(local) is not { } shared)
        {
            return null;
        }

        LocatedFile? target = shared.Place is null ? null : facts.Present.GetValueOrDefault(shared.Place);
        LocalFile? occupant = shared.Place is null ? null : byPlace.GetValueOrDefault(shared.Place);
        bool hasArrived = (target, occupant) switch
        {
            // The other machine ran `mv new old`, which overwrote this file. Its history is detached here too, so
            // that `old` gets the history of `new`.
            _ when shared.Place is null => local.File is not null && claimed.Contains(local.Place),
            (null, _) => false,
            (_, null) => true,
            _ => local.File is null || (occupant.Sample is not null && occupant.Sample == shared.LastMove?.Sample),
        };
        return hasArrived
            ? new Relocation(local, target, new FileBinding(shared.Id, local.Anchor, shared.Place))
            : null;
    }

    /// <summary>Of two concurrent moves, the sync tool may have kept the one that loses in the logs.</summary>
    private Relocation? ToWhereItStrayed(LocalFile local) =>
        pairs[local].Find(shared => facts.Strayed.ContainsKey(shared.Id)) is { } strayed
            ? new Relocation(local, facts.Strayed[strayed.Id], bindings[strayed.Id])
            : null;

    /// <summary>Gives the files that are new here to whatever is at their places. Returns how many have to wait.</summary>
    private int Welcome(List<SharedFile> unbound)
    {
        int waiting = 0;
        foreach (
            IGrouping<BytePath, SharedFile> alike in unbound
                .Where(shared => shared.Place is not null)
                .GroupBy(shared => shared.Place!)
        )
        {
            LocalFile? local = byPlace.GetValueOrDefault(alike.Key);
            bool isAboutToLeave = local is not null && MovedElsewhere(local) is not null;
            if (isAboutToLeave || !facts.Present.TryGetValue(alike.Key, out LocatedFile? file))
            {
                waiting++;
            }
            else if (local is not null)
            {
                pairs[local].AddRange(alike);
            }
            else
            {
                // It is bound in the next round, once it has a record.
                foreach (Field kind in Fields.Both)
                {
                    plan.Incoming.AddRange(
                        EntriesOf([.. alike], kind, History.Empty) is [_, ..] entries
                            ? [new Delivery(file, kind, entries)]
                            : []
                    );
                }
            }
        }

        return waiting;
    }

    private void Exchange(LocalFile local)
    {
        if (pairs[local].Count == 0 && local.File is null && !IsTwin(local))
        {
            return;
        }

        List<SharedFile> shared = pairs[local] is [_, ..] known ? known : [new SharedFile(newId())];
        bool isAwaited = MovedElsewhere(local) is not null;
        foreach (SharedFile each in shared)
        {
            AgreeOnPlace(local, each, isAwaited);
        }

        foreach (Field kind in Fields.Both)
        {
            ExchangeEntries(local, shared, kind);
        }
    }

    /// <param name="isAwaited">Whether the logs have it at a place that it has yet to reach here.</param>
    private void AgreeOnPlace(LocalFile local, SharedFile shared, bool isAwaited)
    {
        FileBinding? binding = bindings.GetValueOrDefault(shared.Id);
        bool isNew = !facts.Shared.ContainsKey(shared.Id);
        bool hasMovedHere =
            local.File is not null
            && binding is not null
            && binding.Place != local.Place
            && shared.Place != local.Place;

        // A move of its own shows that a new file is not the one that once came to its place.
        bool isLookalike = isNew && facts.Arrivals.Contains(local.Place) && !IsTwin(local);
        if ((hasMovedHere && !isAwaited) || isLookalike)
        {
            SendMove(shared, local.Anchor, local.Place, hasLeft: false, local.Sample);
            return;
        }

        if (local.IsReplaced && shared.Place == local.Place)
        {
            SendMove(shared, local.Anchor, local.Place, hasLeft: true, sample: null);
            return;
        }

        bool isAgreed = isNew || shared.Place == local.Place;
        FileBinding now = new(shared.Id, local.Anchor, isAgreed ? local.Place : binding?.Place);
        plan.Bindings.AddRange(now == binding ? [] : [now]);
    }

    /// <summary>Whether a file that no log has is really one that moved to its place, and no copy that lies beside that one.</summary>
    private bool IsTwin(LocalFile local)
    {
        bool IsHere(long file) =>
            bindings.GetValueOrDefault(file) is { } binding
            && byRecord.GetValueOrDefault(binding.Record)?.File is not null;

        return facts
            .Arrivals[local.Place]
            .Any(move =>
                move.Sample is not null && move.Sample == local.Sample && (local.File is null || !IsHere(move.File))
            );
    }

    private void SendMove(SharedFile shared, long record, BytePath place, bool hasLeft, long? sample)
    {
        plan.Outgoing.Add(
            new MoveLine(shared.Id, place, (shared.LastMove?.Step ?? 0) + 1, hasLeft) { Sample = sample }
        );
        plan.Bindings.Add(new FileBinding(shared.Id, record, hasLeft ? null : place));
    }

    private void ExchangeEntries(LocalFile local, List<SharedFile> shared, Field kind)
    {
        History ours = KnownFile.HistoryOf(local.Records, kind);
        List<Entry> theirs = EntriesOf(shared, kind, ours);
        List<Entry> unlogged = [.. ours.Entries.Where(entry => !shared.Exists(file => file.Mentions(entry.Id)))];
        List<Entry> lacking = theirs.FindAll(entry => !ours.Holds(entry.Id));
        plan.Replacements.AddRange(Replacements(local, shared, unlogged, lacking));
        if (lacking.Count > 0 && local.File is { } present && Merge(ours, theirs) is { Missing.Count: > 0 })
        {
            plan.Incoming.Add(new Delivery(present, kind, theirs));
        }

        long id = shared.Min(each => each.Id);
        foreach (Entry entry in unlogged)
        {
            List<LogLine> lines = entry.Text?.Length > Note.MaxBytes ? plan.TooLong : plan.Outgoing;
            lines.Add(new EntryLine(id, local.Place, entry) { Sample = local.Sample });
        }
    }

    /// <summary>
    /// A value without a stamp of its own, as release 1.1.0 writes them, is recorded here under another id than it has
    /// in its writer's log. Tags have no signature, so they are known by their text alone.
    /// </summary>
    private static List<Replacement> Replacements(
        LocalFile local,
        List<SharedFile> shared,
        List<Entry> unlogged,
        List<Entry> lacking
    )
    {
        bool HasWritten(Entry logged, Entry provisional)
        {
            if (!OutsideEdit.Is(provisional))
            {
                return logged.AsWritten == provisional.AsWritten;
            }

            return shared.Exists(file => file.IsUnstamped(logged.Id))
                && logged.Text == provisional.Text
                && logged.Written.Utc >= provisional.Written.Utc;
        }

        List<Replacement> replacements = [];
        List<Entry> unmatched = [.. lacking];
        foreach (Entry provisional in unlogged)
        {
            if (unmatched.Find(logged => HasWritten(logged, provisional)) is { } logged)
            {
                unmatched.Remove(logged);
                replacements.Add(new Replacement(local, provisional, logged));
            }
        }

        return replacements;
    }
}
