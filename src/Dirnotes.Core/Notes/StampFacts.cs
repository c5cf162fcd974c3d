using Dirnotes.Core.Values;
using Dirnotes.Xattr;

namespace Dirnotes.Core.Notes;

/// <summary>The facts that distinguish a value that a sync tool has carried here from an edit.</summary>
/// <param name="Disagreement">How the attribute differs from the file's history.</param>
/// <param name="IsOwnHistory">
/// Whether this file has had the stamp that was found, perhaps for an entry that is pruned by now.
/// </param>
internal sealed record StampFacts(Field Field, StampReading Stamps, Disagreement Disagreement, bool IsOwnHistory)
{
    /// <summary>Syncthing leaves out larger values by default, and carries the stamp without them.</summary>
    private const int LargestCarried = 1024;

    /// <summary>The attribute's value, with its author and date. Null when the attribute is gone.</summary>
    public Note? Value => Disagreement.Attribute;

    public History History => Disagreement.History;

    /// <summary>The stamp that the file has, or null if it has none or a stale one.</summary>
    public Stamp? Stamp => IsStampStale ? null : Stamps.Found;

    /// <summary>
    /// Whether a sync tool has brought these attributes from a machine where this field had no stamp. An editor never
    /// removes a stamp from an inode, and a save keeps the stamps of both fields or of neither.
    /// </summary>
    public bool HasLostItsStamp =>
        Stamps.Found is null && (Disagreement.IsSameInode ? Stamps.Last is not null : Stamps.HasOtherStamp);

    public bool FitsStamp => Stamps.Found?.Fits(Value?.Text) == true;

    /// <summary>
    /// Whether the attribute and its stamp are unchanged since the attribute was recorded as out of date.
    /// </summary>
    public bool IsKnownToBeBehind =>
        Disagreement is { IsSameInode: true, IsUntouched: true, Answer: not AttributeAnswer.Took } && IsStampUnchanged;

    public bool IsStampKnown => IsOwnHistory || Array.TrueForAll(Stamps.Found!.Entries, History.Holds);

    public bool IsStampAhead => Stamps.Found!.IsAheadOf(History);

    /// <summary>Whether a command here wrote the value and its stamp, and was killed before its commit.</summary>
    public bool IsLostWrite => Stamps is { IsOurs: true, Owners: [], Found.NamesOneEntry: true };

    /// <summary>
    /// Whether an edit can build on the stamped value before its log line arrives. That is always so for a note. Tags
    /// are merged by what each entry changed, which cannot be known while entries in between are missing.
    /// </summary>
    public bool CanBeBuiltOn =>
        Field == Field.Note
        || History.Newest is null
        || (Stamp!.NamesOneEntry && Array.TrueForAll(History.Heads, Stamp.Newest.Parents.Contains));

    /// <summary>
    /// Whether the value is that of an entry which was written after the stamp. Release 1.1.0 leaves the stamp as it is
    /// when it writes, and so does Dolphin on a machine that has not recorded the edit yet.
    /// </summary>
    public bool IsLaterEntry
    {
        get
        {
            if (Value is null || (Stamp is null && Disagreement.IsSameInode && !HasLostItsStamp))
            {
                return false;
            }

            List<Entry> stamped = Ancestry.Of(Stamp?.Entries ?? [], History.Entries);
            bool IsLater(Entry entry) =>
                Stamp is null || (entry.Written.Utc > Stamp.Newest.Written.Utc && !stamped.Contains(entry));
            bool HasValue(Entry entry) =>
                entry.Text == Value.Text && (Field == Field.Tags || entry.Author is null || entry.AsWritten == Value);
            return History.Entries.Any(entry => HasValue(entry) && IsLater(entry));
        }
    }

    /// <summary>Whether the value is gone from the inode that held it, while its stamp is as it was.</summary>
    public bool IsCleared
    {
        get
        {
            if (Value is not null || Disagreement is not { IsSameInode: true, HeldTheNote: true })
            {
                return false;
            }

            if (Stamp is null)
            {
                return IsStampStale || !Stamps.WasStamped;
            }

            // The other machine restores a long note from the log, and writes its own stamp for the same entries. A
            // tool that carries that stamp back here without the long value has not cleared the note.
            bool isLong = LosslessUtf8.Encode(History.Note!.Text).Length > LargestCarried;
            return IsStampUnchanged
                && Stamp.Fits(History.Note.Text)
                && (!isLong || Stamp.Writer == Stamps.Last!.Writer);
        }
    }

    /// <summary>
    /// Whether the file has the stamp that it had when it was last recorded, or had none and has none.
    /// </summary>
    private bool IsStampUnchanged =>
        Stamps.Found is { } found ? Stamps.Last is { } last && found.Names(last.Entries) : Stamps.Last is null;

    /// <summary>
    /// <c>dirnotes mv Shared/a .; dirnotes set new a; dirnotes mv a Shared</c> leaves the old note's stamp on the file.
    /// That stamp says nothing about the value that the file has held since.
    /// </summary>
    private bool IsStampStale =>
        Stamps.Found is { } found
        && Disagreement is { IsSameInode: true, HeldTheNote: true }
        && IsStampUnchanged
        && !FitsStamp
        && !found.Fits(History.Note?.Text);
}
