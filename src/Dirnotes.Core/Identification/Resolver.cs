using Dirnotes.Core.Files;

namespace Dirnotes.Core.Identification;

/// <summary>
/// Decides which file on disk is which known file. Reads, writes, repairs, the watcher and syncs all ask here, and
/// differ only in the claims that they have collected. It touches neither the disk nor the database.
/// </summary>
internal static class Resolver
{
    /// <summary>
    /// Goes through the claims from the highest rank down. A claim is accepted when no higher claim has taken its
    /// version or its file on disk, and no claim of the same rank competes for either. A tie is a doubt, which a claim
    /// of lower rank may still settle. There are two exceptions: a claim with an <see cref="Claim.Objection"/> is only
    /// ever a doubt, and evidence that <see cref="EvidenceKinds.MayJoin"/> adds a second history to a file that is
    /// taken already.
    /// </summary>
    public static Resolution Resolve(List<Claim> claims)
    {
        Resolution resolution = new();
        foreach (List<Claim> rank in ByRank(claims))
        {
            List<Claim> open = [];
            foreach (Claim claim in rank)
            {
                if (IsBeaten(claim, resolution))
                {
                    resolution.Reject(claim);
                }
                else
                {
                    open.Add(claim);
                }
            }

            Judge(open, resolution);
        }

        return resolution;
    }

    /// <summary>Groups the claims that have the same evidence and closeness, the strongest group first.</summary>
    private static List<List<Claim>> ByRank(List<Claim> claims)
    {
        List<List<Claim>> ranks = [];
        foreach (Claim claim in claims)
        {
            if (ranks.Find(rank => CompareRanks(rank[0], claim) == 0) is { } equals)
            {
                equals.Add(claim);
            }
            else
            {
                ranks.Add([claim]);
            }
        }

        ranks.Sort((left, right) => CompareRanks(left[0], right[0]));
        return ranks;
    }

    private static int CompareRanks(Claim left, Claim right) =>
        left.Evidence != right.Evidence ? left.Evidence - right.Evidence : right.Closeness - left.Closeness;

    private static bool IsBeaten(Claim claim, Resolution soFar)
    {
        bool isVersionTaken = soFar.AcceptedFor(claim.Version) is not null;
        bool isFileTaken = soFar.AcceptedFor(claim.DiskFile).Count > 0;
        return isVersionTaken || (isFileTaken && !claim.Evidence.MayJoin());
    }

    /// <summary>Accepts or doubts each of some claims, which are all of one rank.</summary>
    private static void Judge(List<Claim> claims, Resolution resolution)
    {
        Ties ties = new(claims);
        foreach (Claim claim in claims)
        {
            if (ties.HasOtherFile(claim))
            {
                resolution.Doubt(claim, "several files could be it");
            }
            else if (claim.Objection is { } objection)
            {
                resolution.Doubt(claim, objection);
            }
            else if (ties.HasOtherVersion(claim) && !claim.Evidence.MayJoin())
            {
                resolution.Doubt(claim, $"{claim.DiskFile.Key.NameText} could be it, or another file");
            }
            else
            {
                resolution.Accept(claim);
            }
        }
    }

    /// <summary>
    /// Finds the claims of one rank that compete. Two claims through hard links of one inode do not. A claim with an
    /// objection does not stand in the way of one without, but two claims that both have objections do tie.
    /// </summary>
    private sealed class Ties(List<Claim> claims)
    {
        private ILookup<long, Claim> ByVersion => field ??= claims.ToLookup(claim => claim.Version.Id.Value);

        private ILookup<DiskFile, Claim> SoundByFile =>
            field ??= claims
                .FindAll(claim => claim.Objection is null)
                .ToLookup(claim => claim.DiskFile, DiskFile.SameFile);

        /// <summary>Whether another file on disk is claimed for the same version.</summary>
        public bool HasOtherFile(Claim claim) =>
            claims.Count > 1
            && ByVersion[claim.Version.Id.Value]
                .Any(other =>
                    !other.DiskFile.IsSameFile(claim.DiskFile)
                    && (other.Objection is null || claim.Objection is not null)
                );

        /// <summary>Whether another version is claimed for the same file on disk.</summary>
        public bool HasOtherVersion(Claim claim) =>
            claims.Count > 1 && SoundByFile[claim.DiskFile].Any(other => other.Version.Id != claim.Version.Id);
    }
}
