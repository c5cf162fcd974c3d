using Dirnotes.Core.Files;
using Dirnotes.Core.Identification;
using Dirnotes.Core.Interop;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Repair;

/// <summary>
/// Chooses the records that a survey of a tree has to read. Any known file may have been moved or copied into the tree,
/// so that could be all of them. For a small tree, it is quicker to ask the indexes whether one has.
/// </summary>
internal sealed class TreeRecords(Notebook notebook, Transaction tables, Surroundings around, Scope scope)
{
    /// <summary>Looking into one file of the tree costs about as much as reading this many records.</summary>
    private const int RecordsPerFile = 10;

    /// <summary>Either way is quick for so few files, and they take the same way whatever the size of the database.</summary>
    private const int FewFiles = 20;

    private readonly HashSet<(long Size, long Sample)> unknownContents = [];

    public List<KnownFile> Read()
    {
        if (!tables.IsCurrent || Walk(most: FewFiles + (tables.Known.RoughCount() / RecordsPerFile)) is not { } files)
        {
            return tables.Catalog.Records(scope.Root);
        }

        List<KnownFile> own = [.. tables.Catalog.RecordsWithin(scope.Root)];
        ILookup<BytePath, KnownFile> byName = own.ToLookup(record => record.Name);
        Identifier identifier = new Examiner(notebook, tables, around).Identifier!;
        if (files.Exists(file => MayHaveComeFromOutside(file, [.. byName[file.Key]], identifier)))
        {
            return tables.Catalog.Records(scope.Root);
        }

        if (!Outside(unknownContents).TrueForAll(IsInPlace))
        {
            return tables.Catalog.Records(scope.Root);
        }

        // A file elsewhere with a lost file's content is a rival: a copy here may as well be of that one.
        HashSet<(long, long)> lostContents = [];
        foreach (KnownFile record in own)
        {
            if (record is { Size: long size, Sample: long sample } && !IsInPlace(record))
            {
                lostContents.Add((size, sample));
            }
        }

        return [.. own, .. Outside(lostContents)];
    }

    /// <summary>The files of the tree, or null when it has more than some number.</summary>
    private List<Sighting>? Walk(long most)
    {
        // The survey goes into .git and the like only where a note has been written, so their files need no look.
        LeftOut usual = new(notebook.Settings.Exclude);
        bool Enters(TreeEntry entry) =>
            !scope.Excluded.Matches(entry.Path)
            && (!usual.Skips(entry.Path) || tables.Catalog.RecordsWithin(entry.Path).Any());

        TreeWalker walker = new() { MaxDepth = scope.Depth, Enter = Enters };
        List<BytePath> paths = [];
        foreach (TreeEntry entry in walker.Walk(scope.Root))
        {
            scope.Cancellation.ThrowIfCancellationRequested();
            if (paths.Count >= most)
            {
                return null;
            }

            paths.Add(entry.Path);
        }

        return [.. paths.Select(path => around.Sight(LocatedFile.At(path))).OfType<Sighting>()];
    }

    /// <summary>A file that only its content could show to be a copy is added to the unknown contents.</summary>
    /// <param name="namesakes">The records of its path.</param>
    private bool MayHaveComeFromOutside(Sighting file, List<KnownFile> namesakes, Identifier identifier)
    {
        if (
            file.Status.IsDirectory
            && around.Folders.AtResolved(file.Key) is { } folder
            && identifier.FormerPathsOf(folder).Exists(IsOutside)
        )
        {
            return true;
        }

        bool HasItsInode(KnownFile record) =>
            record.Inode == file.Inode && (record.Birth == file.Birth || record.Birth == 0 || file.Birth == 0);
        IEnumerable<BytePath> names = file.Inode == 0 ? [] : tables.Catalog.NamesOf(file.Inode).Where(IsOutside);
        if (names.SelectMany(tables.RecordsAt).Any(HasItsInode))
        {
            return true;
        }

        if (namesakes.Exists(HasItsInode))
        {
            return false;
        }

        if (namesakes.Count == 0 && !notebook.ReadBoth(file.File).IsEmpty)
        {
            return true;
        }

        if (notebook.Database.SampleOf(file.File) is long sample)
        {
            unknownContents.Add((file.Status.Size, sample));
        }

        return false;
    }

    private List<KnownFile> Outside(HashSet<(long, long)> contents) =>
        tables.Known.WithContent(contents).FindAll(record => IsOutside(record.Name));

    private bool IsOutside(BytePath path) => !path.IsWithin(scope.Root);

    private bool IsInPlace(KnownFile record) =>
        record.ContinuedBy is not null || new Spot(record, record.Name).Holding(FileSystem.Find(record.Name)).IsInPlace;
}
