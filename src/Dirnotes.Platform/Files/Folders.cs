using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Values;
using Dirnotes.Xattr.Interop;

namespace Dirnotes.Platform.Files;

/// <summary>Names a directory by its inode and birth time, so that it is known again after a rename.</summary>
internal readonly record struct FolderId(long Value);

/// <summary>A directory that is there now.</summary>
/// <param name="Path">Resolved.</param>
internal sealed record Folder(BytePath Path, FileStatus Status, Mount Mount)
{
    /// <summary>
    /// Null when the filesystem has no stable inode number and birth time by which to recognize a renamed directory.
    /// </summary>
    public FolderId? Id { get; } =
        Mount is { HasInodes: true, IsOverlay: false } && Status.Birth is { } birth
            ? new FolderId(Fingerprint.OfNumbers((long)Status.Id.Inode, birth.InNanoseconds))
            : null;

    public Volume Volume => Mount.Volume;
}

/// <summary>
/// Looks up directories and their filesystems. Results are cached, so each job needs its own instance, on one thread.
/// </summary>
internal sealed class Folders
{
    private readonly Dictionary<BytePath, Folder?> folders = [];
    private readonly List<(FileStatus First, Mount Mount)> mounts = [];
    private readonly Dictionary<Volume, List<Volume>> present = [];

    private readonly Dictionary<BytePath, BytePath?> resolvedPaths = [];
    private readonly Dictionary<BytePath, Folder?> nearest = [];
    private Folder? last;

    /// <summary>The directory that a path leads to, through any symlinks. Null when there is none.</summary>
    public Folder? At(BytePath directory)
    {
        if (!folders.TryGetValue(directory, out Folder? folder))
        {
            folders[directory] = folder = Find(directory);
        }

        return folder;
    }

    /// <summary>
    /// Like <see cref="At"/>, for a path that is known to be resolved. This saves a system call for each component.
    /// </summary>
    public Folder? AtResolved(BytePath directory)
    {
        if (!folders.TryGetValue(directory, out Folder? folder))
        {
            folders[directory] = folder = Look(directory);
        }

        return folder;
    }

    /// <summary>
    /// The parent directory of a resolved path. The last result is reused, because files of one directory mostly come
    /// in a row.
    /// </summary>
    public Folder? Above(BytePath path) =>
        last is not null && path.IsChildOf(last.Path) ? last : last = AtResolved(path.Parent);

    /// <summary>The given directory, or else its nearest ancestor that exists.</summary>
    public Folder? Nearest(BytePath directory) =>
        nearest.GetValueOrDefault(directory)
        ?? (nearest[directory] = At(directory) ?? (directory.Parent == directory ? null : Nearest(directory.Parent)));

    /// <summary>
    /// The present location of a path that was recorded under an earlier mount. Null when the volume is not mounted, or
    /// another filesystem is mounted over the path.
    /// </summary>
    public BytePath? Today(BytePath path, Volume volume)
    {
        foreach (Volume mounted in Present(volume))
        {
            if ((mounted == volume ? path : volume.Translate(path, mounted)) is { } today && !IsCovered(today, mounted))
            {
                return today;
            }
        }

        return null;
    }

    private static bool HasPlainName(BytePath path) => path.IsAbsolute && !path.IsRoot && !path.EndsInDots;

    /// <summary>
    /// Finds a directory without using its cache entry. The last component is usually a real directory and not a
    /// symlink, so that case is tried first: a single stat call both confirms it and gives the status.
    /// </summary>
    private Folder? Find(BytePath directory)
    {
        if (
            HasPlainName(directory)
            && Resolve(directory.Parent) is { } parent
            && Look(parent.Join(directory.Name)) is { } plain
        )
        {
            resolvedPaths[directory] = plain.Path;
            return plain;
        }

        return Resolve(directory) is { } path ? Look(path) : null;
    }

    /// <summary>
    /// Resolves a path as realpath(3) does, but remembers each directory above it. realpath makes a call for every part
    /// of a path, so after <c>mkdir -p d/d/d/…</c> with 1,000 levels, a <c>status</c> would make half a million.
    /// </summary>
    private BytePath? Resolve(BytePath path)
    {
        if (!resolvedPaths.TryGetValue(path, out BytePath? resolved))
        {
            resolvedPaths[path] = resolved = ResolveLastPart(path);
        }

        return resolved;
    }

    private BytePath? ResolveLastPart(BytePath path)
    {
        if (HasPlainName(path))
        {
            if (Resolve(path.Parent) is not { } parent)
            {
                return null;
            }

            BytePath joined = parent.Join(path.Name);
            if (FileSystem.TryReadLink(joined, out OsError error) is null)
            {
                return error.Kind == Errno.Invalid ? joined : null;
            }
        }

        return FileSystem.TryResolve(path, out BytePath? target, out _) ? target : null;
    }

    private bool IsCovered(BytePath path, Volume mounted) =>
        path != mounted.MountPoint
        && Nearest(path.Parent)?.Volume is { } top
        && path.IsWithin(top.MountPoint)
        && !top.IsSameFilesystem(mounted);

    /// <summary>
    /// The present mounts of a volume's filesystem. The mount table is searched only if the filesystem is no longer at
    /// its recorded mount point.
    /// </summary>
    private List<Volume> Present(Volume volume)
    {
        if (present.TryGetValue(volume, out List<Volume>? found))
        {
            return found;
        }

        Volume? there = At(volume.MountPoint)?.Volume;
        if (
            there is not null
            && volume.IsSameFilesystem(there)
            && volume.Translate(volume.MountPoint, there) == volume.MountPoint
        )
        {
            return present[volume] = [there];
        }

        List<BytePath> points = volume.IsIdentified ? IPlatform.Current.MountPoints(volume.Uuid) : [];
        IEnumerable<Volume?> all = points.Select(point => AtResolved(point)?.Volume);
        return present[volume] = [.. all.OfType<Volume>().Where(volume.IsSameFilesystem)];
    }

    private Folder? Look(BytePath resolved) =>
        FileSystem.Find(resolved) is { IsDirectory: true } status
            ? new Folder(resolved, status, MountOf(resolved, status))
            : null;

    private Mount MountOf(BytePath directory, FileStatus status)
    {
        foreach ((FileStatus first, Mount mount) in mounts)
        {
            if (
                first.Id.Device == status.Id.Device
                && first.MountId == status.MountId
                && directory.IsWithin(mount.Volume.MountPoint)
            )
            {
                return mount;
            }
        }

        mounts.Add((status, IPlatform.Current.MountOf(directory, status)));
        return mounts[^1].Mount;
    }
}
