using Dirnotes.Core.Files;
using Dirnotes.Core.Identification;
using Dirnotes.Core.Interop;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Notes;

/// <summary>A file with all that is known of its note.</summary>
/// <param name="Identity">Null when the database cannot be read, or the file has gone meanwhile.</param>
/// <param name="Mark">When a write that the database missed was made, if the homes differ.</param>
internal sealed record NotedFile(LocatedFile File, Identity? Identity, NoteState State, long? Mark = null)
{
    public History History => Identity?.History ?? History.Empty;

    /// <summary>False when it cannot hold any, or they may not be read.</summary>
    public bool HasAttributes { get; init; } = true;

    /// <summary>The same file with the same attributes, set beside the history of an identity.</summary>
    /// <param name="fingerprintOf">As <see cref="AttributeHome.FingerprintOf"/>.</param>
    public NotedFile As(Identity? identity, Func<string?, long> fingerprintOf)
    {
        (Note? attribute, Note? stored, KnownFile? record) = (
            State.InAttributes,
            identity?.History.Note,
            identity?.Record
        );
        Drift drift =
            attribute?.Text == stored?.Text ? Drift.None
            : !HasAttributes ? Drift.NoAttributes
            : new Disagreement(
                attribute,
                Mark,
                identity?.History ?? History.Empty,
                record?.Answer ?? AttributeAnswer.Took,
                IsSameInode: identity?.Evidence == Evidence.Inode,
                IsUntouched: record?.Held == fingerprintOf(attribute?.Text),
                HeldTheNote: record?.Held == fingerprintOf(stored?.Text)
            ).Cause;
        return this with { Identity = identity, State = new NoteState(attribute, stored, drift) };
    }

    /// <summary>The entry that would record what the attributes hold.</summary>
    public Entry News()
    {
        Note found = State.InAttributes ?? new Note("");

        // Dolphin changes the text alone, which leaves it under the signature of an earlier entry.
        bool isBorrowed =
            State.Drift != Drift.MissedByDatabase
            && History.Entries.Any(entry =>
                entry.Date == found.Date && entry.Author == found.Author && entry.Text != found.Text
            );
        Moment? signed = isBorrowed ? null : LocalTime.Parse(found.Date);
        Moment written = State.Drift == Drift.MissedByDatabase ? LocalTime.At(Mark!.Value) : signed ?? LocalTime.Now;
        Note note = new(found.Text, isBorrowed ? null : found.Author, signed is null ? written.Date : found.Date);
        long id = Entry.IdFor(note, History.Holds);
        return new Entry(id, note.Text, note.Author, note.Date, written, History.Heads);
    }

    /// <summary>Its history, ending with the note that is shown even if only the attributes hold that yet.</summary>
    public History Timeline(Home preferred) =>
        State.Shown(preferred)?.Text == History.Note?.Text ? History : History.Of([.. History.Entries, News()]);
}

/// <param name="Status">Null unless it was asked for.</param>
internal sealed record ListedFile(BytePath Path, FileKind Kind, NoteState State, FileStatus? Status)
{
    /// <summary>Whether to tell a program of a disagreement. A file that cannot hold attributes has none.</summary>
    public bool IsMarked => State is { Differs: true, Drift: not Drift.DatabaseUnread } && AttributeHome.CanHold(Kind);
}

/// <summary>What a listing needs beyond names and texts. Each costs calls for every file.</summary>
[Flags]
internal enum Details
{
    None = 0,
    Signature = 1,
    Status = 2,
}
