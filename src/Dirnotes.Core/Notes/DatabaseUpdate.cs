using Dirnotes.Core.Files;
using Dirnotes.Core.Identification;
using Dirnotes.Core.Interop;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Notes;

/// <summary>
/// The state of a file after its attributes have been written, or after the decision to leave them alone.
/// </summary>
/// <param name="Held">The text that its attribute holds.</param>
internal sealed record Observation(LocatedFile File, long? Sample, string? Held, AttributeAnswer Answer);

/// <summary>What to record of one field of a file.</summary>
internal sealed record Recording(NotedFile File, Observation Seen, IReadOnlyList<Entry> Entries);

/// <summary>
/// Stores the identities of files, and adds entries to their histories, within one write transaction.
/// </summary>
internal sealed class DatabaseUpdate(Notebook notebook, Transaction tables, DiskView disk)
{
    private readonly Instant now = LocalTime.Now.Utc;

    /// <summary>The files whose attributes have changed.</summary>
    private readonly List<LocatedFile> written = [];

    /// <summary>
    /// Whether the added entries are copies of another file's entries. A copied entry does not count as written in a
    /// synced folder, so it is not marked for that folder's log.
    /// </summary>
    public bool IsCopying { get; init; }

    public IdentityWriter Identities { get; } = new(tables, disk);

    private Stamper Stamper { get; } = new(notebook, tables, disk);

    /// <summary>Collects a file's status and content sample for recording. Any thread may call this method.</summary>
    /// <param name="pinned">
    /// The pinned file, if its attributes may have been written. On overlayfs, such a write can give the file a new
    /// inode.
    /// </param>
    public Observation Observe(NotedFile noted, string? held, AttributeAnswer answer, PinnedFile? pinned = null)
    {
        LocatedFile file =
            pinned is not null && noted.Identity!.DiskFile.Mount.IsOverlay ? pinned.Refreshed() : noted.File;
        if (noted.Identity?.OwnVersion is { Sample: not null } version && version.IsUnchanged(file.Status))
        {
            return new Observation(file, version.Sample, held, answer);
        }

        return new Observation(file, pinned is null ? notebook.Database.SampleOf(file) : pinned.Sample(), held, answer);
    }

    /// <summary>Observes a file after an attempt to write its attributes.</summary>
    public Observation Observe(NotedFile noted, Note written, string? refusal, PinnedFile pinned)
    {
        if (refusal is null)
        {
            return Observe(noted, written.Text, AttributeAnswer.Took, pinned);
        }

        AttributeAnswer answer = FileSystem.IsWritable(noted.File.Path)
            ? AttributeAnswer.Refused
            : AttributeAnswer.Missed;
        return Observe(noted, noted.State.InAttributes?.Text, answer, pinned);
    }

    /// <summary>Observes a file whose attributes are not being written.</summary>
    public Observation Observe(NotedFile noted, PinnedFile? pinned = null)
    {
        AttributeAnswer earlier = noted.Identity?.OwnVersion?.Of(noted.Field).Answer ?? AttributeAnswer.Took;
        AttributeAnswer answer = noted.State switch
        {
            { Differs: false } => earlier == AttributeAnswer.Inherited ? earlier : AttributeAnswer.Took,
            { HasNews: true, Drift: not Drift.Diverged } => AttributeAnswer.Took,

            // A value that `rsync -X` has brought is judged by its stamp at every read. If it were recorded as missed,
            // the next read would skip the stamp, and a repair would store the value as a new entry.
            { IsInTransit: true } or { Drift: Drift.Superseded } => AttributeAnswer.Took,
            _ => earlier == AttributeAnswer.Refused ? earlier : AttributeAnswer.Missed,
        };
        return Observe(noted, noted.State.InAttributes?.Text, answer, pinned);
    }

    /// <summary>
    /// Records a file as it is now, with an entry for any change that only its attributes hold. The note that a read
    /// shows stays the same.
    /// </summary>
    public NotedFile Settle(NotedFile noted) =>
        Record(
            Array.ConvertAll(noted.Fields, each => new Recording(
                each,
                Observe(each),
                each.State.HasNews ? [each.News()] : []
            ))
        );

    /// <summary>
    /// Records some fields of one file. If the database does not have the file yet, the list must include every field
    /// that is in use.
    /// </summary>
    /// <returns>The recorded file, with the first field of the list selected.</returns>
    public NotedFile Record(IReadOnlyList<Recording> fields)
    {
        NotedFile file = fields[0].File;
        foreach ((NotedFile each, Observation seen, IReadOnlyList<Entry> entries) in fields)
        {
            file = Record(file.In(each.Field), seen, entries);
        }

        return file.In(fields[0].File.Field);
    }

    public NotedFile Record(NotedFile noted, Observation seen, IReadOnlyList<Entry> entries)
    {
        bool isWritten = (seen.Held ?? "") != (noted.State.InAttributes?.Text ?? "");
        if (isWritten && !notebook.Database.Is(seen.File))
        {
            written.Add(seen.File);
        }

        History history = entries.Count == 0 ? noted.History : noted.History.With(entries);
        Identity identity = AddEntries(StoreIdentity(noted, seen, history, entries), noted.History, history, entries);
        if (MayLeaveRowsOutOfOrder(noted, identity, history, entries))
        {
            tables.Writer.Reorder(identity.Name);
        }

        Note? held =
            string.IsNullOrEmpty(seen.Held) ? null
            : seen.Held == history.Note?.Text ? history.Note
            : noted.State.InAttributes;

        string? text = string.IsNullOrEmpty(seen.Held) ? null : seen.Held;
        Stamper.Update(
            identity.DiskFile with
            {
                File = seen.File,
            },
            identity.OwnVersion!.Id,
            noted.Field,
            history,
            text,
            isWritten
        );
        Drift drift = held?.Text == history.Note?.Text ? Drift.None : Drift.MissedByAttributes;
        return noted with
        {
            File = seen.File,
            Identity = identity,
            State = new NoteState(held, history.Note, drift),
            Circumstances = Circumstances.None,
        };
    }

    /// <summary>
    /// Commits, and waits briefly for the kernel's file clock, which ticks only every few milliseconds, to pass the
    /// start of this write. Any file created afterwards is then younger than what was recorded, even if it reuses the
    /// inode number. Since Linux 6.13, setting the database file's time at the commit advances that clock.
    /// </summary>
    /// <param name="outlast">A later time that the clock must pass too.</param>
    public void Commit(Instant? outlast = null)
    {
        Durability.StoreAttributes(written, notebook.Database.Device);
        tables.Commit();
        Instant latest = Instant.Later(now, outlast ?? now);
        bool HasPassed() => LocalTime.FileClock >= latest || notebook.Database.LastModified >= latest;
        for (int waited = 0; waited < 20 && !HasPassed(); waited++)
        {
            Thread.Sleep(1);
        }
    }

    /// <summary>
    /// Whether the last row under the file's name in the <c>dirnotes</c> table may not be the row of the current note.
    /// A single new entry that is the newest of its history always gets the last row.
    /// </summary>
    private static bool MayLeaveRowsOutOfOrder(
        NotedFile before,
        Identity stored,
        History history,
        IReadOnlyList<Entry> entries
    )
    {
        if (before.Field == Field.Note && entries.Count > 0)
        {
            return entries.Count > 1 || !ReferenceEquals(entries[0], history.Newest);
        }

        return !before.Identity!.IsStored && stored.Versions.Count + stored.Namesakes.Count > 1;
    }

    /// <summary>The latest date among the rows under a file's name.</summary>
    private static string? LatestRowDate(Identity identity)
    {
        List<FileVersion> versions = [.. identity.Versions];
        identity.Namesakes.ForEach(namesake => versions.AddRange(namesake.Versions));
        string? latest = null;
        foreach (FileVersion version in versions)
        {
            foreach (Entry entry in version.EntriesOf(Field.Note))
            {
                latest = string.CompareOrdinal(entry.RowDate, latest) > 0 ? entry.RowDate : latest;
            }
        }

        return latest;
    }

    /// <summary>
    /// Adds entries to the version of the file's own inode. An entry that the history has already only gets its new
    /// parents.
    /// </summary>
    private Identity AddEntries(Identity identity, History before, History after, IReadOnlyList<Entry> entries)
    {
        if (entries.Count == 0)
        {
            return identity;
        }

        List<FileVersion> versions = [.. identity.Versions];
        string? latest = entries[0].Field == Field.Note ? LatestRowDate(identity) : null;
        foreach (Entry entry in entries)
        {
            if (before.Holds(entry.Id))
            {
                int holder = versions.FindIndex(version => version.Entries.Any(had => had.Id == entry.Id));
                versions[holder] = tables.Writer.Update(versions[holder], entry.Id, had =>
                    had with
                    {
                        Parents = entry.Parents,
                    }
                );
                continue;
            }

            // The rows of the `dirnotes` table are ordered by date, and the last row must be the current note. If the
            // clock has gone back, the new row therefore gets the latest date among the existing rows.
            bool isEarly = ReferenceEquals(entry, after.Newest) && string.CompareOrdinal(entry.Date, latest) < 0;
            string? rowDate = isEarly ? latest : entry.Date;
            // Only an entry that is being written now is about the content that the file has now.
            bool isFresh = entry.Written.Utc >= now && versions[^1].Kind != FileKind.Directory;
            long? content = entry.Content
                ?? (isFresh ? Entry.ContentOf(versions[^1].Size ?? 0, versions[^1].Sample) : null);
            versions[^1] = tables.Writer.Add(versions[^1], entry with { RowDate = rowDate, Content = content });
            if (!IsCopying)
            {
                tables.Writer.Outbox.Publish(identity.Name, entry);
            }
        }

        return identity with
        {
            Known = new KnownFile(versions),
        };
    }

    /// <summary>Stores which known file a file is, and the present state of its inode and its attribute.</summary>
    /// <param name="history">The file's history, including the new entries.</param>
    private Identity StoreIdentity(NotedFile noted, Observation seen, History history, IReadOnlyList<Entry> entries)
    {
        (Identity identity, Field kind) = (noted.Identity!, noted.Field);
        FileStatus status = seen.File.Status;
        DiskFile file = identity.DiskFile.Mount.IsOverlay
            ? identity.DiskFile with
            {
                File = seen.File,
            }
            : identity.DiskFile;
        bool agrees = (history.Note?.Text ?? "") == (seen.Held ?? "");
        Standing standing = new(
            notebook.AttributesOf(kind).FingerprintOf(seen.Held),
            seen.Answer,
            agrees ? Standing.Token(seen.Held) : 0
        );

        // Storing a new identity may change the history of both fields, so the other field's attribute is then no
        // longer known to agree with its history.
        Standing OfOtherField(FileVersion version)
        {
            if (identity.IsStored)
            {
                return version.Of(kind.Other());
            }

            return identity.HistoryOf(kind.Other()).Newest is null ? Standing.Empty : version.Of(kind.Other()).Unsure;
        }

        EntryId? NewestNote(FileVersion version)
        {
            if (kind == Field.Tags)
            {
                return identity.IsStored ? version.Newest : null;
            }

            if (history.Heads.Length != 1)
            {
                return null;
            }

            Entry newest = history.Newest!;
            bool isOwn =
                entries.Count > 0
                    ? ReferenceEquals(entries[^1], newest) && !noted.History.Holds(newest.Id)
                    : version.Entries.Contains(newest);
            return isOwn ? newest.Id : null;
        }

        FileVersion Describe(FileVersion version) =>
            version with
            {
                Inode = file.Inode,
                Birth = file.Birth,
                Links = status.Links,
                Size = status.Size,
                Modified = status.Modified,
                Sample = seen.Sample,
                OfNote = kind == Field.Note ? standing : OfOtherField(version),
                OfTags = kind == Field.Tags ? standing : OfOtherField(version),
                Newest = NewestNote(version),
            };
        return Identities.Store(identity, Describe, now);
    }
}
