using Dirnotes.Core.Files;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Identification;

/// <summary>
/// Collects the claims that are cheap enough for every read and write: by inode, by path, and by other programs' rows.
/// A claim alone does not settle anything, so it also looks for the rivals that could beat it. If a new file has a
/// known file's path, it looks nearby for the old inode.
/// </summary>
internal sealed class ClaimCollector
{
    /// <summary>
    /// How far rivals of rivals are followed. For the backup <c>a~</c>, the rival is the file at <c>a</c>. That may be
    /// a known file which was moved there, and on FAT only a look at its own old place tells that from a copy.
    /// </summary>
    private const int MostSteps = 2;

    private readonly Transaction tables;
    private readonly DiskView disk;
    private readonly FormerPaths formerPaths;
    private readonly FileProbe probe;
    private readonly InodeClaims byInode;
    private readonly PathClaims byPath;
    private readonly RowClaims byRows;

    // The state of one call. Each visited path is kept with the names that were looked up for it.
    private readonly Dictionary<BytePath, List<BytePath>> visited = [];
    private List<Claim> claims = [];

    public ClaimCollector(Transaction tables, DiskView disk, FormerPaths formerPaths, FileProbe probe)
    {
        (this.tables, this.disk, this.formerPaths, this.probe) = (tables, disk, formerPaths, probe);
        byInode = new InodeClaims(disk, probe);
        byPath = new PathClaims(disk, probe);
        byRows = new RowClaims(disk, probe, byInode);
    }

    /// <summary>The claims on a file on disk, and their rivals.</summary>
    /// <param name="text">The note in its attributes.</param>
    /// <param name="hints">The names of more known files that it may be.</param>
    /// <param name="checksEarlierVersions">Whether to find out too if an assumed save has turned out wrong.</param>
    /// <param name="recordedHere">The known files that are recorded under its path.</param>
    public List<Claim> Collect(
        DiskFile file,
        string? text,
        ReadOnlySpan<BytePath> hints,
        bool checksEarlierVersions,
        out List<KnownFile> recordedHere
    )
    {
        Begin();
        List<BytePath> paths = formerPaths.Of(file);
        List<KnownFile> candidates = Candidates(file, paths, hints);
        List<Claim> own = ClaimsOn(file, paths, candidates, () => text);
        AddWithRivals(own, step: 0);
        if (checksEarlierVersions)
        {
            own.ForEach(claim => VisitEarlierVersions(claim.Known));
        }

        recordedHere = candidates.FindAll(known => IsRecordedAt(known, file, paths));
        return claims;
    }

    /// <summary>The claims that show an earlier version of a known file to be a file of its own.</summary>
    public List<Claim> CollectForEarlierVersions(KnownFile known)
    {
        Begin();
        VisitEarlierVersions(known);
        return claims;
    }

    /// <summary>Whether a known file is recorded under a file's path, however that path was spelled then.</summary>
    private bool IsRecordedAt(KnownFile known, DiskFile file, List<BytePath> paths)
    {
        if (known.Name == file.Key)
        {
            return true;
        }

        // A row of the Python tools has only a path. After `mv d e`, their row for d/f counts as recorded at e/f, as
        // long as no new file has taken the path d/f.
        if (known.Latest.IsPathOnly)
        {
            return paths.Contains(known.Name) && disk.FileAt(known.Name) is null;
        }

        // After `mv other d/f; mv d e`, the overwritten file is recorded as d/f, and that path is now e/f.
        return known.HasItsName && paths.Contains(known.Name) && disk.IsFolderOf(known.Latest, file.Folder);
    }

    private void Begin()
    {
        visited.Clear();
        claims = [];
    }

    /// <summary>
    /// The known files that a file may be: those that are recorded under any of its paths, or with its inode.
    /// </summary>
    private List<KnownFile> Candidates(DiskFile file, List<BytePath> paths, ReadOnlySpan<BytePath> hints)
    {
        List<BytePath> names = [.. paths, .. hints];
        if (file.Inode is ulong inode)
        {
            names.AddRange(tables.Catalog.NamesOf(inode));
        }

        visited[file.Key] = names;
        List<KnownFile> candidates = [];
        for (int i = 0; i < names.Count; i++)
        {
            if (names.IndexOf(names[i]) == i)
            {
                candidates.AddRange(tables.FilesAt(names[i]));
            }
        }

        return candidates;
    }

    /// <summary>Asks every source about one file.</summary>
    /// <param name="text">Reads the note in its attributes.</param>
    private List<Claim> ClaimsOn(DiskFile file, List<BytePath> paths, List<KnownFile> candidates, Func<string?> text)
    {
        List<Claim> found = [];
        void Add(Claim? claim)
        {
            if (claim is not null)
            {
                found.Add(claim);
            }
        }

        foreach (KnownFile known in candidates)
        {
            Add(
                byInode.For(known, file)
                    ?? (
                        known.Latest.IsPathOnly ? null : byPath.CopyInTrash(known, file) ?? byPath.SamePath(known, file)
                    )
            );
        }

        List<KnownFile> pathOnly = candidates.FindAll(known => known.Latest.IsPathOnly);
        if (pathOnly.Count > 0)
        {
            Claim? own = found.Find(claim => claim.Evidence.IsSameInode());
            bool hasMovedHere = own is not null && !disk.HasPathOf(own.Version, file);
            foreach (KnownFile rows in pathOnly)
            {
                bool isAtPath = paths.Contains(rows.Name) || disk.IsInPlaceOf(rows.Latest, file);
                Add(isAtPath ? byRows.AtPath(rows, file, text(), hasMovedHere) : null);
            }

            List<KnownFile> claimed = found.ConvertAll(claim => claim.Known);
            foreach (
                KnownFile rows in pathOnly.FindAll(rows =>
                    !found.Exists(claim => claim.Known == rows && claim.Evidence == Evidence.RowsFit)
                )
            )
            {
                Add(byRows.Moved(rows, file, claimed));
            }
        }

        // A known file may have had this path before it moved. Nothing that a former path says can beat the file's own
        // inode, which spares most files the query.
        if (!found.Exists(IsProof))
        {
            foreach (FormerPlace place in tables.FormerPlaces?.At(file.Key) ?? [])
            {
                tables.FilesAt(place.PresentName).ForEach(known => Add(byPath.FormerPath(known, place, file)));
            }
        }

        return found;
    }

    /// <summary>Whether a claim is one that no other claim from here can beat on its file.</summary>
    private static bool IsProof(Claim claim) => claim.Evidence is Evidence.InodeInPlace or Evidence.InodeMoved;

    /// <summary>
    /// Adds the claims on one file, and visits the files that may have a better claim to the same versions.
    /// </summary>
    private void AddWithRivals(List<Claim> onOneFile, int step)
    {
        claims.AddRange(onOneFile);
        if (step == MostSteps)
        {
            return;
        }

        bool isTaken = onOneFile.Exists(IsProof);
        foreach (Claim claim in onOneFile)
        {
            bool hasLost = isTaken && !claim.Evidence.MayJoin();
            if (hasLost || claim.Evidence is Evidence.InodeInPlace or Evidence.RowsFit)
            {
                continue;
            }

            // The version's own place may still hold the inode: as a hard link, or on the original of a cloned drive.
            BytePath? place = disk.PlaceOf(claim.Version);
            Visit(disk.FileAt(place), claim.Known, step + 1);
            // A claim that is weaker than a moved inode may also be beaten by the inode itself, somewhere nearby.
            if (claim.Evidence != Evidence.InodeMoved)
            {
                VisitNearby(claim.Known, claim.Version, step + 1);
            }
        }
    }

    private void VisitEarlierVersions(KnownFile known)
    {
        foreach (FileVersion version in known.Versions.FindAll(version => !version.IsLatest))
        {
            if (version.Inode is not null)
            {
                VisitNearby(known, version, step: 1);
            }

            foreach (FormerPlace place in tables.FormerPlaces?.Of(version.Id).FindAll(place => place.IsLent) ?? [])
            {
                Visit(disk.FileAt(place.Path), known, step: 1);
            }
        }
    }

    private void VisitNearby(KnownFile known, FileVersion version, int step)
    {
        foreach (DiskFile file in disk.Nearby.Find(version, disk.PlaceOf(version)))
        {
            Visit(file, known, step);
            if (claims.Exists(claim => claim.Version.Id == version.Id && IsProof(claim)))
            {
                return;
            }
        }
    }

    /// <summary>Collects the claims on a file that may be a known one.</summary>
    private void Visit(DiskFile? file, KnownFile known, int step)
    {
        if (file is null || visited.GetValueOrDefault(file.Key)?.Contains(known.Name) == true)
        {
            return;
        }

        List<BytePath> paths = formerPaths.Of(file);
        List<KnownFile> candidates = Candidates(file, paths, [known.Name]);
        AddWithRivals(ClaimsOn(file, paths, candidates, () => probe.TextOf(file)), step);
    }
}
