using Dirnotes.Core.Identification;
using Dirnotes.Core.Interop;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Notes;

/// <summary>
/// Compares an attribute's value with the history of the same field. The comparison reads and writes neither home.
/// </summary>
internal static class Comparison
{
    /// <param name="fingerprintOf">As <see cref="Storage.AttributeHome.FingerprintOf"/>, for notes.</param>
    public static NoteState Of(Field kind, FieldReading found, Identity? identity, Func<string?, long> fingerprintOf)
    {
        History history = identity?.HistoryOf(kind) ?? History.Empty;
        (Note? attribute, Note? stored) = (found.State.InAttributes, history.Note);
        if (attribute?.Text == stored?.Text)
        {
            return attribute is null ? NoteState.None : new NoteState(attribute, stored);
        }

        if (!found.HasAttributes)
        {
            return new NoteState(attribute, stored, Drift.NoAttributes);
        }

        long Print(Note? note) => kind == Field.Note ? fingerprintOf(note?.Text) : Fingerprint.Of(note?.Text);
        Standing? standing = identity?.Known?.Latest.Of(kind);
        bool isSameInode = identity?.OwnVersion is not null;
        Instant? newestWritten = found.Circumstances.NewestFinished ?? history.Newest?.Written.Utc;
        Disagreement disagreement = new(
            attribute,
            found.Circumstances.Mark,
            history,
            standing?.Answer ?? AttributeAnswer.Took,
            isSameInode,
            IsUntouched: standing?.Held == Print(attribute),
            HeldTheNote: standing?.Held == Print(stored),
            PredatesNewest: !isSameInode && identity?.DiskFile.Birth?.InMicroseconds < newestWritten?.InMicroseconds
        );

        if (found.Circumstances.Stamps is { } stamps)
        {
            bool isOwnHistory = stamps.Owners.Any(owner => identity!.Includes(owner.Version));
            if (ByStamps(new StampFacts(kind, stamps, disagreement, isOwnHistory), standing) is { } stamped)
            {
                return stamped;
            }
        }

        NoteState state = new(attribute, stored, disagreement.Cause);
        return kind == Field.Tags && state.Drift is Drift.Edited or Drift.Unknown
            ? AsSets(state, EditedFrom(state, history, isSameInode ? standing?.Held : null))
            : state;
    }

    /// <summary>
    /// The state that the stamps call for, or null when the rules for an unsynced file should decide.
    /// </summary>
    private static NoteState? ByStamps(StampFacts facts, Standing? standing)
    {
        NoteState state = new(facts.Value, facts.History.Note);
        Provenance provenance = StampRules.ProvenanceOf(facts);
        Entry? stamped = facts.Stamp is { NamesOneEntry: true } stamp
            ? stamp.Newest with
            {
                Text = facts.Value?.Text ?? "",
            }
            : null;
        return provenance switch
        {
            Provenance.Local => null,
            Provenance.StampedEntry => WithEntry(state, facts.History, stamped!, Drift.MissedByDatabase),
            Provenance.OlderEntry => state with { Drift = Drift.Superseded },
            Provenance.NextEntry => state with { Drift = Drift.CarriedAhead, Entry = stamped },
            Provenance.AwaitedEntries => state with { Drift = Drift.AwaitsLog },
            Provenance.Dropped => state with { Drift = Drift.Lost },
            _ => WithOutsideEdit(state, facts, provenance, standing),
        };
    }

    private static NoteState WithOutsideEdit(
        NoteState state,
        StampFacts facts,
        Provenance provenance,
        Standing? standing
    )
    {
        string text = facts.Value?.Text ?? "";
        if (facts is { Field: Field.Tags, Stamp: null, HasLostItsStamp: false, Value: not null })
        {
            // Without a stamp, the new entry gets the history's newest entries as its parents. The new entry must
            // therefore keep the tags that the other program never saw.
            string? before = EditedFrom(state, facts.History, facts.Disagreement.IsSameInode ? standing?.Held : null);
            text = TagSet.Merge(before, state.InDatabase?.Text, text);
            if (text == (state.InDatabase?.Text ?? ""))
            {
                return state with { Drift = Drift.Superseded };
            }
        }

        Entry entry = StampRules.EntryFor(facts, provenance, text, LocalTime.Now);
        return WithEntry(state, facts.History, entry, facts.Value is null ? Drift.Removed : Drift.Edited);
    }

    /// <summary>
    /// The state of a field whose attribute stands for a given entry, which the history may or may not have.
    /// </summary>
    /// <param name="drift">
    /// The drift to report if the history lacks the entry, and would show the attribute's value once the entry is
    /// added.
    /// </param>
    private static NoteState WithEntry(NoteState state, History history, Entry entry, Drift drift)
    {
        if (history.Holds(entry.Id))
        {
            return state with { Drift = Drift.Superseded };
        }

        Note? outcome = history.With([entry]).Note;
        if (outcome?.Text != state.InAttributes?.Text)
        {
            return state with { Drift = Drift.Diverged, Entry = entry, Merged = outcome };
        }

        return state with
        {
            Drift = history.Newest is null ? Drift.Unrecorded : drift,
            Entry = entry,
        };
    }

    /// <summary>
    /// Applies another program's additions and removals to the tags in the database, because that program may not have
    /// seen those tags.
    /// </summary>
    private static NoteState AsSets(NoteState state, string? before)
    {
        string merged = TagSet.Merge(before, state.InDatabase?.Text, state.InAttributes!.Text);
        return merged == state.InAttributes.Text ? state with { Drift = Drift.Edited }
            : merged == (state.InDatabase?.Text ?? "") ? state with { Drift = Drift.MissedByAttributes }
            : state with { Drift = Drift.Diverged, Merged = merged == "" ? null : new Note(merged) };
    }

    /// <summary>The tags that the other program began from.</summary>
    /// <param name="held">A fingerprint of the attribute when this inode was recorded. Null for a new inode.</param>
    private static string? EditedFrom(NoteState state, History history, long? held)
    {
        string? stored = state.InDatabase?.Text;
        if (held is null)
        {
            // A save either keeps the attribute or drops it. If the attribute shares a tag with the database, the save
            // kept the attribute, so the other program began from the database's tags.
            return TagSet.Names(stored).Intersect(TagSet.Names(state.InAttributes!.Text)).Any() ? stored : null;
        }

        return held == 0
            ? null
            : history.Entries.FirstOrDefault(entry => Fingerprint.Of(entry.Text) == held)?.Text ?? stored;
    }
}
