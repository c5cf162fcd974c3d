using Dirnotes.Core.Basics.Files;
using Dirnotes.Core.Basics.Values;
using Dirnotes.Core.Keeping.Identification;
using Dirnotes.Core.Keeping.Storage;

namespace Dirnotes.Core.Keeping.Notes;

/// <summary>
/// Spares a listing the identification of most files: those that no record could fit, and those whose attribute is
/// what their inode's record says that both homes hold. Any thread may ask it.
/// </summary>
internal sealed class DirectoryIndex
{
    /// <summary>A directory's own size, in bytes, at some thousands of files.</summary>
    private const int LargeDirectory = 64 * 1024;

    // Names are kept as hashes. One that matches by chance only costs an identification.
    private readonly HashSet<long> recorded = [];
    private readonly HashSet<long> changed = [];

    // Each record's Standing.Agreed, by its id and name: under another name, other records may count. Most
    // have no tags, and are left out of the second.
    private readonly Dictionary<long, long> noteByRecord = [];
    private readonly Dictionary<long, long> tagsByRecord = [];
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
        DirectoryIndex index = new();
        DirectoryListing listing = null!;
        bool isLarge = directory.Status.Size > LargeDirectory;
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
            () => listing = DirectoryListing.Unsorted(directory.Path),
            isLarge
        );
        List<long> inodes = listing.Inodes();
        OrderedParallel.Both(
            () =>
                index.Ask(notebook, tables =>
                    index.recordByInode = tables.Catalog.RecordsOf(inodes, index.noteByRecord.Count)
                ),
            naturally ? listing.SortNaturally : listing.Sort,
            isLarge
        );
        return (listing, index);
    }

    /// <summary>False when no record could fit a file.</summary>
    public bool MayKnow(TreeEntry entry) =>
        hasDatabase
        && !isUnread
        && (
            recordByInode.ContainsKey((long)entry.Inode)
            || NeedsIdentifying(entry)
            || recorded.Contains(Fingerprint.Of(entry.Path.Name))
        );

    /// <summary>The state of a field of such a file.</summary>
    public NoteState Unrecorded(Note? attribute) =>
        attribute is null
            ? NoteState.None
            : new NoteState(attribute, null, isUnread ? Drift.DatabaseUnread : Drift.Unrecorded);

    /// <summary>Nulls when the file must be identified.</summary>
    /// <param name="signed">Whether the database's author and date are wanted.</param>
    public (NoteState? Note, NoteState? Tags) Agreed(TreeEntry entry, AttributeReading attribute, bool signed)
    {
        static NoteState InBoth(Note? note) => note is null ? NoteState.None : new NoteState(note, note);

        long record = recordByInode.GetValueOrDefault((long)entry.Inode) ^ Fingerprint.Of(entry.Path.Name);
        bool agrees =
            !(signed && attribute.Note is not null)
            && !NeedsIdentifying(entry)
            && noteByRecord.GetValueOrDefault(record) == Standing.Token(attribute.Note?.Text)
            && (
                attribute.Tags is null
                || tagsByRecord.GetValueOrDefault(record, Standing.Empty.Agreed)
                    == Standing.Token(attribute.Tags.Note?.Text)
            );
        return agrees ? (InBoth(attribute.Note), InBoth(attribute.Tags?.Note)) : (null, null);
    }

    /// <summary>A listing does not give the true inode of a mount point.</summary>
    private bool NeedsIdentifying(TreeEntry entry) =>
        !hasInodes
        || entry.Kind == FileKind.Directory
        || (changed.Count > 0 && changed.Contains(Fingerprint.Of(entry.Path.Name)));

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
            catalog.ScanRecords(path, (name, id, note, tags) =>
            {
                long hash = Fingerprint.Of(name);
                recorded.Add(hash);
                noteByRecord[id ^ hash] = changed.Contains(hash) ? 0 : note;
                if (tags != Standing.Empty.Agreed)
                {
                    tagsByRecord[id ^ hash] = tags;
                }
            });
        }
    }
}
