using Dirnotes.Core.Files;
using Dirnotes.Core.Interop;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Notes;

/// <summary>
/// Handles a write that only one home took. It keeps the other home's old note from being taken as current, and tells
/// the user.
/// </summary>
internal static class Shortfall
{
    /// <summary>
    /// Handles a write that the database took, though some files' attributes may have refused it. Returns all the
    /// files.
    /// </summary>
    public static List<LocatedFile> InAttributes(Notebook notebook, List<Change> changes)
    {
        foreach (Change change in changes.FindAll(change => change.Refusal is not null))
        {
            RemoveOutdated(notebook, change);

            // On a synced FAT stick, no file has attributes, and the folder's log carries the note in their place.
            bool isOnPlainDrive = !change.Before.HasAttributes && AttributeHome.CanHold(change.File.Status.Kind);
            if (isOnPlainDrive && notebook.Logs?.IsInJoinedFolder(change.File.Key) == true)
            {
                continue;
            }

            string done = $"the {change.Field.Noun()} is{(change.Note.Text.Length > 0 ? "" : " cleared")}";
            notebook.DatabaseOnly.Add(change.File.Path, $"{done} in the database only: {change.Refusal}");
        }

        return changes.ConvertAll(change => change.File);
    }

    /// <summary>Handles a write that the database missed. Returns the files whose attributes took the change.</summary>
    public static List<LocatedFile> InDatabase(Notebook notebook, List<Change> changes, Failure databaseFailure)
    {
        List<LocatedFile> written = [];
        List<string> overwritten = [];
        foreach (Change change in changes)
        {
            if ((change.Refusal ?? MarkAhead(notebook, change)) is { } refusal)
            {
                string undone = change.Note.Text.Length > 0 ? "saved" : "cleared";
                notebook.Reporter.Fail(
                    new Failure(
                        change.File.Path,
                        $"the {change.Field.Noun()} was not {undone}: {refusal}, and {databaseFailure.Message}"
                    )
                );
                continue;
            }

            written.Add(change.File);
            if (change.Before.State is { Differs: true, InAttributes: { } old } && !Keeps(change, old))
            {
                overwritten.Add($"{change.File.Path}: the {change.Field.Noun()} before was: {old.Text}");
            }
        }

        if (written.Count > 0)
        {
            string which = written is [LocatedFile only] ? $"{only.Path}" : $"{written.Count} files";
            notebook.Reporter.Warn($"{which}: changed in attributes only: {databaseFailure.Message}");
        }

        overwritten.ForEach(notebook.Reporter.Warn);
        return written;
    }

    /// <summary>
    /// Removes an old attribute that the new note could not replace. The new note is safe in the database by now, and
    /// the old text would mislead other programs.
    /// </summary>
    private static void RemoveOutdated(Notebook notebook, Change change)
    {
        if (change.Before.State.InAttributes is not { } old || old.Text == change.Note.Text)
        {
            return;
        }

        AttributeHome home = notebook.AttributesOf(change.Field);
        using PinnedFile? pinned = notebook.Pin(change.Written);
        if (pinned is not null && home.Read(pinned).Note?.Text == old.Text)
        {
            home.Write(pinned, new Note(""));

            // On other machines, the old stamp without its value would look like a clearing.
            home.WriteStamp(pinned, null);
        }
    }

    private static bool Keeps(Change change, Note old) =>
        change.Field == Field.Note
            ? change.Note.Continues(old)
            : TagSet.Union(old.Text, change.Note.Text) == change.Note.Text;

    /// <summary>
    /// Sets the <c>.ahead</c> mark, so that a read does not prefer the database's older note. Returns null, or a reason
    /// if the note was cleared and the mark could not be set. Without the mark, a cleared note looks like a lost
    /// attribute.
    /// </summary>
    private static string? MarkAhead(Notebook notebook, Change change)
    {
        Entry? newest = change.Before.History.Newest;
        bool entryMayWin =
            change.Before.State.Drift == Drift.DatabaseUnread
            || (newest is not null && change.Before.History.AsWritten.Text != change.Note.Text);
        if (!entryMayWin)
        {
            return null;
        }

        Instant now = LocalTime.Now.Utc;
        Instant mark = newest is null ? now : Instant.Later(now, newest.Written.Utc.NextMicrosecond);
        using PinnedFile? pinned = notebook.Pin(change.Written);
        bool isMarked = pinned is not null && notebook.AttributesOf(change.Field).MarkAhead(pinned, mark);
        return isMarked || change.Note.Text.Length > 0 ? null : "the attributes cannot record it";
    }
}
