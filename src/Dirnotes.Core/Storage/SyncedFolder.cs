using Dirnotes.Core.Values;

namespace Dirnotes.Core.Storage;

/// <summary>Whether this database takes part in a folder. The numbers are stored.</summary>
internal enum Participation
{
    Joined = 0,

    /// <summary>
    /// The folder's <c>.dirnotes</c> was deleted. Nothing is sent until the next <c>dirnotes sync</c>.
    /// </summary>
    Lapsed = 1,

    /// <summary>The user has run <c>dirnotes sync --stop</c>.</summary>
    Stopped = 2,
}

/// <summary>What a folder's files were like when a sync last looked at them all.</summary>
/// <param name="Names">A fingerprint of their paths and inodes.</param>
/// <param name="Until">A file that has changed since the scan has this change time (ctime) or a later time.</param>
internal sealed record FolderScan(long Names, Instant Until);

/// <summary>One copy of a folder that this database has been synced with.</summary>
/// <param name="Path">Where it was last seen.</param>
/// <param name="Log">Our log there.</param>
internal sealed record SyncedFolder(SyncedFolderId Id, BytePath Path, LogId Log)
{
    public Participation State { get; init; }

    /// <summary>Whether this machine's log has been created. If so, a missing log has been lost or deleted.</summary>
    public bool HasLog { get; init; }

    /// <summary>The <see cref="Database.Signature"/> of the database that chose the log's id.</summary>
    public long? Owner { get; init; }

    /// <summary>That database's <see cref="Database.Location"/>.</summary>
    public long? Location { get; init; }

    /// <summary>Names the folder's filesystem, if that can be identified.</summary>
    public string? Volume { get; init; }

    public FolderId? Directory { get; init; }

    /// <summary>The id of its <c>.dirnotes</c>.</summary>
    public FolderId? LogDirectory { get; init; }

    /// <summary>Null when the next sync has to look at everything.</summary>
    public FolderScan? Scan { get; init; }
}

/// <summary>A log that this user's database wrote before it took a new id.</summary>
/// <param name="Location">The <see cref="Database.Location"/> of the database that wrote it, if that is known.</param>
internal sealed record EarlierLog(LogId Log, long? Location);

/// <summary>Which known file a shared file is here.</summary>
/// <param name="Place">
/// The file's path within the folder when the logs and this machine last agreed. Null if the file had left the folder
/// by then.
/// </param>
/// <param name="Version">
/// The file's latest version at that time. If that version is still the latest, a new path comes from a plain rename.
/// </param>
internal sealed record FileBinding(SharedFileId Shared, FileId File, BytePath? Place, VersionId? Version = null);

/// <summary>An entry that was deleted here, and must not come back.</summary>
internal sealed record Tombstone(SharedFileId Shared, EntryId Entry, EntryId[] Parents);
