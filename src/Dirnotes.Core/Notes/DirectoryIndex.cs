using Dirnotes.Core.Files;
using Dirnotes.Core.Identification;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Notes;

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
    private readonly Dictionary<long, long> agreedByRecord = [];
    private Dictionary<long, long> agreedByInode = [];
    private bool hasDatabase;
    private bool hasInodes = true;
    private bool isUnread;

    public static (DirectoryListing, DirectoryIndex) Read(Notebook notebook, LocatedFile directory, Surroundings around)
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
                    index.agreedByInode = tables.Catalog.AgreedNotes(inodes, index.agreedByRecord)
                ),
            listing.Sort,
            isLarge
        );
        return (listing, index);
    }

    /// <summary>Null when the file must be identified.</summary>
    /// <param name="signed">Whether the database's author and date are wanted.</param>
    public NoteState? StateOf(TreeEntry entry, Note? attribute, bool signed)
    {
        if (isUnread || !hasDatabase)
        {
            return attribute is null
                ? NoteState.None
                : new NoteState(attribute, null, isUnread ? Drift.DatabaseUnread : Drift.Unrecorded);
        }

        // A listing does not give the true inode of a mount point.
        long name = Fingerprint.Of(entry.Path.Name);
        if (!hasInodes || entry.Kind == FileKind.Directory || changed.Contains(name))
        {
            return null;
        }

        if (agreedByInode.TryGetValue((long)entry.Inode, out long note))
        {
            return !signed && attribute is not null && note == Fingerprint.Of(attribute.Text)
                ? new NoteState(attribute, attribute)
                : null;
        }

        return recorded.Contains(name) ? null
            : attribute is null ? NoteState.None
            : new NoteState(attribute, null, Drift.Unrecorded);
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
            catalog.ScanRecords(path, (name, id, note) =>
            {
                long hash = Fingerprint.Of(name);
                recorded.Add(hash);
                agreedByRecord[id] = changed.Contains(hash) ? 0 : note;
            });
        }
    }
}
