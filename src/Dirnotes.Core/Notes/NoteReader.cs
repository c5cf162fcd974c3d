using Dirnotes.Core.Files;
using Dirnotes.Core.Identification;
using Dirnotes.Core.Interop;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Notes;

/// <summary>Reads notes for one job. A read changes nothing, and outlives a broken database.</summary>
internal sealed class NoteReader(Notebook notebook, Depth depth = Depth.Note)
{
    /// <summary>How many files of a listing are looked up under one lock.</summary>
    private const int Batch = 512;

    private readonly Surroundings around = new(notebook.Variables);

    public List<NotedFile> Read(IReadOnlyList<LocatedFile> files, Details details) =>
        Examine(
            files,
            [.. files.MapInParallel(file => notebook.Attributes.Read(file, details.HasFlag(Details.Signature)))]
        );

    /// <summary>Unlike a note, a history has no other home to fall back on, so a broken database is a failure.</summary>
    public History HistoryOf(LocatedFile file)
    {
        using Transaction? tables = notebook.Database.BeginRead();
        return new Examiner(notebook, tables, around).Examine(file).History;
    }

    /// <summary>The history of the last file that had a path, unless that has only moved.</summary>
    public History HistoryOfMissing(BytePath key)
    {
        using Transaction? tables = notebook.Database.BeginRead();
        List<KnownFile> records = tables?.RecordsAt(key) ?? [];
        Examiner examiner = new(notebook, tables, around);
        return records
            .Where(record => record.ContinuedBy is null && examiner.Follow(record, out _).Presence != Presence.Found)
            .Select(record => KnownFile.HistoryOf(record.Line(records)))
            .MaxBy(history => history.Newest?.Written.Utc ?? long.MinValue)
            ?? History.Empty;
    }

    /// <summary>A directory's files with their notes, in code point order. No lock is held while the caller takes its time over them.</summary>
    public IEnumerable<ListedFile> List(LocatedFile directory, Details details, bool hidden = true)
    {
        (DirectoryListing listing, DirectoryIndex index) = DirectoryIndex.Read(notebook, directory, around);
        IEnumerable<Glance> glances = listing
            .Entries(hidden)
            .MapInParallel(entry => GlanceAt(entry, directory, index, details));
        foreach (Glance[] batch in glances.Chunk(Batch))
        {
            Glance[] unsure = Array.FindAll(batch, glance => glance.Unsure is not null);
            List<NotedFile> examined =
                unsure.Length == 0
                    ? []
                    : Examine(
                        Array.ConvertAll(unsure, glance => glance.Unsure!),
                        Array.ConvertAll(unsure, glance => glance.Attribute)
                    );
            int next = 0;
            foreach (Glance glance in batch)
            {
                yield return glance.Unsure is null ? glance.File : glance.File with { State = examined[next++].State };
            }
        }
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

    private Glance GlanceAt(TreeEntry entry, LocatedFile directory, DirectoryIndex index, Details details)
    {
        bool signed = details.HasFlag(Details.Signature);
        AttributeReading attribute = notebook.Attributes.Read(entry.Path, entry.Kind, signed);
        NoteState? state = index.StateOf(entry, attribute.Note, signed);
        FileStatus? status = state is null || details.HasFlag(Details.Status) ? FileSystem.Find(entry.Path) : null;
        ListedFile file = new(
            entry.Path,
            entry.Kind,
            state ?? NoteState.None,
            details.HasFlag(Details.Status) ? status : null
        );
        return new Glance(
            file,
            attribute,
            state is null && status is not null ? directory.Child(entry.Path, status) : null
        );
    }

    /// <param name="Unsure">Set when the file has yet to be identified.</param>
    private sealed record Glance(ListedFile File, AttributeReading Attribute, LocatedFile? Unsure);
}
