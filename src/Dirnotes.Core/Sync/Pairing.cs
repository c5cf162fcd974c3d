using Dirnotes.Core.Files;
using Dirnotes.Core.Identification;
using Dirnotes.Core.Logs;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Sync;

/// <summary>
/// Decides which <see cref="SharedFile"/>, a noted file as the logs know it, is which file here. A
/// <see cref="FileBinding"/> is such a pair that an earlier sync has stored. A shared file without one is paired by its
/// path. A move in a log is a claim for the <see cref="Resolver"/>. It touches neither the disk nor the database.
/// </summary>
internal sealed class Pairing
{
    private readonly SyncFacts facts;
    private readonly Dictionary<FileId, LocalHistory> byId = [];
    private readonly Dictionary<BytePath, LocalHistory> byPlace = [];
    private readonly Dictionary<LocalHistory, List<SharedFile>> pairs = new(ReferenceEqualityComparer.Instance);

    public Pairing(SyncFacts facts)
    {
        this.facts = facts;
        foreach (LocalHistory local in facts.Local)
        {
            pairs[local] = [];
            local.Files.ForEach(known => byId[known.Id] = local);
            if (local.File is not null)
            {
                byPlace[local.Place] = local;
            }
        }

        List<SharedFile> unbound = PairByBindings();
        FollowLoggedMoves();
        DetachOverwritten();
        PairByPlaces(unbound);
    }

    /// <summary>The histories that the logs have moved, and whose files have moved here too.</summary>
    public List<Relocation> Relocations { get; } = [];

    /// <summary>
    /// By place, the shared files that are new here, where the file on disk has no history of its own to keep.
    /// </summary>
    public Dictionary<BytePath, List<SharedFile>> Newcomers { get; } = [];

    /// <summary>The shared files that are new here, and that the sync tool has yet to bring.</summary>
    public List<SharedFile> NotHere { get; } = [];

    /// <summary>
    /// The files that the logs have in the folder, but that were moved out of it here, or deleted and pruned.
    /// </summary>
    public List<SharedFile> Departed { get; } = [];

    /// <summary>
    /// The shared files that a local file is. There are several if machines have noted it independently.
    /// </summary>
    public List<SharedFile> SharedOf(LocalHistory local) => pairs[local];

    /// <summary>The history of the file that is at a place now.</summary>
    public LocalHistory? At(BytePath place) => byPlace.GetValueOrDefault(place);

    /// <summary>The history that a shared file is bound to.</summary>
    public LocalHistory? BoundTo(SharedFileId file) =>
        facts.Bindings.GetValueOrDefault(file) is { } binding ? byId.GetValueOrDefault(binding.File) : null;

    /// <summary>
    /// The shared file that another machine has moved, or taken out of the folder, while this machine still has it at
    /// its old path. Null when that is not so.
    /// </summary>
    public SharedFile? MovedElsewhere(LocalHistory local) =>
        pairs[local].Exists(shared => shared.Place == local.Place)
            ? null
            : pairs[local].Find(shared => facts.Bindings.GetValueOrDefault(shared.Id)?.Place == local.Place);

    /// <summary>Returns the files that are left over.</summary>
    private List<SharedFile> PairByBindings()
    {
        List<SharedFile> unbound = [];
        foreach (SharedFile shared in facts.Shared.Values)
        {
            FileBinding? binding = facts.Bindings.GetValueOrDefault(shared.Id);
            if ((binding is null ? BoundUnderOtherId(shared) : BoundTo(shared.Id)) is { } local)
            {
                pairs[local].Add(shared);
            }
            else if (binding is null || binding.Place != shared.Place)
            {
                unbound.Add(shared);
            }
            else if (shared.Place is not null && HasDeparted(shared, binding.File))
            {
                Departed.Add(shared);
            }
        }

        return unbound;
    }

    private LocalHistory? BoundUnderOtherId(SharedFile shared) =>
        shared.Twin is { } twin
            ? BoundTo(twin)
            : shared.SameAs.Select(BoundTo).FirstOrDefault(local => local is not null);

    private bool HasDeparted(SharedFile shared, FileId file) =>
        facts.Outside.Contains(file) || (facts.Forgotten.Contains(file) && shared.Tombstones.Count > 0);

    /// <summary>
    /// Sets the claims of the logs against those that each file was identified by, and moves the histories that the
    /// logs win.
    /// </summary>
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
                Add(local, facts.Strayed[strayed.Id], Evidence.LosingMoveInLog, facts.Bindings[strayed.Id]);
            }
        }

        Resolution resolution = Resolver.Resolve(claims);
        foreach ((Claim claim, Relocation relocation) in relocations)
        {
            if (ReferenceEquals(resolution.AcceptedFor(claim.Version), claim))
            {
                Relocations.Add(relocation);
            }
        }
    }

    /// <summary>The file at the end of a logged move, once the sync tool has brought it.</summary>
    private DiskFile? ArrivalOf(SharedFile moved, LocalHistory local)
    {
        if (moved.Place is not { } place || !facts.Present.TryGetValue(place, out NotedFile? target))
        {
            return null;
        }

        // After `mv a b` over a noted b, the log may come first. The b that is here is the old one until a has gone
        // from here too, or until b has the content that was moved.
        LocalHistory? occupant = At(place);
        bool isOldOccupant =
            occupant is not null
            && local.File is not null
            && (occupant.Sample is null || occupant.Sample != moved.LastMove?.Sample);
        return isOldOccupant ? null : target.Identity!.DiskFile;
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
                Relocations.Add(new Relocation(local, To: null, new FileBinding(shared.Id, local.Id, Place: null)));
            }
        }
    }

    /// <summary>Gives each file that is new here to whatever is at its place.</summary>
    private void PairByPlaces(List<SharedFile> unbound)
    {
        HashSet<LocalHistory> leaving = new(Relocations.Select(each => each.From), ReferenceEqualityComparer.Instance);
        foreach (
            IGrouping<BytePath, SharedFile> alike in unbound
                .Where(shared => shared.Place is not null)
                .GroupBy(shared => shared.Place!)
        )
        {
            LocalHistory? local = At(alike.Key) is { } occupant && !leaving.Contains(occupant) ? occupant : null;
            if (!facts.Present.ContainsKey(alike.Key) || (local is not null && MovedElsewhere(local) is not null))
            {
                NotHere.AddRange(alike);
            }
            else if (local is not null)
            {
                pairs[local].AddRange(alike);
            }
            else
            {
                Newcomers[alike.Key] = [.. alike];
            }
        }
    }
}
