using Dirnotes.Core.Logs;
using Dirnotes.Core.Storage;
using Dirnotes.Platform.Files;
using Dirnotes.Platform.Values;

namespace Dirnotes.Core.Notes;

/// <summary>Some neighbouring files of one directory: as many as a thread reads at a time.</summary>
/// <param name="Expected">Gives null if no known file could be the file. Any thread may call it.</param>
internal sealed record IndexPage(
    LocatedFile Directory,
    TreeEntry[] Files,
    Func<TreeEntry, Expectation?> Expected,
    bool IsLast
)
{
    public const int Size = 256;
    public const int PerTask = 2;
}

/// <summary>
/// What the database expects of each file of a directory. It lets a listing or a repair skip the identification of most
/// files: those that the database cannot know, and those that nothing has happened to.
/// </summary>
internal static class DirectoryIndex
{
    /// <summary>No file meets this, so the file has to be identified.</summary>
    public static readonly Expectation Unsure = new(0, 1, 1, 0);

    public static Func<TreeEntry, Expectation?> Read(NoteLookup lookup, DirectoryListing listing)
    {
        LocatedFile directory = listing.Directory;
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
            foreach (FileOutline file in lookup.Tables.Files.OutlinesIn(row))
            {
                bool isPlaced =
                    isCurrent && (file.Folder == (synced?.Id ?? 0) || (file.Folder == 0 && !synced!.IsJoined));
                long key = Fingerprint.Of(file.Path.Name);
                byName[key] = (
                    isSameFolder && !byName.ContainsKey(key) ? file.Inode : null,
                    isPlaced ? file.Expected : file.Expected with { Token = 0 }
                );
            }
        }

        HashSet<BytePath> inLogs = synced is null
            ? []
            : [.. listing.Unsorted.Select(entry => entry.Path).Where(InLogs(lookup, synced, directory.Key))];
        HashSet<long> knownInodes = lookup.Tables.Files.KnownInodes(
            listing
                .Unsorted.Where(entry => !byName.ContainsKey(Fingerprint.Of(entry.Path.Name)))
                .Select(entry => entry.Inode)
        );
        bool hasInodes =
            folder?.Mount.HasInodes != false
            || !lookup.Tables.Directories.Volumes.Values.Any(folder.Volume.IsSameFilesystem);
        return entry =>
        {
            // A listing does not give the true inode of a mount point, and a directory may be a synced folder itself.
            bool isRecorded = byName.TryGetValue(
                Fingerprint.Of(entry.Path.Name),
                out (ulong? Inode, Expectation Expected) recorded
            );
            bool hasMovedHere = isRecorded ? recorded.Inode != entry.Inode : knownInodes.Contains((long)entry.Inode);
            return !hasInodes || entry.Kind == FileKind.Directory || inLogs.Contains(entry.Path) || hasMovedHere
                ? Unsure
                : recorded.Expected;
        };
    }

    /// <summary>Tells the files in whose places the logs have a file that the database has not seen there.</summary>
    private static Func<BytePath, bool> InLogs(NoteLookup lookup, SyncedFolder folder, BytePath directory)
    {
        BytePath PlaceOf(BytePath file) => LogFolder.PlaceOf(directory.Join(file.Name).SeenFrom(folder.Root));
        return folder.Id == 0 ? file => lookup.Identifier.LogsOf(folder).Mentions(PlaceOf(file))
            : lookup.Tables.Files.IsAwaitedBeneath(folder.Id, LogFolder.PlaceOf(directory.SeenFrom(folder.Root)))
                ? file => lookup.Tables.Files.AwaitedAt(folder.Id, PlaceOf(file)).Count > 0
            : _ => false;
    }
}
