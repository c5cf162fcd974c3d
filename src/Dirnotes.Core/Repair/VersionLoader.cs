using Dirnotes.Core.Files;
using Dirnotes.Core.Identification;
using Dirnotes.Core.Interop;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Repair;

/// <summary>
/// Reads the versions that a repair of some trees must know of. Any known file may have been moved or copied into them,
/// so a large tree takes every version. For a small one, it is quicker to ask the indexes about each of its files.
/// </summary>
internal sealed class VersionLoader(Notebook notebook, Transaction tables, DiskView disk, Scope scope)
{
    /// <summary>Asking about one file costs about as much as reading this many versions.</summary>
    private const int VersionsPerFile = 10;

    /// <summary>
    /// A tree with up to this many files always uses the indexes. Either way would be quick, and this limit makes a
    /// small tree take the same code path whatever the size of the database.
    /// </summary>
    private const int FewFiles = 20;

    private readonly Dictionary<BytePath, List<FileVersion>> byName = [];
    private readonly HashSet<BytePath> trees = [];
    private readonly HashSet<string> contents = [];

    public List<FileVersion> Load()
    {
        if (
            !tables.IsCurrent
            || Walk(most: FewFiles + (tables.Lookalikes.RoughCount() / VersionsPerFile)) is not { } files
        )
        {
            return tables.Catalog.AllVersions();
        }

        foreach (BytePath root in scope.Roots)
        {
            if (scope.IsShallow)
            {
                AddDirectory(root);
            }
            else
            {
                AddTree(root);
            }
        }

        AddOriginsOf(files);
        AddRelativesOfLost();
        return [.. byName.Values.SelectMany(versions => versions)];
    }

    /// <summary>The files of the trees, or null when they have more than some number.</summary>
    private List<DiskFile>? Walk(long most)
    {
        // The survey goes into .git and the like only where a note has been written, so their files need no look.
        LeftOut usual = new(notebook.Settings.Exclude);
        bool Enters(TreeEntry entry) =>
            !scope.Excluded.Matches(entry.Path)
            && (!usual.Skips(entry.Path) || tables.Catalog.VersionsWithin(entry.Path).Any());

        TreeWalker walker = new() { MaxDepth = scope.Depth, Enter = Enters };
        List<BytePath> paths = [];
        foreach (TreeEntry entry in scope.Roots.SelectMany(walker.Walk))
        {
            scope.Cancellation.ThrowIfCancellationRequested();
            if (paths.Count >= most)
            {
                return null;
            }

            paths.Add(entry.Path);
        }

        return [.. paths.Select(path => disk.Describe(LocatedFile.At(path))).OfType<DiskFile>()];
    }

    /// <summary>Adds the versions that some files may be, or may be copies of.</summary>
    private void AddOriginsOf(List<DiskFile> files)
    {
        FormerPaths formerPaths = new(tables.Catalog);
        List<Note> notes = [];
        foreach (DiskFile file in files)
        {
            if (file.Status.IsDirectory && disk.Folders.AtResolved(file.Key) is { } folder)
            {
                formerPaths.Of(folder).ForEach(AddTree);
            }

            if (file.Inode is ulong inode)
            {
                tables.Catalog.NamesOf(inode).ForEach(AddName);
            }

            List<FileVersion> recordedHere = byName.GetValueOrDefault(file.Key, []);
            if (recordedHere.Exists(version => FastPath.IsRecordedFile(version, file.Status)))
            {
                continue;
            }

            formerPaths.Of(file).ForEach(AddName);
            if (tables.Lookalikes.HasSize(file.Status.Size) && notebook.Database.SampleOf(file.File) is long sample)
            {
                AddContent(file.Status.Size, sample);
            }

            if (notebook.Attributes.Read(file.File, signed: true).Note is { } note)
            {
                notes.Add(note);
                tables.Lookalikes.PathOnlyLike(file.Status).ForEach(version => AddName(version.Name));
            }
        }

        if (notes.Count > 0)
        {
            foreach (
                BytePath name in tables.Lookalikes.NamesWithEntryOf(notes).Concat(tables.Lookalikes.UnindexedNames())
            )
            {
                AddName(name);
            }
        }
    }

    /// <summary>
    /// Adds the versions that matter to a lost file. A file elsewhere with the same content is a rival, because a copy
    /// may as well come from that file. If the lost file's directory is gone too, the directory's other files, such as
    /// an empty file, may have moved along with the lost file.
    /// </summary>
    private void AddRelativesOfLost()
    {
        foreach (FileVersion version in byName.Values.SelectMany(versions => versions).Where(IsAway).ToList())
        {
            if (version is { Size: long size, Sample: long sample })
            {
                AddContent(size, sample);
            }

            BytePath gone = version.Name;
            while (gone.Parent != gone && disk.Folders.At(gone.Parent) is null)
            {
                gone = gone.Parent;
            }

            if (gone != version.Name && disk.PlaceOf(version) is not null)
            {
                AddTree(gone);
            }
        }
    }

    private static bool IsAway(FileVersion version) =>
        version.IsLatest && !(FileSystem.Find(version.Name) is { } status && FastPath.IsRecordedFile(version, status));

    private void AddContent(long size, long sample)
    {
        if (contents.Add($"{size} {sample}"))
        {
            tables.Lookalikes.WithContent(size, sample).ForEach(version => AddName(version.Name));
        }
    }

    private void AddName(BytePath name)
    {
        if (!byName.ContainsKey(name))
        {
            byName[name] = tables.Catalog.At(name);
        }
    }

    private void AddDirectory(BytePath directory)
    {
        List<BytePath> names = [directory];
        tables.Catalog.ScanVersions(directory, (name, _, _, _) => names.Add(directory.Join(name)));
        tables.Catalog.ScanChangedNames(directory, name => names.Add(directory.Join(name)));
        names.ForEach(AddName);
    }

    private void AddTree(BytePath root)
    {
        if (trees.Add(root))
        {
            foreach (
                IGrouping<BytePath, FileVersion> namesakes in tables
                    .Catalog.VersionsWithin(root)
                    .GroupBy(version => version.Name)
            )
            {
                byName.TryAdd(namesakes.Key, [.. namesakes]);
            }
        }
    }
}
