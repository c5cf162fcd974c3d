using Dirnotes.Core.Interop;
using Dirnotes.Core.Values;
using Dirnotes.Xattr.Interop;

namespace Dirnotes.Core.Files;

/// <summary>
/// Copies a file or a tree with its modes, times, owners, attributes, holes and hard links. The copy is built
/// and synced under a temporary name, so a failure leaves the destination as it was.
/// </summary>
internal sealed class TreeCopier(IReporter reporter, Action<JobProgress>? progress, CancellationToken cancellation)
{
    private const uint SetIdBits = 0b110_000_000_000;

    private readonly Dictionary<FileId, BytePath> linked = [];
    private ContentCopier contents = null!;

    /// <summary>The attributes that did not arrive, one for each name and cause.</summary>
    public HashSet<AttributeRefusal> Refusals { get; } = [];

    /// <summary>Whether a device or pipe at the destination is written to, as cp does. mv replaces it.</summary>
    public bool WritesToDevices { get; init; }

    /// <summary>What was copied, each directory before its contents.</summary>
    public List<CopiedFile> Files { get; } = [];

    /// <summary>The sources whose contents went into what was there already: a directory, a device or a pipe.</summary>
    public HashSet<BytePath> Merged { get; } = [];

    /// <summary>Copies to exactly <paramref name="destination"/>. A directory that is there already is merged into.</summary>
    public void Copy(BytePath source, BytePath destination, bool replace)
    {
        foreach (TreeEntry entry in new TreeWalker().Walk(source))
        {
            cancellation.ThrowIfCancellationRequested();
            Files.Add(
                entry.Failure is { } failure ? throw failure : new CopiedFile(entry.Path, FileSystem.Status(entry.Path))
            );
        }

        contents = new ContentCopier(
            Files.Sum(file => file.Status.Kind == FileKind.Regular ? file.Status.Size : 0),
            progress,
            cancellation
        );
        if (IsDrain(Files[0], destination))
        {
            Pour(source, destination);
            return;
        }

        bool merge = Files[0].Status.IsDirectory && FileSystem.Find(destination) is { IsDirectory: true };
        if (merge)
        {
            CheckMerge(source, destination);
        }

        // A destination that is a mount point can only be renamed into from inside.
        BytePath staged = AtomicFile.NameIn(merge ? destination : destination.Parent);
        try
        {
            Stage(source, staged, destination);
            if (merge)
            {
                Merge(source, staged, destination);
            }
            else
            {
                FinishDirectories(source, staged);
                FileSystem.Rename(staged, destination, replace);
            }

            FileSystem.SyncDirectory(destination.Parent);
        }
        catch (Failure failure)
        {
            throw failure.Renamed(staged, destination);
        }
        finally
        {
            TemporaryTree.Remove(staged);
        }

        if (merge)
        {
            FinishDirectories(source, destination);
        }
    }

    /// <summary>Removes what was copied, and nothing that has appeared or changed since.</summary>
    public void RemoveSource()
    {
        for (int i = Files.Count - 1; i >= 0; i--)
        {
            (BytePath path, FileStatus copied) = Files[i];
            if (
                !copied.IsDirectory
                && FileSystem.Find(path) is { } now
                && (now.Id, now.Size, now.Modified) != (copied.Id, copied.Size, copied.Modified)
            )
            {
                throw new Failure(path, "changed while it was being copied, so it was not removed");
            }

            if (FileSystem.TryRemove(path, copied.IsDirectory) is { Failed: true, Kind: not Errno.NoEntry } error)
            {
                throw new Failure(path, $"copied, but not removed: {error.Message}");
            }
        }
    }

    private static void CopyAccess(BytePath copy, FileStatus status)
    {
        // FAT and its like keep no owner or mode. That is no reason to refuse the copy.
        bool sameOwner = FileSystem.TrySetOwner(copy, status);
        if (status.Kind != FileKind.Symlink)
        {
            FileSystem.TrySetPermissions(copy, sameOwner ? status.Permissions : status.Permissions & ~SetIdBits);
        }

        FileSystem.TrySetTimes(copy, status);
    }

    /// <summary>Finds, before anything is changed, whatever would stop a merge halfway.</summary>
    private void CheckMerge(BytePath source, BytePath destination)
    {
        foreach ((BytePath path, FileStatus status) in Files)
        {
            BytePath target = path.Rebase(source, destination);
            if (FileSystem.Find(target) is { } existing && existing.IsDirectory != status.IsDirectory)
            {
                throw new Failure(target, existing.IsDirectory ? "is a directory" : "is not a directory");
            }

            if (status.IsDirectory && !FileSystem.IsMissing(target) && !FileSystem.IsWritable(target))
            {
                throw new Failure(target, "is not writable");
            }
        }
    }

    private bool IsDrain(CopiedFile file, BytePath target) =>
        WritesToDevices
        && file.Status.Kind == FileKind.Regular
        && FileSystem.Find(target, follow: true) is { Kind: not (FileKind.Regular or FileKind.Directory) };

    private void Pour(BytePath path, BytePath target)
    {
        using OpenFile from = OpenFile.Open(path, OpenMode.NoFollow | OpenMode.NoWait);
        using OpenFile to = OpenFile.Open(target, OpenMode.Write);
        contents.Pour(from, to);
        to.Sync();
        to.Close();
        Merged.Add(path);
    }

    /// <summary>When this returns, every byte is known to be stored.</summary>
    private void Stage(BytePath source, BytePath staged, BytePath destination)
    {
        // One sync of the whole filesystem is far quicker than one for each of many files. It tells only of the
        // failures since its directory was opened.
        using OpenFile? volume =
            Files.Count >= 16 && IPlatform.Current.SyncsWhole(staged.Parent)
                ? OpenFile.TryOpen(staged.Parent, OpenMode.Directory, out _)
                : null;
        foreach ((BytePath path, FileStatus status) in Files)
        {
            cancellation.ThrowIfCancellationRequested();
            BytePath copy = path.Rebase(source, staged);
            if (linked.TryGetValue(status.Id, out BytePath? twin) && FileSystem.TryLink(twin, copy))
            {
                contents.Skip(status.Size);
                continue;
            }

            using OpenFile? content = Create(path, status, copy);
            CopyAttributes(path, copy, path.Rebase(source, destination));
            if (!status.IsDirectory)
            {
                CopyAccess(copy, status);
                if (status.Links > 1)
                {
                    linked.TryAdd(status.Id, copy);
                }
            }

            if (volume is null)
            {
                content?.Sync();
            }

            content?.Close();
        }

        volume?.SyncVolume();
        foreach (CopiedFile directory in Files.Where(file => volume is null && file.Status.IsDirectory))
        {
            FileSystem.SyncDirectory(directory.Path.Rebase(source, staged));
        }
    }

    /// <summary>Makes one file, and returns it still open when it is a regular one.</summary>
    private OpenFile? Create(BytePath path, FileStatus status, BytePath copy)
    {
        switch (status.Kind)
        {
            case FileKind.Directory:
                FileSystem.MakeDirectory(copy);
                return null;
            case FileKind.Symlink:
                FileSystem.MakeSymlink(copy, FileSystem.ReadLink(path));
                return null;
            case not FileKind.Regular:
                FileSystem.MakeSpecial(copy, status);
                return null;
        }

        using OpenFile from = OpenFile.Open(path, OpenMode.NoFollow | OpenMode.NoWait);
        OpenFile to = OpenFile.Open(copy, OpenMode.Write | OpenMode.CreateNew);
        try
        {
            contents.Copy(from, to, status.Size);
            return to;
        }
        catch
        {
            to.Dispose();
            throw;
        }
    }

    private void CopyAttributes(BytePath path, BytePath copy, BytePath finalName)
    {
        List<AttributeRefusal> refusals = AttributeCopy.All(path, copy);
        if (refusals is [AttributeRefusal first, ..] && Refusals.Count == 0)
        {
            reporter.Warn($"{finalName}: attributes not kept: {first}");
        }

        Refusals.UnionWith(refusals);
    }

    /// <summary>A directory gets its mode and time after its contents: filling it needs the one and changes the other.</summary>
    private void FinishDirectories(BytePath source, BytePath copy)
    {
        for (int i = Files.Count - 1; i >= 0; i--)
        {
            if (Files[i].Status.IsDirectory)
            {
                CopyAccess(Files[i].Path.Rebase(source, copy), Files[i].Status);
            }
        }
    }

    private void Merge(BytePath source, BytePath staged, BytePath destination)
    {
        BytePath? movedWhole = null;
        List<BytePath> filled = [];
        foreach (CopiedFile file in Files)
        {
            (BytePath path, FileStatus status) = file;
            BytePath target = path.Rebase(source, destination);
            if (movedWhole is not null && path.IsWithin(movedWhole))
            {
                continue;
            }

            if (status.IsDirectory && !FileSystem.IsMissing(target))
            {
                CopyAttributes(path, target, target);
                Merged.Add(path);
                filled.Add(target);
                continue;
            }

            if (IsDrain(file, target))
            {
                Pour(path, target);
                continue;
            }

            FileSystem.Rename(path.Rebase(source, staged), target, replace: true);
            movedWhole = path;
        }

        filled.ForEach(FileSystem.SyncDirectory);
    }
}

internal sealed record CopiedFile(BytePath Path, FileStatus Status);
