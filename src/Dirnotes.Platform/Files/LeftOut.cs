using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Values;

namespace Dirnotes.Platform.Files;

/// <summary>
/// The directories that are skipped in a search for notes, because they hold copies, or files that are not a user's
/// own, such as caches.
/// </summary>
/// <param name="patterns">
/// The user's exclude patterns. A pattern that starts with a slash is matched against the whole path, any other with a
/// slash against the end of the path, and the rest against the name.
/// </param>
internal sealed class LeftOut(IReadOnlyList<string> patterns)
{
    /// <summary>
    /// Whether a directory is a snapshot, or holds the snapshots of Snapper, ZFS, Timeshift, NetApp or Synology. Files
    /// in a snapshot have the same inode numbers as the live files.
    /// </summary>
    public static bool IsSnapshot(BytePath directory) =>
        directory.NameText is ".snapshots" or ".zfs" or "timeshift-btrfs" or ".snapshot" or "#snapshot"
        || (directory.NameText == "timeshift" && FileSystem.IsDirectory(directory.Join("snapshots")))
        || (FileSystem.Find(directory) is { } status && IPlatform.Current.IsSnapshot(directory, status));

    /// <summary>
    /// Whether Syncthing, Dropbox or Resilio keep the files that they have replaced or deleted in a directory.
    /// </summary>
    public static bool IsVersionFolder(BytePath directory) =>
        directory.Name.SequenceEqual(".stversions"u8)
        || directory.Name.SequenceEqual(".dropbox.cache"u8)
        || directory.Bytes.EndsWith("/.sync/Archive"u8);

    public static bool IsInVersions(BytePath path)
    {
        BytePath directory = path.Parent;
        return directory != path && (IsVersionFolder(directory) || IsInVersions(directory));
    }

    /// <summary>Whether the files in a directory were deleted or replaced, and so were their notes.</summary>
    public static bool IsDiscarded(BytePath directory) => Trash.IsCan(directory) || IsVersionFolder(directory);

    /// <summary>
    /// Whether a directory holds nobody's files: it is the kernel's, a copy under way, a folder's logs, or a view.
    /// </summary>
    public static bool IsMachinery(BytePath directory) =>
        directory.ToString() is "/proc" or "/sys" or "/dev"
        || AtomicFile.IsTemporary(directory)
        || directory.NameText == MarkedTrees.LogDirectory
        || Views.IsView(directory);

    /// <summary>Whether a directory is unlikely to have notes, and is often large.</summary>
    public bool Skips(BytePath directory) =>
        directory.NameText is ".git" or "node_modules"
        || Matches(directory)
        || IsSnapshot(directory)
        || FileSystem.Find(directory.Join("CACHEDIR.TAG"u8)) is not null;

    public bool Matches(BytePath path)
    {
        foreach (string pattern in patterns)
        {
            string wanted = pattern.TrimEnd('/');
            bool matches = wanted switch
            {
                ['/', ..] => Glob.Matches(wanted, path.ToString()),
                _ when wanted.Contains('/') => Glob.Matches($"*/{wanted}", path.ToString()),
                _ => Glob.Matches(wanted, path.NameText),
            };
            if (matches)
            {
                return true;
            }
        }

        return false;
    }
}
