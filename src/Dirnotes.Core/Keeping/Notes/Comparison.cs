using Dirnotes.Core.Basics.Values;
using Dirnotes.Core.Keeping.Identification;

namespace Dirnotes.Core.Keeping.Notes;

/// <summary>Sets what an attribute holds beside the history of the same field. It touches neither home.</summary>
internal static class Comparison
{
    /// <param name="fingerprintOf">As <see cref="Keeping.Storage.AttributeHome.FingerprintOf"/>, for notes.</param>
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
        Standing? standing = identity?.Record?.Of(kind);
        bool isSameInode = identity?.Evidence == Evidence.Inode;
        long birth = identity?.Sighting.Birth ?? 0;
        long? newestWritten = found.Circumstances.NewestFinished ?? history.Newest?.Written.Utc;
        Drift drift = new Disagreement(
            attribute,
            found.Circumstances.Mark,
            history,
            standing?.Answer ?? AttributeAnswer.Took,
            isSameInode,
            IsUntouched: standing?.Held == Print(attribute),
            HeldTheNote: standing?.Held == Print(stored),
            PredatesNewest: !isSameInode && birth != 0 && birth / 1000 < newestWritten
        ).Cause;

        NoteState state = new(attribute, stored, drift);
        return kind == Field.Tags && drift is Drift.Edited or Drift.Unknown
            ? AsSets(state, EditedFrom(state, history, isSameInode ? standing?.Held : null))
            : state;
    }

    /// <summary>Another program's change of the tags is made to those in the database, which it may not have seen.</summary>
    private static NoteState AsSets(NoteState state, string? before)
    {
        string merged = TagSet.Merge(before, state.InDatabase?.Text, state.InAttributes!.Text);
        return merged == state.InAttributes.Text ? state with { Drift = Drift.Edited }
            : merged == (state.InDatabase?.Text ?? "") ? state with { Drift = Drift.MissedByAttributes }
            : state with { Drift = Drift.Diverged, Merged = merged == "" ? null : new Note(merged) };
    }

    /// <summary>The tags that the other program began from.</summary>
    /// <param name="held">What the attribute held when this very inode was recorded.</param>
    private static string? EditedFrom(NoteState state, History history, long? held)
    {
        string? stored = state.InDatabase?.Text;
        if (held is null)
        {
            // A save keeps the attribute or drops it. One tag in common shows that it was kept.
            return TagSet.Names(stored).Intersect(TagSet.Names(state.InAttributes!.Text)).Any() ? stored : null;
        }

        return held == 0
            ? null
            : history.Entries.FirstOrDefault(entry => Fingerprint.Of(entry.Text) == held)?.Text ?? stored;
    }
}
