using Dirnotes.Core.Files;
using Dirnotes.Core.Interop;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Notes;

/// <summary>What to do to a file's note.</summary>
/// <param name="Note">
/// The note to write. It has an author and a date only if it is copied from elsewhere. Null writes the history's
/// current note to the attributes.
/// </param>
internal sealed record Revision(Note? Note)
{
    public Revision(string text)
        : this(new Note(text)) { }

    /// <summary>
    /// Entries from elsewhere, which are added to the file's history before the note. An entry that the history already
    /// holds only gets its parents updated.
    /// </summary>
    public List<Entry> Merged { get; init; } = [];

    /// <summary>
    /// Whether the caller has decided that the text may be stored, whatever <see cref="Note.Objection"/> says.
    /// </summary>
    public bool IsChecked { get; init; }
}

/// <summary>Returns the revision for a file, or null to leave the file alone.</summary>
internal delegate Revision? Edit(NotedFile file);

/// <summary>The planned change to one file, and then the result of writing it.</summary>
/// <param name="Entries">What its history gains.</param>
/// <param name="Note">What its attributes are to hold.</param>
internal sealed record Change(NotedFile Before, List<Entry> Entries, Note Note)
{
    public LocatedFile File => Before.File;

    public Field Field => Before.Field;

    /// <summary>
    /// The entry, if any, whose value a sync tool brought in an attribute. An undo of this write does not take that
    /// entry back.
    /// </summary>
    public Entry? Carried { get; init; }

    /// <summary>The file after the write. On overlayfs, the write may have given the file a new inode.</summary>
    public LocatedFile Written { get; init; } = Before.File;

    /// <summary>Why the attributes did not take the note.</summary>
    public string? Refusal { get; init; }

    public Observation? Seen { get; init; }

    /// <summary>
    /// Whether another program replaced, moved or edited the file first, so that nothing was written.
    /// </summary>
    public bool IsOvertaken { get; init; }
}

/// <summary>
/// Writes notes to both homes, any number of files in one transaction. All that one writer does is one operation.
/// </summary>
internal sealed class NoteWriter(Notebook notebook, Operation? operation = null)
{
    /// <summary>How often a write starts over for a file that other programs keep changing.</summary>
    private const int MostAttempts = 10;

    private readonly Operation operation = operation ?? new(notebook.Author);

    /// <summary>
    /// For each file that another program changed during an attempt, the note that the attempt was writing.
    /// </summary>
    private readonly Dictionary<BytePath, Note> withdrawn = [];

    /// <summary>How much of a file's history the <see cref="Edit"/> callback needs.</summary>
    public Depth Depth { get; init; } = Depth.Note;

    public Field Field { get; init; }

    /// <summary>
    /// Whether a write first stores what the logs have for its files. False for a repair or a sync, whose plan assumes
    /// the database as it is.
    /// </summary>
    public bool TakesInLogs { get; init; } = true;

    public List<LocatedFile> Set(IEnumerable<LocatedFile> files, string text) => Write(files, _ => new Revision(text));

    /// <summary>Returns the files whose note at least one home took. The others are reported.</summary>
    /// <param name="edit">
    /// Chooses each file's revision. It is called again for a file that changes between the reading and the writing.
    /// </param>
    public List<LocatedFile> Write(IEnumerable<LocatedFile> files, Edit edit)
    {
        List<LocatedFile> written = [];
        List<LocatedFile> pending = InWritingOrder(files);
        if (TakesInLogs)
        {
            notebook.Logs?.TakeIn(pending);
        }
        for (int attempt = 0; attempt < MostAttempts && pending.Count > 0; attempt++)
        {
            List<LocatedFile> overtaken = [];
            written.AddRange(Attempt(pending, edit, overtaken));
            pending = notebook.Reporter.AttemptEach(overtaken, file =>
                file with
                {
                    Status = FileSystem.Status(file.Path),
                }
            );
        }

        foreach (LocatedFile file in pending)
        {
            string cause = $"the {Field.Noun()} was not changed, because another program keeps changing the file";
            notebook.Reporter.Fail(new Failure(file.Path, cause));
        }

        return written;
    }

    /// <summary>One transaction. Returns the files that it wrote to.</summary>
    /// <param name="overtaken">Gains the files that have to be read again.</param>
    private List<LocatedFile> Attempt(List<LocatedFile> files, Edit edit, List<LocatedFile> overtaken)
    {
        List<Change> changes = [];
        Instant? readAt = LocalTime.FileClock;
        Failure? databaseFailure;
        Depth depth = Field == Field.Tags && Depth == Depth.Note ? Depth.History : Depth;
        using (PreparedWrite write = PreparedWrite.BeginOrRead(notebook, files, depth, Field, out databaseFailure))
        {
            List<Change> planned = Decide(write, edit, overtaken);

            // The rows of the first files go in while other cores are still writing the attributes of the next.
            foreach (Change change in planned.MapInParallel(change => WriteAttributes(change, write.Update, readAt)))
            {
                if (change.IsOvertaken)
                {
                    overtaken.Add(change.File);
                    withdrawn[change.File.Key] = change.Note;
                    continue;
                }

                changes.Add(change);
                databaseFailure ??= Failure.Of(() => Store(change, write));
            }

            databaseFailure ??= Failure.Of(() => Commit(write, changes.Count));
        }

        if (databaseFailure is null)
        {
            return Shortfall.InAttributes(notebook, changes);
        }

        List<LocatedFile> written = Shortfall.InDatabase(notebook, changes, databaseFailure);
        operation.Abandon(notebook, Field, written);
        return written;
    }

    /// <summary>
    /// Lists each file once, even if it was named by several hard links. A long list is sorted by path, which is the
    /// order of the database's indexes.
    /// </summary>
    private static List<LocatedFile> InWritingOrder(IEnumerable<LocatedFile> files)
    {
        (HashSet<BytePath> keys, HashSet<InodeId> linked) = ([], []);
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

    /// <summary>
    /// Whether an inode's change time shows that its attribute is still what was read, which saves a second reading.
    /// Two changes within one tick of the clock get the same time, so that time must also be from before the reading.
    /// </summary>
    private static bool IsUntouched(LocatedFile file, PinnedFile pinned, Instant? readAt) =>
        pinned.File.Status.Changed == file.Status.Changed && file.Status.Changed < readAt;

    /// <summary>
    /// Why a text cannot be written, or null. A flaw that the history has already is allowed: after <c>setfattr -n
    /// user.xdg.comment -v 0x636166e9 f</c>, the note is not UTF-8, and <c>append</c> and <c>undo</c> must work.
    /// </summary>
    private static string? ObjectionTo(string text, History history)
    {
        string? objection = Note.Objection(text);
        bool HasTheSame(Entry entry) =>
            objection == Note.TooLarge ? entry.Text == text : Note.Objection(entry.Text ?? "") == objection;
        return objection is null || history.Entries.Any(HasTheSame) ? null : objection;
    }

    private List<Change> Decide(PreparedWrite write, Edit edit, List<LocatedFile> overtaken)
    {
        operation.ReadClock();
        List<Change> changes = new(write.Files.Count);
        for (int i = 0; i < write.Files.Count; i++)
        {
            NotedFile found = write.AsFound[i];
            try
            {
                if (found.HasVanished)
                {
                    overtaken.Add(found.File);
                }
                else if ((CopiedBySave(found) ?? edit(found)) is { } revision)
                {
                    changes.Add(Plan(write.Files[i], found, revision));
                }
            }
            catch (Failure failure)
            {
                notebook.Reporter.Fail(failure);
            }
        }

        return changes;
    }

    /// <summary>
    /// A save that keeps attributes, such as <c>cp -a f new; mv new f</c>, may have copied the note of an overtaken
    /// attempt to the new file. The edit is not made again then, or an <c>append</c> would add its text twice.
    /// </summary>
    private Revision? CopiedBySave(NotedFile file) =>
        withdrawn.Remove(file.File.Key, out Note? note)
        && file.State.HasNews
        && file.State.InAttributes?.Text == note.Text
            ? new Revision(note)
            : null;

    /// <param name="file">The file after its identity has been stored.</param>
    /// <param name="found">The file as a read would have shown it.</param>
    private Change Plan(NotedFile file, NotedFile found, Revision revision)
    {
        // The user has seen a value whose log line is still on its way, so the new entry follows that value's entries.
        bool buildsOnCarried = found.State.Drift == Drift.CarriedAhead && revision.Note is not null;
        Entry? carried = buildsOnCarried ? found.State.Entry : null;
        List<Entry> merged = carried is null ? revision.Merged : [carried, .. revision.Merged];
        History history = merged.Count == 0 ? file.History : file.History.With(merged);

        // A note that comes with a date is a copy of an entry. If the history already ends with that text, no second
        // entry is needed.
        if (
            revision.Note is not { } note
            || (note.Date is not null && history.Newest is not null && note.Text == history.AsWritten.Text)
        )
        {
            return new Change(file, merged, history.AsWritten) { Carried = carried };
        }

        if (!revision.IsChecked && ObjectionTo(note.Text, history) is { } objection)
        {
            throw new Failure(file.File.Path, objection);
        }

        Entry entry = operation.EntryFor(note, history, Field);
        if (buildsOnCarried)
        {
            entry = entry with { Parents = [.. entry.Parents.Union(found.Circumstances.Stamps!.Found!.Entries)] };
        }

        // The new entry must be later than the file's `.ahead` mark, even if the clock has gone back. Otherwise a mark
        // that cannot be removed would make the attribute look newer than this entry.
        if (file.Mark >= entry.Written.Utc)
        {
            entry = entry with { Written = entry.Written with { Utc = file.Mark.Value.NextMicrosecond } };
        }
        return new Change(file, [.. merged, entry], entry.AsWritten) { Carried = carried };
    }

    /// <summary>
    /// Writes the attributes of the inode that was read. The change counts as overtaken if the attribute has changed
    /// since the reading, or if the inode is no longer at its path after the write.
    /// </summary>
    /// <param name="readAt">A time before the attributes were read, by the kernel's clock for file times.</param>
    private Change WriteAttributes(Change change, DatabaseUpdate? update, Instant? readAt)
    {
        AttributeHome home = notebook.AttributesOf(Field);
        NoteState before = change.Before.State;
        using PinnedFile? pinned = notebook.Pin(change.File);
        if (
            pinned is null
            || !(IsUntouched(change.File, pinned, readAt) || home.Read(pinned).Note?.Text == before.InAttributes?.Text)
        )
        {
            return change with { IsOvertaken = true };
        }

        string? refusal = home.Write(pinned, change.Note);
        if (pinned.FindAtItsPath() is not { } written)
        {
            // The inode may still exist under another name, as after `mv f g`. This write was not meant for that name,
            // so the old note is put back.
            if (pinned.HasDescriptor)
            {
                home.Write(pinned, before.Signed(Home.Attributes) ?? new Note(""));
            }

            return change with
            {
                IsOvertaken = true,
            };
        }

        if (change.Before.Mark is not null || refusal is not null)
        {
            home.MarkAhead(pinned, null);
        }

        return change with
        {
            Written = written,
            Refusal = refusal,
            Seen = change.Before.Identity is null ? null : update?.Observe(change.Before, change.Note, refusal, pinned),
        };
    }

    private void Commit(PreparedWrite write, int fileCount)
    {
        Instant now = LocalTime.Now.Utc;
        if (fileCount > 1)
        {
            operation.Finish(write.Tables!, now);
        }

        write.Update!.Commit(outlast: fileCount > 1 ? now : operation.Began);
    }

    private void Store(Change change, PreparedWrite write)
    {
        Observation seen = change.Seen ?? throw new Failure(change.File.Path, "its directory has gone");
        write.Update!.Record(
            change.Before,
            seen,
            change.Entries.ConvertAll(entry =>
                ReferenceEquals(entry, change.Carried) ? entry : operation.Own(entry, write.Tables!)
            )
        );
    }
}
