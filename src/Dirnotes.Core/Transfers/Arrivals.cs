using Dirnotes.Core.Files;
using Dirnotes.Core.Identification;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Transfers;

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
            ? new Identity(file, Evidence.None, null, []) { Namesakes = tables.RecordsAt(key) }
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

    /// <summary>Gives a file the note that its source showed. What it has overwritten stays in its history.</summary>
    /// <param name="copied">Entries that it does not have by its identity.</param>
    /// <param name="isUndoable">A copy adds a note, which an undo can take back. A move adds none.</param>
    public void Record(Identity? identity, Note? wanted, IEnumerable<Entry> copied, bool isUndoable)
    {
        if (identity is null)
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

        HashSet<long> ids = [.. identity.History.Entries.Select(entry => entry.Id)];
        List<Entry> entries = [.. copied.Where(entry => ids.Add(entry.Id))];
        History history = identity.History.With(entries);

        // Without a row of its own, the Python tools would show it the note of the last file with its name.
        bool wouldInherit = history.Newest is null && identity.Namesakes.Exists(record => record.Entries.Count > 0);
        if (history.Note?.Text != wanted?.Text || history.IsTied || wouldInherit)
        {
            entries.Add(operation.EntryFor(wanted ?? new Note(""), history));
        }

        if (entries.Count > 0 || history.Newest is not null)
        {
            entries = entries.ConvertAll(entry =>
                isUndoable ? operation.Own(entry, tables) : entry with { Operation = null }
            );
            LocatedFile file = identity.Sighting.File;
            NotedFile noted = Examiner.Compare(file, identity, notebook.Attributes.Read(file));
            Recorder.Record(noted, Observe(noted, wanted), entries);
        }
    }

    /// <summary>The destination may take a note that the source's filesystem could not.</summary>
    private Observation Observe(NotedFile noted, Note? wanted)
    {
        string? held = noted.State.InAttributes?.Text;
        if (held is not null || wanted is null)
        {
            return Recorder.Observe(noted, held, held == wanted?.Text ? AttributeAnswer.Took : AttributeAnswer.Missed);
        }

        string? refusal = notebook.Attributes.Write(noted.File, wanted);
        InDatabaseOnly += refusal is not null && noted.Identity!.Evidence != Evidence.Inode ? 1 : 0;
        return Recorder.Observe(noted, wanted, refusal);
    }
}
