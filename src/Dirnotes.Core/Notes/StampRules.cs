using Dirnotes.Core.Interop;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Notes;

/// <summary>Where the value of an attribute in a synced folder has come from, when the history has another.</summary>
internal enum Provenance
{
    /// <summary>
    /// The stamps add nothing, so <see cref="Disagreement.Cause"/> decides, as it does outside a synced folder.
    /// </summary>
    Local,

    /// <summary>The value comes from the entry that the stamp names, and that entry belongs in this history.</summary>
    StampedEntry,

    /// <summary>An entry that the history has moved on from, or that loses to its newest.</summary>
    OlderEntry,

    /// <summary>An entry whose log line is on its way, and which an edit may build on already.</summary>
    NextEntry,

    /// <summary>Tags that cannot be shown or built on until their log lines arrive.</summary>
    AwaitedEntries,

    /// <summary>Another program has changed or cleared the value.</summary>
    OutsideEdit,

    /// <summary>Another file's attributes were copied onto this one, as by <c>cp -a</c>.</summary>
    Copy,

    /// <summary>A sync tool has dropped the value.</summary>
    Dropped,
}

/// <summary>The rules for attributes in a synced folder. They touch neither the disk nor the database.</summary>
internal static class StampRules
{
    /// <summary>Decides where an attribute's value has come from. The first pattern that matches decides.</summary>
    public static Provenance ProvenanceOf(StampFacts facts) =>
        facts switch
        {
            { IsKnownToBeBehind: true } => Provenance.Local,
            { FitsStamp: true } => ProvenanceOfStamped(facts),
            { IsLaterEntry: true } => Provenance.OlderEntry,
            { Disagreement.Cause: Drift.MissedByDatabase } => Provenance.Local,
            { IsCleared: true } => Provenance.OutsideEdit,

            { Value: null } => Provenance.Dropped,
            {
                Stamp: null,
                HasLostItsStamp: false,
                Disagreement.Cause: Drift.RowsChanged or Drift.OldCopy or Drift.MissedByAttributes
            } => Provenance.Local,
            _ => Provenance.OutsideEdit,
        };

    /// <summary>
    /// The entry for a value whose provenance is an outside edit or a copy. If the file has a stamp, every machine
    /// computes the same entry for an outside edit.
    /// </summary>
    public static Entry EntryFor(StampFacts facts, Provenance provenance, string text, Moment now)
    {
        (EntryId[] parents, Instant? parentsUtc) = ParentsOf(facts, provenance);
        if (provenance != Provenance.Copy && SignedAt(facts) is { } signed)
        {
            // A note from the Python dirnotes or from release 1.1.0 carries its own date. If no stamp shows which
            // entries its writer had seen, the note gets our entries as parents only if it is not older than they are.
            bool isEarlier = facts.Stamp is null && signed.Latest < parentsUtc;
            Note note = facts.Value!;
            EntryId id = Entry.IdFor(note, facts.History.Holds);
            return new Entry(id, text, note.Author, note.Date, signed, isEarlier ? [] : parents);
        }

        return OutsideEdit.Of(parents, parentsUtc, facts.Field, text, now);
    }

    /// <summary>The stamp that a file should have, or null for none.</summary>
    /// <param name="held">The text that its attribute holds.</param>
    /// <param name="found">
    /// The file's present stamp. Null if there is none, or if the stamp was for a text that has just been replaced.
    /// </param>
    public static Stamp? Wanted(History history, string? held, Stamp? found, long writer)
    {
        bool isAwaited = found is not null && found.Writer != writer && found.IsAheadOf(history);
        if (history.Newest is null || held != history.Note?.Text)
        {
            // If the value did not fit in this file's attributes, the stamp must go too. A stamp without its value
            // would reach other machines, and would look there as if the note had been cleared.
            return held is not null || (isAwaited && found!.Fits(held)) ? found : null;
        }

        // A correct stamp stays, whichever machine wrote it. Otherwise two machines would keep replacing each other's
        // stamps.
        bool isRight = found is not null && found.Fits(held) && (isAwaited || found.Names(history.Heads));
        return isRight ? found : Stamp.Of(history, writer);
    }

    /// <summary>
    /// A stamp alone does not add another machine's entry to a history that exists. After <c>mv report old; touch
    /// report</c> there, the attributes that arrive here as <c>report</c> are another file's, and only the log says so.
    /// </summary>
    private static Provenance ProvenanceOfStamped(StampFacts facts) =>
        facts switch
        {
            { History.Newest: null, Stamp.NamesOneEntry: true } => Provenance.StampedEntry,
            { IsStampKnown: true } => Provenance.OlderEntry,
            { IsLostWrite: true } => Provenance.StampedEntry,
            { Stamps.HasOriginal: true, Value: not null } => Provenance.Copy,
            { IsStampAhead: false } => Provenance.OlderEntry,
            { CanBeBuiltOn: true } => Provenance.NextEntry,
            _ => Provenance.AwaitedEntries,
        };

    /// <summary>The entries that the attribute held before the edit, and the UTC of the newest.</summary>
    private static (EntryId[] Ids, Instant? Utc) ParentsOf(StampFacts facts, Provenance provenance)
    {
        if (provenance != Provenance.Copy && facts.Stamp is { } stamp)
        {
            return (stamp.Entries, stamp.Newest.Written.Utc);
        }

        // Attributes that arrive without any stamp were written on a machine that had none of our entries.
        if (facts.HasLostItsStamp || facts.History.Newest is not { } newest)
        {
            return ([], null);
        }

        return (facts.History.Heads, newest.Written.Utc);
    }

    /// <summary>
    /// The date that was written with the value. Null if the value has no author, or if the author and date belong to
    /// an earlier entry, as they do after an edit in Dolphin.
    /// </summary>
    private static Moment? SignedAt(StampFacts facts)
    {
        if (facts.Value is not { Author: not null } value)
        {
            return null;
        }

        bool HasSignature(Entry entry) => entry.Author == value.Author && entry.Date == value.Date;
        bool isBorrowed =
            (facts.Stamp is { } stamp && HasSignature(stamp.Newest)) || facts.History.Entries.Any(HasSignature);
        return isBorrowed ? null : LocalTime.Parse(value.Date);
    }
}
