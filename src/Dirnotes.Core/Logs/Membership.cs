using Dirnotes.Core.Storage;
using Dirnotes.Platform.Files;
using Dirnotes.Platform.Values;

namespace Dirnotes.Core.Logs;

/// <summary>Which synced folder on disk is which folder in the database, within one transaction.</summary>
internal sealed class Membership(Tables tables)
{
    private readonly Dictionary<BytePath, SyncedFolder> byRoot = [];

    public static long NewId() => Random.Shared.NextInt64(1, long.MaxValue);

    /// <summary>
    /// The folder at a root, with the id 0 if this database has never joined it. A folder is known by our log in it, so
    /// it may have been renamed or mounted elsewhere. A copy of a folder that is still there is another folder.
    /// </summary>
    public SyncedFolder At(BytePath root) =>
        byRoot.GetValueOrDefault(root) ?? (byRoot[root] = Find(new LogFolder(root)));

    /// <summary>Whether a folder is where it was last seen.</summary>
    public bool IsHere(SyncedFolder folder) =>
        new LogFolder(folder.Root).Exists && ReferenceEquals(At(folder.Root), folder);

    /// <summary>The folder at a root, which gets a row if it has none. Its <c>.dirnotes</c> must exist.</summary>
    public SyncedFolder Enrol(BytePath root)
    {
        Folder? logs = new Folders().AtResolved(new LogFolder(root).Path);
        SyncedFolder folder = At(root);

        // After `rm -r .dirnotes`, the folder's files are still bound to its old row.
        folder =
            folder.Id != 0
                ? folder
                : tables.Folders.All.Find(old => old.Root == root && old.Volume == NameOf(logs?.Volume)) ?? folder;
        if (folder.Id == 0)
        {
            (folder.Id, folder.Log) = (
                tables.Folders.All.Select(other => other.Id).DefaultIfEmpty().Max() + 1,
                NewId()
            );
            tables.Folders.All.Add(folder);
        }

        (folder.Volume, folder.LogDirectory) = (NameOf(logs?.Volume), logs?.Id);
        return byRoot[root] = folder;
    }

    private static string? NameOf(Volume? volume) =>
        volume?.Uuid ?? (volume is { HasLastingFsid: true } ? HexNumber.Spell((long)volume.Fsid) : null);

    private SyncedFolder Find(LogFolder logs)
    {
        List<SyncedFolder> withOurLog = tables.Folders.All.FindAll(folder => logs.Has(folder.Log));
        if (withOurLog.Find(folder => folder.Root == logs.Root) is { } inPlace)
        {
            return inPlace;
        }

        Folders disk = new();
        Folder? here = tables.Folders.All.Count == 0 ? null : disk.AtResolved(logs.Path);
        bool IsOn(SyncedFolder folder, Folder? directory) =>
            folder.Volume is null || folder.Volume == NameOf(directory?.Volume);

        // A folder on a stick that is not plugged in has not left its path, so a copy of it on the disk is another
        // folder.
        List<SyncedFolder> moved = withOurLog.FindAll(folder =>
            !new LogFolder(folder.Root).Has(folder.Log)
            && (IsOn(folder, here) || IsOn(folder, disk.Nearest(folder.Root)))
        );

        // `rsync --delete` may remove our log. A new `.dirnotes` without it may be a stranger's, who must not get our
        // notes.
        SyncedFolder found = moved.Find(folder => folder.LogDirectory == here?.Id)
            ?? moved.FirstOrDefault()
            ?? tables.Folders.All.Find(folder =>
                folder.Root == logs.Root && IsOn(folder, here) && folder.LogDirectory == here?.Id
            )
            ?? new SyncedFolder { Root = logs.Root };
        (found.Root, found.Volume, found.LogDirectory) = (logs.Root, NameOf(here?.Volume), here?.Id);
        return found;
    }
}
