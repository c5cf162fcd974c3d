using Dirnotes.Core.Interop;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Sync;

/// <summary>Which folders a database is synced with, and which log is its own in each.</summary>
internal sealed class Membership(Notebook notebook)
{
    public List<SyncedFolder> All()
    {
        using Transaction? tables = notebook.Database.BeginRead();
        return tables?.Sync?.Folders() ?? [];
    }

    /// <summary>Null for a folder that it has never been synced with. One that was renamed is known by our log in it.</summary>
    public SyncedFolder? Find(LogFolder logs)
    {
        List<SyncedFolder> all = All();
        bool HasMovedHere(SyncedFolder folder) =>
            !FileSystem.IsMissing(logs.PathOf(folder.Log)) && !new LogFolder(folder.Path).Exists;
        return all.Find(folder => folder.Path == logs.Root)
            ?? (all.Find(HasMovedHere) is { } moved ? moved with { Path = logs.Root } : null);
    }

    public static SyncedFolder New(LogFolder logs) =>
        new(new SyncedFolderId(NewId()), logs.Root, new LogId(NewId()), Owner: null, Lines: 0, State: null);

    public static SharedFileId NewFileId() => new(NewId());

    /// <summary>The same with a new log, if the old one may be another's: this database is a copy, or a copy of it has written there.</summary>
    /// <param name="lines">How many its log has now.</param>
    public SyncedFolder WithOwnLog(SyncedFolder folder, long lines) =>
        notebook.Database.Signature is long owner && folder.Owner == owner && lines <= folder.Lines
            ? folder
            : folder with
            {
                Log = new LogId(NewId()),
                Owner = owner,
                Lines = 0,
            };

    public void Save(SyncedFolder folder, List<FileBinding> bindings)
    {
        using Transaction tables = notebook.Database.BeginWrite();
        tables.Sync!.Put(folder);
        bindings.ForEach(binding => tables.Sync.Put(folder, binding));
        tables.Commit();
    }

    private static long NewId() => Random.Shared.NextInt64(1, long.MaxValue);
}
