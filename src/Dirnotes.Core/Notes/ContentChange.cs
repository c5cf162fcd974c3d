using Dirnotes.Core.Values;
using Dirnotes.Platform.Files;
using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Values;

namespace Dirnotes.Core.Notes;

/// <summary>Tells whether a file's content has changed since its note was written.</summary>
internal static class ContentChange
{
    /// <summary>
    /// A date in the attributes has whole seconds, and FAT rounds a file's time up by as much as two.
    /// </summary>
    private const double SecondsOfSlack = 2;

    public static bool IsSinceNote(NotedFile file)
    {
        // A file without a note is measured against its tags.
        file = file.State.Shown is null ? file.In(Field.Tags) : file;
        FileStatus status = file.File.Status;
        if (status.Kind != FileKind.Regular || file.State.Shown is not { } note)
        {
            return false;
        }

        Entry? entry = file.History.Newest?.Text == note.Text ? file.History.Newest : null;
        Instant? written = entry?.ListedAt;
        if (file.History.Newest is null)
        {
            // The database has never seen this note, so only the date in the attributes can tell when it was written.
            written = LocalTime.Parse(note.Date)?.Utc;
        }
        Sighting? own = file.Identity.IsRecordedInode ? file.Known.Seen : null;

        // Other programs record no content, so only the file's time can tell.
        if (entry?.Content is not long then)
        {
            return written is { } time
                && time != Moment.Epoch.Utc
                && status.Modified.SecondsAfter(time) > SecondsOfSlack;
        }

        long? sample = own?.IsUnchanged(status) == true ? own.Sample : file.Identity.File.Sample;
        if (Entry.ContentOf(status.Size, sample) is long now && now != then)
        {
            return true;
        }

        // An equal sample proves nothing about the rest of a large file, so a large file counts as changed if the inode
        // that got the note was modified later. This rule applies only to an entry that a command on this machine
        // wrote, because a synced file may arrive after its note.
        bool isWrittenToLater =
            own is not null && !(own.Birth > written) && entry.Operation is not null && status.Modified > written;
        return status.Size > ContentSample.Whole && isWrittenToLater;
    }
}
