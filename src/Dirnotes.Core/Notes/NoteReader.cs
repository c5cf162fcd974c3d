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
    private readonly DiskView disk = notebook.NewDiskView();

    /// <summary>The synced folders whose logs this job has checked for news.</summary>
    private readonly HashSet<BytePath> checkedRoots = [];

    /// <summary>A file that has gone meanwhile shows no note.</summary>
    public List<NotedFile> Read(IEnumerable<LocatedFile> files) =>
        Examine([.. files.MapInParallel(file => disk.Inspect(file) ?? new Held(file))]);

    public ListedFile Describe(LocatedFile file, Details details = Details.None) => Read([file])[0].AsListed(details);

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
                : KnownAs(Views.Follow(Locator.One(path)))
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

    /// <summary>One directory's files with their notes.</summary>
    public IEnumerable<ListedFile> List(
        LocatedFile directory,
        Details details,
        bool hidden = true,
        bool naturally = false
    ) =>
        List(
                [
                    new DirectoryListing(directory, DirectoryListing.ReadUnsorted(directory.Path, hidden))
                    {
                        IsInNaturalOrder = naturally,
                    },
                ],
                details
            )
            .SelectMany(page => page.Files);

    /// <summary>
    /// The files of each of some directories, with their notes. The attributes of several directories are read at once,
    /// which a tree of small directories needs to keep every core busy. No lock is held while the caller takes its
    /// time.
    /// </summary>
    /// <param name="isWhole">Whether each directory must come in one part, which takes more time and memory.</param>
    public IEnumerable<(LocatedFile Directory, List<ListedFile> Files)> List(
        IEnumerable<DirectoryListing> listings,
        Details details,
        bool isWhole = false
    )
    {
        Glance glance = new(notebook.Attributes, details);
        ListedPage ReadPage(IndexPage page)
        {
            ListedPage read = new(page, [], []);
            foreach (TreeEntry entry in page.Files)
            {
                BytePath key = page.Directory.Key.Join(entry.Path.Name);
                ListedFile? file = glance.At(entry.Path, key, entry.Kind, page.Expected(entry));
                if (
                    file is null
                    && FileSystem.Find(entry.Path) is { } status
                    && disk.Inspect(page.Directory.Child(entry.Path, status)) is { } held
                )
                {
                    read.Unsure[read.Files.Count] = held;
                }

                read.Files.Add(file ?? new ListedFile(entry.Path, key, entry.Kind));
            }

            return read;
        }

        List<ListedFile> files = [];
        foreach (ListedPage read in Pages(listings).MapInParallel(ReadPage, IndexPage.PerTask))
        {
            foreach ((int position, NotedFile file) in read.Unsure.Keys.Zip(Examine([.. read.Unsure.Values])))
            {
                read.Files[position] = file.AsListed(details);
            }

            files.AddRange(read.Files);
            if (read.Page.IsLast || !isWhole)
            {
                yield return (read.Page.Directory, files);
                files = [];
            }
        }
    }

    /// <summary>The files of some directories, with what the database expects of them, and cut into pages.</summary>
    public IEnumerable<IndexPage> Pages(IEnumerable<DirectoryListing> listings)
    {
        long count = 0;
        foreach (DirectoryListing listing in listings)
        {
            // A large directory is sorted while the database is read.
            Task<TreeEntry[]> sorting =
                listing.Unsorted.Count > OrderedParallel.SmallJob
                    ? Task.Run(() => listing.Entries)
                    : Task.FromResult(listing.Entries);
            Func<TreeEntry, Expectation?> expected = notebook.Reading(disk, NewRoots([listing.Directory]), lookup =>
                DirectoryIndex.Read(lookup, listing)
            );
            TreeEntry[] files = sorting.GetAwaiter().GetResult();
            for (int first = 0; first == 0 || first < files.Length; first += IndexPage.Size)
            {
                int end = Math.Min(first + IndexPage.Size, files.Length);
                notebook.Reporter.ShowProgress(new JobProgress($"{listing.Directory.Key}", count += end - first));
                yield return new IndexPage(listing.Directory, files[first..end], expected, IsLast: end == files.Length);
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

    private List<NotedFile> Examine(List<Held> files)
    {
        List<DiskFile> described = files.ConvertAll(held =>
            disk.Describe(held.File, held) ?? throw new Failure(held.File.Path, "its directory has gone")
        );
        return files.Count == 0
            ? []
            : notebook.Reading(disk, NewRoots(files.Select(held => held.File)), lookup =>
                described.ConvertAll(file => lookup.Examine(file))
            );
    }

    /// <param name="Unsure">Those of the files that have yet to be identified, by their positions.</param>
    private sealed record ListedPage(IndexPage Page, List<ListedFile> Files, Dictionary<int, Held> Unsure);
}
