using Dirnotes.Core.Files;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Identification;

/// <summary>What a file's times and links show of an editor's save. These touch neither the disk nor the database.</summary>
internal static class SaveSigns
{
    private const long PerSecond = 1_000_000_000;

    /// <summary>The longest that a program takes between the two renames of a save, in nanoseconds.</summary>
    private const long BetweenRenames = PerSecond / 4;

    /// <summary>
    /// Whether the current file was complete before the old one was renamed, and took its name a moment later, as after
    /// <c>sed -i.20260101 s/a/b/ f</c> or <c>rsync -b --backup-dir=old</c>. The backup's name must contain the file's own.
    /// After <c>mv f f.old; echo new > f</c>, the current file is born only after the rename. After
    /// <c>mv f t; mv d/f f; mv t d/f</c>, the old file is the last to move. Neither of those is a save.
    /// </summary>
    public static bool WereExchanged(Sighting old, Sighting current)
    {
        long movedAway = old.Status.Changed.InNanoseconds;
        long movedIn = current.Status.Changed.InNanoseconds;
        return old.Key.Name.IndexOf(current.Key.Name) >= 0
            && current.Status.Kind == FileKind.Regular
            && current.Birth != 0
            && current.Birth < movedAway
            && current.Status.Modified.InNanoseconds <= movedAway
            && movedIn >= movedAway
            && movedIn - movedAway < BetweenRenames;
    }

    /// <summary>
    /// Whether a new inode has the recorded file's birth time. Windows keeps the creation time through a save, and cifs
    /// and ntfs3 report that as the birth time. The files of one archive are born together too, so it must also have
    /// been written since the note, and have got its name a moment later.
    /// </summary>
    public static bool HasKeptBirth(KnownFile record, FileStatus file)
    {
        // A tool may restore only the seconds. That tells nothing of a file that was noted in the second of its birth.
        long second = record.Birth / PerSecond;
        bool hasBirth =
            file.Birth == record.Birth || (file.Birth / PerSecond == second && record.Since / PerSecond > second);
        long written = file.Modified.InNanoseconds;
        return hasBirth && written >= record.Since && file.Changed.InNanoseconds - written < BetweenRenames;
    }

    /// <summary>Whether a file is a hard link that the recorded file had before a save, or that a backup tool has made of it.</summary>
    public static bool IsSpareLink(KnownFile record, Sighting file) =>
        record is { Links: > 1, Kind: not FileKind.Directory }
        && (
            file.Status.Links < record.Links
            || (file.Status.Links > record.Links && file.Key.Name.SequenceEqual(record.Name.Name))
        );
}
