using Dirnotes.Core.Values;
using Dirnotes.Platform.Values;

namespace Dirnotes.Core.Repair;

internal enum Trouble
{
    AttributeLost,
    NotInDatabase,
    Different,
    Moved,
    Missing,
    SyncDue,

    /// <summary>Two machines have changed a note, neither knowing of the other. Nothing is out of step.</summary>
    Conflict,
}

/// <summary>What is to be done, beyond storing the file's identity.</summary>
internal enum Remedy
{
    Nothing,

    /// <summary>Write the database's note to the attributes.</summary>
    Restore,

    /// <summary>Add the attributes' note, or its removal, to the history.</summary>
    Record,

    /// <summary>Merge the changes in both homes, and write the result to both.</summary>
    Merge,

    /// <summary>Nobody can tell what is right, so the user must.</summary>
    Undecided,
}

/// <summary>One path that is out of step, and what would mend it.</summary>
/// <param name="Note">The note that it concerns: the one that wins, when one does.</param>
internal sealed record Finding(BytePath Path, Trouble Trouble, Remedy Remedy, Note? Note)
{
    public Field Field { get; init; }

    public BytePath? From { get; init; }

    public string? Doubt { get; init; }

    /// <summary>The file on disk that is most likely to be the missing file.</summary>
    public BytePath? Candidate { get; init; }

    /// <summary>In a conflict, the note that has lost.</summary>
    public Entry? Rival { get; init; }

    /// <summary>Whether the logs have only just brought the conflict.</summary>
    public bool IsNew { get; init; }

    public bool IsCertain => Remedy != Remedy.Undecided;
}
