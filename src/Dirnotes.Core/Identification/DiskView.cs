using Dirnotes.Core.Config;
using Dirnotes.Core.Logs;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;
using Dirnotes.Platform.Files;
using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Values;

namespace Dirnotes.Core.Identification;

/// <summary>
/// What one job has seen of the disk. Directories and mounts are cached, so each job needs its own instance, on one
/// thread. Any thread may call <see cref="Inspect"/>.
/// </summary>
internal sealed class DiskView(AttributeHome attributes, Database database, Variables variables)
{
    private readonly LetterCase letterCase = new();

    /// <summary>As <see cref="Settings.Preferred"/>.</summary>
    public Home Preferred { get; init; }

    public Folders Folders { get; } = new();

    public MarkedTrees SyncedFolders { get; } = MarkedTrees.SyncedFolders();

    public LocalSpelling Spelling => field ??= new();

    public NearbySearch Nearby => field ??= new(this, new Trash(variables));

    /// <summary>
    /// Reads a file's status and attributes through one descriptor, so that they are those of one inode even during a
    /// <c>sed -i</c>. Null when the file has gone.
    /// </summary>
    /// <param name="samples">
    /// Whether to take the sample of a file without a stamp, which is likely to be recorded.
    /// </param>
    /// <param name="keepsOpen">Whether to leave the file open in <see cref="Held.Pin"/>.</param>
    public Held? Inspect(LocatedFile file, bool samples = false, bool keepsOpen = false)
    {
        // Another file may have the path for a moment, as in `mv f t; mv other f`, so two looks in a row must agree.
        for (int looks = 0; looks < 10 && PinnedFile.At(file, mayOpen: !database.Is(file)) is { } pinned; looks++)
        {
            Held held = attributes.Read(pinned);
            bool isSteady = pinned.File.Status.IsSameInode(file.Status) && pinned.HasReachedOneInode;
            held = samples && held.Stamp is null ? held with { Sample = pinned.Sample() } : held;
            if (isSteady && keepsOpen)
            {
                return held with { Pin = pinned };
            }

            pinned.Dispose();
            if (isSteady)
            {
                return held;
            }

            file = pinned.File;
        }

        return null;
    }

    public long? SampleOf(LocatedFile file) => database.Is(file) ? null : ContentSample.Of(file);

    /// <summary>Adds a file's directory and mount. Null when that directory has gone meanwhile.</summary>
    public DiskFile? Describe(LocatedFile? file, Held? held = null)
    {
        if (file is null || Folders.Above(file.Key) is not { } folder)
        {
            return null;
        }

        Folder? own = file.Status.IsDirectory ? Folders.AtResolved(file.Key) : null;
        return new DiskFile(file, folder, (own ?? folder).Mount, this, held);
    }

    /// <summary>A path with its directory resolved. Null when there is no such directory.</summary>
    public BytePath? Resolve(BytePath? path) =>
        path is null || path.IsRoot ? path : Folders.At(path.Parent)?.Path.Join(path.Name);

    /// <summary>The file at a path, whose directory may be reached through symlinks.</summary>
    public DiskFile? FileAt(BytePath? path) =>
        Describe(
            Resolve(path) is { } key && LocatedFile.At(key) is { } file
                ? file with
                {
                    Alias = key == path ? null : path,
                }
                : null
        );

    /// <summary>
    /// The root of the synced folder that carries a file's notes. Where folders are nested, it is the innermost.
    /// </summary>
    public BytePath? SyncedRootOf(BytePath key, FileKind kind) =>
        SyncedFolders.RootOf(kind == FileKind.Directory ? key : key.Parent) is { } root
        && !key.Beneath(root).StartsWith(".dirnotes/"u8)
        && !key.Name.SequenceEqual(".dirnotes"u8)
            ? root
            : null;

    /// <summary>
    /// A known file's <i>place</i>: its last known path, beneath wherever its volume is mounted today. Null when the
    /// volume is not here.
    /// </summary>
    public BytePath? PlaceOf(Sighting? seen)
    {
        if (seen?.Volume is not { } volume)
        {
            return seen?.Path;
        }

        // FAT ignores case, so after `mv IMG.JPG img.jpg` the old name still leads to the file, and the true spelling
        // has to be looked up. Files on FAT have no birth time, so other files skip the lookup.
        BytePath? place = Folders.Today(seen.Path, volume);
        return place is not null && seen.Birth is null ? letterCase.TrueSpelling(place) : place;
    }

    /// <summary>
    /// Whether a file is in a recorded place, directly or through a symlinked directory, or has the recorded name in
    /// the recorded directory, wherever that is now.
    /// </summary>
    public bool HasPathOf(Sighting seen, DiskFile file) =>
        (seen.Path == file.Key && seen.Volume == file.Mount.Volume)
        || Resolve(PlaceOf(seen)) == file.Key
        || (file.Key.Name.SequenceEqual(seen.Path.Name) && IsFolderOf(seen, file.Folder));

    /// <summary>Whether a directory is the one that a file was recorded in, under whatever path.</summary>
    public bool IsFolderOf(Sighting seen, Folder folder) =>
        folder.Id is not null
        && folder.Id == seen.Folder
        && seen.Volume!.IsSameSubvolume(folder.Volume)
        && !HasOriginalBeside(seen, folder.Mount);

    /// <summary>
    /// Whether the recorded volume is mounted now, on a different device from the given mount. The given mount is then
    /// a snapshot or a clone, which repeats every inode.
    /// </summary>
    public bool HasOriginalBeside(Sighting seen, Mount mount) =>
        PlaceOf(seen) is { } place
        && Folders.Nearest(seen.Kind == FileKind.Directory ? place : place.Parent) is { } original
        && original.Mount.Device != mount.Device
        && seen.Volume!.IsSameSubvolume(original.Volume);
}
