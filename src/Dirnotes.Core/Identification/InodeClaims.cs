using Dirnotes.Core.Files;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Identification;

/// <summary>Claims for a file that is the recorded inode: in its place, moved, or left behind as a backup.</summary>
internal sealed class InodeClaims(DiskView disk, FileProbe probe)
{
    /// <summary>Null when the file is none of the known file's versions.</summary>
    public Claim? For(KnownFile known, DiskFile file)
    {
        if (known.Versions.FindLast(each => HasInodeOf(each, file)) is not { } version)
        {
            return null;
        }

        if (version.State == VersionState.Current && disk.IsInPlaceOf(version, file))
        {
            return new Claim(known, version, file, Evidence.InodeInPlace);
        }

        // A snapshot or a cloned drive repeats every inode. While the original is mounted too, its files are only
        // copies.
        if (disk.HasOriginalBeside(version, file.Mount))
        {
            return null;
        }

        if (IsAmongOldVersions(version, file))
        {
            string objection = "a sync tool has put it among its old versions";
            return new Claim(known, version, file, Evidence.InodeAsBackup) { Objection = objection };
        }

        if (IsBackup(version, file))
        {
            // Once a save is recorded, its backup does not take the history back.
            return version.IsLatest ? new Claim(known, version, file, Evidence.InodeAsBackup) : null;
        }

        if (file.Mount.HasInodes)
        {
            return new Claim(known, version, file, Evidence.InodeMoved);
        }

        bool hasSameName = file.Key.Name.SequenceEqual(version.Name.Name);
        return new Claim(known, version, file, Evidence.MovedOnFat) { Closeness = hasSameName ? 1 : 0 };
    }

    /// <summary>
    /// Whether a file that has left a version's place was put aside by a save, which has put a new file there.
    /// </summary>
    public bool IsBackup(FileVersion version, DiskFile file)
    {
        BytePath? place = disk.IsFolderOf(version, file.Folder)
            ? file.Folder.Path.Join(version.Name.Name)
            : disk.Nearby.PathInItsDirectory(version);
        if (version.State == VersionState.Displaced || disk.FileAt(place) is not { } saved || saved.Inode == file.Inode)
        {
            return false;
        }

        bool looksSaved =
            SaveSigns.IsSpareLink(version, file)
            || SaveSigns.WereExchanged(old: file, current: saved)
            || HasBackupName(version, file);
        return looksSaved && SaveSigns.WhyNoSave(version, saved) is null;
    }

    /// <summary>
    /// Whether any name of a file marks it as a version's backup. After <c>ln a b; sed -i~ s/x/y/ a</c>, the old inode
    /// is both <c>a~</c> and <c>b</c>. The name <c>a~</c> shows that <c>a</c> was saved, and not moved to <c>b</c>.
    /// </summary>
    private bool HasBackupName(FileVersion version, DiskFile file)
    {
        IEnumerable<DiskFile> links = [file];
        if (file.Status is { Links: > 1, IsDirectory: false })
        {
            links = links.Concat(disk.Nearby.Find(version, disk.PlaceOf(version)).Where(file.IsSameFile));
        }

        return links.Any(link => BackupName.IsOf(link.Key, version.Name));
    }

    /// <summary>Syncthing delivers a rename as a new file, and moves the old inode into <c>.stversions</c>.</summary>
    public static bool IsAmongOldVersions(FileVersion version, DiskFile file) =>
        LeftOut.IsInVersions(file.Key) && !LeftOut.IsInVersions(version.Name);

    /// <summary>
    /// Whether a file has a version's inode number, and is no later file that was given the same number.
    /// </summary>
    private bool HasInodeOf(FileVersion version, DiskFile file)
    {
        if (version.Volume is not { } volume || version.Inode != file.Inode || version.Kind != file.Status.Kind)
        {
            return false;
        }

        bool isOnVolume = volume.IsSameFilesystem(file.Mount.Volume);
        if (version.Birth is not null && file.Birth is not null)
        {
            return version.Birth == file.Birth && (isOnVolume || !volume.IsIdentified);
        }

        // Without both birth times, the number may have gone to another file since. After two saves on ext4, the
        // newest file often has the number of the first.
        bool hasPath = disk.HasPathOf(version, file);
        if (!isOnVolume || (hasPath && !version.IsLatest))
        {
            return false;
        }

        if (file.Mount.HasInodes)
        {
            // A kernel may begin to report birth times. A file that is older than its note has had its number all
            // along.
            return file.Birth <= version.FirstNoted
                || version.IsUnchanged(file.Status)
                || probe.HoldsRecordedText(version, file);
        }

        // On FAT the number is a hash of size and time. A directory or an empty file has none, and only its path tells.
        if (file.Inode is null)
        {
            return hasPath && version.State == VersionState.Current;
        }

        return (hasPath && file.Status.Size > ContentSample.Whole) || probe.HasContentOf(version, file);
    }
}
