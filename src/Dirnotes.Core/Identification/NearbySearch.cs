using Dirnotes.Core.Values;
using Dirnotes.Platform.Files;
using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Values;

namespace Dirnotes.Core.Identification;

/// <summary>
/// Looks for a moved file near its last known path. The file's old directory and the trash are always searched. The
/// parent, child and sibling directories are searched until the job's budget, <c>effort</c>, is used up.
/// </summary>
internal sealed class NearbySearch(DiskView disk, Trash trash)
{
    private const int MostFilesInADirectory = 20_000;
    private const int MostListings = 2_000;

    /// <summary>
    /// All files unpacked from an archive may share a size and a time, so only a few of those are tried.
    /// </summary>
    private const int MostLookalikes = 8;

    // How much of the effort budget each step uses, roughly in proportion to the time that the step takes.
    private const int ToRecall = 1;
    private const int ToListName = 10;
    private const int ToLookAt = 50;
    private const int ToRead = 500;

    private readonly Dictionary<BytePath, List<TreeEntry>> listings = [];
    private readonly Dictionary<BytePath, ILookup<ulong, BytePath>> byInode = [];
    private readonly Dictionary<BytePath, ILookup<ulong, BytePath>> bySizeAndTime = [];
    private readonly Dictionary<BytePath, List<Folder>> subdirectories = [];
    private readonly Dictionary<BytePath, List<Folder>> renamed = [];
    private readonly Dictionary<BytePath, List<Folder>> latestAround = [];
    private int effort = 1_000_000;

    /// <summary>Whether to look into the directories in the trash too, which a read has no time for.</summary>
    public bool SearchesWholeTrash { get; set; }

    private Folders Folders => disk.Folders;

    /// <summary>
    /// The files that a recorded inode may have been moved to, the likeliest first. A file may be returned twice.
    /// </summary>
    public IEnumerable<DiskFile> Find(Sighting seen) =>
        seen.Inode is null
            ? []
            : DirectoriesNear(seen)
                .SelectMany(folder => Candidates(seen, folder))
                .Select(disk.FileAt)
                .OfType<DiskFile>();

    /// <summary>
    /// A file's place or, if its directory has been renamed nearby, the same name in the renamed directory.
    /// </summary>
    public BytePath? PathInItsDirectory(Sighting seen) =>
        disk.PlaceOf(seen) is not { } place ? null
        : seen.Folder is null || Folders.At(place.Parent)?.Id == seen.Folder ? place
        : Renamed(seen, place.Parent).Find(folder => folder.Id == seen.Folder)?.Path.Join(place.Name) ?? place;

    private static T Cached<T>(Dictionary<BytePath, T> cache, BytePath key, Func<T> find)
        where T : class => cache.GetValueOrDefault(key) ?? (cache[key] = find());

    private IEnumerable<Folder> TrashOf(Volume volume) => trash.FoldersFor(volume).Select(Folders.At).OfType<Folder>();

    private IEnumerable<Folder> DirectoriesNear(Sighting seen)
    {
        if (disk.PlaceOf(seen) is not { } place || Folders.Nearest(place.Parent) is not { } nearest)
        {
            return [];
        }

        // Moving a file into a directory updates the directory's modification time, so a directory that has not changed
        // since the file was first recorded is skipped. FAT may not update that time, so nothing is skipped there.
        bool MayHaveIt(Folder folder) =>
            !(folder.Status.Modified.Seconds < seen.Since?.Seconds && folder.Mount.HasInodes) && MayRead(folder);
        Func<IEnumerable<Folder>>[] inTurn =
        [
            () => [nearest],
            () => TrashOf(nearest.Volume),
            () => nearest.Id is not null && nearest.Id == seen.Folder ? [] : Renamed(seen, place.Parent),
            () => effort == 0 ? [] : LatestAround(nearest).TakeWhile(_ => Spend(ToRecall)).Where(MayHaveIt),
        ];
        return inTurn.SelectMany(next => next());
    }

    private bool MayRead(Folder folder)
    {
        const int BytesPerName = 64;
        return listings.ContainsKey(folder.Path)
            || (folder.Status.Size < MostFilesInADirectory * BytesPerName && Spend(ToRead));
    }

    /// <summary>
    /// The most recently modified come first, because the budget may run out before all are searched.
    /// </summary>
    private List<Folder> LatestAround(Folder folder) =>
        Cached(latestAround, folder.Path, () =>
            [.. LevelsAround(folder).OrderByDescending(each => each.Status.Modified.InNanoseconds)]
        );

    /// <summary>A directory with its subdirectories, its parent and its siblings.</summary>
    private List<Folder> LevelsAround(Folder folder)
    {
        List<Folder> below = [folder, .. Subdirectories(folder)];
        return Folders.AtResolved(folder.Path.Parent) is { } above && above.Mount == folder.Mount
            ? [.. below, above, .. Subdirectories(above)]
            : below;
    }

    /// <summary>
    /// The directories that a missing or recreated directory may now be, if it or an ancestor was renamed, trashed, or
    /// moved up or down a level.
    /// </summary>
    private List<Folder> Renamed(Sighting seen, BytePath directory) => Cached(renamed, directory, () =>
        {
            bool IsGoneOrNew(BytePath path) =>
                Folders.At(path) is not { } there || there.Path != path || there.Status.Birth > seen.Since;
            BytePath top = directory;
            while (!top.Parent.IsRoot && top.Parent != top && IsGoneOrNew(top.Parent))
            {
                top = top.Parent;
            }

            if (!IsGoneOrNew(top) || Folders.At(top.Parent) is not { } above)
            {
                return [];
            }

            IEnumerable<BytePath> beside = Subdirectories(above)
                .Concat(TrashOf(above.Volume).SelectMany(Subdirectories))
                .Select(folder => folder.Path);
            IEnumerable<BytePath> shifted = LevelsAround(above).Select(folder => folder.Path.Join(top.Name));
            IEnumerable<BytePath> paths = beside.Concat(shifted).Select(path => directory.Rebase(top, path));
            return [.. paths.TakeWhile(_ => Spend(ToLookAt)).Select(Folders.At).OfType<Folder>().Distinct()];
        });

    /// <summary>
    /// The files in one directory that have the recorded inode number. Where inode numbers cannot be compared, as on
    /// FAT or in the trash of another volume, the files with the recorded size and time.
    /// </summary>
    private IEnumerable<BytePath> Candidates(Sighting seen, Folder folder)
    {
        if (folder.Mount.HasInodes && (seen.Volume!.IsSameFilesystem(folder.Volume) || !seen.Volume.IsIdentified))
        {
            return Cached(byInode, folder.Path, () =>
                Listing(folder).ToLookup(entry => entry.Inode, entry => entry.Path)
            )[seen.Inode!.Value];
        }

        ILookup<ulong, BytePath> files = Cached(bySizeAndTime, folder.Path, () =>
            Listing(folder)
                .Take(MostFilesInADirectory)
                .Select(entry => LocatedFile.At(entry.Path))
                .OfType<LocatedFile>()
                .ToLookup(file => DiskFile.StandIn(file.Status.Size, file.Status.Modified), file => file.Key)
        );
        return files[DiskFile.StandIn(seen.Size ?? 0, seen.Modified ?? default)].Take(MostLookalikes);
    }

    /// <summary>
    /// The subdirectories on other devices are left out, so that no network share or automount is woken.
    /// </summary>
    private List<Folder> Subdirectories(Folder folder) =>
        Cached(subdirectories, folder.Path, () =>
            [
                .. (MayRead(folder) ? Listing(folder) : [])
                    .Where(entry => entry.Kind == FileKind.Directory)
                    .TakeWhile(_ => Spend(ToLookAt))
                    .Where(entry => FileSystem.Find(entry.Path)?.Id.Device == folder.Status.Id.Device)
                    .Select(entry => Folders.AtResolved(entry.Path))
                    .OfType<Folder>(),
            ]
        );

    private List<TreeEntry> Listing(Folder folder) => Cached(listings, folder.Path, () =>
        {
            // Once the budget is spent, a job lists only each file's own directory, and seldom returns to one.
            if (effort == 0 && listings.Count > MostListings)
            {
                listings.Clear();
                byInode.Clear();
            }
            List<TreeEntry> entries =
            [
                .. SearchesWholeTrash && Trash.IsCan(folder.Path.Parent)
                    ? new TreeWalker().Walk(folder.Path)
                    : DirectoryListing.Children(folder.Path),
            ];
            Spend(Math.Min(entries.Count, MostFilesInADirectory) * ToListName);
            return entries;
        });

    /// <summary>Returns whether any effort is left afterwards.</summary>
    private bool Spend(int cost) => (effort = Math.Max(0, effort - cost)) > 0;
}
