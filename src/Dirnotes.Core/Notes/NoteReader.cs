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

    private readonly Surroundings around = new(notebook.Variables);

    public List<NotedFile> Read(IReadOnlyList<LocatedFile> files, Details details) =>
        Examine(files, [.. files.MapInParallel(file => notebook.ReadAttributes(file.Path, file.Status.Kind, details))]);

    /// <summary>Unlike a note, a history has no other home to fall back on, so a broken database is a failure.</summary>
    public List<KnownFile> RecordsOf(LocatedFile file)
    {
        using Transaction? tables = notebook.Database.BeginRead();
        return new Examiner(notebook, tables, around).Examine(file).Identity?.Records ?? [];
    }

    public History HistoryOf(LocatedFile file) => KnownFile.HistoryOf(RecordsOf(file));

    /// <summary>The records of the last file that had a path, unless that has only moved.</summary>
    public List<KnownFile> RecordsOfMissing(BytePath key)
    {
        using Transaction? tables = notebook.Database.BeginRead();
        List<KnownFile> records = tables?.RecordsAt(key) ?? [];
        Examiner examiner = new(notebook, tables, around);
        return records
            .Where(record => record.ContinuedBy is null && examiner.Follow(record, out _).Presence != Presence.Found)
            .Select(record => record.Line(records))
            .MaxBy(KnownFile.LastWritten)
            ?? [];
    }

    /// <summary>A directory's files with their notes, in code point or natural order. No lock is held while the caller takes its time over them.</summary>
    public IEnumerable<ListedFile> List(
        LocatedFile directory,
        Details details,
        bool hidden = true,
        bool naturally = false
    )
    {
        DirectoryIndex index = DirectoryIndex.Read(notebook, directory, around, naturally);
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

        List<NotedFile> examined = Examine(
            page.Unsure.ConvertAll(unsure => unsure.File),
            [.. page.Unsure.Select(unsure => unsure.Attribute)]
        );
        for (int i = 0; i < examined.Count; i++)
        {
            int position = page.Unsure[i].Position;
            page.Files[position] = page.Files[position] with { State = examined[i].State, Tags = examined[i].Tags };
        }

        return page.Files;
    }

    private List<NotedFile> Examine(IReadOnlyList<LocatedFile> files, AttributeReading[] attributes)
    {
        List<NotedFile> Each(Func<LocatedFile, AttributeReading, NotedFile> examine)
        {
            List<NotedFile> noted = new(files.Count);
            for (int i = 0; i < files.Count; i++)
            {
                noted.Add(examine(files[i], attributes[i]));
            }

            return noted;
        }

        return notebook.Reading(
            tables =>
            {
                Examiner examiner = new(notebook, tables, around, depth);
                return Each((file, attribute) => examiner.Examine(file, attribute));
            },
            () => Each(Examiner.WithoutDatabase)
        );
    }
}
