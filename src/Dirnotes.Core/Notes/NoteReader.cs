using Dirnotes.Core.Identification;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;
using Dirnotes.Platform;
using Dirnotes.Platform.Files;
using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Values;

namespace Dirnotes.Core.Notes;

/// <summary>
/// Reads notes for one job. A read changes no user's file, and falls back on the attributes if the database is broken.
/// </summary>
internal sealed class NoteReader(Notebook notebook)
{
    /// <summary>How many files of a listing are looked up under one lock.</summary>
    private const int Page = 256;

    private readonly DiskView disk = notebook.NewDiskView();

    /// <summary>The synced folders whose logs this job has checked for news.</summary>
    private readonly HashSet<BytePath> checkedRoots = [];

    /// <summary>A file that has gone meanwhile shows no note.</summary>
    public List<NotedFile> Read(IReadOnlyList<LocatedFile> files, Details details) =>
        Examine([.. files.MapInParallel(file => disk.Inspect(file) ?? new Held(file))], details);

    /// <summary>
    /// Unlike a note, a history has no other home to fall back on, so a broken database is a failure.
    /// </summary>
    public KnownFile KnownAs(LocatedFile file)
    {
        using NoteLookup lookup = notebook.BeginRead(disk, NewRoots([file]));
        return lookup.Examine(disk.Describe(file))?.Known ?? new KnownFile();
    }

    public History HistoryOf(LocatedFile file) => KnownAs(file).Notes;

    /// <summary>
    /// The histories of the file at a path. If no file is there, the histories of the last file that had the path.
    /// </summary>
    public Func<Field, History> HistoriesAt(BytePath path) =>
        (
            FileSystem.IsMissing(path)
                ? LastLostAt(Locator.Tree(path)) ?? throw new Failure(path, "No such file or directory")
                : KnownAs(Locator.One(path))
        ).HistoryOf;

    /// <summary>Of the files that were recorded at a path and are gone, the one that was written to last.</summary>
    public KnownFile? LastLostAt(BytePath key)
    {
        using NoteLookup lookup = notebook.BeginRead(disk);
        return KnownFile.LastWrittenOf(
            lookup
                .Tables.Files.At(key)
                .Where(known => !known.Has(Marks.Lent) && lookup.Follow(known).Presence != Presence.Found)
        );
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
        DirectoryIndex index = SortedIndexOf(directory, naturally);
        return OrderedParallel
            .MapPages(index.Listing.Count, Page, page =>
                new ListingPage(notebook.Attributes, directory, index, details).Read(page, hidden, disk)
            )
            .SelectMany(page => Completed(page, details));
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
    ) =>
        Pages(root, path => (hidden || path.Name[0] != '.') && enters(path), failed)
            .MapEachInParallel(page =>
                new ListingPage(notebook.Attributes, page.Directory, page.Index, details).Read(
                    page.Positions,
                    hidden,
                    disk
                )
            )
            .Select(page => (page.Directory, Completed(page, details)));

    /// <summary>The indexes of a tree's directories, in the order of <c>ls -R</c>, and cut into pages.</summary>
    public IEnumerable<IndexPage> Pages(LocatedFile root, Func<BytePath, bool> enters, Action<Failure> failed)
    {
        Stack<LocatedFile> directories = new([root]);
        while (directories.TryPop(out LocatedFile? directory))
        {
            DirectoryIndex? index = null;
            if (Failure.Of(() => index = SortedIndexOf(directory, naturally: false)) is { } failure)
            {
                failed(failure);
                continue;
            }

            DirectoryListing listing = index!.Listing;
            for (int first = 0; first < listing.Count; first += Page)
            {
                yield return new IndexPage(directory, index, first..Math.Min(first + Page, listing.Count));
            }

            for (int i = listing.Count - 1; i >= 0; i--)
            {
                if (
                    listing.KindAt(i) == FileKind.Directory
                    && enters(directory.Key.Join(listing.NameAt(i)))
                    && FileSystem.Find(listing.PathAt(i)) is { } status
                )
                {
                    directories.Push(directory.Child(listing.PathAt(i), status));
                }
            }
        }
    }

    private List<BytePath> NewRoots(IEnumerable<LocatedFile> files) =>
        [
            .. files
                .Select(file => disk.SyncedRootOf(file.Key, file.Status.Kind))
                .OfType<BytePath>()
                .Where(checkedRoots.Add),
        ];

    private DirectoryIndex SortedIndexOf(LocatedFile directory, bool naturally)
    {
        // This is the size that stat reports for a directory of some thousands of files.
        const int LargeDirectory = 64 * 1024;
        DirectoryListing listing = new(directory.Path, directory.Status.Size);
        (DirectoryIndex? index, int[] order, DirectoryListing sorted) = (null, [], listing);
        OrderedParallel.Both(
            () =>
                index = notebook.Reading(disk, NewRoots([directory]), lookup =>
                    DirectoryIndex.Read(lookup, directory, listing)
                ),
            () => sorted = listing.In(order = naturally ? listing.OrderNaturally() : listing.Order()),
            worthAThread: directory.Status.Size > LargeDirectory
        );
        return index!.In(order, sorted);
    }

    private List<ListedFile> Completed(ListingPage page, Details details)
    {
        foreach (
            (int position, NotedFile file) in page.Unsure.Count == 0
                ? []
                : page.Unsure.Keys.Zip(Examine([.. page.Unsure.Values], details))
        )
        {
            page.Files[position] = file.AsListed() with { Status = page.Files[position].Status };
        }

        return page.Files;
    }

    private List<NotedFile> Examine(List<Held> files, Details details)
    {
        List<DiskFile> described = files.ConvertAll(held =>
            disk.Describe(held.File, held) ?? throw new Failure(held.File.Path, "its directory has gone")
        );
        List<NotedFile> noted = notebook.Reading(disk, NewRoots(files.Select(held => held.File)), lookup =>
            described.ConvertAll(file => lookup.Examine(file))
        );
        return details.HasFlag(Details.Change)
            ? noted.ConvertAll(file =>
                file with
                {
                    HasChanged = ContentChange.IsSinceNote(file, notebook.Settings.Preferred),
                }
            )
            : noted;
    }
}

/// <summary>Some neighbouring positions in the index of a directory.</summary>
internal sealed record IndexPage(LocatedFile Directory, DirectoryIndex Index, Range Positions);
