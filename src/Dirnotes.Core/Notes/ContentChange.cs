using Dirnotes.Core.Files;
using Dirnotes.Core.Interop;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Notes;

/// <summary>Tells whether a file's content has changed since its note was written.</summary>
internal static class ContentChange
{
    /// <summary>A date in the attributes has whole seconds, and FAT rounds a file's time up by as much as two.</summary>
    private const double SecondsOfSlack = 2;

    /// <param name="file">Read with its signature.</param>
    public static bool IsSinceNote(NotedFile file, Notebook notebook)
    {
        FileStatus status = file.File.Status;
        if (status.Kind != FileKind.Regular || file.State.Shown(notebook.Settings.Preferred) is not { } note)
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
        FileVersion? own = file.Identity?.OwnVersion;

        // Older releases and other programs recorded no content, so only the file's time can tell.
        if (entry?.Content is not long then)
        {
            return written is { } time
                && time != Moment.Epoch.Utc
                && status.Modified.SecondsAfter(time) > SecondsOfSlack;
        }

        long? sample = own?.IsUnchanged(status) == true ? own.Sample : notebook.Database.SampleOf(file.File);
        if (Entry.ContentOf(status.Size, sample) is long now && now != then)
        {
            return true;
        }

        // A sample proves nothing about the rest of a large file. If this very inode was written to later, it counts as changed.
        // That holds only for an entry that a command on this machine wrote, since a synced file may arrive after its note.
        bool isWrittenToLater =
            own?.Entries.Any(each => each.Id == entry.Id) == true
            && entry.Operation is not null
            && status.Modified > written;
        return status.Size > ContentSample.Whole && isWrittenToLater;
    }
}
