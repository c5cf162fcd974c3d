using Dirnotes.Core.Files;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Identification;

/// <summary>
/// Claims for a new inode, by where it lies: at the known file's path, at a former one, or in the trash.
/// </summary>
internal sealed class PathClaims(DiskView disk, FileProbe probe)
{
    /// <summary>A new inode at the path of a known file is taken for its save.</summary>
    public Claim? SamePath(KnownFile known, DiskFile file)
    {
        FileVersion version = known.Latest;
        if (version.State != VersionState.Current)
        {
            return null;
        }

        if (disk.HasPathOf(version, file))
        {
            // After `mv a.bak a`, the file is older than the one that it replaces, but its attributes show whose it is.
            string? objection = SaveSigns.WhyNoSave(version, file);
            if (objection is not null && probe.HoldsEntryOf(known.Notes, file))
            {
                objection = null;
            }

            // After `mv d e; mkdir d; touch d/f; sed -i s/x/y/ e/f`, both have the path. e/f is in the right directory.
            int closeness = disk.IsFolderOf(version, file.Folder) ? 1 : 0;
            return new Claim(known, file, Evidence.SamePath) { Objection = objection, Closeness = closeness };
        }

        // Another drive is mounted where the known file's was. It may be a new disk, with everything copied onto it.
        bool isOnOtherDrive = version.Name == file.Key && disk.PlaceOf(version) is null;
        if (isOnOtherDrive && (probe.HoldsEntryOf(known.Notes, file) || probe.IsExactCopy(version, file)))
        {
            return new Claim(known, file, Evidence.SamePath);
        }

        return null;
    }

    public Claim? CopyInTrash(KnownFile known, DiskFile file)
    {
        bool isOnOtherDrive = known.Latest.Volume?.IsSameFilesystem(file.Mount.Volume) == false;
        return isOnOtherDrive && Trash.Holds(file.Key) && probe.IsExactCopy(known.Latest, file)
            ? new Claim(known, file, Evidence.CopyInTrash)
            : null;
    }

    /// <summary>
    /// A file has come to a path that a known file has left, with the content that it last had there. After
    /// <c>git mv plan idea</c>, a repair and <c>git checkout main</c>, the new <c>plan</c> gets the history, because no
    /// <c>idea</c> is there to make a better claim.
    /// </summary>
    public Claim? FormerPath(KnownFile known, FormerPlace place, DiskFile file)
    {
        if (
            known.Versions.Find(version => version.Id == place.Version) is not { } left
            || !probe.HasContent(file, place.Size, place.Sample)
        )
        {
            return null;
        }

        // After `cp plan copy; rm plan` and a repair, `copy` has only borrowed the history. This claim is on the
        // version that `plan` had, so it does not compete with `copy`, which keeps what has been written to it since.
        if (place.IsLent && !left.IsLatest)
        {
            return new Claim(known, left, file, Evidence.FormerPath);
        }

        return Absence.CanBeShown(known.Latest, disk) ? new Claim(known, file, Evidence.FormerPath) : null;
    }
}
