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

/// <summary>Makes the database's record of a file true, and adds entries to it, within one write transaction.</summary>
internal sealed class Recorder(Notebook notebook, Transaction tables, Surroundings around)
{
    private readonly long now = LocalTime.Now.Utc * 1000;

    /// <summary>The files whose attributes have changed.</summary>
    private readonly List<LocatedFile> written = [];

    public Registrar Registrar { get; } = new(tables.Ledger, tables.FormerPlaces, around);

    private Stamper Stamper { get; } = new(notebook, tables, around);

    /// <summary>Looks at a file. Any thread may do that.</summary>
    /// <param name="pinned">The file, if its attributes may have been written to.</param>
    public Observation Observe(NotedFile noted, string? held, AttributeAnswer answer, PinnedFile? pinned = null)
    {
        LocatedFile file =
            pinned is not null && noted.Identity!.Sighting.Mount.IsOverlay ? pinned.Refreshed() : noted.File;
        if (
            noted.Identity is { Evidence: Evidence.Inode, Record: { Sample: not null } record }
            && record.IsUnchanged(file.Status)
        )
        {
            return new Observation(file, record.Sample, held, answer);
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
        AttributeAnswer earlier = noted.Identity is { Evidence: Evidence.Inode, Record: { } record }
            ? record.Of(noted.Field).Answer
            : AttributeAnswer.Took;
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

    /// <summary>Records the fields of one file, which must include any that is in use unless the file is on record.</summary>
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

        Identity before = noted.Identity!;
        History history = entries.Count == 0 ? noted.History : noted.History.With(entries);
        Identity identity = Register(noted, seen, history, entries);
        List<KnownFile> records = [.. identity.Records];
        int own = records.FindIndex(record => record.Id == identity.Record!.Id);

        // The dirnotes table goes by date, and must end with the note.
        bool hasRows = noted.Field == Field.Note;
        string? latest = hasRows ? LatestRowDate(identity) : null;
        foreach (Entry entry in entries)
        {
            if (noted.History.Holds(entry.Id))
            {
                GiveParents(records, entry);
                continue;
            }

            bool isEarly = ReferenceEquals(entry, history.Newest) && string.CompareOrdinal(entry.Date, latest) < 0;
            string? rowDate = isEarly ? latest : entry.Date;
            records[own] = tables.Ledger.Add(
                records[own],
                rowDate == entry.RowDate ? entry : entry with { RowDate = rowDate }
            );
        }

        identity = entries.Count == 0 ? identity : identity with { Record = records[own], Records = records };
        bool isNewestLast = hasRows && entries is [Entry only] && ReferenceEquals(only, history.Newest);
        bool hasRowsMixed =
            (hasRows && entries.Count > 0)
            || (!before.IsOnRecord && identity.Records.Count + identity.Namesakes.Count > 1);
        if (!isNewestLast && hasRowsMixed)
        {
            tables.Ledger.Reorder(identity.Name);
        }

        Note? held =
            string.IsNullOrEmpty(seen.Held) ? null
            : seen.Held == history.Note?.Text ? history.Note
            : noted.State.InAttributes;

        string? text = string.IsNullOrEmpty(seen.Held) ? null : seen.Held;
        Stamper.Update(
            identity.Sighting with
            {
                File = seen.File,
            },
            identity.Record!.Id,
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
    /// <param name="outlast">A later UTC that the clock must pass too.</param>
    public void Commit(long outlast = 0)
    {
        Durability.StoreAttributes(written, notebook.Database.Device);
        tables.Commit();
        long latest = Math.Max(now, outlast * 1000);
        bool HasPassed() => LocalTime.FileClock >= latest || notebook.Database.LastStamp >= latest;
        for (int waited = 0; waited < 20 && !HasPassed(); waited++)
        {
            Thread.Sleep(1);
        }
    }

    private static string? LatestRowDate(Identity identity)
    {
        string? latest = null;
        foreach (
            KnownFile record in identity.Namesakes.Count == 0
                ? identity.Records
                : [.. identity.Records, .. identity.Namesakes]
        )
        {
            foreach (Entry entry in record.EntriesOf(Field.Note))
            {
                latest = string.CompareOrdinal(entry.RowDate, latest) > 0 ? entry.RowDate : latest;
            }
        }

        return latest;
    }

    private void GiveParents(List<KnownFile> records, Entry entry)
    {
        int holder = records.FindIndex(record => record.Entries.Any(had => had.Id == entry.Id));
        records[holder] = tables.Ledger.Update(records[holder], entry.Id, had => had with { Parents = entry.Parents });
    }

    private Identity Register(NotedFile noted, Observation seen, History history, IReadOnlyList<Entry> entries)
    {
        (Identity identity, Field kind) = (noted.Identity!, noted.Field);
        FileStatus status = seen.File.Status;
        Sighting sighting = identity.Sighting.Mount.IsOverlay
            ? identity.Sighting with
            {
                File = seen.File,
            }
            : identity.Sighting;
        bool IsOwn(KnownFile record, Entry newest) =>
            entries.Count > 0
                ? ReferenceEquals(entries[^1], newest) && !noted.History.Holds(newest.Id)
                : record.Entries.Contains(newest);
        Standing own = new(
            notebook.AttributesOf(kind).FingerprintOf(seen.Held),
            seen.Answer,
            (history.Note?.Text ?? "") == (seen.Held ?? "") ? Standing.Token(seen.Held) : 0
        );

        // A file's history may change as it is put on record, and with it the other field's.
        Standing Other(KnownFile record) =>
            identity.IsOnRecord ? record.Of(kind.Other())
            : identity.HistoryOf(kind.Other()).Newest is null ? Standing.Empty
            : record.Of(kind.Other()).Unsure;
        long? Newest(KnownFile record) =>
            kind == Field.Tags ? (identity.IsOnRecord ? record.Newest : null)
            : history.Heads is [long only] && IsOwn(record, history.Newest!) ? only
            : null;
        KnownFile Describe(KnownFile record) =>
            record with
            {
                Inode = sighting.Inode,
                Birth = sighting.Birth,
                Links = status.Links,
                Size = status.Size,
                Modified = status.Modified.InNanoseconds,
                Sample = seen.Sample,
                OfNote = kind == Field.Note ? own : Other(record),
                OfTags = kind == Field.Tags ? own : Other(record),
                Newest = Newest(record),
            };
        return Registrar.Register(identity, Describe, now);
    }
}
