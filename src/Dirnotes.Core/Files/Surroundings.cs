using Dirnotes.Core.Interop;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Files;

/// <summary>
/// The disk around known files' places. It remembers what it has read, so use one for one job, on one thread.
/// A file's own directory and the trash are always looked into, and other places as long as the effort lasts.
/// </summary>
internal sealed class Surroundings(Variables variables)
{
    private const int MostFilesElsewhere = 20_000;

    private readonly Trash trash = new(variables);
    private readonly LetterCase letterCase = new();
    private readonly Dictionary<BytePath, List<TreeEntry>> listings = [];
    private readonly Dictionary<BytePath, ILookup<ulong, BytePath>> byInode = [];
    private readonly Dictionary<BytePath, ILookup<ulong, BytePath>> byStandIn = [];
    private readonly Dictionary<BytePath, List<Folder>> subdirectories = [];
    private readonly Dictionary<BytePath, List<Folder>> renamed = [];

    // What each step costs of the effort, roughly in proportion to its time.
    private const int ToRecall = 1;
    private const int ToLookAt = 50;
    private const int ToRead = 500;

    private int effort = 1_000_000;

    public Folders Folders { get; } = new();

    private MarkedTrees SyncedFolders => field ??= MarkedTrees.SyncedFolders();

    /// <summary>More places to try, from a job that has walked a tree.</summary>
    public Func<KnownFile, IEnumerable<BytePath>>? Leads { get; set; }

    /// <summary>Null when its directory has gone meanwhile.</summary>
    public Sighting? Sight(LocatedFile? file)
    {
        if (file is null || Folders.Above(file.Key) is not { } folder)
        {
            return null;
        }

        Folder? own = file.Status.IsDirectory ? Folders.AtResolved(file.Key) : null;
        return new Sighting(file, folder, (own ?? folder).Mount);
    }

    /// <summary>The file at a path, whose directory may be reached through symlinks.</summary>
    public Sighting? SightAt(BytePath? path) =>
        path is not null && Folders.At(path.Parent) is { } folder
            ? Sight(LocatedFile.At(path.IsRoot ? path : folder.Path.Join(path.Name)))
            : null;

    /// <summary>Whether a file lies in a synced folder, or is one.</summary>
    public bool IsSynced(Sighting file) =>
        SyncedFolders.RootOf(file.Status.IsDirectory ? file.Key : file.Folder.Path) is not null;

    /// <summary>A record's last known path as it is today. Null when its volume is not here.</summary>
    public BytePath? PlaceOf(KnownFile record)
    {
        if (record.Volume is not { } volume)
        {
            return record.Name;
        }

        // On FAT, which has no birth times to record, `mv IMG.JPG img.jpg` leaves the old name leading to the file.
        BytePath? place = Folders.Today(record.Name, volume);
        return place is not null && record.Birth == 0 ? letterCase.TrueSpelling(place) : place;
    }

    /// <summary>Files that may be the one that has left a place, the likeliest first.</summary>
    public IEnumerable<Sighting> Near(KnownFile record, BytePath? place)
    {
        IEnumerable<BytePath> paths = (Leads?.Invoke(record) ?? []).Concat(
            DirectoriesNear(record, place).SelectMany(folder => Candidates(record, folder))
        );
        return paths.Select(SightAt).OfType<Sighting>();
    }

    /// <summary>The trash folders that hold anything from a volume.</summary>
    public IEnumerable<Folder> TrashOf(Volume volume) => trash.FoldersFor(volume).Select(Folders.At).OfType<Folder>();

    private IEnumerable<Folder> DirectoriesNear(KnownFile record, BytePath? place)
    {
        if (place is null || Folders.Nearest(place.Parent) is not { } nearest)
        {
            yield break;
        }

        Folder? own = Folders.At(place.Parent);
        IEnumerable<Folder> first = own is null ? TrashOf(nearest.Volume) : TrashOf(nearest.Volume).Prepend(own);
        bool isSameFolder = own is not null && own.Id != 0 && own.Id == record.Folder;
        foreach (Folder folder in isSameFolder ? first : first.Concat(Renamed(record, place.Parent)))
        {
            yield return folder;
        }

        // A directory that a file was moved into has been changed since, though FAT may not show it.
        long since = FirstNoted(record);
        foreach (Folder folder in effort == 0 ? [] : LevelsAround(nearest).TakeWhile(_ => Spend(ToRecall)))
        {
            if ((folder.Status.Modified.Seconds >= since / 1_000_000_000 || !folder.Mount.HasInodes) && MayRead(folder))
            {
                yield return folder;
            }
        }
    }

    private static long FirstNoted(KnownFile record) =>
        record.Since != 0 ? record.Since : record.Entries.Min(entry => (long?)entry.Written.Utc) * 1000 ?? 0;

    private bool MayRead(Folder folder)
    {
        const int BytesPerName = 64;
        return listings.ContainsKey(folder.Path)
            || (folder.Status.Size < MostFilesElsewhere * BytesPerName && Spend(ToRead));
    }

    /// <summary>A directory, those in it, the one above it and those beside it.</summary>
    private List<Folder> LevelsAround(Folder folder)
    {
        List<Folder> below = [folder, .. Subdirectories(folder)];
        return Folders.AtResolved(folder.Path.Parent) is { } above && above.Mount == folder.Mount
            ? [.. below, above, .. Subdirectories(above)]
            : below;
    }

    /// <summary>What a directory may have become, if it or one above it was renamed, trashed, or moved by a level.</summary>
    private List<Folder> Renamed(KnownFile record, BytePath directory)
    {
        if (renamed.TryGetValue(directory, out List<Folder>? found))
        {
            return found;
        }

        bool IsGoneOrNew(BytePath path) =>
            Folders.At(path) is not { } there || there.Path != path || there.Status.Birth > FirstNoted(record);
        BytePath top = directory;
        while (!top.Parent.IsRoot && top.Parent != top && IsGoneOrNew(top.Parent))
        {
            top = top.Parent;
        }

        if (!IsGoneOrNew(top) || Folders.At(top.Parent) is not { } above)
        {
            return renamed[directory] = [];
        }

        IEnumerable<BytePath> beside = Subdirectories(above)
            .Concat(TrashOf(above.Volume).SelectMany(Subdirectories))
            .Select(folder => folder.Path);
        IEnumerable<BytePath> shifted = LevelsAround(above).Select(folder => folder.Path.Join(top.Name));
        IEnumerable<BytePath> paths = beside.Concat(shifted).Select(path => directory.Rebase(top, path));
        return renamed[directory] = [
            .. paths.TakeWhile(_ => Spend(ToLookAt)).Select(Folders.At).OfType<Folder>().Distinct(),
        ];
    }

    private IEnumerable<BytePath> Candidates(KnownFile record, Folder folder)
    {
        BytePath sameName = folder.Path.Join(record.Name.Name);
        bool mayBeOnVolume =
            record.Volume is { } volume && (volume.IsSameFilesystem(folder.Volume) || !volume.IsIdentified);
        if (mayBeOnVolume && folder.Mount.HasInodes)
        {
            return folder.Id != 0 && folder.Id == record.Folder
                ? ByInode(folder)[record.Inode].Append(sameName)
                : ByInode(folder)[record.Inode];
        }

        return record is { Size: long size, Modified: long modified }
            ? ByStandIn(folder)[Sighting.StandIn(size, modified / 1_000_000_000)]
            : [];
    }

    private ILookup<ulong, BytePath> ByInode(Folder folder) =>
        byInode.TryGetValue(folder.Path, out ILookup<ulong, BytePath>? known)
            ? known
            : byInode[folder.Path] = Listing(folder).ToLookup(entry => entry.Inode, entry => entry.Path);

    private ILookup<ulong, BytePath> ByStandIn(Folder folder) =>
        byStandIn.TryGetValue(folder.Path, out ILookup<ulong, BytePath>? known)
            ? known
            : byStandIn[folder.Path] = Listing(folder)
                .Take(MostFilesElsewhere)
                .ToLookup(
                    entry =>
                        FileSystem.Find(entry.Path) is { } status
                            ? Sighting.StandIn(status.Size, status.Modified.Seconds)
                            : 0,
                    entry => entry.Path
                );

    /// <summary>On the same device, so that no share or automount is woken.</summary>
    private List<Folder> Subdirectories(Folder folder)
    {
        if (!subdirectories.TryGetValue(folder.Path, out List<Folder>? found))
        {
            List<TreeEntry> entries = MayRead(folder) ? Listing(folder) : [];
            subdirectories[folder.Path] = found = [
                .. entries
                    .Where(entry => entry.Kind == FileKind.Directory)
                    .TakeWhile(_ => Spend(ToLookAt))
                    .Where(entry => FileSystem.Find(entry.Path)?.Id.Device == folder.Status.Id.Device)
                    .Select(entry => Folders.AtResolved(entry.Path))
                    .OfType<Folder>(),
            ];
        }

        return found;
    }

    private List<TreeEntry> Listing(Folder folder) =>
        listings.TryGetValue(folder.Path, out List<TreeEntry>? known)
            ? known
            : listings[folder.Path] = [.. TreeWalker.Children(folder.Path)];

    private bool Spend(int cost) => (effort -= Math.Min(cost, effort)) > 0;
}
