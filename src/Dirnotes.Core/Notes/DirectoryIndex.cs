using Dirnotes.Core.Logs;
using Dirnotes.Core.Storage;
using Dirnotes.Platform.Files;
using Dirnotes.Platform.Values;

namespace Dirnotes.Core.Notes;

/// <summary>
/// A directory's listing, with what the database expects of each file. It lets a listing or a repair skip the
/// identification of most files: those that the database cannot know, and those that nothing has happened to.
/// </summary>
/// <param name="Expected">By position in the listing. An item is null where no known file could be the file.</param>
internal sealed record DirectoryIndex(DirectoryListing Listing, Expectation?[] Expected, bool IsUnread)
{
    /// <summary>No file meets this, so the file has to be identified.</summary>
    public static readonly Expectation Unsure = new(0, 1, 1, 0);

    public static DirectoryIndex Read(NoteLookup lookup, LocatedFile directory, DirectoryListing listing)
    {
        Expectation?[] expected = new Expectation?[listing.Count];
        Folder? folder = lookup.Disk.Folders.AtResolved(directory.Key);
        SyncedFolder? synced = lookup.Identifier.FolderOf(directory.Key, FileKind.Directory);
        Dictionary<long, (ulong? Inode, Expectation Expected)> byName = [];

        foreach (DirectoryRow row in folder is null ? [] : lookup.Identifier.Paths.RowsOf(folder, directory.Alias))
        {
            bool isCurrent = row.Path == folder!.Path && row.Folder == folder.Id && row.Volume == folder.Volume;
            bool isSameFolder =
                row.Volume?.IsSameSubvolume(folder.Volume) == true
                && folder.Mount.HasInodes
                && (isCurrent || row.Folder == folder.Id);
            lookup.Tables.Files.Scan(row, (name, inode, logged, wanted) =>
            {
                bool isPlaced = isCurrent && (logged == (synced?.Id ?? 0) || (logged == 0 && !synced!.IsJoined));
                long key = Fingerprint.Of(name);
                byName[key] = (
                    isSameFolder && !byName.ContainsKey(key) ? inode : null,
                    isPlaced ? wanted : wanted with { Token = 0 }
                );
            });
        }

        Func<int, bool> isInLogs = synced is null ? _ => false : InLogs(lookup, synced, directory.Key, listing);
        HashSet<long> knownInodes = lookup.Tables.Files.KnownInodes(listing.Inodes);
        bool hasInodes =
            folder?.Mount.HasInodes != false
            || !lookup.Tables.Directories.Volumes.Values.Any(folder.Volume.IsSameFilesystem);
        for (int i = 0; i < listing.Count; i++)
        {
            // A listing does not give the true inode of a mount point, and a directory may be a synced folder itself.
            bool isRecorded = byName.TryGetValue(
                Fingerprint.Of(listing.NameAt(i)),
                out (ulong? Inode, Expectation Expected) recorded
            );
            bool hasMovedHere = isRecorded
                ? recorded.Inode != listing.Inodes[i]
                : knownInodes.Contains((long)listing.Inodes[i]);
            expected[i] =
                !hasInodes || listing.KindAt(i) == FileKind.Directory || isInLogs(i) || hasMovedHere
                    ? Unsure
                    : recorded.Expected;
        }

        return new DirectoryIndex(listing, expected, lookup.IsUnread);
    }

    /// <summary>The same with its files in another order.</summary>
    public DirectoryIndex In(int[] order, DirectoryListing sorted) =>
        this with
        {
            Listing = sorted,
            Expected = Array.ConvertAll(order, position => Expected[position]),
        };

    /// <summary>Tells the positions at which the logs have a file that the database has not seen there.</summary>
    private static Func<int, bool> InLogs(
        NoteLookup lookup,
        SyncedFolder folder,
        BytePath directory,
        DirectoryListing listing
    )
    {
        BytePath place = LogFolder.PlaceOf(directory.SeenFrom(folder.Root));
        BytePath PlaceAt(int i) => LogFolder.PlaceOf(directory.Join(listing.NameAt(i)).SeenFrom(folder.Root));
        if (folder.Id == 0)
        {
            return i => lookup.Identifier.LogsOf(folder).Mentions(PlaceAt(i));
        }

        return lookup.Tables.Files.IsAwaitedBeneath(folder.Id, place)
            ? i => lookup.Tables.Files.AwaitedAt(folder.Id, PlaceAt(i)).Count > 0
            : _ => false;
    }
}
