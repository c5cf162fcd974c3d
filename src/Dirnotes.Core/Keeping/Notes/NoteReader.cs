using Dirnotes.Core.Basics.Files;
using Dirnotes.Core.Basics.Interop;
using Dirnotes.Core.Basics.Values;
using Dirnotes.Core.Keeping.Identification;
using Dirnotes.Core.Keeping.Storage;

namespace Dirnotes.Core.Keeping.Notes;

/// <summary>Reads notes for one job. A read changes nothing, and outlives a broken database.</summary>
internal sealed class NoteReader(Notebook notebook, Depth depth = Depth.Note)
{
    /// <summary>How many files of a listing are looked up under one lock.</summary>
    private const int Batch = 512;

    private readonly Surroundings around = new(notebook.Variables);

    public List<NotedFile> Read(IReadOnlyList<LocatedFile> files, Details details) =>
        Examine(files, [.. files.MapInParallel(file => ReadAttributes(file.Path, file.Status.Kind, details))]);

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
        (DirectoryListing listing, DirectoryIndex index) = DirectoryIndex.Read(notebook, directory, around, naturally);
        Expectation?[] expected = index.Expectations(listing);
        IEnumerable<Glance> glances = Enumerable
            .Range(0, listing.Count)
            .Where(i => hidden || !listing.IsHiddenAt(i))
            .Select(i => new Listed(listing.PathAt(i), listing.KindAt(i), expected[i]))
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
                yield return glance.Unsure is null
                    ? glance.File
                    : glance.File with
                    {
                        State = examined[next].State,
                        Tags = examined[next++].Tags,
                    };
            }
        }
    }

    private AttributeReading ReadAttributes(BytePath path, FileKind kind, Details details, bool isLikelyBare = false) =>
        details.HasFlag(Details.Tags)
            ? notebook.ReadBoth(path, kind, details.HasFlag(Details.Signature), isLikelyBare)
            : notebook.Attributes.Read(path, kind, details.HasFlag(Details.Signature));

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

    private Glance GlanceAt(Listed entry, LocatedFile directory, DirectoryIndex index, Details details)
    {
        static NoteState InBoth(Note? note) => note is null ? NoteState.None : new NoteState(note, note);

        AttributeReading attribute = ReadAttributes(
            entry.Path,
            entry.Kind,
            details,
            isLikelyBare: entry.Expected is null
        );
        bool needsEntry = details.HasFlag(Details.Signature) && attribute.Note is not null;
        (NoteState? state, NoteState? tags) = entry.Expected switch
        {
            null => (index.Unrecorded(attribute.Note), index.Unrecorded(attribute.Tags?.Note)),
            { } expected when !needsEntry && expected.IsMetBy(attribute) => (
                InBoth(attribute.Note),
                InBoth(attribute.Tags?.Note)
            ),
            _ => (null, null),
        };
        FileStatus? status = state is null || details.HasFlag(Details.Status) ? FileSystem.Find(entry.Path) : null;
        ListedFile file = new(
            entry.Path,
            entry.Kind,
            state ?? NoteState.None,
            details.HasFlag(Details.Status) ? status : null
        )
        {
            Tags = tags ?? NoteState.None,
        };
        return new Glance(
            file,
            attribute,
            state is null && status is not null ? directory.Child(entry.Path, status) : null
        );
    }

    /// <param name="Expected">Null when no record could fit the file.</param>
    private sealed record Listed(BytePath Path, FileKind Kind, Expectation? Expected);

    /// <param name="Unsure">Set when the file has yet to be identified.</param>
    private sealed record Glance(ListedFile File, AttributeReading Attribute, LocatedFile? Unsure);
}
