using Dirnotes.Core.Files;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Identification;

/// <summary>
/// What a file's times and links show of an editor's save. These touch neither the disk nor the database.
/// </summary>
internal static class SaveSigns
{
    /// <summary>The longest that a program takes between the two renames of a save.</summary>
    private const double SecondsBetweenRenames = 0.25;

    /// <summary>Why a file at a version's path cannot be a save of it, or null when it can.</summary>
    public static string? WhyNoSave(FileVersion version, DiskFile file)
    {
        if (file.Status.IsDirectory != (version.Kind == FileKind.Directory))
        {
            return $"a {(file.Status.IsDirectory ? "directory" : "file")} has taken its place";
        }

        if (IsOlder(file, version) && !HasKeptBirth(version, file.Status))
        {
            return "an older file has taken its place";
        }

        bool isOtherFolder =
            version.Folder is not null && file.Folder.Id is not null && file.Folder.Id != version.Folder;
        return isOtherFolder && file.Folder.Status.Birth < version.FirstNoted
            ? "an older directory has taken the place of its own"
            : null;
    }

    /// <summary>
    /// Whether a file is known to have been born before a version, or before its first note. A save is born after both.
    /// </summary>
    public static bool IsOlder(DiskFile file, FileVersion version) =>
        file.Birth < version.FirstNoted || file.Birth < version.Birth;

    /// <summary>
    /// Whether the current file was made before the old one was renamed, and within moments of that, as after <c>sed
    /// -i.20260101 s/a/b/ f</c> or <c>rsync -b --backup-dir=old</c>. The backup's name must contain the file's own.
    /// After <c>mv f f.old; echo new > f</c>, the current file is born only after the rename. After <c>mv f t; mv d/f
    /// f; mv t d/f</c>, the old file is the last to move. Neither of those is a save.
    /// </summary>
    public static bool WereExchanged(DiskFile old, DiskFile current)
    {
        Instant movedAway = old.Status.Changed;
        Instant lastChange = current.Status.Changed;
        bool hasFittingName = old.Key.Name.IndexOf(current.Key.Name) >= 0 && current.Status.Kind == FileKind.Regular;
        if (!hasFittingName || current.Birth is not { } birth || birth >= movedAway || lastChange < movedAway)
        {
            return false;
        }

        bool hasArrivedJustAfter =
            current.Status.Modified <= movedAway && lastChange.SecondsAfter(movedAway) < SecondsBetweenRenames;

        // A later edit or chmod overwrites the time of the current file's rename, but its birth still shows a quick
        // save.
        bool isBornJustBefore = movedAway.SecondsAfter(birth) < SecondsBetweenRenames;
        return hasArrivedJustAfter || isBornJustBefore;
    }

    /// <summary>
    /// Whether a file is a hard link of the version that was never its main name. After <c>ln a spare; sed -i s/x/y/
    /// a</c>, the inode has fewer links than were recorded. After <c>cp -al . ../backup</c> it has more, under the same
    /// name.
    /// </summary>
    public static bool IsSpareLink(FileVersion version, DiskFile file)
    {
        if (version.Links <= 1 || version.Kind == FileKind.Directory)
        {
            return false;
        }

        bool hasSameName = file.Key.Name.SequenceEqual(version.Name.Name);
        return file.Status.Links < version.Links || (file.Status.Links > version.Links && hasSameName);
    }

    /// <summary>
    /// Whether a new inode has the version's birth time. Windows keeps the creation time through a save, and cifs and
    /// ntfs3 report that as the birth time. The files of one archive are born together too, so the file must also have
    /// been written since the note, and have got its name a moment later.
    /// </summary>
    private static bool HasKeptBirth(FileVersion version, FileStatus file)
    {
        // A tool may restore only the seconds. That tells nothing of a file that was noted in the second of its birth.
        long? second = version.Birth?.Seconds;
        bool hasBirth =
            file.Birth == version.Birth || (file.Birth?.Seconds == second && version.FirstNoted?.Seconds > second);
        return hasBirth
            && file.Modified >= version.FirstNoted
            && file.Changed.SecondsAfter(file.Modified) < SecondsBetweenRenames;
    }
}
