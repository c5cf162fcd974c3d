using Dirnotes.Core.Interop;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Files;

/// <summary>
/// What one job has seen of the disk. Directories and mounts are cached, so each job needs its own instance, on one
/// thread.
/// </summary>
internal sealed class DiskView(Variables variables)
{
    private readonly LetterCase letterCase = new();

    public Folders Folders { get; } = new();

    /// <summary>
    /// The most files that a directory may have for a path-only version to be searched for there. Such a version has no
    /// inode number, so the search costs a stat call for every file in the directory.
    /// </summary>
    public int MostFilesForPathOnly { get; init; } = int.MaxValue;

    public NearbySearch Nearby => field ??= new(this, new Trash(variables));

    public MarkedTrees SyncedFolders => field ??= MarkedTrees.SyncedFolders();

    /// <summary>Adds a file's directory and mount. Null when that directory has gone meanwhile.</summary>
    public DiskFile? Describe(LocatedFile? file)
    {
        if (file is null || Folders.Above(file.Key) is not { } folder)
        {
            return null;
        }

        Folder? own = file.Status.IsDirectory ? Folders.AtResolved(file.Key) : null;
        return new DiskFile(file, folder, (own ?? folder).Mount);
    }

    /// <summary>The file at a path, whose directory may be reached through symlinks.</summary>
    public DiskFile? FileAt(BytePath? path)
    {
        if (path is null || Folders.At(path.Parent) is not { } folder)
        {
            return null;
        }

        return Describe(LocatedFile.At(path.IsRoot ? path : folder.Path.Join(path.Name)));
    }

    /// <summary>Whether a file lies in a synced folder, or is one.</summary>
    public bool IsSynced(DiskFile file) =>
        SyncedFolders.RootOf(file.Status.IsDirectory ? file.Key : file.Folder.Path) is not null;

    /// <summary>
    /// A version's <i>place</i>: its last known path, beneath wherever its volume is mounted today. Null when the
    /// volume is not here.
    /// </summary>
    public BytePath? PlaceOf(FileVersion version)
    {
        if (version.Volume is not { } volume)
        {
            return version.Name;
        }

        // FAT ignores case, so after `mv IMG.JPG img.jpg` the old name still leads to the file, and the true spelling
        // has to be looked up. Versions on FAT have no birth time, so other versions skip the lookup.
        BytePath? place = Folders.Today(version.Name, volume);
        return place is not null && version.Birth is null ? letterCase.TrueSpelling(place) : place;
    }

    /// <summary>
    /// Whether a version's place leads to a file's own path, directly or through a symlinked directory.
    /// </summary>
    public bool IsInPlaceOf(FileVersion version, DiskFile file)
    {
        if (version.Name == file.Key && (version.IsPathOnly || version.Volume == file.Mount.Volume))
        {
            return true;
        }

        if (PlaceOf(version) is not { } place || !place.Name.SequenceEqual(file.Key.Name))
        {
            return false;
        }

        return place == file.Key || Folders.At(place.Parent)?.Path == file.Folder.Path;
    }

    /// <summary>
    /// Whether a file is in a version's place, or has the version's name in the version's directory, even if that
    /// directory has moved.
    /// </summary>
    public bool HasPathOf(FileVersion version, DiskFile file) =>
        IsInPlaceOf(version, file)
        || (file.Key.Name.SequenceEqual(version.Name.Name) && IsFolderOf(version, file.Folder));

    /// <summary>Whether a directory is the one that a version was recorded in, under whatever path.</summary>
    public bool IsFolderOf(FileVersion version, Folder folder) =>
        folder.Id is not null
        && folder.Id == version.Folder
        && version.Volume!.IsSameSubvolume(folder.Volume)
        && !HasOriginalBeside(version, folder.Mount);

    /// <summary>
    /// Whether the version's own volume is mounted now, on a different device from the given mount. The given mount is
    /// then a snapshot or a clone, and not the original.
    /// </summary>
    public bool HasOriginalBeside(FileVersion version, Mount mount)
    {
        if (PlaceOf(version) is not { } place)
        {
            return false;
        }

        Folder? original = Folders.Nearest(version.Kind == FileKind.Directory ? place : place.Parent);
        return original is not null
            && original.Mount.Device != mount.Device
            && version.Volume!.IsSameSubvolume(original.Volume);
    }
}
