using Dirnotes.Core.Files;
using Dirnotes.Core.Identification;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Repair;

/// <summary>
/// Claims for a file that has both moved and got a new inode, so that neither its path nor its inode leads to it.
/// </summary>
/// <param name="seen">By path, the files that the survey has read.</param>
internal sealed class MoveClaims(Dictionary<BytePath, NotedFile> seen, DiskView disk, FileProbe probe)
{
    /// <summary>
    /// Claims from the watcher's renames: the watcher saw <c>mv a c</c>, and <c>c</c> was saved before the watcher had
    /// recorded the move.
    /// </summary>
    public List<Claim> ByRename(List<KnownFile> involved, Renames renames)
    {
        List<Claim> claims = [];
        foreach (KnownFile known in involved.FindAll(known => known.HasEntries))
        {
            FileVersion version = known.Latest;
            if (
                renames.Follow(version) is not { } now
                || seen.GetValueOrDefault(now)?.Identity is not { DiskFile: { } file } identity
            )
            {
                continue;
            }

            // An editor also renames a file, to keep it as the backup of a save. The claim for the inode already covers
            // that case, so the rename adds no claim.
            bool hasItsInode = identity.Claims.Exists(claim =>
                claim.Version.Id == version.Id && claim.Evidence.IsSameInode() && claim.DiskFile.IsSameFile(file)
            );
            bool isBackup = BackupName.IsOf(now, known.Name) && disk.FileAt(known.Name) is not null;
            if (!hasItsInode && !isBackup && version.MayBeOfKind(file.Status) && !SaveSigns.IsOlder(file, version))
            {
                claims.Add(new Claim(known, file, Evidence.RenameSeen));
            }
        }

        return claims;
    }

    /// <summary>
    /// Another machine ran <c>mv a old</c>, and made a new <c>a</c> with a note. A sync tool has brought both as new
    /// inodes. The new <c>a</c> looks like a save, but has a stamp that we have never seen, while <c>old</c> has the
    /// stamp and the content that <c>a</c> had.
    /// </summary>
    public List<Claim> ByStamp()
    {
        ILookup<long, DiskFile> unknownByStamp = seen
            .Values.Where(file => file.Identity!.Known is null)
            .SelectMany(
                file => file.FoundStamps,
                (file, stamp) => Tuple.Create(stamp.Newest.Id, file.Identity!.DiskFile)
            )
            .ToLookup(pair => pair.Item1.Value, pair => pair.Item2);
        List<Claim> claims = [];
        foreach (NotedFile file in seen.Values)
        {
            if (
                file
                is not {
                    Identity: { IsSuccessor: true, Known: { } known },
                    HasAttribute: true,
                    Circumstances.Stamps.Owners: []
                }
            )
            {
                continue;
            }

            IEnumerable<Entry> entries = known.Versions.SelectMany(version => version.Entries);
            foreach (DiskFile other in entries.SelectMany(entry => unknownByStamp[entry.Id.Value]))
            {
                bool hasTheContent =
                    probe.HasContentOf(known.Latest, other)
                    && !probe.HasContentOf(known.Latest, file.Identity.DiskFile);
                if (hasTheContent && !BackupName.IsOf(other.Key, file.File.Key))
                {
                    claims.Add(new Claim(known, other, Evidence.StampMoved));
                }
            }
        }

        return claims;
    }

    /// <summary>
    /// After <c>mv a c; sed -i.bak s/x/y/ c</c>, the recorded inode is <c>c.bak</c>, and the unknown <c>c</c> is its
    /// save.
    /// </summary>
    /// <param name="originals">For each file that is named as a backup, the file whose backup it is.</param>
    public List<Claim> ByBackupBeside(Dictionary<BytePath, BytePath> originals, Resolution soFar)
    {
        List<Claim> claims = [];
        foreach ((BytePath backup, BytePath path) in originals)
        {
            if (
                soFar.AcceptedFor(seen[backup].Identity!.DiskFile)
                    is not [{ Evidence: Evidence.InodeMoved, Version.IsLatest: true } moved, ..]
                || seen.GetValueOrDefault(path)?.Identity!.DiskFile is not { } original
            )
            {
                continue;
            }

            bool isYounger = original.Birth is not null && !SaveSigns.IsOlder(original, moved.Version);
            if (isYounger && original.Status.Kind == moved.Version.Kind && soFar.AcceptedFor(original).Count == 0)
            {
                claims.Add(new Claim(moved.Known, original, Evidence.SavedAfterMove));
            }
        }

        return claims;
    }
}
