using Dirnotes.Core.Values;

namespace Dirnotes.Core.Notes;

/// <summary>Why a file's two homes hold different texts.</summary>
internal enum Drift
{
    None,
    DatabaseUnread,

    /// <summary>The file cannot hold attributes, or they may not be read.</summary>
    NoAttributes,

    /// <summary>The attributes hold an earlier entry, or have lost the value.</summary>
    Late,

    /// <summary>The attributes are late only because a synced folder's logs have just brought a newer entry.</summary>
    NewerInLog,

    /// <summary>Another program has changed or removed the value.</summary>
    Edited,

    /// <summary>A sync tool has brought the value before its log line.</summary>
    Ahead,

    /// <summary>The attributes may be another file's. Only the user can tell.</summary>
    Unknown,
}

/// <summary>What both homes hold for one field of one file.</summary>
internal sealed record NoteState(Note? InAttributes, Note? InDatabase, Drift Drift = Drift.None)
{
    public static readonly NoteState None = new(null, null);

    /// <summary>The entry that the attribute's value stands for, if the history lacks it.</summary>
    public Entry? Entry { get; init; }

    /// <summary>
    /// The value that the history has with that entry. It differs from the attribute's if the entry loses to a newer
    /// one, or if tags are merged.
    /// </summary>
    public Note? Outcome { get; init; } = InAttributes;

    /// <summary>The config's <c>start_mode</c>.</summary>
    public Home Preferred { get; init; }

    public bool Differs => InAttributes?.Text != InDatabase?.Text;

    /// <summary>
    /// Whether the attributes hold a change that the history lacks, and that no log is known to bring.
    /// </summary>
    public bool HasNews => Drift is Drift.Edited or Drift.Unknown;

    /// <summary>
    /// Whether the attributes and the logs have yet to catch up with each other. Nothing is wrong then.
    /// </summary>
    public bool IsInTransit => Drift is Drift.Ahead or Drift.NewerInLog;

    /// <summary>
    /// Whether the difference is worth a person's attention. An attribute that is merely absent is not.
    /// </summary>
    public bool IsAlarming =>
        Differs && !IsInTransit && Drift != Drift.DatabaseUnread && (InAttributes is not null || HasNews);

    public Note? In(Home home) => home == Home.Attributes ? InAttributes : InDatabase;

    /// <summary>
    /// The home whose note a read shows: the preferred one, unless it is known to be behind or has no note.
    /// </summary>
    public Home Source =>
        Drift switch
        {
            Drift.Late or Drift.NewerInLog => Home.Database,
            Drift.Ahead => Home.Attributes,
            Drift.Edited when InAttributes is null => Preferred,
            _ => In(Preferred) is not null ? Preferred : Preferred.Other(),
        };

    /// <summary>The note that every command and browser shows.</summary>
    public Note? Shown => Outcome?.Text != InAttributes?.Text ? Outcome : Signed(Source);

    /// <summary>One home's note, with an author and a date if either home has them.</summary>
    public Note? Signed(Home source)
    {
        // Dolphin writes no author or date, but the other home may know who wrote the same text, and when.
        (Note? note, Note? twin) = (In(source), In(source.Other()));
        return
            note is { Author: null } or { Date: null } && !Differs && twin is { Author: not null } or { Date: not null }
            ? new Note(note.Text, note.Author ?? twin.Author, note.Date ?? twin.Date)
            : note;
    }
}
