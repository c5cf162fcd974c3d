using Dirnotes.Core.Files;
using Dirnotes.Core.Logs;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Sync;

/// <summary>Decides what a sync takes in, and what it sends. It touches neither the disk nor the database.</summary>
internal sealed class SyncPlanner
{
    private readonly SyncFacts facts;
    private readonly Pairing pairing;
    private readonly Func<SharedFileId> newId;
    private readonly bool sendsOnlyEdits;
    private readonly SyncPlan plan;

    private SyncPlanner(SyncFacts facts, Func<SharedFileId> newId, bool sendsOnlyEdits)
    {
        (this.facts, this.newId, this.sendsOnlyEdits) = (facts, newId, sendsOnlyEdits);
        pairing = new Pairing(facts);
        plan = new SyncPlan { Relocations = pairing.Relocations };
    }

    private ILookup<long, FileBinding> BindingsByFile =>
        field ??= facts.Bindings.Values.ToLookup(binding => binding.File.Value);

    /// <param name="newId">Gives the id for a file that no log has yet.</param>
    /// <param name="sendsOnlyEdits">
    /// Whether to hold back the lines of a file that was neither edited nor renamed here. After <c>git checkout
    /// main</c>, our log lacks what was written on another branch. Adding that again would make git refuse the next
    /// checkout.
    /// </param>
    public static SyncPlan For(SyncFacts facts, Func<SharedFileId> newId, bool sendsOnlyEdits = false) =>
        new SyncPlanner(facts, newId, sendsOnlyEdits).Decide();

    private static MoveLine Move(SharedFile shared, BytePath place, bool hasLeft, long? sample) =>
        new(shared.Id, place, (shared.LastMove?.Step ?? 0) + 1, hasLeft) { Sample = sample };

    /// <summary>
    /// A line without text for each entry that is not sent, but follows a logged one. Without it, the entries before
    /// and after the gap would look like a conflict on other machines.
    /// </summary>
    /// <param name="withheld">The ids and parents of those entries.</param>
    private static List<LogLine> Bridges(
        SharedFileId file,
        BytePath place,
        List<(EntryId Id, EntryId[] Parents)> withheld,
        Func<EntryId, bool> isLogged
    )
    {
        List<LogLine> lines = [];
        HashSet<EntryId> bridged = [];
        for (int before = -1; before != lines.Count; )
        {
            before = lines.Count;
            foreach ((EntryId id, EntryId[] parents) in withheld)
            {
                if (Array.Exists(parents, parent => bridged.Contains(parent) || isLogged(parent)) && bridged.Add(id))
                {
                    lines.Add(new DroppedLine(file, place, id, parents));
                }
            }
        }

        return lines;
    }

    private SyncPlan Decide()
    {
        pairing.NotHere.ForEach(shared => plan.Unfinished[shared.Id] = Pending.NotHere);
        foreach (SharedFile shared in pairing.Departed)
        {
            plan.Outgoing.Add(Move(shared, shared.Place!, hasLeft: true, sample: null));
            plan.Bindings.Add(facts.Bindings[shared.Id] with { Place = null });
        }

        // A newcomer is bound in the next round, once it has a history here.
        foreach ((BytePath place, List<SharedFile> shared) in pairing.Newcomers)
        {
            foreach (Field kind in Fields.Both)
            {
                if (new EntryExchange(History.Empty, shared, kind).Theirs is [_, ..] entries)
                {
                    plan.Incoming.Add(new Delivery(facts.Present[place].File, kind, entries));
                }
            }
        }

        facts.Local.ForEach(Exchange);
        return plan;
    }

    private void Exchange(LocalHistory local)
    {
        List<SharedFile> shared = pairing.SharedOf(local);
        bool isRefused = BindingsByFile[local.Id.Value].Any(binding => facts.Refused.Contains(binding.Shared));
        if (isRefused || (shared.Count == 0 && local.File is null && !IsTwin(local)))
        {
            return;
        }

        shared = shared.Count > 0 ? shared : [new SharedFile(IdFor(local))];
        FileLines sending = new(shared.MinBy(each => each.Id.Value)!);
        foreach (Field kind in Fields.Both)
        {
            ExchangeEntries(local, shared, kind, sending);
        }

        shared.ForEach(each => AgreeOnPlace(local, each, sending));
        if (pairing.MovedElsewhere(local) is { Place: not null } awaited)
        {
            plan.Unfinished[awaited.Id] = Pending.Postponed;
        }
        else if (local.File is not null)
        {
            LinkIds(shared, sending);
        }

        if (sending.Lines.Count > 0 && local.File is { } file && facts.Held.TryGetValue(file.Key, out HeldFile? held))
        {
            plan.Held.Add((held, local));
            return;
        }

        // A file that was held back and is then deleted has no mode left to go by.
        if (local.File is null && sending.HasPrivate)
        {
            return;
        }

        if (sendsOnlyEdits && sending.Lines.Count > 0 && !sending.IsEdited && !IsNewOrRenamed(local))
        {
            shared.ForEach(each => plan.Unfinished[each.Id] = Pending.Postponed);
            return;
        }

        plan.Outgoing.AddRange(sending.Lines);
        plan.Bindings.AddRange(sending.Bindings);
        plan.Logged.AddRange(sending.Logged);
        CountSent(local, sending.Lines);
    }

    /// <summary>A file keeps its id while its lines are missing, as on a git branch that lacks them.</summary>
    private SharedFileId IdFor(LocalHistory local) =>
        BindingsByFile[local.Id.Value].FirstOrDefault(binding => binding.Place == local.Place)?.Shared ?? newId();

    /// <summary>
    /// git makes a new inode for each file that it checks out, so a new path on the same version is the user's rename.
    /// </summary>
    private bool IsNewOrRenamed(LocalHistory local)
    {
        IEnumerable<FileBinding> bindings = BindingsByFile[local.Id.Value];
        VersionId? version = local.Identity?.OwnVersion?.Id;
        return !bindings.Any()
            || bindings.Any(binding =>
                binding.Place != local.Place && version is not null && binding.Version == version
            );
    }

    private void ExchangeEntries(LocalHistory local, List<SharedFile> shared, Field kind, FileLines sending)
    {
        History ours = local.HistoryOf(kind);
        EntryExchange exchange = new(ours, shared, kind);
        exchange
            .Replacements()
            .ForEach(pair => plan.Replacements.Add(new Replacement(local, pair.Provisional, pair.Logged)));
        if (exchange.HasNews && local.File is { } present)
        {
            plan.Incoming.Add(new Delivery(present, kind, exchange.Theirs));
        }
        else if (exchange.HasNews)
        {
            shared.ForEach(each => plan.Unfinished[each.Id] = Pending.Postponed);
        }

        // An entry that was written outside the folder is published only while it is the newest.
        bool MayBeSent(Entry entry) =>
            facts.PublicationOf(entry) != Publication.Private || ours.Heads.Contains(entry.Id);
        List<(EntryId Id, EntryId[] Parents)> withheld = [];
        HashSet<EntryId> sent = [];
        foreach (Entry entry in exchange.Unlogged)
        {
            EntryLine line = new(sending.Main.Id, local.Place, entry) { Sample = local.Sample };
            if (!MayBeSent(entry))
            {
                withheld.Add((entry.Id, entry.Parents));
            }
            else if (entry.Text?.Length > Note.MaxBytes)
            {
                plan.TooLong.Add(line);
                withheld.Add((entry.Id, entry.Parents));
            }
            else
            {
                sent.Add(entry.Id);
                sending.Lines.Add(line);
                sending.HasPrivate |= facts.PublicationOf(entry) == Publication.Private;
                sending.IsEdited |= facts.PublicationOf(entry) != Publication.Sent;
            }
        }

        bool IsLogged(EntryId id) => sent.Contains(id) || shared.Exists(file => file.Mentions(id));
        IEnumerable<Tombstone> pruned = shared.SelectMany(file => file.Tombstones).Where(each => !IsLogged(each.Entry));
        withheld.AddRange(kind == Field.Note ? pruned.Select(each => (each.Entry, each.Parents)) : []);
        sending.Lines.AddRange(Bridges(sending.Main.Id, local.Place, withheld, IsLogged));
        foreach (Entry entry in ours.Entries.Where(entry => facts.PublicationOf(entry) != Publication.Sent))
        {
            if (sent.Contains(entry.Id) || shared.Exists(file => file.HasTextOf(entry.Id)))
            {
                sending.Logged.Add(entry.Id);
            }
        }
    }

    /// <summary>
    /// Sends a move if the file has moved here, and otherwise records where the logs and this machine agree that it is.
    /// </summary>
    private void AgreeOnPlace(LocalHistory local, SharedFile shared, FileLines sending)
    {
        FileBinding? binding = facts.Bindings.GetValueOrDefault(shared.Id);
        FileBinding here = new(shared.Id, local.Id, local.Place, local.Versions[^1].Id);
        bool isNew = !facts.Shared.ContainsKey(shared.Id);
        bool isAgreed = isNew || shared.Place == local.Place;
        bool hasMovedHere =
            !isAgreed && binding is not null && binding.Place != local.Place && pairing.MovedElsewhere(local) is null;

        // Another machine has deleted and pruned a file that this one has kept. An edit here brings it back into the
        // logs.
        bool isRevived = !isNew && shared.Place is null && sending.IsEdited;

        // Other machines would take a new file for the twin of one that once moved to its place. A move of its own
        // prevents that.
        bool isLookalike = isNew && facts.Arrivals.Contains(local.Place) && !IsTwin(local);
        if ((local.File is not null && (hasMovedHere || isRevived)) || isLookalike)
        {
            sending.Lines.Add(Move(shared, local.Place, hasLeft: false, local.Sample));
            sending.Bindings.Add(here);
        }
        else if (local.IsReplaced && !isNew && isAgreed)
        {
            sending.Lines.Add(Move(shared, local.Place, hasLeft: true, sample: null));
            sending.Bindings.Add(here with { Place = null });
        }
        else if ((isAgreed ? here : here with { Place = binding?.Place }) is { } now && now != binding)
        {
            sending.Bindings.Add(now);
        }
    }

    /// <summary>
    /// Says in the log, once, that several ids are one file, so that no machine has to guess it again.
    /// </summary>
    private static void LinkIds(List<SharedFile> shared, FileLines sending)
    {
        SharedFile main = sending.Main;
        foreach (SharedFile other in shared.Where(each => each != main && !each.SameAs.Contains(main.Id)))
        {
            sending.Lines.Add(new SameLine(other.Id, other.FirstPath, main.Id));
            sending.Lines.Add(new SameLine(main.Id, main.FirstPath, other.Id));
        }
    }

    /// <summary>
    /// Whether a file that no log knows is really a shared file that has moved to its place, because it has that file's
    /// content. If the shared file is here too, under another name, then this one is only a copy.
    /// </summary>
    private bool IsTwin(LocalHistory local) =>
        facts
            .Arrivals[local.Place]
            .Any(move =>
                move.Sample is not null
                && move.Sample == local.Sample
                && (local.File is null || pairing.BoundTo(move.File)?.File is null)
            );

    private void CountSent(LocalHistory local, List<LogLine> lines)
    {
        foreach (Entry entry in lines.OfType<EntryLine>().Select(line => line.Entry))
        {
            if (entry.Id != local.HistoryOf(entry.Field).Newest!.Id)
            {
                plan.Count.EarlierVersions++;
            }
            else if (entry is { Field: Field.Note, Note: not null })
            {
                plan.Count.Notes++;
            }
            else if (entry.Note is not null)
            {
                plan.Count.TagLists++;
            }
        }
    }

    /// <summary>What is to be sent for one file. It is sent whole or not at all.</summary>
    /// <param name="main">The shared file that its entries are sent under.</param>
    private sealed class FileLines(SharedFile main)
    {
        public SharedFile Main => main;

        public List<LogLine> Lines { get; } = [];

        public List<FileBinding> Bindings { get; } = [];

        public List<EntryId> Logged { get; } = [];

        /// <summary>Whether the lines have an entry that no log has ever had.</summary>
        public bool IsEdited { get; set; }

        /// <summary>Whether the lines have an entry that was written outside the folder, or was held back.</summary>
        public bool HasPrivate { get; set; }
    }
}
