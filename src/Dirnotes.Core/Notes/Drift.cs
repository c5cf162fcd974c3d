using Dirnotes.Core.Interop;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Notes;

/// <summary>Why a file's two homes hold different texts.</summary>
internal enum Drift
{
    None,
    DatabaseUnread,

    /// <summary>The file cannot hold attributes, or they may not be read.</summary>
    NoAttributes,

    /// <summary>The database has never had a note for the file.</summary>
    Unrecorded,
    MissedByDatabase,
    MissedByAttributes,

    /// <summary>Another program changed the attribute.</summary>
    Edited,

    /// <summary>Another program removed the attribute.</summary>
    Removed,

    /// <summary>Another program changed the rows.</summary>
    RowsChanged,

    /// <summary>
    /// The attribute is gone, with no sign of a deliberate removal. Usually a save has replaced the inode.
    /// </summary>
    Lost,

    /// <summary>The attributes of a backup have been put back.</summary>
    OldCopy,
    Unknown,

    /// <summary>Each home has a change that the other lacks.</summary>
    Diverged,

    /// <summary>A sync tool has brought the value of an entry that is no longer the newest.</summary>
    Superseded,

    /// <summary>A sync tool has brought a newer entry's value before its log line. A read shows that value.</summary>
    CarriedAhead,

    /// <summary>A sync tool has brought tags that cannot be used until their log lines arrive.</summary>
    AwaitsLog,

    /// <summary>
    /// A synced folder's logs have a newer value, which a sync has yet to store. A read shows that value.
    /// </summary>
    NewerInLog,
}

/// <summary>The facts that show which home has changed since the two last agreed.</summary>
/// <param name="Attribute">The attribute's note, with its author and date.</param>
/// <param name="Mark">The time in the <c>.ahead</c> attribute, which marks a write that the database missed.</param>
/// <param name="IsSameInode">Whether the latest version is this very inode.</param>
/// <param name="IsUntouched">Whether the attribute holds what it held when it was recorded.</param>
/// <param name="HeldTheNote">
/// Whether the text that the attribute held when it was recorded is the database's current note.
/// </param>
/// <param name="PredatesNewest">
/// Whether the file is a new inode that was created before the newest entry was written.
/// </param>
internal sealed record Disagreement(
    Note? Attribute,
    Instant? Mark,
    History History,
    AttributeAnswer Answer,
    bool IsSameInode,
    bool IsUntouched,
    bool HeldTheNote,
    bool PredatesNewest
)
{
    /// <summary>Why the two homes differ. The first pattern that matches decides.</summary>
    public Drift Cause =>
        this switch
        {
            { IsMarkedNewer: true } => Drift.MissedByDatabase,
            { IsOutdated: true } => Drift.MissedByAttributes,
            { History.Newest: null } => Drift.Unrecorded,
            { IsSameInode: true, IsUntouched: true } => Drift.RowsChanged,
            { Attribute: null, IsSameInode: true, HeldTheNote: true } => Drift.Removed,
            { Attribute: null } => Drift.Lost,
            { IsEarlierCopy: true } => Drift.MissedByAttributes,
            { IsEarlierEntry: true } => Drift.OldCopy,
            { IsSameInode: true, HeldTheNote: true } => Drift.Edited,
            { IsSameInode: true, Answer: not AttributeAnswer.Took } => Drift.Edited,
            { History.Note: null } or { IsDatedLater: true } => Drift.Edited,
            _ => Drift.Unknown,
        };

    /// <summary>
    /// Whether the attribute still holds an old note that a write failed to replace, either on this inode or on the
    /// inode from which the attribute was copied.
    /// </summary>
    private bool IsOutdated => IsUntouched && Answer != AttributeAnswer.Took && (IsSameInode || Attribute is not null);

    /// <summary>
    /// Whether the <c>.ahead</c> mark is later than the newest entry. Older formats stored only whole seconds, so the
    /// two times may be equal. The stored version then tells which home was written last.
    /// </summary>
    private bool IsMarkedNewer =>
        Mark is { } mark
        && (
            History.Newest is not { } newest || mark > newest.Written.Utc || (mark == newest.Written.Utc && !IsOutdated)
        );

    /// <summary>
    /// Whether the attribute is a copy of an earlier entry. An edit in Dolphin changes the text but keeps the newest
    /// entry's date, so an older date shows that the text is not such an edit.
    /// </summary>
    private bool IsEarlierEntry => Attribute!.Date != History.Newest!.Date && History.Holds(Attribute);

    /// <summary>
    /// <c>cp -a f new; dirnotes tag x f; mv new f</c> leaves the old tags on <c>f</c>. Tags have no date to show that,
    /// and neither has a note that was replaced within a second.
    /// </summary>
    private bool IsEarlierCopy => PredatesNewest && History.Holds(Attribute!.Text);

    private bool IsDatedLater => LocalTime.Parse(Attribute!.Date)?.Utc.Seconds >= History.Newest!.Written.Utc.Seconds;
}
