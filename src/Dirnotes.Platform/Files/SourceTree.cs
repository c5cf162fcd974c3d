using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Values;
using Dirnotes.Xattr.Interop;

namespace Dirnotes.Platform.Files;

internal sealed record CopiedFile(BytePath Path, FileStatus Status);

/// <summary>A file or a tree as it was when its copy began.</summary>
/// <param name="Files">Each directory before its contents.</param>
internal sealed record SourceTree(BytePath Root, List<CopiedFile> Files)
{
    public long Bytes => Files.Sum(file => file.Status.Kind == FileKind.Regular ? file.Status.Size : 0);

    public static SourceTree Read(BytePath root, CancellationToken cancellation)
    {
        List<CopiedFile> files = [];
        foreach (TreeEntry entry in new TreeWalker().Walk(root))
        {
            cancellation.ThrowIfCancellationRequested();
            files.Add(
                entry.Failure is { } failure ? throw failure : new CopiedFile(entry.Path, FileSystem.Status(entry.Path))
            );
        }

        return new SourceTree(root, files);
    }

    /// <summary>Removes what was copied, and nothing that has appeared or changed since.</summary>
    public void Remove()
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
}
