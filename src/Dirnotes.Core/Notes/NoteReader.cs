using Dirnotes.Core.Files;
using Dirnotes.Core.Identification;
using Dirnotes.Core.Interop;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Notes;

/// <summary>
/// Reads notes for one job. A read changes nothing, and falls back on the attributes if the database is broken.
/// </summary>
internal sealed class NoteReader(Notebook notebook, Depth depth = Depth.Note)
{
    /// <summary>How many files of a listing are looked up under one lock.</summary>
    private const int Page = 256;

    private readonly DiskView disk = notebook.NewDiskViewForReading();

    public List<NotedFile> Read(IReadOnlyList<LocatedFile> files, Details details) =>
        Examine(
            [
                .. files.MapInParallel(file => new FileReading(
                    file,
                    notebook.ReadAttributes(file.Path, file.Status.Kind, details)
                )),
            ],
            details
        );

    /// <summary>
    /// Unlike a note, a history has no other home to fall back on, so a broken database is a failure.
    /// </summary>
    public Identity? IdentityOf(LocatedFile file)
    {
        using Transaction? tables = notebook.Database.BeginRead();
        return WithLogs([new NoteLookup(notebook, tables, disk).Examine(file)], tables)[0].Identity;
    }

    public History HistoryOf(LocatedFile file) => IdentityOf(file)?.Notes ?? History.Empty;

    /// <summary>
    /// The histories of the file at a path. If no file is there, the histories of the last file that had the path.
    /// </summary>
    public Func<Field, History> HistoriesAt(BytePath path)
    {
        if (!FileSystem.IsMissing(path))
        {
            Identity? identity = IdentityOf(Locator.One(path));
            return kind => identity?.HistoryOf(kind) ?? History.Empty;
        }

        List<FileVersion> versions = VersionsOfMissing(Locator.Tree(path));
        return versions.Count > 0
            ? kind => KnownFile.HistoryOf(versions, kind)
            : throw new Failure(path, "No such file or directory");
    }

    /// <summary>
    /// The versions of the last file that had a path. A file that has only moved elsewhere is left out.
    /// </summary>
    public List<FileVersion> VersionsOfMissing(BytePath key)
    {
        using Transaction? tables = notebook.Database.BeginRead();
        NoteLookup lookup = new(notebook, tables, disk);
        List<KnownFile> missing = tables?.FilesAt(key).FindAll(known => lookup.Follow(known).Presence != Presence.Found)
            ?? [];
        return KnownFile.LastWrittenOf(missing)?.Versions ?? [];
    }

    /// <summary>
    /// A directory's files with their notes, in code point or natural order. No lock is held while the caller takes its
    /// time over them.
    /// </summary>
    public IEnumerable<ListedFile> List(
        LocatedFile directory,
        Details details,
        bool hidden = true,
        bool naturally = false
    )
    {
        DirectoryIndex index = IndexOf(directory, naturally);
        IEnumerable<ListingPage> pages = OrderedParallel.MapPages(index.Listing.Count, Page, page =>
            new ListingPage(notebook, directory, index, details).Read(page, hidden)
        );
        foreach (ListingPage page in pages)
        {
            foreach (ListedFile file in Completed(page, details))
            {
                yield return file;
            }
        }
    }

    /// <summary>
    /// The files of a whole tree, a page at a time, in the order of <c>ls -R</c>. The attributes of several directories
    /// are read at once, which a tree of small directories needs to keep every core busy.
    /// </summary>
    /// <param name="enters">Whether to go into a directory beneath the root.</param>
    /// <param name="failed">Told of each directory that cannot be read.</param>
    public IEnumerable<(LocatedFile Directory, List<ListedFile> Files)> Walk(
        LocatedFile root,
        Details details,
        bool hidden,
        Func<BytePath, bool> enters,
        Action<Failure> failed
    )
    {
        IEnumerable<Func<ListingPage>> Pages()
        {
            Stack<LocatedFile> directories = new([root]);
            while (directories.TryPop(out LocatedFile? directory))
            {
                DirectoryIndex? index = null;
                if (Failure.Of(() => index = IndexOf(directory, naturally: false)) is { } failure)
                {
                    failed(failure);
                    continue;
                }

                for (int first = 0; first < index!.Listing.Count; first += Page)
                {
                    Range range = first..Math.Min(first + Page, index.Listing.Count);
                    yield return () => new ListingPage(notebook, directory, index, details).Read(range, hidden);
                }

                Subdirectories(directory, index.Listing, hidden)
                    .Where(each => enters(each.Key))
                    .Reverse()
                    .ToList()
                    .ForEach(directories.Push);
            }
        }

        return Pages().MapEachInParallel(read => read()).Select(page => (page.Directory, Completed(page, details)));
    }

    private static IEnumerable<LocatedFile> Subdirectories(LocatedFile directory, DirectoryListing listing, bool hidden)
    {
        for (int i = 0; i < listing.Count; i++)
        {
            if (
                listing.KindAt(i) == FileKind.Directory
                && (hidden || !listing.IsHiddenAt(i))
                && FileSystem.Find(listing.PathAt(i)) is { } status
            )
            {
                yield return directory.Child(listing.PathAt(i), status);
            }
        }
    }

    private DirectoryIndex IndexOf(LocatedFile directory, bool naturally)
    {
        DirectoryIndex index = DirectoryIndex.Read(notebook, directory, disk, naturally);
        notebook.Logs?.WorthPreviewing(directory, index.Listing, disk).ForEach(index.Distrust);
        return index;
    }

    private List<ListedFile> Completed(ListingPage page, Details details)
    {
        if (page.Unsure.Count == 0)
        {
            return page.Files;
        }

        List<NotedFile> examined = Examine([.. page.Unsure.Values], details);
        int next = 0;
        foreach (int position in page.Unsure.Keys)
        {
            NotedFile file = examined[next++];
            page.Files[position] = file.AsListed() with { Status = page.Files[position].Status };
        }

        return page.Files;
    }

    private List<NotedFile> WithLogs(List<NotedFile> files, Transaction? tables) =>
        notebook.Logs?.Preview(files, tables, disk) ?? files;

    private List<NotedFile> Examine(List<FileReading> files, Details details)
    {
        List<NotedFile> noted = notebook.Reading(
            tables =>
            {
                NoteLookup lookup = new(notebook, tables, disk, depth);
                return WithLogs(files.ConvertAll(each => lookup.Examine(each.File, each.Attribute)), tables);
            },
            without: () => files.ConvertAll(each => NoteLookup.WithoutDatabase(each.File, each.Attribute))
        );
        return details.HasFlag(Details.Change)
            ? noted.ConvertAll(file => file with { HasChanged = ContentChange.IsSinceNote(file, notebook) })
            : noted;
    }
}
