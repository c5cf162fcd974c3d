using Dirnotes.Core.Logs;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;
using Dirnotes.Platform.Values;

namespace Dirnotes.Core.Identification;

/// <summary>The part of identification that goes by a synced folder's logs.</summary>
internal sealed partial class Identifier
{
    /// <summary>Adds what a synced folder's logs say of the file's place.</summary>
    private Identity WithLogs(Identity identity, SyncedFolder folder)
    {
        (DiskFile file, KnownFile own) = (identity.File, identity.Known);
        BytePath place = LogFolder.PlaceOf(file.Key.SeenFrom(folder.Root));
        if (folder.Id == 0)
        {
            foreach (KnownFile logged in LogsOf(folder).At(place))
            {
                own.Mark(Marks.Fresh, own.Merge(logged.Entries) > 0 || own.Has(Marks.Fresh));
                own.Uid = own.Logged is null ? logged.Uid : own.Uid;
            }

            return identity;
        }

        // The folder also has a row without a file for a file that was noted before the join, or had left the folder.
        List<KnownFile> others = tables.Files.AwaitedAt(folder.Id, place);
        bool isEntering = own.Id != 0 && own.Logged?.Folder != folder.Id;
        foreach (
            KnownFile other in isEntering
                ? others.Union(tables.Files.WithUid(own.Uid).Where(known => known.Seen is null))
                : others
        )
        {
            if (other == identity.Known || other.Logged?.Folder != folder.Id)
            {
                continue;
            }

            if (identity.Evidence is not null && AreOneFile(identity, other, place))
            {
                identity.Known.Absorb(other);
                identity = identity with { Absorbed = [.. identity.Absorbed, other] };
            }
            else if (identity.Evidence != Evidence.LoggedMove && HasArrived(other, file))
            {
                identity = new Identity(file, other, Evidence.LoggedMove) { Folder = folder };
            }
        }

        return identity;
    }

    /// <summary>Whether two machines have recorded one file independently, under two ids.</summary>
    private static bool AreOneFile(Identity identity, KnownFile other, BytePath place)
    {
        KnownFile own = identity.Known;
        LoggedPlace? logged = own.Logged?.Folder == other.Logged!.Folder ? own.Logged : null;
        bool isLeaving = logged is not null && (logged.HasLeft || (own.Has(Marks.Awaited) && logged.Place != place));
        bool haveNeverMoved = other.Logged.Step == 0 && (logged is null || (logged.Step == 0 && logged.Place == place));
        bool haveOneContent =
            other.Logged.Sample == own.Seen?.Sample
            || identity.File.HasSample(other.Logged.Sample) && identity.Evidence == Evidence.Inode;
        bool shareAnEdit = own.Entries.Any(entry => entry.Author is not null && other.Knows([entry.Id]));
        return own.Uid == other.Uid
            || (own.HasHistory && !isLeaving && (haveNeverMoved || haveOneContent || shareAnEdit));
    }

    /// <summary>The file at the place where the logs have an awaited file.</summary>
    public DiskFile? Destination(KnownFile known) =>
        known.Has(Marks.Awaited)
        && tables.Folders.Get(known.Logged!.Folder) is { } folder
        && disk.FileAt(disk.Spelling.PathOf(folder.Root, known.Logged.Place)) is { File.Alias: null } file
        && LogFolder.PlaceOf(file.Key.SeenFrom(folder.Root)) == known.Logged.Place
            ? file
            : null;

    /// <summary>
    /// Whether the logs show that a known file is no longer this file: it has arrived at another place, or this is the
    /// file that has overwritten it.
    /// </summary>
    private bool HasGoneFrom(KnownFile known, DiskFile file) =>
        known.Logged is { HasLeft: true } left
            ? file.HasSample(left.Sample)
            : Destination(known) is { } there
                && !there.IsSameFile(file)
                && disk.HasPathOf(known.Seen!, file)
                && HasArrived(known, there);

    /// <summary>
    /// Whether the sync tool has brought an awaited file, which may come before or after its log line.
    /// </summary>
    private bool HasArrived(KnownFile awaited, DiskFile file)
    {
        if (file.IsInodeOf(awaited.Seen) || HasStampOf(awaited, file) || file.HasSample(awaited.Logged!.Sample))
        {
            return true;
        }

        // The content may have changed since the move, as after `mv a c; echo more >> c` on the other machine. The file
        // has still arrived if it has left its old path, and what is here is not the file that was here before. After a
        // swap, that earlier file has left if its own content has turned up at its own destination.
        bool IsStillHere(KnownFile known) =>
            known != awaited
            && (
                Destination(known)?.HasSample(known.Logged!.Sample) == true
                    ? file.HasSample(known.Logged!.Sample)
                    : file.HasContentOf(known.Seen)
                        || (known.HasHistory && !known.Has(Marks.Awaited) && known.Logged?.HasLeft != true)
            );

        // If the files of a swap came before the logs, each was taken for a save, and has the other's record.
        bool IsAnothers(DiskFile there) =>
            tables
                .Files.AwaitedAt(
                    awaited.Logged.Folder,
                    LogFolder.PlaceOf(there.Key.SeenFrom(tables.Folders.Get(awaited.Logged.Folder)!.Root))
                )
                .Exists(other => there.HasSample(other.Logged!.Sample));
        DiskFile? old = awaited.Has(Marks.Displaced) ? null : disk.FileAt(disk.PlaceOf(awaited.Seen));
        bool isAtOldPath =
            old is not null
            && !old.IsSameFile(file)
            && (old.IsInodeOf(awaited.Seen) || old.HasContentOf(awaited.Seen) || HasStampOf(awaited, old))
            && !IsAnothers(old);
        List<KnownFile> occupants = Occupants(file);
        KnownFile? owner = file.Inode is ulong inode
            ? tables.Files.WithInode(inode).Find(known => file.IsInodeOf(known.Seen))
            : null;
        // Nor may it be a known file that was moved here on this machine, or have the stamp of another.
        return !isAtOldPath
            && !occupants.Exists(IsStillHere)
            && (owner is null ? file.Held.Stamp is not { Uid: not 0 } : occupants.Contains(owner));
    }
}
