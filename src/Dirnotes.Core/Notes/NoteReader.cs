using Dirnotes.Core.Files;
using Dirnotes.Core.Identification;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Notes;

/// <summary>Reads notes for one job. A read changes nothing, and outlives a broken database.</summary>
internal sealed class NoteReader(Notebook notebook, Depth depth = Depth.Note)
{
    /// <summary>How many files of a listing are looked up under one lock.</summary>
    private const int Page = 256;

    private readonly DiskView disk = notebook.NewDiskViewForReading();

    public List<NotedFile> Read(IReadOnlyList<LocatedFile> files, Details details) =>
        Examine([
            .. files.MapInParallel(file => new FileReading(
                file,
                notebook.ReadAttributes(file.Path, file.Status.Kind, details)
            )),
        ]);

    /// <summary>Unlike a note, a history has no other home to fall back on, so a broken database is a failure.</summary>
    public Identity? IdentityOf(LocatedFile file)
    {
        using Transaction? tables = notebook.Database.BeginRead();
        return WithLogs([new NoteLookup(notebook, tables, disk).Examine(file)], tables)[0].Identity;
    }

    public History HistoryOf(LocatedFile file) => IdentityOf(file)?.Notes ?? History.Empty;

    /// <summary>The versions of the last file that had a path, unless that has only moved.</summary>
    public List<FileVersion> VersionsOfMissing(BytePath key)
    {
        using Transaction? tables = notebook.Database.BeginRead();
        NoteLookup lookup = new(notebook, tables, disk);
        List<KnownFile> missing = tables?.FilesAt(key).FindAll(known => lookup.Follow(known).Presence != Presence.Found)
            ?? [];
        return KnownFile.LastWrittenOf(missing)?.Versions ?? [];
    }

    /// <summary>A directory's files with their notes, in code point or natural order. No lock is held while the caller takes its time over them.</summary>
    public IEnumerable<ListedFile> List(
        LocatedFile directory,
        Details details,
        bool hidden = true,
        bool naturally = false
    )
    {
        DirectoryIndex index = DirectoryIndex.Read(notebook, directory, disk, naturally);
        notebook.Logs?.WorthPreviewing(directory, index.Listing, disk).ForEach(index.Distrust);
        IEnumerable<ListingPage> pages = OrderedParallel.MapPages(index.Listing.Count, Page, page =>
            new ListingPage(notebook, directory, index, details).Read(page, hidden)
        );
        foreach (ListingPage page in pages)
        {
            foreach (ListedFile file in Completed(page))
            {
                yield return file;
            }
        }
    }

    private List<ListedFile> Completed(ListingPage page)
    {
        if (page.Unsure.Count == 0)
        {
            return page.Files;
        }

        List<NotedFile> examined = Examine([.. page.Unsure.Values]);
        int next = 0;
        foreach (int position in page.Unsure.Keys)
        {
            NotedFile file = examined[next++];
            page.Files[position] = page.Files[position] with
            {
                State = file.State,
                Tags = file.Tags,
                Rival = file.Rival,
            };
        }

        return page.Files;
    }

    private List<NotedFile> WithLogs(List<NotedFile> files, Transaction? tables) =>
        notebook.Logs?.Preview(files, tables, disk) ?? files;

    private List<NotedFile> Examine(List<FileReading> files) =>
        notebook.Reading(
            tables =>
            {
                NoteLookup lookup = new(notebook, tables, disk, depth);
                return WithLogs(files.ConvertAll(each => lookup.Examine(each.File, each.Attribute)), tables);
            },
            without: () => files.ConvertAll(each => NoteLookup.WithoutDatabase(each.File, each.Attribute))
        );
}
