using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Values;
using Dirnotes.Xattr.Interop;

namespace Dirnotes.Platform.Files;

/// <summary>
/// Keeps a write inside a tree even if somebody swaps a directory for a symlink after the walk has passed it.
/// Any thread may use it.
/// </summary>
internal sealed class Fence
{
    private readonly BytePath root;
    private readonly BytePath descriptors;
    private readonly BytePath? resolved;

    private Fence(BytePath root, BytePath descriptors)
    {
        (this.root, this.descriptors) = (root, descriptors);
        using OpenFile? directory = OpenFile.TryOpen(root, OpenMode.Directory | OpenMode.NoFollow, out _);
        resolved = directory is null ? null : Whereabouts(directory);
    }

    /// <summary>
    /// Null on systems that cannot name an open directory by a path such as <c>/proc/self/fd/3</c>: FreeBSD, or Linux
    /// without /proc.
    /// </summary>
    public static Fence? Around(BytePath root) =>
        IPlatform.Current.Descriptors is { } descriptors && FileSystem.IsDirectory(descriptors)
            ? new Fence(root, descriptors)
            : null;

    /// <summary>
    /// Opens the directory of a file beneath the root, and calls back with a path of the form
    /// <c>/proc/self/fd/N/name</c>, which swapping a directory for a symlink cannot divert. The callback must not
    /// follow a symlink in the last component. A file whose directory has vanished is skipped.
    /// </summary>
    public Failure? Reach(BytePath path, Action<BytePath> write)
    {
        using OpenFile? directory = OpenFile.TryOpen(path.Parent, OpenMode.Directory, out OsError error);
        if (directory is null)
        {
            return error.Kind == Errno.NoEntry ? null : new Failure(path, error);
        }

        if (resolved is null || Whereabouts(directory) != path.Rebase(root, resolved).Parent)
        {
            return new Failure(path, "left alone, because its directory cannot be shown to be in the tree any more");
        }

        write(Through(directory).Join(path.Name));
        return null;
    }

    private BytePath Through(OpenFile directory) => descriptors.Join($"{directory.Descriptor}");

    private BytePath? Whereabouts(OpenFile directory) => FileSystem.TryReadLink(Through(directory), out _);
}
