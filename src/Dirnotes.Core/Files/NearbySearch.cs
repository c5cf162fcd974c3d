using Dirnotes.Core.Interop;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Files;

/// <summary>
/// Looks for a moved file near its last known path. The file's old directory and the trash are always searched. The
/// parent, child and sibling directories are searched until the job's budget, <c>effort</c>, is used up.
/// </summary>
internal sealed class NearbySearch(DiskView disk, Trash trash)
{
    private const int MostFilesInADirectory = 20_000;

    /// <summary>
    /// The most files with the same size and time to try. All files unpacked from an archive may share a size and time,
    /// and without a limit the comparisons would be quadratic.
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

    /// <summary>More paths to try, from a job that has walked a whole tree.</summary>
    public Func<FileVersion, IEnumerable<BytePath>>? Leads { get; set; }

    /// <summary>
    /// Says whether the file at a path is known to have been deleted or overwritten, in which case the surrounding
    /// directories need no search.
    /// </summary>
    public Func<BytePath, bool>? WasUnlinked { get; set; }

    private Folders Folders => disk.Folders;

    /// <summary>
    /// The files that a version may have been moved to, the likeliest first. A file may be returned twice.
    /// </summary>
    public IEnumerable<DiskFile> Find(FileVersion version, BytePath? place)
    {
        IEnumerable<BytePath> led = Leads?.Invoke(version) ?? [];
        IEnumerable<BytePath> near = DirectoriesNear(version, place).SelectMany(folder => Candidates(version, folder));
        return led.Concat(near).Select(disk.FileAt).OfType<DiskFile>();
    }

    /// <summary>
    /// A version's place or, if the version's directory has been renamed nearby, the same file name in the renamed
    /// directory.
    /// </summary>
    public BytePath? PathInItsDirectory(FileVersion version)
    {
        if (disk.PlaceOf(version) is not { } place)
        {
            return null;
        }

        if (version.Folder is null || Folders.At(place.Parent)?.Id == version.Folder)
        {
            return place;
        }

        Folder? own = Renamed(version, place.Parent).Find(folder => folder.Id == version.Folder);
        return own?.Path.Join(place.Name) ?? place;
    }

    /// <summary>The trash folders that hold anything from a volume.</summary>
    public IEnumerable<Folder> TrashOf(Volume volume) => trash.FoldersFor(volume).Select(Folders.At).OfType<Folder>();

    /// <summary>
    /// When the version was first noted, which is the earliest time at which it can have moved. Other programs do not
    /// record that time, so for their rows the oldest entry's time is used.
    /// </summary>
    private static Instant FirstNoted(FileVersion version) =>
        version.FirstNoted
        ?? version.Entries.MinBy(entry => entry.Written.Utc.InMicroseconds)?.Written.Utc
        ?? Moment.Epoch.Utc;

    private IEnumerable<Folder> DirectoriesNear(FileVersion version, BytePath? place)
    {
        if (place is null || Folders.Nearest(place.Parent) is not { } nearest)
        {
            yield break;
        }

        Folder? own = Folders.At(place.Parent);
        if (own is not null)
        {
            yield return own;
        }

        bool isSameFolder = own?.Id is not null && own.Id == version.Folder;
        IEnumerable<Folder> trashes = TrashOf(nearest.Volume);
        foreach (Folder folder in isSameFolder ? trashes : trashes.Concat(Renamed(version, place.Parent)))
        {
            yield return folder;
        }

        if (effort == 0 || WasUnlinked?.Invoke(place) == true)
        {
            yield break;
        }

        // Moving a file into a directory updates the directory's modification time, so a directory that has not changed
        // since the file was first noted is skipped. FAT may not update that time, so nothing is skipped there.
        long since = FirstNoted(version).Seconds;
        foreach (Folder folder in LatestAround(nearest).TakeWhile(_ => Spend(ToRecall)))
        {
            if ((folder.Status.Modified.Seconds >= since || !folder.Mount.HasInodes) && MayRead(folder))
            {
                yield return folder;
            }
        }
    }

    private bool MayRead(Folder folder)
    {
        const int BytesPerName = 64;
        return listings.ContainsKey(folder.Path)
            || (folder.Status.Size < MostFilesInADirectory * BytesPerName && Spend(ToRead));
    }

    /// <summary>
    /// The directories around a directory, the most recently modified first, because the budget may run out before all
    /// are searched.
    /// </summary>
    private List<Folder> LatestAround(Folder folder)
    {
        if (!latestAround.TryGetValue(folder.Path, out List<Folder>? around))
        {
            around = [.. LevelsAround(folder).OrderByDescending(each => each.Status.Modified.InNanoseconds)];
            latestAround[folder.Path] = around;
        }

        return around;
    }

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
    private List<Folder> Renamed(FileVersion version, BytePath directory)
    {
        if (renamed.TryGetValue(directory, out List<Folder>? found))
        {
            return found;
        }

        bool IsGoneOrNew(BytePath path) =>
            Folders.At(path) is not { } there || there.Path != path || there.Status.Birth > FirstNoted(version);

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

    /// <summary>
    /// The files in one directory that have the version's inode number. Where inode numbers cannot be compared, as on
    /// FAT or another volume, the files with the version's size and time.
    /// </summary>
    private IEnumerable<BytePath> Candidates(FileVersion version, Folder folder)
    {
        BytePath sameName = folder.Path.Join(version.Name.Name);
        bool mayBeOnVolume =
            version.Volume is { } volume && (volume.IsSameFilesystem(folder.Volume) || !volume.IsIdentified);
        if (mayBeOnVolume && folder.Mount.HasInodes)
        {
            IEnumerable<BytePath> sameInode = version.Inode is ulong inode ? ByInode(folder)[inode] : [];

            // In the version's own directory, a file with the same name but another inode may be the result of a save.
            return folder.Id is not null && folder.Id == version.Folder ? sameInode.Append(sameName) : sameInode;
        }

        if (version is not { Size: long size, Modified: { } modified })
        {
            return [];
        }

        if (version.IsPathOnly && Listing(folder).Count > disk.MostFilesForPathOnly)
        {
            return [sameName];
        }

        IEnumerable<BytePath> alike = BySizeAndTime(folder)[DiskFile.StandIn(size, modified)].Take(MostLookalikes);
        return alike.Any() ? alike.Prepend(sameName) : [];
    }

    private ILookup<ulong, BytePath> ByInode(Folder folder)
    {
        if (!byInode.TryGetValue(folder.Path, out ILookup<ulong, BytePath>? files))
        {
            files = Listing(folder).ToLookup(entry => entry.Inode, entry => entry.Path);
            byInode[folder.Path] = files;
        }

        return files;
    }

    private ILookup<ulong, BytePath> BySizeAndTime(Folder folder)
    {
        if (!bySizeAndTime.TryGetValue(folder.Path, out ILookup<ulong, BytePath>? files))
        {
            files = Listing(folder)
                .Take(MostFilesInADirectory)
                .Select(entry => LocatedFile.At(entry.Path))
                .OfType<LocatedFile>()
                .ToLookup(file => DiskFile.StandIn(file.Status.Size, file.Status.Modified), file => file.Key);
            bySizeAndTime[folder.Path] = files;
        }

        return files;
    }

    /// <summary>
    /// A directory's subdirectories on the same device. Others are left out so that no network share or automount is
    /// woken.
    /// </summary>
    private List<Folder> Subdirectories(Folder folder)
    {
        if (!subdirectories.TryGetValue(folder.Path, out List<Folder>? found))
        {
            List<TreeEntry> entries = MayRead(folder) ? Listing(folder) : [];
            found =
            [
                .. entries
                    .Where(entry => entry.Kind == FileKind.Directory)
                    .TakeWhile(_ => Spend(ToLookAt))
                    .Where(entry => FileSystem.Find(entry.Path)?.Id.Device == folder.Status.Id.Device)
                    .Select(entry => Folders.AtResolved(entry.Path))
                    .OfType<Folder>(),
            ];
            subdirectories[folder.Path] = found;
        }

        return found;
    }

    private List<TreeEntry> Listing(Folder folder)
    {
        if (!listings.TryGetValue(folder.Path, out List<TreeEntry>? entries))
        {
            entries = [.. TreeWalker.Children(folder.Path)];
            listings[folder.Path] = entries;
            Spend(Math.Min(entries.Count, MostFilesInADirectory) * ToListName);
        }

        return entries;
    }

    /// <summary>Returns whether any effort is left afterwards.</summary>
    private bool Spend(int cost)
    {
        effort = Math.Max(0, effort - cost);
        return effort > 0;
    }
}
