using Dirnotes.Core.Files;
using Dirnotes.Core.Identification;
using Dirnotes.Core.Interop;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Notes;

/// <summary>A file as it is once its attributes have been written, or left alone.</summary>
/// <param name="Held">The text that its attribute holds.</param>
internal sealed record Observation(LocatedFile File, long? Sample, string? Held, AttributeAnswer Answer);

/// <summary>What to record of one field of a file.</summary>
internal sealed record Recording(NotedFile File, Observation Seen, IReadOnlyList<Entry> Entries);

/// <summary>Stores which file a file is, and adds entries to its history, within one write transaction.</summary>
internal sealed class DatabaseUpdate(Notebook notebook, Transaction tables, DiskView disk)
{
    private readonly Instant now = LocalTime.Now.Utc;

    /// <summary>The files whose attributes have changed.</summary>
    private readonly List<LocatedFile> written = [];

    /// <summary>Whether its entries are copies of another file's. Those do not count as written in a synced folder.</summary>
    public bool IsCopying { get; init; }

    public IdentityWriter Identities { get; } = new(tables, disk);

    private Stamper Stamper { get; } = new(notebook, tables, disk);

    /// <summary>Looks at a file. Any thread may do that.</summary>
    /// <param name="pinned">The file, if its attributes may have been written to.</param>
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

    /// <summary>The same, after a write of its attributes.</summary>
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

    /// <summary>The same, for a file whose attributes stay as they are.</summary>
    public Observation Observe(NotedFile noted, PinnedFile? pinned = null)
    {
        AttributeAnswer earlier = noted.Identity?.OwnVersion?.Of(noted.Field).Answer ?? AttributeAnswer.Took;
        AttributeAnswer answer = noted.State switch
        {
            { Differs: false } => earlier == AttributeAnswer.Inherited ? earlier : AttributeAnswer.Took,
            { HasNews: true, Drift: not Drift.Diverged } => AttributeAnswer.Took,

            // A value that `rsync -X` has brought is judged by its stamp at every read. If it were recorded as missed, the
            // next read would skip the stamp, and a repair would store the value as a new entry.
            { IsInTransit: true } or { Drift: Drift.Superseded } => AttributeAnswer.Took,
            _ => earlier == AttributeAnswer.Refused ? earlier : AttributeAnswer.Missed,
        };
        return Observe(noted, noted.State.InAttributes?.Text, answer, pinned);
    }

    /// <summary>Records a file as it is, with any change that only its attributes hold. No note changes by that.</summary>
    public NotedFile Settle(NotedFile noted) =>
        Record(
            Array.ConvertAll(noted.Fields, each => new Recording(
                each,
                Observe(each),
                each.State.HasNews ? [each.News()] : []
            ))
        );

    /// <summary>Records the fields of one file, which must include any that is in use unless the file is recorded.</summary>
    /// <returns>The file turned to the first of them.</returns>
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
    /// Files are stamped by a clock that ticks every few milliseconds. Once it has passed the start of this write, any
    /// new file is younger than what was recorded, even one that gets the same inode.
    /// Since Linux 6.13 the commit's own stamp moves that clock on.
    /// </summary>
    /// <param name="outlast">A later time that the clock must pass too.</param>
    public void Commit(Instant? outlast = null)
    {
        Durability.StoreAttributes(written, notebook.Database.Device);
        tables.Commit();
        Instant latest = Instant.Later(now, outlast ?? now);
        bool HasPassed() => LocalTime.FileClock >= latest || notebook.Database.LastStamp >= latest;
        for (int waited = 0; waited < 20 && !HasPassed(); waited++)
        {
            Thread.Sleep(1);
        }
    }

    /// <summary>Whether the last row under the file's name may be another than its note's. One new entry on top is always last.</summary>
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

    /// <summary>Adds entries to the version of the file's own inode. An entry that the history has already only gets its new parents.</summary>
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

            // The dirnotes table goes by date, and must end with the note even after the clock has gone back.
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

    /// <summary>Stores which file it is, and what its inode and its attribute are like now.</summary>
    /// <param name="history">With the new entries.</param>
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

        // A file's history may change as its identity is stored, and with it the other field's.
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
