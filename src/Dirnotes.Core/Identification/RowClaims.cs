using Dirnotes.Core.Files;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Identification;

/// <summary>
/// Claims for a path-only version. Such a version comes from rows that another program wrote, such as the Python
/// dirnotes, and has only a path, a size and a time to go by.
/// </summary>
internal sealed class RowClaims(DiskView disk, FileProbe probe, InodeClaims inodes)
{
    /// <summary>
    /// The rows are under one of the paths that the file has, or had before its directory was renamed.
    /// </summary>
    /// <param name="text">The note in the file's attributes.</param>
    /// <param name="hasMovedHere">
    /// Whether the file is known to have had another path, so that the rows may predate it.
    /// </param>
    public Claim? AtPath(KnownFile rows, DiskFile file, string? text, bool hasMovedHere)
    {
        if (!rows.HasItsName)
        {
            return null;
        }

        bool isItsPathToday = disk.IsInPlaceOf(rows.Latest, file);
        int closeness = isItsPathToday ? 1 : 0;
        if (text is not null && text == rows.Notes.Note?.Text)
        {
            return new Claim(rows, file, Evidence.RowsFit) { Closeness = closeness + 1 };
        }

        // After `mv d e; mkdir d; touch d/f`, rows for d/f are the new file's, and not those of e/f.
        if (!isItsPathToday && disk.FileAt(rows.Name) is { } there && !there.IsSameFile(file))
        {
            return null;
        }

        bool resembles = rows.Latest.Resembles(file.Status);
        if (hasMovedHere && !resembles)
        {
            return null;
        }

        Evidence evidence = resembles && !hasMovedHere ? Evidence.RowsFit : Evidence.RowsAtPath;
        return new Claim(rows, file, evidence) { Closeness = evidence == Evidence.RowsFit ? 0 : closeness };
    }

    /// <summary>
    /// The file has the rows' note, size and time under another path, and is no copy that was made since.
    /// </summary>
    /// <param name="own">The known files that the file has a claim to by its inode or its path.</param>
    public Claim? Moved(KnownFile rows, DiskFile file, List<KnownFile> own)
    {
        if (rows.Notes.Newest is not { Note: { } note } newest || !rows.Latest.Resembles(file.Status))
        {
            return null;
        }

        bool isBornLater = file.Birth?.Seconds > newest.Written.Utc.Seconds;
        if (
            isBornLater
            || probe.TextOf(file) != note.Text
            || own.Exists(known => HasItsOwnSuchNote(known, rows, newest))
        )
        {
            return null;
        }

        if (InodeClaims.IsAmongOldVersions(rows.Latest, file) || inodes.IsBackup(rows.Latest, file))
        {
            return null;
        }

        bool hasSameName = file.Key.Name.SequenceEqual(rows.Name.Name);
        return new Claim(rows, file, Evidence.RowsMoved) { Closeness = hasSameName ? 1 : 0 };
    }

    /// <summary>
    /// After <c>touch a b; dirnotes-cli -c paid a b; rm a</c>, the text in <c>b</c> is explained by its own history,
    /// and says nothing of <c>a</c>. A move by the Python dirnotes is the exception: it begins the new history with the
    /// old note.
    /// </summary>
    private static bool HasItsOwnSuchNote(KnownFile known, KnownFile rows, Entry newest)
    {
        bool beginsWithIt =
            known.Notes.Entries is [{ Operation: null } first, ..]
            && first.Text == newest.Text
            && first.Written.Utc.Seconds >= newest.Written.Utc.Seconds;
        return known.Name != rows.Name && !beginsWithIt && known.Notes.Holds(newest.Text!);
    }
}
