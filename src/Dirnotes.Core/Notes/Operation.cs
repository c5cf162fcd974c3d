using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;
using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Values;

namespace Dirnotes.Core.Notes;

/// <summary>One command, or one action in a browser: what undo takes back. It is stored with its first entry.</summary>
internal sealed class Operation(string author, bool isUndo = false)
{
    private long lastEntryId = Random.Shared.NextInt64(long.MaxValue / 2);

    /// <summary>Null until it has an entry.</summary>
    public long? Id { get; private set; }

    /// <summary>
    /// Makes the next entry of a history. A note without an author gets this user, and a note without a date gets the
    /// time of the batch.
    /// </summary>
    public Entry EntryFor(Note note, EntryId[] parents, Field kind, Batch batch)
    {
        (Moment written, string date) = LocalTime.Parse(note.Date) is { } then
            ? (then, note.Date!)
            : (batch.Now, batch.Date);
        return new Entry(new EntryId(++lastEntryId), note.Text, note.Author ?? author, date, written, parents)
        {
            Field = kind,
        };
    }

    /// <summary>Returns the entry marked as a part of this operation. The first call stores the operation.</summary>
    public Entry Own(Entry entry, Tables tables) =>
        entry with
        {
            Operation = Id ??= tables.Operations.Begin(author, isUndo),
        };
}
