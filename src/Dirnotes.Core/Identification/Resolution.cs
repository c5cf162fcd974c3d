using Dirnotes.Core.Files;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Identification;

/// <summary>What the <see cref="Resolver"/> has made of some claims. Only the resolver adds to it.</summary>
internal sealed class Resolution
{
    private readonly Dictionary<VersionId, Verdicts> byVersion = [];
    private readonly Dictionary<DiskFile, List<Claim>> byFile = new(DiskFile.SameFile);

    /// <summary>The claim that says where a version is now, if one was accepted.</summary>
    public Claim? AcceptedFor(FileVersion version) => byVersion.GetValueOrDefault(version.Id)?.Accepted;

    /// <summary>
    /// The accepted claims on a file on disk, the strongest first. There are several where histories join.
    /// </summary>
    public IReadOnlyList<Claim> AcceptedFor(DiskFile file) =>
        byFile.TryGetValue(file, out List<Claim>? claims) ? claims : [];

    /// <summary>The strongest first.</summary>
    public IReadOnlyList<Doubt> DoubtsAbout(FileVersion version) =>
        byVersion.GetValueOrDefault(version.Id)?.Doubts ?? [];

    /// <summary>
    /// Whether a version's inode lives on as another file, such as the backup <c>a~</c>, though its history does not go
    /// there.
    /// </summary>
    public bool HasLeftABackup(FileVersion version) =>
        byVersion.GetValueOrDefault(version.Id) is { Accepted: { } accepted, Rejected: { } rejected }
        && !accepted.Evidence.IsSameInode()
        && rejected.Exists(claim => claim.Evidence.IsSameInode());

    /// <summary>
    /// The versions whose entries go with one version: itself and the earlier ones. If an earlier one has turned up as
    /// a file of its own, it keeps its entries, and those of the versions before it.
    /// </summary>
    public KnownFile PartEndingWith(KnownFile known, FileVersion version)
    {
        int last = known.Versions.FindIndex(each => each.Id == version.Id);
        int first = last;
        while (first > 0 && AcceptedFor(known.Versions[first - 1]) is null)
        {
            first--;
        }

        return known.Part(first, last);
    }

    public void Accept(Claim claim)
    {
        // The same claim may have been collected twice, or through two hard links.
        Verdicts verdicts = VerdictsOn(claim.Version);
        if (verdicts.Accepted is null)
        {
            verdicts.Accepted = claim;
            byFile.TryAdd(claim.DiskFile, []);
            byFile[claim.DiskFile].Add(claim);
        }
    }

    public void Reject(Claim claim) => (VerdictsOn(claim.Version).Rejected ??= []).Add(claim);

    public void Doubt(Claim claim, string reason) =>
        (VerdictsOn(claim.Version).Doubts ??= []).Add(new Doubt(claim, reason));

    private Verdicts VerdictsOn(FileVersion version)
    {
        if (!byVersion.TryGetValue(version.Id, out Verdicts? verdicts))
        {
            verdicts = new Verdicts();
            byVersion[version.Id] = verdicts;
        }

        return verdicts;
    }

    /// <summary>What has become of the claims on one version.</summary>
    private sealed class Verdicts
    {
        public Claim? Accepted { get; set; }

        public List<Claim>? Rejected { get; set; }

        public List<Doubt>? Doubts { get; set; }
    }
}
