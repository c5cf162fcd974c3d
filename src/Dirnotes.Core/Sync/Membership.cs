using Dirnotes.Core.Files;
using Dirnotes.Core.Logs;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Text;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Sync;

/// <summary>
/// Which folder on disk is which folder in the database, and whether this machine still takes part in it.
/// </summary>
internal sealed class Membership(Notebook notebook)
{
    public static SharedFileId NewFileId() => new(NewId());

    public static LogId NewLogId() => new(NewId());

    public static SyncedFolder New(LogFolder logs) => new(new SyncedFolderId(NewId()), logs.Root, NewLogId());

    /// <summary>
    /// Null for a folder that this database has never joined. A folder is known by our log in it, so it may have been
    /// renamed or mounted elsewhere, and the result then has its old path. A copy of a folder that is still there is
    /// another folder.
    /// </summary>
    public static SyncedFolder? Find(Transaction? tables, LogFolder logs)
    {
        List<SyncedFolder> all = tables?.Sync?.Folders() ?? [];
        List<SyncedFolder> withOurLog = all.FindAll(folder => logs.Has(folder.Log));
        if (withOurLog.Find(folder => folder.Path == logs.Root) is { } inPlace)
        {
            return inPlace;
        }

        Folder? here = all.Count == 0 ? null : new Folders().AtResolved(logs.Root);
        List<SyncedFolder> moved = withOurLog.FindAll(folder => HasLeftItsPath(folder, here));
        return moved.Find(folder => folder.Directory == here?.Id)
            ?? moved.FirstOrDefault()
            ?? all.Find(folder => folder.Path == logs.Root && MayBeOn(folder, here));
    }

    /// <summary>
    /// Whether writes in a folder go to its log. They stop when the user has run <c>rm -r .dirnotes</c>, even if a sync
    /// tool brings the directory back. They do not stop when a tool has only deleted our log, as <c>rsync --delete</c>
    /// may.
    /// </summary>
    public static bool IsActive(SyncedFolder folder, LogFolder logs) =>
        folder.State == Participation.Joined
        && logs.Exists
        && (
            !folder.HasLog
            || logs.Has(folder.Log)
            || (folder.LogDirectory is { } id && new Folders().AtResolved(logs.Path)?.Id == id)
        );

    /// <summary>The same folder with where it is now.</summary>
    public static SyncedFolder AsFound(SyncedFolder folder, LogFolder logs)
    {
        Folders folders = new();
        Folder? root = folders.AtResolved(logs.Root);
        return folder with
        {
            Path = logs.Root,
            Volume = NameOf(root?.Volume),
            Directory = root?.Id,
            LogDirectory = folders.AtResolved(logs.Path)?.Id,
        };
    }

    /// <summary>
    /// Queues the files that are waiting, and if the folder's queues have not been kept, every file in it.
    /// </summary>
    public static void LookAgain(Transaction tables, SyncedFolder folder)
    {
        SyncQueues queues = tables.QueuesOf(folder)!;
        queues.RetryWaiting();
        queues.RetryHeld(BytePath.Root);
        if (folder.Scan is null)
        {
            queues.AddOutgoingWithin(folder.Path);
            tables.Sync!.Put(folder with { Scan = new FolderScan(Names: 0, Moment.Epoch.Utc) });
        }
    }

    public List<SyncedFolder> All()
    {
        using Transaction? tables = notebook.Database.BeginRead();
        return tables?.Sync?.Folders() ?? [];
    }

    public SyncedFolder? Find(LogFolder logs)
    {
        using Transaction? tables = notebook.Database.BeginRead();
        return Find(tables, logs);
    }

    /// <summary>The same, and if the folder has moved, its new path is stored.</summary>
    public SyncedFolder? Follow(LogFolder logs)
    {
        SyncedFolder? folder = Find(logs);
        if (folder is null || folder.Path == logs.Root)
        {
            return folder;
        }

        using Transaction tables = notebook.Database.BeginWrite();
        folder = AsFound(folder, logs);
        tables.Sync!.Put(folder);
        tables.Writer.Outbox.AddWithin(logs.Root);
        tables.Commit();
        return folder;
    }

    /// <summary>Ends a membership whose <c>.dirnotes</c> was deleted, and says so. Returns whether it did.</summary>
    public bool LapseIfDeleted(SyncedFolder folder)
    {
        // A folder that has been moved or unplugged may be back later, and another git branch may have the logs.
        LogFolder logs = new(folder.Path);
        Folder? here = new Folders().AtResolved(folder.Path);
        bool isHere =
            here is not null && MayBeOn(folder, here) && (folder.Directory is null || folder.Directory == here.Id);
        if (folder.State != Participation.Joined || !isHere || IsActive(folder, logs) || logs.IsInGit)
        {
            return false;
        }

        Leave(folder, Participation.Lapsed);
        notebook.Reporter.Warn(
            $"{folder.Path}: is no longer synced, since its {LogFolder.Name} was deleted; "
                + $"to join again, run: dirnotes sync {ShellWord.For(folder.Path)}"
        );
        return true;
    }

    /// <summary>The bindings stay, so that a later pruning still reaches our log.</summary>
    public void Leave(SyncedFolder folder, Participation state)
    {
        using Transaction tables = notebook.Database.BeginWrite();
        tables.Sync!.Put(folder with { State = state, Scan = null });
        tables.QueuesOf(folder)!.DropUnsent();
        tables.Commit();
    }

    private static long NewId() => Random.Shared.NextInt64(1, long.MaxValue);

    private static string? NameOf(Volume? volume) =>
        volume?.Uuid ?? (volume is { HasLastingFsid: true } ? HexNumber.Spell((long)volume.Fsid) : null);

    private static bool MayBeOn(SyncedFolder folder, Folder? directory) =>
        folder.Volume is null || NameOf(directory?.Volume) is not { } name || name == folder.Volume;

    /// <summary>
    /// A folder on a stick that is not plugged in has not left its path, so a copy of it on the disk is another folder.
    /// </summary>
    private static bool HasLeftItsPath(SyncedFolder folder, Folder? here) =>
        !new LogFolder(folder.Path).Has(folder.Log)
        && (
            folder.Volume is null
            || folder.Volume == NameOf(here?.Volume)
            || folder.Volume == NameOf(new Folders().Nearest(folder.Path)?.Volume)
        );
}
