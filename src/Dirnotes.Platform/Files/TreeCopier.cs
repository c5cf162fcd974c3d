using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Values;

namespace Dirnotes.Platform.Files;

/// <summary>
/// Puts the copy of a file or a tree in its place. It is built and synced under a temporary name, so a failure leaves
/// the destination as it was.
/// </summary>
internal sealed class TreeCopier(SourceTree tree, IReporter reporter, CancellationToken cancellation)
{
    private readonly FileCopier copier = new(new ContentCopier(tree.Bytes, reporter, cancellation), cancellation);
    private readonly BytePath source = tree.Root;

    public SourceTree Source => tree;

    public List<(BytePath Copy, AttributeRefusal Refusal)> Refusals => copier.Refusals;

    /// <summary>Whether a device or pipe at the destination is written to, as cp does. mv replaces it.</summary>
    public bool WritesToDevices { get; init; }

    /// <summary>The source paths whose contents were written into an existing directory, device or pipe.</summary>
    public HashSet<BytePath> Merged { get; } = [];

    /// <summary>
    /// Copies to exactly <paramref name="destination"/>. A directory that is there already is merged into.
    /// </summary>
    public void Copy(BytePath destination, bool replace)
    {
        if (IsDrain(tree.Files[0], destination))
        {
            Pour(source, destination);
            return;
        }

        bool merge = tree.Files[0].Status.IsDirectory && FileSystem.Find(destination) is { IsDirectory: true };
        if (merge)
        {
            CheckMerge(destination);
        }

        // A merge is staged inside the destination, because the destination may be a mount point, and a rename cannot
        // cross mounts.
        BytePath staged = AtomicFile.NameIn(merge ? destination : destination.Parent);
        try
        {
            Stage(staged, destination);
            if (merge)
            {
                Merge(staged, destination);
            }
            else
            {
                FinishDirectories(staged);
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
            FinishDirectories(destination);
        }
    }

    /// <summary>Finds, before anything is changed, whatever would stop a merge halfway.</summary>
    private void CheckMerge(BytePath destination)
    {
        foreach ((BytePath path, FileStatus status) in tree.Files)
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
        copier.Pour(path, target);
        Merged.Add(path);
    }

    /// <summary>When this returns, every byte is known to be stored.</summary>
    private void Stage(BytePath staged, BytePath destination)
    {
        // One sync of the whole filesystem is far quicker than a sync of each of many files. syncfs reports only the
        // failures since its descriptor was opened, so the directory is opened before the copying starts.
        using OpenFile? volume = FileSystem.PaysToSyncWhole(staged.Parent, tree.Files.Count)
            ? OpenFile.TryOpen(staged.Parent, OpenMode.Directory, out _)
            : null;
        foreach (CopiedFile file in tree.Files)
        {
            cancellation.ThrowIfCancellationRequested();
            copier.Copy(
                file,
                file.Path.Rebase(source, staged),
                file.Path.Rebase(source, destination),
                sync: volume is null
            );
        }

        volume?.SyncVolume();
        foreach (CopiedFile directory in tree.Files.Where(file => volume is null && file.Status.IsDirectory))
        {
            FileSystem.SyncDirectory(directory.Path.Rebase(source, staged));
        }
    }

    /// <summary>
    /// A directory gets its mode and modification time after its contents, because filling the directory needs write
    /// permission and changes the time.
    /// </summary>
    private void FinishDirectories(BytePath copy)
    {
        for (int i = tree.Files.Count - 1; i >= 0; i--)
        {
            if (tree.Files[i].Status.IsDirectory)
            {
                FileCopier.CopyAccess(tree.Files[i].Path.Rebase(source, copy), tree.Files[i].Status);
            }
        }
    }

    private void Merge(BytePath staged, BytePath destination)
    {
        BytePath? movedWhole = null;
        List<BytePath> filled = [];
        foreach (CopiedFile file in tree.Files)
        {
            (BytePath path, FileStatus status) = file;
            BytePath target = path.Rebase(source, destination);
            if (movedWhole is not null && path.IsWithin(movedWhole))
            {
                continue;
            }

            if (status.IsDirectory && !FileSystem.IsMissing(target))
            {
                copier.CopyAttributes(path, target, target);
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
