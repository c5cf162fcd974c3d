namespace Dirnotes.Core.Tests.Model;

internal enum Act
{
    Set,
    SetMany,
    SetLarge,
    Append,
    Clear,
    Zap,
    SetAttribute,
    PythonRow,
    Create,
    Rename,
    RenameOver,
    Swap,
    RenameDirectory,
    Link,
    Edit,
    Save,
    SaveWithBackup,
    Copy,
    CopyWithAttributes,
    MoveAcross,
    CopyByUs,
    MoveByUs,
    Delete,
    Snapshot,
    Repair,
    SaveWithBackupDirectory,
    SaveWithOldVersion,
    LeaveBranch,
    ReturnToBranch,
    AddWorkTree,

    Chain,
    Rotate,
    ReuseName,
    SwapByCopying,
    InterruptedSet,
    InterruptedClear,
    InterruptedTag,
    InterruptedSetAndUndo,
}

internal sealed record Step(Act Act, int First, int Second)
{
    public override string ToString() => $"{Act}:{First}:{Second}";
}

/// <summary>A name in one of a few directories, whatever those are called by now.</summary>
internal sealed record Spot(int Directory, string Name)
{
    public override string ToString() => $"{Directory}/{Name}";
}

/// <summary>One file as a person sees it: through saves, moves and links.</summary>
internal sealed class Thing(Spot spot, string content)
{
    public List<Spot> Spots { get; } = [spot];

    public Spot Spot => Spots[0];

    public bool IsSymlink { get; init; }

    public string Content { get; set; } = content;

    /// <summary>What the database may have seen in it.</summary>
    public HashSet<string> Contents { get; } = [content];

    /// <summary>
    /// The texts that it may have: its own, its original's, and those that docs/limits.md lets pass to it.
    /// </summary>
    public HashSet<string> Related { get; init; } = [];

    /// <summary>
    /// Whether a read must give exactly <see cref="Note"/>, and the history all of <see cref="Own"/>.
    /// </summary>
    public bool IsTracked { get; set; }

    public string? Note { get; set; }

    public HashSet<string> Own { get; } = [];

    /// <summary>Whether an interrupted write has left its attributes behind the database.</summary>
    public bool IsBehind { get; set; }

    /// <summary>Whether a save has left one of its inodes somewhere, with the attributes that it had then.</summary>
    public bool HasBackup { get; set; }

    /// <summary>Whether its present inode is surely on record.</summary>
    public bool IsRecorded { get; set; }

    /// <summary>
    /// Whether its recorded inode lies in a backup directory, where only the present inode's times show it to be a
    /// backup.
    /// </summary>
    public bool HasUnnamedBackup { get; set; }

    /// <summary>Where the database may have it.</summary>
    public HashSet<Spot> RecordedAt { get; } = [];

    /// <summary>
    /// The names beside which a hard link of it lies as a backup. Once its own names are gone, that is the case
    /// <c>mv a b~; echo other > b</c> of docs/limits.md.
    /// </summary>
    public HashSet<Spot> BackupOf { get; } = [];

    /// <summary>What its earlier inodes left, since it was last recorded.</summary>
    public List<Ghost> Versions { get; } = [];

    public void LoseTrack()
    {
        IsTracked = false;
        Own.Clear();
    }
}

/// <summary>
/// A history whose inode is gone. No program can tell a new file in its place, or with its content, from its heir.
/// </summary>
internal sealed class Ghost(Thing thing)
{
    /// <summary>Whether it may pass even to a file that is on record.</summary>
    public bool IsByName => Owner is not null;

    /// <summary>The file that a row by name was written for.</summary>
    public Thing? Owner { get; init; }

    public HashSet<string> Texts { get; } = [.. thing.Related];

    public HashSet<Spot> Spots { get; } = [.. thing.RecordedAt, .. thing.BackupOf];

    public HashSet<string> Contents { get; } = [.. thing.Contents];
}
