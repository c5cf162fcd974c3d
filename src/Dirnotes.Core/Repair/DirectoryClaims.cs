using Dirnotes.Core.Identification;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Repair;

/// <summary>
/// Claims for a file that has a lost file's name, in the directory to which the lost file's directory has moved. After
/// <c>cp -r d e; rm -r d</c>, the contents of <c>e/a</c> and <c>e/b</c> show that <c>d</c> is now <c>e</c>. That finds
/// the notes of <c>d</c> itself, and of the empty file <c>d/c</c>. This class touches neither the disk nor the
/// database.
/// </summary>
internal sealed class DirectoryClaims(CopyFacts facts)
{
    private readonly Dictionary<BytePath, NotedFile> byPath = facts.Files.ToDictionary(file => file.File.Key);
    private readonly Dictionary<VersionId, BytePath> lostPaths = facts.Lost.ToDictionary(
        lost => lost.Known.Latest.Id,
        lost => lost.Path
    );

    public List<Claim> For(Resolution soFar)
    {
        ILookup<BytePath, DirectoryMove> moves = facts
            .Files.SelectMany(file => MovesShownBy(file, soFar))
            .ToLookup(move => move.From);
        Dictionary<BytePath, DirectoryMove?> agreed = moves.ToDictionary(all => all.Key, all => Agreed([.. all]));
        List<Claim> claims = [];
        foreach (LostFile orphan in facts.OpenOrphans(soFar))
        {
            BytePath above = orphan.Path;
            while (!agreed.ContainsKey(above) && above.Parent != above)
            {
                above = above.Parent;
            }

            if (
                agreed.GetValueOrDefault(above) is { } move
                && byPath.GetValueOrDefault(orphan.Path.Rebase(move.From, move.To)) is { } file
                && soFar.AcceptedFor(file.Identity!.DiskFile).Count == 0
                && Fits(orphan, file, move)
            )
            {
                claims.Add(CopyFacts.ClaimFor(orphan, file, Evidence.SameNameInMovedDirectory));
            }
        }

        return claims;
    }

    /// <summary>
    /// Where one directory has moved. If the directory itself was found, that place is the answer. Otherwise all its
    /// files must have gone to the same directory, or the answer is null.
    /// </summary>
    private static DirectoryMove? Agreed(List<DirectoryMove> moves) =>
        moves.Find(move => move.IsItself) ?? (moves.TrueForAll(move => move.To == moves[0].To) ? moves[0] : null);

    private bool Fits(LostFile orphan, NotedFile file, DirectoryMove move)
    {
        FileVersion version = orphan.Known.Latest;
        FileStatus status = file.File.Status;
        if (
            !CopyFacts.HasNoOtherNote(file, orphan)
            || !CopyFacts.MayBeYounger(file, orphan)
            || !(version.IsPathOnly || version.Kind == status.Kind)
        )
        {
            return false;
        }

        // After `mv d/* older; rmdir d`, the files have all gone to one directory, but that is no copy of d.
        bool isNewDirectory =
            byPath.GetValueOrDefault(move.To) is { } directory && CopyFacts.MayBeYounger(directory, orphan);
        bool looksAlike = status.IsDirectory || (status.Size == version.Size && facts.SampleOf(file) == version.Sample);
        return move.IsItself || (isNewDirectory && looksAlike);
    }

    /// <summary>
    /// A file that has gone from <c>x/d/f</c> to <c>y/d/f</c> shows that <c>x/d</c> and <c>x</c> have moved, if they
    /// are gone.
    /// </summary>
    private List<DirectoryMove> MovesShownBy(NotedFile file, Resolution soFar)
    {
        if (soFar.AcceptedFor(file.Identity!.DiskFile) is not [Claim claim, ..])
        {
            return [];
        }

        BytePath from = lostPaths.GetValueOrDefault(claim.Version.Id, claim.Version.Name);
        BytePath to = file.File.Key;
        if (from == to)
        {
            return [];
        }

        List<DirectoryMove> moves = file.File.Status.IsDirectory ? [new DirectoryMove(from, to, IsItself: true)] : [];
        while (facts.GoneDirectories.Contains(from.Parent))
        {
            (from, to) = (from.Parent, to.Parent);
            moves.Add(new DirectoryMove(from, to, IsItself: false));
            if (!from.Name.SequenceEqual(to.Name))
            {
                break;
            }
        }

        return moves;
    }

    /// <param name="IsItself">Whether the directory was found itself, and not just through what it held.</param>
    private sealed record DirectoryMove(BytePath From, BytePath To, bool IsItself);
}
