using Dirnotes.Core.Files;
using Dirnotes.Core.Identification;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Sync;

/// <summary>Decides a sync. It touches neither the disk nor the database.</summary>
internal sealed class SyncPlanner
{
    private readonly SyncFacts facts;
    private readonly Func<SharedFileId> newId;
    private readonly Dictionary<FileId, LocalHistory> byId = [];
    private readonly Dictionary<BytePath, LocalHistory> byPlace = [];
    private readonly Dictionary<SharedFileId, FileBinding> bindings;

    /// <summary>For each local file, the shared ones that it is. There are several if machines have noted it independently.</summary>
    private readonly Dictionary<LocalHistory, List<SharedFile>> pairs = new(ReferenceEqualityComparer.Instance);
    private readonly SyncPlan plan = new([], [], [], [], [], 0);

    private SyncPlanner(SyncFacts facts, Func<SharedFileId> newId)
    {
        (this.facts, this.newId, bindings) = (facts, newId, facts.Bindings.ToDictionary(binding => binding.Shared));
        foreach (LocalHistory local in facts.Local)
        {
            pairs[local] = [];
            local.Files.ForEach(known => byId[known.Id] = local);
            if (local.File is not null)
            {
                byPlace[local.Place] = local;
            }
        }
    }

    /// <param name="newId">Gives the id for a file that no log has yet.</param>
    public static SyncPlan For(SyncFacts facts, Func<SharedFileId> newId) => new SyncPlanner(facts, newId).Decide();

    private static List<Entry> EntriesOf(List<SharedFile> shared, Field kind, History ours) =>
        [.. shared.SelectMany(file => file.Entries(kind, ours)).DistinctBy(entry => entry.Id.Value)];

    private SyncPlan Decide()
    {
        List<SharedFile> unbound = [];
        foreach (SharedFile shared in facts.Shared.Values)
        {
            FileBinding? binding = bindings.GetValueOrDefault(shared.Id);
            FileBinding? ownOrTwins = binding ?? (shared.Twin is { } twin ? bindings.GetValueOrDefault(twin) : null);
            if (ownOrTwins is not null && byId.TryGetValue(ownOrTwins.File, out LocalHistory? local))
            {
                pairs[local].Add(shared);
            }
            else if (binding is null || binding.Place != shared.Place)
            {
                unbound.Add(shared);
            }
            else if (facts.Outside.Contains(binding.File) && shared.Place is { } left)
            {
                SendMove(shared, binding.File, left, hasLeft: true, sample: null);
            }
        }

        FollowLoggedMoves();
        DetachOverwritten();
        int waiting = Welcome(unbound);
        facts.Local.ForEach(Exchange);
        return plan with { Waiting = waiting };
    }

    /// <summary>The logs' word that a file has moved, unless it has moved here too. The file itself may not have followed yet.</summary>
    private SharedFile? MovedElsewhere(LocalHistory local) =>
        pairs[local].Exists(shared => shared.Place == local.Place)
            ? null
            : pairs[local].Find(shared => bindings.GetValueOrDefault(shared.Id)?.Place == local.Place);

    /// <summary>Sets the claims of the logs against those that each file was identified by, and moves the histories that the logs win.</summary>
    private void FollowLoggedMoves()
    {
        List<Claim> claims = [];
        Dictionary<Claim, Relocation> relocations = new(ReferenceEqualityComparer.Instance);
        void Add(LocalHistory local, DiskFile target, Evidence evidence, FileBinding binding)
        {
            claims.Add(new Claim(local.Known, target, evidence));
            relocations[claims[^1]] = new Relocation(local, target.File, binding);
            claims.AddRange(local.Identity?.Claims ?? []);
        }

        foreach (LocalHistory local in facts.Local)
        {
            if (MovedElsewhere(local) is { } moved && ArrivalOf(moved, local) is { } target)
            {
                Add(local, target, Evidence.MoveInLog, new FileBinding(moved.Id, local.Id, moved.Place));
            }

            // Of two concurrent moves, the sync tool may have kept the one that loses in the logs.
            if (pairs[local].Find(shared => facts.Strayed.ContainsKey(shared.Id)) is { } strayed)
            {
                Add(local, facts.Strayed[strayed.Id], Evidence.LosingMoveInLog, bindings[strayed.Id]);
            }
        }

        Resolution resolution = Resolver.Resolve(claims);
        foreach ((Claim claim, Relocation relocation) in relocations)
        {
            if (ReferenceEquals(resolution.AcceptedFor(claim.Version), claim))
            {
                plan.Relocations.Add(relocation);
            }
        }
    }

    /// <summary>The file at the end of a logged move, once the sync tool has brought it.</summary>
    private DiskFile? ArrivalOf(SharedFile moved, LocalHistory local)
    {
        if (moved.Place is not { } place || !facts.Present.TryGetValue(place, out DiskFile? target))
        {
            return null;
        }

        // After `mv a b` over a noted b, the log may come first. The b that is here is the old one until a has gone from
        // here too, or until b has the content that was moved.
        LocalHistory? occupant = byPlace.GetValueOrDefault(place);
        bool isOldOccupant =
            occupant is not null
            && local.File is not null
            && (occupant.Sample is null || occupant.Sample != moved.LastMove?.Sample);
        return isOldOccupant ? null : target;
    }

    /// <summary>
    /// The other machine ran <c>mv new old</c>, which overwrote a file. Its history is detached here too, so that
    /// <c>old</c> gets the history of <c>new</c>.
    /// </summary>
    private void DetachOverwritten()
    {
        HashSet<BytePath?> taken = [.. facts.Shared.Values.Select(shared => shared.Place)];
        foreach (LocalHistory local in facts.Local)
        {
            if (
                local.File is not null
                && taken.Contains(local.Place)
                && MovedElsewhere(local) is { Place: null } shared
            )
            {
                plan.Relocations.Add(
                    new Relocation(local, To: null, new FileBinding(shared.Id, local.Id, Place: null))
                );
            }
        }
    }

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
            LocalHistory? local = byPlace.GetValueOrDefault(alike.Key);
            bool isAboutToLeave = local is not null && MovedElsewhere(local) is not null;
            if (isAboutToLeave || !facts.Present.TryGetValue(alike.Key, out DiskFile? file))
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
                    if (EntriesOf([.. alike], kind, History.Empty) is [_, ..] entries)
                    {
                        plan.Incoming.Add(new Delivery(file.File, kind, entries));
                    }
                }
            }
        }

        return waiting;
    }

    private void Exchange(LocalHistory local)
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
    private void AgreeOnPlace(LocalHistory local, SharedFile shared, bool isAwaited)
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
            SendMove(shared, local.Id, local.Place, hasLeft: false, local.Sample);
            return;
        }

        if (local.IsReplaced && shared.Place == local.Place)
        {
            SendMove(shared, local.Id, local.Place, hasLeft: true, sample: null);
            return;
        }

        bool isAgreed = isNew || shared.Place == local.Place;
        FileBinding now = new(shared.Id, local.Id, isAgreed ? local.Place : binding?.Place);
        if (now != binding)
        {
            plan.Bindings.Add(now);
        }
    }

    /// <summary>Whether a file that no log has is really one that moved to its place, and no copy that lies beside that one.</summary>
    private bool IsTwin(LocalHistory local)
    {
        bool IsHere(SharedFileId file) =>
            bindings.GetValueOrDefault(file) is { } binding && byId.GetValueOrDefault(binding.File)?.File is not null;

        return facts
            .Arrivals[local.Place]
            .Any(move =>
                move.Sample is not null && move.Sample == local.Sample && (local.File is null || !IsHere(move.File))
            );
    }

    private void SendMove(SharedFile shared, FileId file, BytePath place, bool hasLeft, long? sample)
    {
        plan.Outgoing.Add(
            new MoveLine(shared.Id, place, (shared.LastMove?.Step ?? 0) + 1, hasLeft) { Sample = sample }
        );
        plan.Bindings.Add(new FileBinding(shared.Id, file, hasLeft ? null : place));
    }

    private void ExchangeEntries(LocalHistory local, List<SharedFile> shared, Field kind)
    {
        History ours = local.HistoryOf(kind);
        List<Entry> theirs = EntriesOf(shared, kind, ours);
        List<Entry> unlogged = [.. ours.Entries.Where(entry => !shared.Exists(file => file.Mentions(entry.Id)))];
        List<Entry> lacking = theirs.FindAll(entry => !ours.Holds(entry.Id));
        plan.Replacements.AddRange(Replacements(local, shared, unlogged, lacking));
        if (lacking.Count > 0 && local.File is { } present && HistoryMerge.Into(ours).With(theirs).Added.Count > 0)
        {
            plan.Incoming.Add(new Delivery(present, kind, theirs));
        }

        SharedFileId id = shared.MinBy(each => each.Id.Value)!.Id;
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
        LocalHistory local,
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
