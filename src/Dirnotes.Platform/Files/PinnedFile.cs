using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Values;
using Dirnotes.Xattr;

namespace Dirnotes.Platform.Files;

/// <summary>
/// A file that is held open, so that its status, its attributes and its content are those of one inode, whatever
/// happens to its path. Calls by path give no such promise: during <c>sed -i</c>, one call may reach the old file and
/// the next call the new one.
/// </summary>
internal sealed class PinnedFile : IDisposable
{
    /// <summary>
    /// Null for a file that cannot be opened, such as a symlink or an unreadable file. Its calls go by path.
    /// </summary>
    private readonly OpenFile? open;

    private PinnedFile(LocatedFile file, OpenFile? open)
    {
        File = file;
        this.open = open;
        Attributes = open?.Attributes() ?? file.Path.Attributes();
    }

    /// <summary>The file with the status that it had when it was pinned.</summary>
    public LocatedFile File { get; }

    public XattrFile Attributes { get; }

    public bool HasDescriptor => open is not null;

    /// <summary>
    /// Whether all calls so far went to the same inode. Without a descriptor, that can be checked only by looking up
    /// the path again.
    /// </summary>
    public bool HasReachedOneInode => HasDescriptor || FindAtItsPath() is not null;

    /// <summary>Pins the inode that is at a file's path now. Null when there is none.</summary>
    /// <param name="mayOpen">
    /// False for a file on which this process holds locks, since closing it would drop them.
    /// </param>
    public static PinnedFile? At(LocatedFile file, bool mayOpen = true)
    {
        // Opening a device or a FIFO has effects of its own.
        bool opens = mayOpen && file.Status.Kind is FileKind.Regular or FileKind.Directory;
        OpenFile? open = opens
            ? OpenFile.TryOpen(file.Path, OpenMode.NoFollow | OpenMode.NoWait | OpenMode.KeepAccessTime, out _)
            : null;
        FileStatus? status = open is null ? FileSystem.Find(file.Path) : open.FindStatus();
        if (status is null)
        {
            open?.Dispose();
            return null;
        }

        return new PinnedFile(status == file.Status ? file : file with { Status = status }, open);
    }

    /// <summary>
    /// Pins the very inode that a file's status describes. Null when its path leads elsewhere by now.
    /// </summary>
    public static PinnedFile? Exactly(LocatedFile file, bool mayOpen = true)
    {
        PinnedFile? pinned = At(file, mayOpen);
        if (pinned is not null && !pinned.File.Status.IsSameInode(file.Status))
        {
            pinned.Dispose();
            return null;
        }

        return pinned;
    }

    /// <summary>The file as it is at its path now, or null when its path no longer leads to it.</summary>
    public LocatedFile? FindAtItsPath()
    {
        FileStatus? there = FileSystem.Find(File.Path);
        if (there is null || there.IsSameInode(File.Status))
        {
            return there is null ? null : File;
        }

        // An overlay gives a file a new inode at its first write, and the descriptor follows it there.
        return there.Id == open?.FindStatus()?.Id ? File with { Status = there } : null;
    }

    /// <summary>Its <see cref="ContentSample"/>. Null when it has no content, or cannot be read.</summary>
    public long? Sample()
    {
        try
        {
            return File.Status switch
            {
                { Kind: FileKind.Symlink } => Fingerprint.Of(FileSystem.ReadLink(File.Path).Bytes),
                { Kind: FileKind.Regular, Size: > 0 } when open is not null => ContentSample.Of(open, File.Status.Size),
                _ => null,
            };
        }
        catch (Failure)
        {
            return null;
        }
    }

    public void Dispose() => open?.Dispose();
}
