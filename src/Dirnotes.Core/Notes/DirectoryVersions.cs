using Dirnotes.Core.Files;
using Dirnotes.Core.Identification;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Notes;

/// <summary>The versions whose names lie in one directory, and which of the directory's files each matches.</summary>
internal sealed class DirectoryVersions(Notebook notebook)
{
    // One item for each version. Names are kept as hashes.
    private readonly List<long> names = [];
    private readonly List<ulong> inodes = [];
    private readonly List<Expectation> expectations = [];

    /// <summary>The names whose rows other programs have changed, or that a known file has left.</summary>
    private readonly HashSet<long> changed = [];

    /// <summary>The names of the versions that have no recorded inode.</summary>
    private readonly List<long> withoutInode = [];
    private bool hasDatabase;
    private bool hasInodes = true;

    /// <summary>Whether the database has failed.</summary>
    public bool IsUnread { get; private set; }

    public void Read(LocatedFile directory, DiskView disk) =>
        Ask(tables =>
        {
            ICatalog catalog = tables.Catalog;
            List<BytePath> paths = directory.Alias is { } alias ? [directory.Key, alias] : [directory.Key];
            if (disk.Folders.AtResolved(directory.Key) is { } folder)
            {
                paths.AddRange(new FormerPaths(catalog).Of(folder));
                hasInodes = folder.Mount.HasInodes || !catalog.Volumes.Any(folder.Volume.IsSameFilesystem);
            }

            foreach (BytePath path in paths)
            {
                catalog.ScanChangedNames(path, name => changed.Add(Fingerprint.Of(name)));
                catalog.ScanVersions(path, Add);
            }

            tables.FormerPlaces?.ScanNames(directory.Key, name => changed.Add(Fingerprint.Of(name)));
        });

    /// <summary>
    /// What the database expects of each file of a listing. An item is null where no version could match the file.
    /// </summary>
    public Expectation?[] Expect(DirectoryListing listing)
    {
        SortedInodes listed = SortedInodes.Of(listing.Inodes);

        // Every version with a file's inode number is counted, whatever its name or directory, because the file may
        // have been moved here.
        int[] versionsOfInode = new int[listing.Count];
        Ask(tables => tables.Catalog.ScanInodes(listed.Numbers, inode => versionsOfInode[listed.Positions[inode]]++));

        Expectation?[] expected = new Expectation?[listing.Count];
        if (!hasDatabase || IsUnread)
        {
            return expected;
        }

        long[] fileNames = new long[listing.Count];
        for (int i = 0; i < listing.Count; i++)
        {
            fileNames[i] = Fingerprint.Of(listing.NameAt(i));
        }

        HashSet<long> unmet = Meet(listing, fileNames, expected);
        for (int i = 0; i < listing.Count; i++)
        {
            // A listing does not give the true inode of a mount point.
            bool isInodeTrue = hasInodes && listing.KindAt(i) != FileKind.Directory;
            bool mayOthersFit = expected[i] is null
                ? versionsOfInode[i] > 0 || unmet.Contains(fileNames[i])
                : versionsOfInode[i] != 1;
            if (!isInodeTrue || mayOthersFit || changed.Contains(fileNames[i]))
            {
                expected[i] = Expectation.Unsure;
            }
        }

        return expected;
    }

    /// <summary>Gives each file the expectation of the version that has its inode and its name.</summary>
    /// <returns>The names of the versions that matched no file.</returns>
    private HashSet<long> Meet(DirectoryListing listing, long[] fileNames, Expectation?[] expected)
    {
        Dictionary<long, int> fileByName = new(fileNames.Length);
        for (int file = 0; file < fileNames.Length; file++)
        {
            fileByName[fileNames[file]] = file;
        }

        HashSet<long> unmet = [.. withoutInode];
        for (int version = 0; version < names.Count; version++)
        {
            if (fileByName.TryGetValue(names[version], out int file) && listing.Inodes[file] == inodes[version])
            {
                expected[file] = expectations[version];
            }
            else
            {
                unmet.Add(names[version]);
            }
        }

        return unmet;
    }

    private void Add(ReadOnlySpan<byte> name, ulong? inode, long note, long tags)
    {
        if (inode is null)
        {
            withoutInode.Add(Fingerprint.Of(name));
            return;
        }

        names.Add(Fingerprint.Of(name));
        inodes.Add(inode.Value);
        expectations.Add(new Expectation(note, tags));
    }

    private void Ask(Action<Transaction> read)
    {
        bool Run(Transaction? tables)
        {
            hasDatabase = tables is not null;
            if (tables is not null)
            {
                read(tables);
            }

            return true;
        }

        IsUnread = IsUnread || !notebook.Reading(Run, without: () => false);
    }
}
