using Dirnotes.Core.Values;
using Dirnotes.Platform.Files;
using Dirnotes.Platform.Values;

namespace Dirnotes.Core.Identification;

/// <summary>
/// What tells an editor's save from a move and a new file. Both leave a new inode at the recorded path, and a save may
/// leave the old inode under another name too.
/// </summary>
internal static class SaveSigns
{
    /// <summary>The longest that a program takes between the two renames of a save.</summary>
    private const double SecondsBetweenRenames = 0.25;

    /// <summary>Why a file at a recorded path cannot be a save, or null when it can.</summary>
    public static string? WhyNoSave(Sighting seen, DiskFile file)
    {
        if (seen.IsOnlyAPath)
        {
            return null;
        }

        bool isOtherFolder = seen.Folder is not null && file.Folder.Id is not null && file.Folder.Id != seen.Folder;
        return file.Status.IsDirectory != (seen.Kind == FileKind.Directory)
                ? $"a {(file.Status.IsDirectory ? "directory" : "file")} has taken its place"
            : IsOlder(file, seen) && !HasKeptBirth(seen, file.Status) ? "an older file has taken its place"
            : isOtherFolder && file.Folder.Status.Birth < seen.Since
                ? "an older directory has taken the place of its own"
            : null;
    }

    /// <summary>
    /// Whether a file is known to have been born before a recorded one, or before that was first recorded.
    /// </summary>
    public static bool IsOlder(DiskFile file, Sighting seen) => file.Birth < seen.Since || file.Birth < seen.Birth;

    /// <summary>
    /// Whether a recorded inode has been put aside by a save, or by a sync tool that keeps old versions.
    /// </summary>
    public static bool IsBackup(KnownFile known, DiskFile old, DiskView disk)
    {
        Sighting seen = known.Seen!;
        if (LeftOut.IsInVersions(old.Key) && !LeftOut.IsInVersions(seen.Path))
        {
            return true;
        }

        BytePath? place = disk.IsFolderOf(seen, old.Folder)
            ? old.Folder.Path.Join(seen.Path.Name)
            : disk.Nearby.PathInItsDirectory(seen);
        if (
            known.Has(Marks.Displaced)
            || disk.FileAt(place) is not { } saved
            || saved.Inode == old.Inode
            || WhyNoSave(seen, saved) is not null
        )
        {
            return false;
        }

        // After `ln a b; sed -i~ s/x/y/ a`, the old inode is both a~ and b. The name a~ shows that a was not moved to
        // b.
        IEnumerable<DiskFile> links = old.Status is { Links: > 1, IsDirectory: false }
            ? disk.Nearby.Find(seen).Where(old.IsSameFile)
            : [];
        return IsSpareLink(seen, old)
            || WereExchanged(old, saved)
            || links.Prepend(old).Any(link => BackupName.IsOf(link.Key, seen.Path));
    }

    /// <summary>
    /// Whether the current file was made before the old one was renamed, and within moments of that, as after <c>sed
    /// -i.20260101 s/a/b/ f</c> or <c>rsync -b --backup-dir=old</c>. The backup's name must contain the file's own.
    /// After <c>mv f f.old; echo new > f</c>, the current file is born only after the rename. After <c>mv f t; mv d/f
    /// f; mv t d/f</c>, the old file is the last to move. Neither of those is a save.
    /// </summary>
    private static bool WereExchanged(DiskFile old, DiskFile current)
    {
        Instant movedAway = old.Status.Changed;
        Instant lastChange = current.Status.Changed;
        bool hasFittingName =
            old.Key.Name.IndexOf(current.Key.Name) >= 0
            && (old.Status.Kind, current.Status.Kind) is (FileKind.Regular, FileKind.Regular);
        if (!hasFittingName || current.Birth is not { } birth || birth >= movedAway || lastChange < movedAway)
        {
            return false;
        }

        bool hasArrivedJustAfter =
            current.Status.Modified <= movedAway && lastChange.SecondsAfter(movedAway) < SecondsBetweenRenames;

        // A later edit or chmod overwrites the time of the current file's rename, but its birth still shows a quick
        // save.
        return hasArrivedJustAfter || movedAway.SecondsAfter(birth) < SecondsBetweenRenames;
    }

    /// <summary>
    /// Whether a file is a hard link that was never the recorded name. After <c>ln a spare; sed -i s/x/y/ a</c>, the
    /// inode has fewer links than were recorded. After <c>cp -al . ../backup</c> it has more, under the same name.
    /// </summary>
    private static bool IsSpareLink(Sighting seen, DiskFile file) =>
        seen is { Links: > 1, Kind: not FileKind.Directory }
        && (
            file.Status.Links < seen.Links
            || (file.Status.Links > seen.Links && file.Key.Name.SequenceEqual(seen.Path.Name))
        );

    /// <summary>
    /// Whether a new inode has the recorded birth time. Windows keeps the creation time through a save, and cifs and
    /// ntfs3 report that as the birth time. The files of one archive are born together too, so the file must also have
    /// been written since the note, and have got its name a moment later.
    /// </summary>
    private static bool HasKeptBirth(Sighting seen, FileStatus file)
    {
        // A tool may restore only the seconds. That tells nothing of a file that was noted in the second of its birth.
        long? second = seen.Birth?.Seconds;
        bool hasBirth = file.Birth == seen.Birth || (file.Birth?.Seconds == second && seen.Since?.Seconds > second);
        return hasBirth
            && file.Modified >= seen.Since
            && file.Changed.SecondsAfter(file.Modified) < SecondsBetweenRenames;
    }
}
