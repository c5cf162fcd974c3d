using Dirnotes.Core.Files;
using Dirnotes.Core.Interop;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Notes;

/// <summary>One command, or one action in a browser: what undo takes back. It is stored with its first entry.</summary>
internal sealed class Operation(string author, bool isUndo = false)
{
    private OperationId? id;
    private bool isMissed;
    private long lastEntryId = Random.Shared.NextInt64(long.MaxValue / 2);
    private (Moment At, string Date)? now;

    /// <summary>The time that the operation gives to its new entries. Null until the clock has been read.</summary>
    public Instant? Began => now?.At.Utc;

    private bool IsUnasked { get; init; }

    /// <summary>
    /// An operation for entries that arrive from elsewhere without a command from the user. An undo skips those
    /// entries, and takes back the user's own last command.
    /// </summary>
    public static Operation Unasked(string author) => new(author) { IsUnasked = true };

    /// <summary>Sets the time of the entries that follow. A writer does so once it has the lock.</summary>
    public void ReadClock()
    {
        Moment moment = LocalTime.Now;
        now = (moment, moment.Date);
    }

    /// <summary>
    /// Makes the next entry of a history. A note without an author gets this user, and a note without a date gets the
    /// current time.
    /// </summary>
    public Entry EntryFor(Note note, History history, Field kind)
    {
        if (now is null)
        {
            ReadClock();
        }

        (Moment written, string date) = LocalTime.Parse(note.Date) is { } then ? (then, note.Date!) : now!.Value;
        return new Entry(new EntryId(++lastEntryId), note.Text, note.Author ?? author, date, written, history.Heads)
        {
            Field = kind,
        };
    }

    /// <summary>Returns the entry marked as a part of this operation. The first call stores the operation.</summary>
    public Entry Own(Entry entry, Transaction tables)
    {
        if (IsUnasked)
        {
            return entry with { Operation = null };
        }

        if (id is null)
        {
            id = tables.Operations!.Begin(author, isUndo);

            // An entry that is imported or copied keeps its date, and so does not say when the operation was.
            if (entry.Written.Utc != Began)
            {
                Finish(tables, LocalTime.Now.Utc);
            }
        }

        return entry with
        {
            Operation = id,
        };
    }

    /// <summary>Records that the attributes of its entries have all been written by now.</summary>
    public void Finish(Transaction tables, Instant utc)
    {
        if (id is { } stored)
        {
            tables.Operations!.Finish(stored, utc);
        }
    }

    /// <summary>
    /// Cleans up after a failed transaction. The operation forgets its id, which the database may give to another
    /// operation. The missed write is recorded outside the database, so that an undo knows of it.
    /// </summary>
    /// <param name="changed">The files whose attributes have changed all the same.</param>
    public void Abandon(Notebook notebook, Field kind, List<LocatedFile> changed)
    {
        id = null;
        if (IsUnasked || isMissed || changed.Count == 0)
        {
            return;
        }

        isMissed = true;
        if (
            notebook.MissedWrites?.Add(new MissedWrite(LocalTime.Now.Utc, kind, changed.Count, changed[0].Key)) == false
        )
        {
            notebook.Reporter.Warn("a plain undo will not know of this command; name the files to take it back");
        }
    }
}
