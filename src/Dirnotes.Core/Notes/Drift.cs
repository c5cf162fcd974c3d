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

    /// <summary>The database has never had a note for it.</summary>
    Unrecorded,
    MissedByDatabase,
    MissedByAttributes,

    /// <summary>Another program changed the attribute.</summary>
    Edited,

    /// <summary>Another program removed the attribute.</summary>
    Removed,

    /// <summary>Another program changed the rows.</summary>
    RowsChanged,

    /// <summary>The attribute went with the old inode.</summary>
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

    /// <summary>A synced folder's logs have a newer value, which a sync has yet to store. A read shows that value.</summary>
    NewerInLog,
}

/// <summary>All that tells which home has changed since the two last agreed.</summary>
/// <param name="Attribute">With its author and date.</param>
/// <param name="Mark">When a write that the database missed was made.</param>
/// <param name="IsSameInode">Whether the latest version is this very inode.</param>
/// <param name="IsUntouched">Whether the attribute holds what it held when it was recorded.</param>
/// <param name="HeldTheNote">Whether what it held then is the database's note now.</param>
/// <param name="PredatesNewest">Whether it is a new inode that was made before the newest entry was written.</param>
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
    /// <summary>The first line that fits decides.</summary>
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

    /// <summary>The attribute is one that a newer note could not replace, on this inode or on one that it was copied from.</summary>
    private bool IsOutdated => IsUntouched && Answer != AttributeAnswer.Took && (IsSameInode || Attribute is not null);

    /// <summary>Older formats knew only seconds. Within one second, the stored version tells which home was written last.</summary>
    private bool IsMarkedNewer =>
        Mark is { } mark
        && (
            History.Newest is not { } newest || mark > newest.Written.Utc || (mark == newest.Written.Utc && !IsOutdated)
        );

    /// <summary>Dolphin changes the text and leaves the newest date, so an old date shows that it was no edit.</summary>
    private bool IsEarlierEntry => Attribute!.Date != History.Newest!.Date && History.Holds(Attribute);

    /// <summary>
    /// <c>cp -a f new; dirnotes tag x f; mv new f</c> leaves the old tags on <c>f</c>. Tags have no date to show that,
    /// and neither has a note that was replaced within a second.
    /// </summary>
    private bool IsEarlierCopy => PredatesNewest && History.Holds(Attribute!.Text);

    private bool IsDatedLater => LocalTime.Parse(Attribute!.Date)?.Utc.Seconds >= History.Newest!.Written.Utc.Seconds;
}
