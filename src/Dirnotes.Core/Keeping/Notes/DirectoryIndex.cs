using Dirnotes.Core.Basics.Files;
using Dirnotes.Core.Basics.Values;
using Dirnotes.Core.Keeping.Identification;
using Dirnotes.Core.Keeping.Storage;

namespace Dirnotes.Core.Keeping.Notes;

/// <summary>
/// Spares a listing the identification of most files: those that no record could fit, and those whose attribute is
/// what their inode's record says that both homes hold.
/// </summary>
internal sealed class DirectoryIndex(bool isLarge)
{
    /// <summary>A directory's own size, in bytes, at some thousands of files.</summary>
    private const int LargeDirectory = 64 * 1024;

    // Names are kept as hashes. One that matches by chance only costs an identification.
    private readonly Dictionary<long, Recorded> recordByName = [];
    private readonly HashSet<long> changed = [];
    private Dictionary<long, long> recordByInode = [];
    private bool hasDatabase;
    private bool hasInodes = true;
    private bool isUnread;

    public static (DirectoryListing, DirectoryIndex) Read(
        Notebook notebook,
        LocatedFile directory,
        Surroundings around,
        bool naturally
    )
    {
        // None of these can be split up, but in a large directory they are worth running side by side.
        bool isLarge = directory.Status.Size > LargeDirectory;
        DirectoryIndex index = new(isLarge);
        DirectoryListing listing = null!;
        long[] inodes = [];
        OrderedParallel.Both(
            () =>
                index.Ask(notebook, tables =>
                    index.ReadNames(
                        new Examiner(notebook, tables, around).Identifier!,
                        tables.Catalog,
                        directory,
                        around
                    )
                ),
            () =>
            {
                listing = DirectoryListing.Unsorted(directory.Path);
                inodes = listing.SortedInodes();
            },
            isLarge
        );

        OrderedParallel.Both(
            () =>
                index.Ask(notebook, tables =>
                    index.recordByInode = tables.Catalog.RecordsOf(inodes, index.recordByName.Count)
                ),
            naturally ? listing.SortNaturally : listing.Sort,
            isLarge
        );
        return (listing, index);
    }

    /// <summary>For each file of the listing. Null where no record could fit it.</summary>
    /// <remarks>In one pass: between system calls, each of these lookups would miss the processor's caches.</remarks>
    public Expectation?[] Expectations(DirectoryListing listing)
    {
        Expectation?[] expected = new Expectation?[listing.Count];
        void Fill(int from, int before)
        {
            for (int i = from; i < before && hasDatabase && !isUnread; i++)
            {
                expected[i] = Expect(Fingerprint.Of(listing.NameAt(i)), listing.InodeAt(i), listing.KindAt(i));
            }
        }

        int half = listing.Count / 2;
        OrderedParallel.Both(() => Fill(0, half), () => Fill(half, listing.Count), isLarge);
        return expected;
    }

    /// <summary>The state of a field of a file that no record could fit.</summary>
    public NoteState Unrecorded(Note? attribute) =>
        attribute is null
            ? NoteState.None
            : new NoteState(attribute, null, isUnread ? Drift.DatabaseUnread : Drift.Unrecorded);

    private Expectation? Expect(long name, ulong inode, FileKind kind)
    {
        // A listing does not give the true inode of a mount point.
        if (!hasInodes || kind == FileKind.Directory || changed.Contains(name))
        {
            return Expectation.Unsure;
        }

        bool isNameKnown = recordByName.TryGetValue(name, out Recorded ofName);
        bool isInodeKnown = recordByInode.TryGetValue((long)inode, out long ofInode);
        if (!isNameKnown && !isInodeKnown)
        {
            return null;
        }

        // Under another name, other records may count.
        return isNameKnown && isInodeKnown && ofName.Id == ofInode ? ofName.Expected : Expectation.Unsure;
    }

    private void Ask(Notebook notebook, Action<Transaction> read)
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

        isUnread = isUnread || !notebook.Reading(Run, without: () => false);
    }

    private void ReadNames(Identifier identifier, ICatalog catalog, LocatedFile directory, Surroundings around)
    {
        List<BytePath> paths = directory.Alias is { } alias ? [directory.Key, alias] : [directory.Key];
        if (around.Folders.AtResolved(directory.Key) is { } folder)
        {
            paths.AddRange(identifier.FormerPathsOf(folder));
            hasInodes = folder.Mount.HasInodes || !catalog.Volumes.Any(folder.Volume.IsSameFilesystem);
        }

        foreach (BytePath path in paths)
        {
            catalog.ScanChangedNames(path, name => changed.Add(Fingerprint.Of(name)));
            catalog.ScanRecords(path, (name, id, note, tags) => Add(name, new Recorded(id, new(note, tags))));
        }
    }

    /// <summary>Of several records under a name, it keeps one that may spare an identification.</summary>
    private void Add(ReadOnlySpan<byte> name, Recorded record)
    {
        long hash = Fingerprint.Of(name);
        if (!recordByName.TryAdd(hash, record) && record.Expected != Expectation.Unsure)
        {
            recordByName[hash] = record;
        }
    }

    private readonly record struct Recorded(long Id, Expectation Expected);
}
