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
    private const int KernelChunk = 8 << 20;
    private const uint SetIdBits = 0b110_000_000_000;

    private readonly Dictionary<FileId, BytePath> linked = [];
    private byte[]? buffer;
    private long done;
    private long total;

    /// <summary>Whether the destination refused an attribute.</summary>
    public bool LostAttributes { get; private set; }

    /// <summary>What was copied, each directory before its contents.</summary>
    public List<CopiedFile> Files { get; } = [];

    /// <summary>The source directories whose contents went into a directory that was there already.</summary>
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
            total += Files[^1].Status.Kind == FileKind.Regular ? Files[^1].Status.Size : 0;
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

    private void Stage(BytePath source, BytePath staged, BytePath destination)
    {
        // One sync of the whole filesystem is far quicker than one for each of many files.
        bool syncEach = Files.Count < 16 || OperatingSystem.IsFreeBSD();
        foreach ((BytePath path, FileStatus status) in Files)
        {
            cancellation.ThrowIfCancellationRequested();
            BytePath copy = path.Rebase(source, staged);
            if (linked.TryGetValue(status.Id, out BytePath? twin) && FileSystem.TryLink(twin, copy))
            {
                done += status.Size;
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

            if (syncEach)
            {
                content?.Sync();
            }
        }

        using OpenFile? root = syncEach ? null : OpenFile.Open(staged, OpenMode.Directory);
        if (root?.TrySyncVolume() != true)
        {
            Files
                .FindAll(file => file.Status.IsDirectory)
                .ForEach(file => FileSystem.SyncDirectory(file.Path.Rebase(source, staged)));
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
            CopyContent(from, to, status.Size);
            return to;
        }
        catch
        {
            to.Dispose();
            throw;
        }
    }

    private void CopyContent(OpenFile from, OpenFile to, long size)
    {
        long position = 0;
        long before = done;

        // Files in /proc claim to be empty, so an empty one is simply read to its end.
        while ((size == 0 ? (0, long.MaxValue) : from.NextData(position)) is (long start, long end))
        {
            from.Seek(start);
            to.Seek(start);
            for (position = start; position < end; )
            {
                int count = CopyChunk(from, to, (int)Math.Min(KernelChunk, end - position));
                if (count == 0)
                {
                    done = before + size;
                    return;
                }

                position += count;
                progress?.Invoke(new JobProgress(from.Path, before + position, total));
            }
        }

        to.SetLength(Math.Max(size, position));
        done = before + size;
    }

    private int CopyChunk(OpenFile from, OpenFile to, int wanted)
    {
        cancellation.ThrowIfCancellationRequested();
        if (from.TryCopyTo(to, wanted) is int copied and > 0)
        {
            return copied;
        }

        buffer ??= new byte[1 << 20];
        int count = from.Read(buffer.AsSpan(0, Math.Min(wanted, buffer.Length)));
        to.Write(buffer.AsSpan(0, count));
        return count;
    }

    private void CopyAttributes(BytePath path, BytePath copy, BytePath finalName)
    {
        if (AttributeCopy.All(path, copy) is { } refusal && !LostAttributes)
        {
            LostAttributes = true;
            reporter.Warn($"{finalName}: attributes not kept: {refusal}");
        }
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
        foreach ((BytePath path, FileStatus status) in Files)
        {
            BytePath target = path.Rebase(source, destination);
            if (movedWhole is not null && path.IsWithin(movedWhole))
            {
                continue;
            }

            if (status.IsDirectory && !FileSystem.IsMissing(target))
            {
                CopyAttributes(path, target, target);
                Merged.Add(path);
                continue;
            }

            FileSystem.Rename(path.Rebase(source, staged), target, replace: true);
            movedWhole = path;
        }
    }
}

internal sealed record CopiedFile(BytePath Path, FileStatus Status);
