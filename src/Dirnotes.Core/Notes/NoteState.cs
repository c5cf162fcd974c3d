using Dirnotes.Core.Values;

namespace Dirnotes.Core.Notes;

/// <summary>What both homes hold for one field of one file.</summary>
internal sealed record NoteState(Note? InAttributes, Note? InDatabase, Drift Drift = Drift.None)
{
    public static readonly NoteState None = new(null, null);

    public bool Differs => InAttributes?.Text != InDatabase?.Text;

    /// <summary>Whether the attributes hold a change that the history lacks.</summary>
    public bool HasNews =>
        Drift
            is Drift.Unrecorded
                or Drift.MissedByDatabase
                or Drift.Edited
                or Drift.Removed
                or Drift.Unknown
                or Drift.Diverged;

    /// <summary>
    /// Whether the attributes and the logs have yet to catch up with each other. Nothing is wrong then.
    /// </summary>
    public bool IsInTransit => Drift is Drift.CarriedAhead or Drift.AwaitsLog or Drift.NewerInLog;

    /// <summary>
    /// In a synced folder, the entry that the attribute's value stands for, where the history lacks that entry.
    /// </summary>
    public Entry? Entry { get; init; }

    /// <summary>
    /// Where the two homes have diverged, the note that results from adding the attribute's change to the history.
    /// </summary>
    public Note? Merged { get; init; }

    /// <summary>The note that the history will have once the change in the attributes is recorded.</summary>
    public Note? News => Drift == Drift.Diverged ? Merged : InAttributes;

    /// <summary>
    /// Whether the difference is worth a person's attention. An attribute that is merely absent is not.
    /// </summary>
    public bool IsAlarming =>
        Differs && !IsInTransit && Drift != Drift.DatabaseUnread && (InAttributes is not null || HasNews);

    public Note? In(Home home) => home == Home.Attributes ? InAttributes : InDatabase;

    /// <summary>
    /// The home whose note a read shows: the preferred one, unless it is known to be behind or has lost its note.
    /// </summary>
    public Home Source(Home preferred) =>
        Drift switch
        {
            Drift.MissedByDatabase or Drift.CarriedAhead => Home.Attributes,
            Drift.MissedByAttributes or Drift.Superseded or Drift.AwaitsLog or Drift.NewerInLog => Home.Database,
            Drift.Removed => preferred,
            _ => In(preferred) is not null ? preferred : preferred.Other(),
        };

    public Note? Shown(Home preferred) => Drift == Drift.Diverged ? Merged : Signed(Source(preferred));

    /// <summary>One home's note, with an author and a date if either home has them.</summary>
    public Note? Signed(Home source)
    {
        Note? note = In(source);

        // Dolphin writes no author or date, but the other home may know who wrote the same text, and when.
        Note? twin = In(source.Other());
        bool isUnsigned = note is { Author: null } or { Date: null };
        return isUnsigned && !Differs && twin is { Author: not null } or { Date: not null }
            ? new Note(note!.Text, note.Author ?? twin.Author, note.Date ?? twin.Date)
            : note;
    }
}
