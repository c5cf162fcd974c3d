using Dirnotes.Core.Logs;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;
using Dirnotes.Platform.Files;
using Dirnotes.Platform.Values;

namespace Dirnotes.Core.Identification;

/// <summary>
/// Decides which known file a file on disk is, within one transaction. Reads, writes, repairs and syncs all ask here.
/// Nothing is stored, but a known file in memory gains what a synced folder's logs have for it.
/// </summary>
/// <param name="received">Gives the logs of a folder that this database has never joined.</param>
internal sealed partial class Identifier(Tables tables, DiskView disk, Func<BytePath, ReceivedFolder> received)
{
    private readonly Dictionary<BytePath, ReceivedFolder> receivedByRoot = [];

    public RecordedPaths Paths { get; } = new(tables);

    public Membership Membership { get; } = new(tables);

    /// <summary>
    /// The ids of the known files that this job has found on disk. No weaker evidence can claim those.
    /// </summary>
    public HashSet<long> Taken { get; set; } = [];

    public ReceivedFolder LogsOf(SyncedFolder folder) =>
        receivedByRoot.GetValueOrDefault(folder.Root) ?? (receivedByRoot[folder.Root] = received(folder.Root));

    public SyncedFolder? FolderOf(BytePath key, FileKind kind) =>
        disk.SyncedRootOf(key, kind) is { } root ? Membership.At(root) : null;

    public Identity Of(DiskFile file)
    {
        SyncedFolder? folder = FolderOf(file.Key, file.Status.Kind);
        Identity identity = ByInode(file, out KnownFile? saved) ?? ByStampOrPath(file, folder, saved);
        return folder is null
            ? identity
            : WithLogs(identity with { Folder = folder, Original = identity.Original ?? CopiedFrom(identity) }, folder);
    }

    /// <summary>
    /// The identity of a file that a person, the watcher or a transfer knows to be a certain known file.
    /// </summary>
    public Identity Assume(DiskFile file, KnownFile known)
    {
        Identity assumed = new(file, known, Evidence.Path) { Folder = FolderOf(file.Key, file.Status.Kind) };
        return assumed.Folder is { } folder && WithLogs(assumed, folder) is var logged && logged.Known == known
            ? logged
            : assumed;
    }

    /// <summary>
    /// The known files that are recorded at a file's path, and that no other file is known to have displaced.
    /// </summary>
    public List<KnownFile> Occupants(DiskFile file) =>
        Paths
            .FilesAt(file)
            .FindAll(known => known.Seen is { } seen && !known.Has(Marks.Displaced) && disk.HasPathOf(seen, file));

    /// <summary>The files on disk that a known file may be, the likeliest first.</summary>
    public IEnumerable<DiskFile> PlacesOf(KnownFile known)
    {
        Func<IEnumerable<DiskFile?>>[] inTurn =
        [
            () => [Destination(known), disk.FileAt(disk.PlaceOf(known.Seen))],
            () =>
                known.Seen is { } seen
                    ? disk.Nearby.Find(seen).Prepend(disk.FileAt(disk.Nearby.PathInItsDirectory(seen)))
                    : [],
        ];
        return inTurn.SelectMany(next => next()).OfType<DiskFile>().DistinctBy(file => file.Key);
    }

    /// <summary>
    /// The identity of a file that holds another file's attributes, because the logs have given its history to another
    /// path. The stubs make those attributes count as out of date, so that the next repair removes them.
    /// </summary>
    public static Identity Leftover(DiskFile file) =>
        new(
            file,
            new KnownFile { Entries = Array.ConvertAll(file.Held.Stamp?.Heads ?? [], id => Entry.StubOf(id, [])) }
        );

    /// <param name="saved">The known file of which this inode is the backup, if it is one.</param>
    private Identity? ByInode(DiskFile file, out KnownFile? saved)
    {
        saved = null;
        foreach (KnownFile known in file.Inode is ulong inode ? tables.Files.WithInode(inode) : [])
        {
            if (!file.IsInodeOf(known.Seen))
            {
                continue;
            }

            bool isInPlace = disk.HasPathOf(known.Seen!, file);
            if (!isInPlace && SaveSigns.IsBackup(known, file, disk))
            {
                saved = known;
            }
            else if (isInPlace || !IsTwinOfOriginal(known.Seen!, file))
            {
                return HasGoneFrom(known, file) ? Leftover(file) : new Identity(file, known, Evidence.Inode);
            }
        }

        return null;
    }

    /// <summary>
    /// A snapshot or a cloned drive repeats every inode, and on FAT so does <c>cp -p</c>. Such a file is only a copy
    /// while the original is there too.
    /// </summary>
    private bool IsTwinOfOriginal(Sighting seen, DiskFile file) =>
        file.Mount.HasInodes
            ? disk.HasOriginalBeside(seen, file.Mount)
            : disk.FileAt(disk.PlaceOf(seen))?.IsInodeOf(seen) == true;

    private Identity ByStampOrPath(DiskFile file, SyncedFolder? folder, KnownFile? saved)
    {
        // Each clone of a synced folder has its own row for the stamp's id.
        Stamp? stamp = file.Held.Stamp;
        List<KnownFile> named = stamp is null
            ? []
            : tables.Files.WithUid(stamp.Uid).FindAll(known => known.Seen is not null);
        KnownFile? original = named.Find(known => known.Logged?.Folder == folder?.Id) ?? named.FirstOrDefault();
        if (original is not null && HasGoneFrom(original, file))
        {
            return Leftover(file);
        }

        if (original is not null && saved is null && IsOnlyHolder(original, file, folder))
        {
            return new Identity(file, original, Evidence.Stamp);
        }

        if (Occupants(file).Find(known => IsSave(known, file, folder)) is { } replaced)
        {
            return new Identity(file, replaced, Evidence.Path);
        }

        // Another drive is mounted where a known file's was. It may be a new disk, with everything copied onto it.
        KnownFile? elsewhere = original is not null
            ? null
            : tables
                .Files.At(file.Key)
                .Find(known => known.Seen is { } seen && disk.PlaceOf(seen) is null && file.IsExactCopyOf(seen));
        bool isInSameFolder = folder is not null && original?.Logged?.Folder == folder.Id;
        KnownFile copy = new()
        {
            // A second clone of a synced folder has the same ids. Any other copy gets a new one.
            Uid =
                original is null || (folder is not null && original.Logged is not null && !isInSameFolder)
                    ? stamp?.Uid ?? 0
                    : 0,

            // Only a copy's newest entries are sent, so with more, each machine would have another history for it.
            Entries = elsewhere?.CopyOfHistory()
                ?? original?.CopyOfHistory(stamp).FindAll(entry => !isInSameFolder || stamp!.Heads.Contains(entry.Id))
                ?? [],
        };
        return new Identity(file, copy) { Original = saved ?? original };
    }

    /// <summary>Whether a file with a known file's stamp is that file itself, and not a copy of it.</summary>
    private bool IsOnlyHolder(KnownFile known, DiskFile file, SyncedFolder? folder)
    {
        Sighting seen = known.Seen!;
        if (
            Taken.Contains(known.Id)
            || LeftOut.IsInVersions(file.Key)
            || !Absence.CanBeShown(seen, disk)
            || IsInodeNearby(known, file)
        )
        {
            return false;
        }

        DiskFile? atItsPath = known.Has(Marks.Displaced) ? null : disk.FileAt(disk.Nearby.PathInItsDirectory(seen));
        if (atItsPath is not null && (atItsPath.IsSameFile(file) || MayBe(known, atItsPath)))
        {
            return atItsPath.IsSameFile(file);
        }

        // After `cp -a a c; dirnotes tag junk a; rm a`, c is an older copy. In a synced folder, late attributes are
        // usual.
        return folder is not null
            || !known.Has(Marks.Confirmed)
            || known.Notes.Heads.Concat(known.Tags.Heads).All(file.Held.Stamp!.Heads.Contains);
    }

    /// <summary>Whether a new inode at a known file's path is a save of that file.</summary>
    private bool IsSave(KnownFile known, DiskFile file, SyncedFolder? folder)
    {
        Sighting seen = known.Seen!;
        if (Taken.Contains(known.Id) || SaveSigns.WhyNoSave(seen, file) is not null || HasGoneFrom(known, file))
        {
            return false;
        }

        // A file that was lent, or has left its folder, comes back only with its content. In a synced folder, another
        // stamp on another content is a new file that a sync tool has brought before its log.
        bool needsContent =
            known.Has(Marks.Lent)
            || known.Logged is { HasLeft: true }
            || (folder is not null && file.Held.Stamp is { Uid: not 0 } && !HasStampOf(known, file));

        // After `mv d e; mkdir d; touch d/f; sed -i s/x/y/ e/f`, both files have the path. e/f is in the right
        // directory.
        return (!needsContent || file.HasContentOf(seen))
            && (
                disk.IsFolderOf(seen, file.Folder)
                || disk.FileAt(disk.Nearby.PathInItsDirectory(seen))?.IsSameFile(file) != false
            )
            && !IsInodeNearby(known, file);
    }

    /// <summary>Whether the file at a known file's path shows no sign of being another file.</summary>
    private bool MayBe(KnownFile known, DiskFile file) =>
        file.Held.Stamp is { Uid: not 0 }
            ? HasStampOf(known, file)
            : SaveSigns.WhyNoSave(known.Seen!, file) is null
                && (
                    file.Held.Note is not { } note
                    || known.Notes.Holds(note.Text)
                    || known.Logged is null
                    || file.HasContentOf(known.Seen)
                );

    /// <summary>Whether a known file's inode is in its place or near it, as another file than the given one.</summary>
    private bool IsInodeNearby(KnownFile known, DiskFile except) =>
        disk
            .Nearby.Find(known.Seen!)
            .Any(near =>
                near.IsInodeOf(known.Seen) && !near.IsSameFile(except) && !SaveSigns.IsBackup(known, near, disk)
            );

    /// <summary>After <c>cp -a other f</c> over a known file, the known file that still has the same stamp.</summary>
    private KnownFile? CopiedFrom(Identity identity) =>
        identity is { Evidence: Evidence.Inode, File.Held.Stamp.Uid: long uid } && uid != identity.Known.Uid
            ? tables
                .Files.WithUid(uid)
                .Find(other => disk.FileAt(disk.PlaceOf(other.Seen))?.Held.Stamp?.Uid == uid && other != identity.Known)
            : null;

    private bool HasStampOf(KnownFile known, DiskFile file) =>
        file.Held.Stamp is { } stamp && (stamp.Uid == known.Uid || tables.Files.WithUid(stamp.Uid).Contains(known));
}
