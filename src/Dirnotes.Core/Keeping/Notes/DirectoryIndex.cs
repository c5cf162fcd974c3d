using Dirnotes.Core.Basics.Files;
using Dirnotes.Core.Basics.Values;
using Dirnotes.Core.Keeping.Storage;

namespace Dirnotes.Core.Keeping.Notes;

/// <summary>
/// Spares a listing the identification of most files: those that no record could fit, and those whose attribute is
/// what their inode's record says that both homes hold.
/// </summary>
internal sealed class DirectoryIndex
{
    /// <summary>A directory's own size, in bytes, at some thousands of files.</summary>
    private const int LargeDirectory = 64 * 1024;

    // What an inode has in place of the id of its one record.
    private const long NoRecord = 0;
    private const long NoSingleRecord = -1;

    // Names are kept as hashes. One that matches by chance only costs an identification.
    private readonly Dictionary<long, Recorded> recordByName = [];
    private readonly HashSet<long> changed = [];
    private Expectation?[] expected = [];
    private bool hasDatabase;
    private bool hasInodes = true;
    private bool isUnread;

    /// <summary>Sorted.</summary>
    public DirectoryListing Listing { get; private set; } = null!;

    public static DirectoryIndex Read(Notebook notebook, LocatedFile directory, Surroundings around, bool naturally)
    {
        // None of these can be split up, but in a large directory they are worth running side by side.
        bool isLarge = directory.Status.Size > LargeDirectory;
        DirectoryIndex index = new();
        DirectoryListing unsorted = null!;
        OrderedParallel.Both(
            () => index.Ask(notebook, tables => index.ReadNames(notebook, tables, directory, around)),
            () => unsorted = new DirectoryListing(directory.Path, directory.Status.Size),
            isLarge
        );

        (Expectation?[] expected, int[] order) = ([], []);
        OrderedParallel.Both(
            () => expected = index.ExpectAll(notebook, unsorted),
            () => index.Listing = unsorted.In(order = naturally ? unsorted.OrderNaturally() : unsorted.Order()),
            isLarge
        );
        index.expected = new Expectation?[order.Length];
        for (int i = 0; i < order.Length; i++)
        {
            index.expected[i] = expected[order[i]];
        }

        return index;
    }

    /// <summary>Null when no record could fit the file at that position of the listing.</summary>
    public Expectation? ExpectedAt(int position) => expected[position];

    /// <summary>The state of a field of a file that no record could fit.</summary>
    public NoteState Unrecorded(Note? attribute) =>
        attribute is null
            ? NoteState.None
            : new NoteState(attribute, null, isUnread ? Drift.DatabaseUnread : Drift.Unrecorded);

    /// <summary>In one pass: between system calls, each of these lookups would miss the processor's caches.</summary>
    private Expectation?[] ExpectAll(Notebook notebook, DirectoryListing listing)
    {
        (long[] inodes, int[] positions) = listing.SortedInodes();
        long[] ofInode = new long[listing.Count];
        void Count(int inode, long? id)
        {
            ref long record = ref ofInode[positions[inode]];
            record = record == NoRecord ? id ?? NoSingleRecord : NoSingleRecord;
        }

        Ask(notebook, tables => tables.Catalog.ScanInodes(inodes, Count));
        Expectation?[] all = new Expectation?[listing.Count];
        for (int i = 0; i < listing.Count && hasDatabase && !isUnread; i++)
        {
            all[i] = Expect(Fingerprint.Of(listing.NameAt(i)), ofInode[i], listing.KindAt(i));
        }

        return all;
    }

    private Expectation? Expect(long name, long ofInode, FileKind kind)
    {
        // A listing does not give the true inode of a mount point.
        if (!hasInodes || kind == FileKind.Directory || changed.Contains(name))
        {
            return Expectation.Unsure;
        }

        if (!recordByName.TryGetValue(name, out Recorded ofName))
        {
            return ofInode == NoRecord ? null : Expectation.Unsure;
        }

        // Under another name, other records may count.
        return ofName.Id == ofInode ? ofName.Expected : Expectation.Unsure;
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

    private void ReadNames(Notebook notebook, Transaction tables, LocatedFile directory, Surroundings around)
    {
        ICatalog catalog = tables.Catalog;
        List<BytePath> paths = directory.Alias is { } alias ? [directory.Key, alias] : [directory.Key];
        if (around.Folders.AtResolved(directory.Key) is { } folder)
        {
            paths.AddRange(new Examiner(notebook, tables, around).Identifier!.FormerPathsOf(folder));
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
