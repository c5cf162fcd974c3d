using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Identification;

/// <summary>Why a file on disk is a known file, the strongest first.</summary>
internal enum Evidence
{
    /// <summary>A synced folder's logs have put the known file at this path, and it has arrived.</summary>
    LoggedMove,

    /// <summary>It is the recorded inode, and not the backup that a save has left.</summary>
    Inode,

    /// <summary>Its stamp names the known file, which is nowhere else: <c>cp -a a c; rm a</c>.</summary>
    Stamp,

    /// <summary>
    /// It is a new inode at the recorded path, and the old inode is not nearby: <c>sed -i s/x/y/ a</c>.
    /// </summary>
    Path,

    /// <summary>It is the only file with a lost file's content: <c>cp a c; rm a</c>. Only a repair asks this.</summary>
    Content,
}

/// <summary>Which known file a file on disk is.</summary>
/// <param name="Known">For a file that the database does not know, a new one that has not been saved.</param>
/// <param name="Evidence">Null for a new file.</param>
internal sealed record Identity(DiskFile File, KnownFile Known, Evidence? Evidence = null)
{
    /// <summary>The synced folder that the file lies in.</summary>
    public SyncedFolder? Folder { get; init; }

    /// <summary>The known file that this file is a copy or a backup of.</summary>
    public KnownFile? Original { get; init; }

    /// <summary>Other records of the same file. <see cref="Known"/> has absorbed them.</summary>
    public IReadOnlyList<KnownFile> Absorbed { get; init; } = [];

    /// <summary>Whether the file is an editor's backup that lies beside its original, such as <c>a~</c>.</summary>
    public bool IsBackup =>
        Original?.Seen is { } seen && seen.Path.Parent == File.Key.Parent && BackupName.IsOf(File.Key, seen.Path);

    /// <summary>Whether the file is the inode that the database has recorded.</summary>
    public bool IsRecordedInode => File.IsInodeOf(Known.Stored?.Seen);
}

internal enum Presence
{
    Found,
    InTrash,
    Missing,

    /// <summary>Its drive is absent or cannot be identified, or its directory may not be read.</summary>
    OutOfReach,
}
