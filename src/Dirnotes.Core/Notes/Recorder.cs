using Dirnotes.Core.Files;
using Dirnotes.Core.Identification;
using Dirnotes.Core.Interop;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Notes;

/// <summary>A file as it is once its attributes have been written, or left alone.</summary>
/// <param name="Held">The text that its attribute holds.</param>
internal sealed record Observation(LocatedFile File, long? Sample, string? Held, AttributeAnswer Answer);

/// <summary>Makes the database's record of a file true, and adds entries to it, within one write transaction.</summary>
internal sealed class Recorder(Notebook notebook, Transaction tables, Surroundings around)
{
    private readonly long now = LocalTime.Now.Utc * 1000;

    /// <summary>The files whose attributes have changed.</summary>
    private readonly List<LocatedFile> written = [];

    public Registrar Registrar { get; } = new(tables.Ledger, around);

    /// <summary>Looks at a file. Any thread may do that.</summary>
    public Observation Observe(NotedFile noted, string? held, AttributeAnswer answer)
    {
        LocatedFile file = noted.File;
        if (noted.Identity!.Sighting.Mount.IsOverlay && FileSystem.Find(file.Path) is { } copiedUp)
        {
            file = file with { Status = copiedUp };
        }

        bool isUnchanged =
            noted.Identity is { Evidence: Evidence.Inode, Record: { Sample: not null } record }
            && record.IsUnchanged(file.Status);
        return new Observation(
            file,
            isUnchanged ? noted.Identity.Record!.Sample : notebook.Database.SampleOf(file),
            held,
            answer
        );
    }

    /// <summary>The same, after a write of its attributes.</summary>
    public Observation Observe(NotedFile noted, Note written, string? refusal) =>
        refusal is null
            ? Observe(noted, written.Text, AttributeAnswer.Took)
            : Observe(
                noted,
                noted.State.InAttributes?.Text,
                FileSystem.IsWritable(noted.File.Path) ? AttributeAnswer.Refused : AttributeAnswer.Missed
            );

    /// <summary>The same, for a file whose attributes stay as they are.</summary>
    public Observation Observe(NotedFile noted)
    {
        AttributeAnswer earlier = noted.Identity is { Evidence: Evidence.Inode, Record: { } record }
            ? record.Answer
            : AttributeAnswer.Took;
        AttributeAnswer answer = noted.State switch
        {
            { Differs: false } => earlier == AttributeAnswer.Inherited ? earlier : AttributeAnswer.Took,
            { HasNews: true } => AttributeAnswer.Took,
            _ => earlier == AttributeAnswer.Refused ? earlier : AttributeAnswer.Missed,
        };
        return Observe(noted, noted.State.InAttributes?.Text, answer);
    }

    /// <summary>Records a file as it is, with any change that only its attributes hold. No note changes by that.</summary>
    public NotedFile Settle(NotedFile noted) =>
        Record(noted, Observe(noted), noted.State.HasNews ? [noted.News()] : []);

    public NotedFile Record(NotedFile noted, Observation seen, params IReadOnlyList<Entry> entries)
    {
        if (seen.Held != noted.State.InAttributes?.Text && !notebook.Database.Is(seen.File))
        {
            written.Add(seen.File);
        }

        Identity before = noted.Identity!;
        History history = entries.Count == 0 ? before.History : before.History.With(entries);
        Identity identity = Register(before, seen, history, entries);
        List<KnownFile> records = [.. identity.Records];
        int own = records.FindIndex(record => record.Id == identity.Record!.Id);

        // The dirnotes table goes by date, and must end with the note.
        string? latest = LatestRowDate(identity);
        foreach (Entry entry in entries)
        {
            if (before.History.Holds(entry.Id))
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
        bool isNewestLast = entries is [Entry only] && ReferenceEquals(only, history.Newest);
        bool hasRowsMixed =
            entries.Count > 0 || (!before.IsOnRecord && identity.Records.Count + identity.Namesakes.Count > 1);
        if (!isNewestLast && hasRowsMixed)
        {
            tables.Ledger.Reorder(identity.Name);
        }

        Note? held =
            string.IsNullOrEmpty(seen.Held) ? null
            : seen.Held == history.Note?.Text ? history.Note
            : noted.State.InAttributes;
        return new NotedFile(
            seen.File,
            identity,
            new NoteState(held, history.Note, held?.Text == history.Note?.Text ? Drift.None : Drift.MissedByAttributes)
        );
    }

    /// <summary>
    /// Files are stamped by a clock that ticks every few milliseconds. Once it has passed the start of this write, any
    /// new file is younger than what was recorded, even one that gets the same inode.
    /// Since Linux 6.13 the commit's own stamp moves that clock on.
    /// </summary>
    public void Commit()
    {
        Durability.StoreAttributes(written, notebook.Database.Device);
        tables.Commit();
        bool HasPassed() => LocalTime.FileClock >= now || notebook.Database.LastStamp >= now;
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
            foreach (Entry entry in record.Entries)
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

    private Identity Register(Identity identity, Observation seen, History history, IReadOnlyList<Entry> entries)
    {
        FileStatus status = seen.File.Status;
        Sighting sighting = identity.Sighting.Mount.IsOverlay
            ? identity.Sighting with
            {
                File = seen.File,
            }
            : identity.Sighting;
        bool IsOwn(KnownFile record, Entry newest) =>
            entries.Count > 0
                ? ReferenceEquals(entries[^1], newest) && !identity.History.Holds(newest.Id)
                : record.Entries.Contains(newest);
        KnownFile Describe(KnownFile record) =>
            record with
            {
                Inode = sighting.Inode,
                Birth = sighting.Birth,
                Links = status.Links,
                Size = status.Size,
                Modified = status.Modified.InNanoseconds,
                Sample = seen.Sample,
                Held = notebook.Attributes.FingerprintOf(seen.Held),
                Answer = seen.Answer,
                Agreed = history.Note is { } note && note.Text == seen.Held ? Fingerprint.Of(note.Text) : null,
                Newest = history.Heads is [long only] && IsOwn(record, history.Newest!) ? only : null,
            };
        return Registrar.Register(identity, Describe, now);
    }
}
