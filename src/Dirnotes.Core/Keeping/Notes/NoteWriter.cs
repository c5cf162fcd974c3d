using Dirnotes.Core.Basics.Files;
using Dirnotes.Core.Basics.Values;
using Dirnotes.Core.Keeping.Identification;

namespace Dirnotes.Core.Keeping.Notes;

/// <summary>What to do to a file's note.</summary>
/// <param name="Note">The note to write, without an author and a date unless it is carried over. Null for the newest entry.</param>
internal sealed record Revision(Note? Note)
{
    public Revision(string text)
        : this(new Note(text)) { }

    /// <summary>Entries from elsewhere, which join its history first. One that it has already gains parents.</summary>
    public List<Entry> Merged { get; init; } = [];
}

/// <summary>Decides on a revision, or on null to leave the file alone.</summary>
internal delegate Revision? Edit(NotedFile file);

/// <summary>One file's way through a write.</summary>
/// <param name="Entries">What its history gains.</param>
/// <param name="Note">What its attributes are to hold.</param>
internal sealed record Change(NotedFile Before, List<Entry> Entries, Note Note)
{
    public LocatedFile File => Before.File;

    public Field Field => Before.Field;

    /// <summary>Why the attributes did not take the note.</summary>
    public string? Refusal { get; init; }

    public Observation? Seen { get; init; }
}

/// <summary>Writes notes to both homes, any number of files in one transaction. All that one writer does is one operation.</summary>
internal sealed class NoteWriter(Notebook notebook, Operation? operation = null)
{
    private readonly Operation operation = operation ?? new(notebook.Author);

    /// <summary>What an edit needs to know.</summary>
    public Depth Depth { get; init; } = Depth.Note;

    public Field Field { get; init; }

    public List<LocatedFile> Set(IEnumerable<LocatedFile> files, string text) => Write(files, _ => new Revision(text));

    /// <summary>Returns the files whose note at least one home took. The others are reported.</summary>
    public List<LocatedFile> Write(IEnumerable<LocatedFile> files, Edit edit)
    {
        List<LocatedFile> distinct = InWritingOrder(files);
        if (distinct.Count == 0)
        {
            return [];
        }

        List<Change> changes = [];
        Failure? databaseFailure;
        Depth depth = Field == Field.Tags && Depth == Depth.Note ? Depth.History : Depth;
        using (PreparedWrite write = PreparedWrite.BeginOrRead(notebook, distinct, depth, Field, out databaseFailure))
        {
            // The rows of the first files go in while other cores are still writing the attributes of the next.
            foreach (
                Change change in Decide(write, edit).MapInParallel(change => WriteAttributes(change, write.Recorder))
            )
            {
                changes.Add(change);
                databaseFailure ??= Failure.Of(() => Store(change, write));
            }

            databaseFailure ??= Failure.Of(write.Commit);
        }

        if (databaseFailure is null)
        {
            return Shortfall.InAttributes(notebook, changes);
        }

        operation.Abandon();
        return Shortfall.InDatabase(notebook, changes, databaseFailure);
    }

    /// <summary>Each file once, even under several hard links, and in the order of the indexes.</summary>
    private static List<LocatedFile> InWritingOrder(IEnumerable<LocatedFile> files)
    {
        (HashSet<BytePath> keys, HashSet<FileId> linked) = ([], []);
        List<LocatedFile> distinct =
        [
            .. files.Where(file =>
                keys.Add(file.Key)
                && (file.Status is not { Links: > 1, IsDirectory: false } || linked.Add(file.Status.Id))
            ),
        ];
        if (distinct.Count > OrderedParallel.SmallJob)
        {
            distinct.Sort((left, right) => left.Key.CompareTo(right.Key));
        }

        return distinct;
    }

    private List<Change> Decide(PreparedWrite write, Edit edit)
    {
        operation.ReadClock();
        List<Change> changes = new(write.Files.Count);
        for (int i = 0; i < write.Files.Count; i++)
        {
            try
            {
                if (edit(write.AsFound[i]) is { } revision)
                {
                    changes.Add(Plan(write.Files[i], revision));
                }
            }
            catch (Failure failure)
            {
                notebook.Reporter.Fail(failure);
            }
        }

        return changes;
    }

    private Change Plan(NotedFile file, Revision revision)
    {
        List<Entry> merged = revision.Merged;
        History history = merged.Count == 0 ? file.History : file.History.With(merged);

        // A note that comes with its date is being carried over, and needs no second entry.
        if (
            revision.Note is not { } note
            || (note.Date is not null && history.Newest is not null && note.Text == history.AsWritten.Text)
        )
        {
            return new Change(file, merged, history.AsWritten);
        }

        if (Note.Objection(note.Text) is { } objection)
        {
            throw new Failure(file.File.Path, objection);
        }

        // A mark that cannot be removed must not outlast this entry, whatever the clock has done.
        Entry entry = operation.EntryFor(note, history, Field);
        entry =
            file.Mark >= entry.Written.Utc
                ? entry with
                {
                    Written = entry.Written with { Utc = file.Mark.Value + 1 },
                }
                : entry;
        return new Change(file, [.. merged, entry], entry.AsWritten);
    }

    private Change WriteAttributes(Change change, Recorder? recorder)
    {
        string? refusal = notebook.AttributesOf(Field).Write(change.File, change.Note);
        if (change.Before.Mark is not null || refusal is not null)
        {
            notebook.AttributesOf(Field).MarkAhead(change.File, null);
        }

        return change with
        {
            Refusal = refusal,
            Seen = change.Before.Identity is null ? null : recorder?.Observe(change.Before, change.Note, refusal),
        };
    }

    private void Store(Change change, PreparedWrite write)
    {
        Observation seen = change.Seen ?? throw new Failure(change.File.Path, "its directory has gone");
        write.Recorder!.Record(
            change.Before,
            seen,
            change.Entries.ConvertAll(entry => operation.Own(entry, write.Tables!))
        );
    }
}
