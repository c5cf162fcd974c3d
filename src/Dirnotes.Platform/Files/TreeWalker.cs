using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Values;
using Dirnotes.Xattr.Interop;

namespace Dirnotes.Platform.Files;

internal enum FollowLinks
{
    Never,
    AtRoot,
    Always,
}

/// <param name="Kind">The entry's own kind: a symlink stays one even when it is followed.</param>
/// <param name="Error">
/// Set when this entry stands for no file, and only reports that <paramref name="Path"/> could not be read.
/// </param>
internal sealed record TreeEntry(BytePath Path, FileKind Kind, int Depth, OsError Error = default)
{
    /// <summary>The inode number from the directory listing. 0 for the root of a walk.</summary>
    public ulong Inode { get; init; }

    public Failure? Failure => Error.Failed ? new Failure(Path, Error) : null;

    /// <summary>
    /// The fence through which to write to this file safely. Set for the entries beneath the root of a
    /// <see cref="TreeWalker.Fenced"/> walk.
    /// </summary>
    public Fence? Fence { get; init; }
}

/// <summary>
/// The walk of the drop-ins and of a copy: everything, depth first, in the filesystem's order. Work on notes uses
/// <see cref="DirectoryListing.Walk"/>.
/// </summary>
internal sealed record TreeWalker
{
    public FollowLinks Follow { get; init; }

    public bool IsRecursive { get; init; } = true;

    /// <summary>Gives a directory after its contents, not before.</summary>
    public bool ContentsFirst { get; init; }

    public bool OneFileSystem { get; init; }

    /// <summary>
    /// Adds a slash even after a root that ends in one, so that walking <c>dir/</c> gives <c>dir//name</c>.
    /// </summary>
    public bool VerbatimPaths { get; init; }

    public bool Fenced { get; init; }

    public IEnumerable<TreeEntry> Walk(BytePath root)
    {
        OsError error = FileSystem.TryStatus(root, out FileStatus? status);
        TreeEntry? entry = new(root, status?.Kind ?? FileKind.Unknown, 0, error);
        ulong device = OneFileSystem ? FileSystem.Find(root, Follow != FollowLinks.Never)?.Id.Device ?? 0 : 0;
        Fence? fence = Fenced && status?.IsDirectory == true ? Fence.Around(root) : null;
        List<Level> levels = [];
        try
        {
            while (entry is not null)
            {
                Level? level = Open(entry, levels, out error);
                if (!ContentsFirst || level is null)
                {
                    yield return entry;
                }

                if (error.Failed)
                {
                    yield return entry with
                    {
                        Error = error,
                    };
                }

                if (level is not null)
                {
                    levels.Add(level);
                }

                for (entry = null; levels.Count > 0 && (entry = Next(levels[^1], device, fence)) is null; )
                {
                    Level done = levels[^1];
                    levels.RemoveAt(levels.Count - 1);
                    done.Reader.Dispose();
                    if (done.Reader.Error is { Failed: true, Kind: not Errno.NoEntry } cut)
                    {
                        yield return done.Directory with
                        {
                            Error = cut,
                        };
                    }

                    if (ContentsFirst)
                    {
                        yield return done.Directory;
                    }
                }
            }
        }
        finally
        {
            levels.ForEach(level => level.Reader.Dispose());
        }
    }

    /// <summary>Opens an entry that should be descended into. Null for any other.</summary>
    private Level? Open(TreeEntry entry, List<Level> ancestors, out OsError error)
    {
        error = default;
        bool follow =
            entry.Kind == FileKind.Symlink
            && (Follow == FollowLinks.Always || (Follow == FollowLinks.AtRoot && entry.Depth == 0));
        if (!IsRecursive || (entry.Kind != FileKind.Directory && !follow))
        {
            return null;
        }

        // Only followed links can lead back to an ancestor, so other walks skip the call.
        InodeId? id = null;
        if (follow || Follow == FollowLinks.Always)
        {
            id = FileSystem.Find(entry.Path, follow: true) is { IsDirectory: true } target ? target.Id : null;
            if (id is null || ancestors.Exists(ancestor => ancestor.Id == id))
            {
                return null;
            }
        }

        if (ancestors.Count > 0)
        {
            ancestors[^1].Reader.Detach();
        }

        DirectoryReader? reader = DirectoryReader.TryOpen(entry.Path, follow, out error);
        error = error.Kind == Errno.NoEntry && entry.Depth > 0 ? default : error;
        return reader is null ? null : new Level(entry, reader, id);
    }

    private TreeEntry? Next(Level level, ulong device, Fence? fence)
    {
        BytePath directory = level.Directory.Path;
        while (level.Reader.Next(out ReadOnlySpan<byte> name, out FileKind kind))
        {
            BytePath path = VerbatimPaths ? directory.JoinVerbatim(name) : directory.Join(name);
            OsError error = default;
            if (kind == FileKind.Unknown || OneFileSystem)
            {
                error = FileSystem.TryStatus(path, out FileStatus? status);
                if (error.Kind == Errno.NoEntry || (OneFileSystem && status is not null && status.Id.Device != device))
                {
                    continue;
                }

                kind = status?.Kind ?? FileKind.Unknown;
            }

            return new TreeEntry(path, kind, level.Directory.Depth + 1, error)
            {
                Fence = fence,
                Inode = level.Reader.Inode,
            };
        }

        return null;
    }

    private sealed record Level(TreeEntry Directory, DirectoryReader Reader, InodeId? Id);
}
