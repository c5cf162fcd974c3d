using Dirnotes.Core.Files;
using Dirnotes.Core.Identification;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Transfers;

/// <summary>How a history gets to a file that has arrived.</summary>
internal enum Carriage
{
    /// <summary>Its identity has the source's records.</summary>
    Records,

    /// <summary>The entries are copied, since a hard link of the moved file stays behind.</summary>
    Duplicated,

    /// <summary>The entries are copied, which adds a note that an undo can take back.</summary>
    Copied,
}

/// <summary>Records the files that a copy or move has put in place, within one write transaction.</summary>
/// <param name="overwritten">By path, the records of the files that were replaced.</param>
internal sealed class Arrivals(
    Notebook notebook,
    Transaction tables,
    Dictionary<BytePath, long> overwritten,
    Surroundings around
)
{
    private readonly Operation operation = new(notebook.Author);

    public Recorder Recorder { get; } = new(notebook, tables, around);

    public Examiner Examiner { get; } = new(notebook, tables, around);

    public int InDatabaseOnly { get; private set; }

    /// <summary>A file that we have just made, and that is therefore no save of whatever had its name.</summary>
    public Identity? Newcomer(BytePath key) =>
        around.Sight(LocatedFile.At(key)) is { } file
            ? Identity.Unknown(file) with
            {
                Namesakes = tables.RecordsAt(key),
            }
            : null;

    /// <summary>A file that was identified under its old name, under its new one.</summary>
    public Identity? Renamed(Identity identity, BytePath key) =>
        Newcomer(key) is { } now
            ? identity with
            {
                Sighting = now.Sighting,
                Name = identity.Name == identity.Sighting.Key ? key : identity.Name,
                Namesakes = now.Namesakes.FindAll(record => !identity.Includes(record.Id)),
            }
            : null;

    /// <summary>Gives a file the note and tags that its source showed. What it has overwritten stays in its history.</summary>
    /// <param name="source">Null for one that had nothing.</param>
    /// <param name="isMerged">For a directory that was there before. It keeps a field in which the source shows nothing.</param>
    public void Record(Identity? identity, NotedFile? source, Carriage carriage, bool isMerged = false)
    {
        // A file that has been replaced again already is left for a repair.
        using PinnedFile? pinned = identity is null ? null : notebook.Pin(identity.Sighting.File);
        if (identity is null || pinned is null)
        {
            return;
        }

        if (
            identity.Namesakes.Find(record => record.Id == overwritten.GetValueOrDefault(identity.Sighting.Key)) is
            { } replaced
        )
        {
            identity = identity.Continuing(replaced.Line(identity.Namesakes)) with { Supplants = true };
        }

        NotedFile noted = Examiner.Compare(pinned, identity);
        List<Recording> fields = [];
        foreach (Field kind in Fields.Both)
        {
            NotedFile arrived = noted.In(kind);
            Note? wanted = source?.In(kind).State.Shown(notebook.Settings.Preferred);
            if (isMerged && wanted is null)
            {
                continue;
            }

            List<Entry> entries = EntriesFor(arrived, source?.In(kind), wanted, carriage);
            if (entries.Count > 0 || arrived.History.Newest is not null)
            {
                fields.Add(new Recording(arrived, Observe(arrived, wanted, pinned), entries));
            }
        }

        if (fields.Count > 0)
        {
            Recorder.Record(fields);
        }
    }

    private List<Entry> EntriesFor(NotedFile arrived, NotedFile? source, Note? wanted, Carriage carriage)
    {
        IEnumerable<Entry> copied = carriage == Carriage.Records ? [] : source?.History.Entries ?? [];
        Entry[] news = source is { State: { HasNews: true } or { Entry: not null } } ? [source.News()] : [];
        HashSet<long> ids = [.. arrived.History.Entries.Select(entry => entry.Id)];
        List<Entry> entries = [.. copied.Concat(news).Where(entry => ids.Add(entry.Id))];
        History history = arrived.History.With(entries);

        // Without a row of its own, the Python tools would show it the note of the last file with its name.
        bool wouldInherit =
            arrived.Field == Field.Note
            && history.Newest is null
            && arrived.Identity!.Namesakes.Exists(record => record.EntriesOf(Field.Note).Count > 0);
        if (history.Note?.Text != wanted?.Text || history.IsTied || wouldInherit)
        {
            entries.Add(operation.EntryFor(wanted ?? new Note(""), history, arrived.Field));
        }

        return entries.ConvertAll(entry =>
            carriage == Carriage.Copied ? operation.Own(entry, tables) : entry with { Operation = null }
        );
    }

    /// <summary>The destination may take a note that the source's filesystem could not.</summary>
    private Observation Observe(NotedFile noted, Note? wanted, PinnedFile pinned)
    {
        string? held = noted.State.InAttributes?.Text;
        if (held is not null || wanted is null)
        {
            return Recorder.Observe(
                noted,
                held,
                held == wanted?.Text ? AttributeAnswer.Took : AttributeAnswer.Missed,
                pinned
            );
        }

        string? refusal = notebook.AttributesOf(noted.Field).Write(pinned, wanted);
        InDatabaseOnly += refusal is not null && noted.Identity!.Evidence != Evidence.Inode ? 1 : 0;
        return Recorder.Observe(noted, wanted, refusal, pinned);
    }
}
