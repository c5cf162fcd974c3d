using System.Runtime.InteropServices;
using Dirnotes.Core.Files;
using Dirnotes.Core.Identification;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Notes;

/// <summary>
/// The versions whose names lie in one directory. They are matched to the directory's files by walking both in inode
/// order, because a hash table by name would cost a CPU cache miss for each lookup.
/// </summary>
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

        HashSet<long> unmet = Meet(listed, fileNames, expected);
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
    private HashSet<long> Meet(SortedInodes listed, long[] fileNames, Expectation?[] expected)
    {
        // Hard links share an inode, so the name chooses among adjacent files with the same inode number.
        int? FileWith(long inode, long name, int from)
        {
            for (int i = from; i < listed.Numbers.Length && listed.Numbers[i] == inode; i++)
            {
                if (fileNames[listed.Positions[i]] == name)
                {
                    return listed.Positions[i];
                }
            }

            return null;
        }

        SortedInodes recorded = SortedInodes.Of(CollectionsMarshal.AsSpan(inodes));
        HashSet<long> unmet = [.. withoutInode];
        int next = 0;
        for (int i = 0; i < recorded.Numbers.Length; i++)
        {
            (long inode, int version) = (recorded.Numbers[i], recorded.Positions[i]);
            while (next < listed.Numbers.Length && listed.Numbers[next] < inode)
            {
                next++;
            }

            if (FileWith(inode, names[version], from: next) is int file)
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
