using System.Diagnostics.CodeAnalysis;
using Dirnotes.Platform.Values;
using Dirnotes.Xattr.Interop;

namespace Dirnotes.Platform.Interop;

/// <summary>
/// Calls on paths, which System.IO cannot make when a name is not UTF-8. Symlinks are followed only on request.
/// </summary>
internal static class FileSystem
{
    public const uint PrivateFile = 0b110_000_000;
    public const uint PrivateDirectory = 0b111_000_000;
    public const uint OrdinaryFile = 0b110_110_110;

    private const int WriteAccess = 2;
    private const int AlreadyExists = 17;

    public static OsError TryStatus(BytePath path, out FileStatus? status, bool follow = false) =>
        IPlatform.Current.Status(Libc.WorkingDirectory, path.Terminated, follow, out status);

    public static FileStatus Status(BytePath path, bool follow = false)
    {
        OsError error = TryStatus(path, out FileStatus? status, follow);
        return status ?? throw new Failure(path, error);
    }

    /// <summary>The status, or null when it cannot be had for any reason.</summary>
    public static FileStatus? Find(BytePath path, bool follow = false)
    {
        TryStatus(path, out FileStatus? status, follow);
        return status;
    }

    /// <summary>Whether the path surely names nothing. A path that may not be looked at is not missing.</summary>
    public static bool IsMissing(BytePath path, bool follow = false) =>
        TryStatus(path, out _, follow).Kind is Errno.NoEntry or Errno.NotDirectory;

    public static bool IsDirectory(BytePath path) => Find(path, follow: true) is { IsDirectory: true };

    public static bool IsWritable(BytePath path) => Libc.access(path.Terminated, WriteAccess) == 0;

    /// <summary>The absolute path with every symlink resolved.</summary>
    public static BytePath Resolve(BytePath path) =>
        TryResolve(path, out BytePath? resolved, out OsError error) ? resolved : throw new Failure(path, error);

    public static bool TryResolve(BytePath path, [NotNullWhen(true)] out BytePath? resolved, out OsError error)
    {
        Span<byte> buffer = stackalloc byte[Libc.MaxPath];
        error = OsError.Of(Libc.realpath(path.Terminated, buffer) == 0 ? -1 : 0);
        resolved = error.Failed ? null : new BytePath(buffer[..buffer.IndexOf((byte)0)]);
        return resolved is not null;
    }

    public static BytePath ReadLink(BytePath path) =>
        TryReadLink(path, out OsError error) ?? throw new Failure(path, error);

    public static BytePath? TryReadLink(BytePath path, out OsError error)
    {
        Span<byte> buffer = stackalloc byte[Libc.MaxPath];
        nint length = Libc.readlink(path.Terminated, buffer, buffer.Length);
        error = OsError.Of(length);
        return error.Failed ? null : new BytePath(buffer[..(int)length]);
    }

    public static void MakeDirectory(BytePath path) => Check(path, Libc.mkdir(path.Terminated, PrivateDirectory));

    /// <summary>Makes the directories that are missing. By default each is private to the user.</summary>
    public static void MakeDirectories(BytePath path, bool isPrivate = true)
    {
        if (IsMissing(path) && path.Parent != path)
        {
            MakeDirectories(path.Parent, isPrivate);
            if (
                OsError.Of(Libc.mkdir(path.Terminated, isPrivate ? PrivateDirectory : 0b111_111_111)) is
                { Failed: true, Kind: not Errno.Exists } error
            )
            {
                throw new Failure(path, error);
            }
        }
    }

    /// <summary>Makes a directory with the widest permissions that the umask allows.</summary>
    public static void MakeOrdinaryDirectory(BytePath path) => Check(path, Libc.mkdir(path.Terminated, 0b111_111_111));

    /// <summary>
    /// A process that runs for long must not keep the drive that it was started on from being unmounted.
    /// </summary>
    public static void LeaveWorkingDirectory() => _ = Libc.chdir(BytePath.Root.Terminated);

    public static void MakeSymlink(BytePath path, BytePath target) =>
        Check(path, Libc.symlink(target.Terminated, path.Terminated));

    public static bool TryLink(BytePath existing, BytePath path) =>
        Libc.linkat(Libc.WorkingDirectory, existing.Terminated, Libc.WorkingDirectory, path.Terminated, 0) == 0;

    /// <summary>Makes a FIFO, socket or device file like the given one.</summary>
    public static void MakeSpecial(BytePath path, FileStatus like) =>
        Check(
            path,
            like.Kind == FileKind.Pipe
                ? Libc.mkfifo(path.Terminated, PrivateFile)
                : Libc.mknod(path.Terminated, like.Mode, like.SpecialDevice)
        );

    public static OsError TryRename(BytePath from, BytePath to, bool replace)
    {
        if (!replace)
        {
            OsError error = IPlatform.Current.RenameExclusive(from, to);
            if (error.Kind is not (Errno.Invalid or Errno.NotSupported or Errno.NotImplemented))
            {
                return error;
            }

            // NFS and FreeBSD cannot refuse atomically. Looking first is the next best thing.
            if (Find(to) is not null)
            {
                return OsError.FromNumber(AlreadyExists);
            }
        }

        return OsError.Of(Libc.rename(from.Terminated, to.Terminated));
    }

    public static void Rename(BytePath from, BytePath to, bool replace)
    {
        if (TryRename(from, to, replace) is { Failed: true } error)
        {
            throw new Failure(to, error);
        }
    }

    public static OsError TryRemove(BytePath path, bool directory = false) =>
        OsError.Of(directory ? Libc.rmdir(path.Terminated) : Libc.unlink(path.Terminated));

    public static OsError TrySetPermissions(BytePath path, uint permissions) =>
        OsError.Of(Libc.chmod(path.Terminated, permissions));

    /// <summary>
    /// Gives a file another's owner and group, or failing that its group alone. True when both were given.
    /// </summary>
    public static bool TrySetOwner(BytePath path, FileStatus like)
    {
        if (Libc.lchown(path.Terminated, like.Owner, like.Group) == 0)
        {
            return true;
        }

        _ = Libc.lchown(path.Terminated, uint.MaxValue, like.Group);
        return false;
    }

    public static OsError TrySetTimes(BytePath path, FileStatus like) =>
        OsError.Of(
            Libc.utimensat(
                Libc.WorkingDirectory,
                path.Terminated,
                [like.Accessed, like.Modified],
                IPlatform.Current.AtNoFollow
            )
        );

    /// <summary>
    /// Makes the renames in a directory durable, where the directory can be opened and its filesystem can do it.
    /// </summary>
    public static void SyncDirectory(BytePath path)
    {
        using OpenFile? directory = OpenFile.TryOpen(path, OpenMode.Directory, out _);
        directory?.Sync();
    }

    /// <summary>The highest directory above a resolved one that is on the same device.</summary>
    public static BytePath DeviceBoundary(BytePath directory)
    {
        ulong? device = Find(directory)?.Id.Device;
        while (!directory.IsRoot && Find(directory.Parent)?.Id.Device == device)
        {
            directory = directory.Parent;
        }

        return directory;
    }

    internal static long Check(BytePath path, long result) =>
        result >= 0 ? result : throw new Failure(path, OsError.Of(result));

    /// <summary>
    /// Whether one sync of a directory's whole filesystem should replace separate syncs of that many files.
    /// </summary>
    public static bool PaysToSyncWhole(BytePath directory, int files) =>
        files >= 16 && IPlatform.Current.SyncsWhole(directory);

    /// <summary>
    /// Follows the chain of symlinks in a path's last component, and returns the final target, which need not exist.
    /// </summary>
    public static BytePath EndOfLinks(BytePath path)
    {
        const int MostHops = 40;
        for (int hops = 0; hops < MostHops && TryReadLink(path, out _) is { } target; hops++)
        {
            path = path.Parent.Combine(target);
        }

        return path;
    }
}
