using Dirnotes.Core.Identification;
using Dirnotes.Core.LogTraffic;
using Dirnotes.Core.Values;
using Dirnotes.Platform;
using Dirnotes.Platform.Files;
using Dirnotes.Platform.Text;
using Dirnotes.Platform.Values;
using Dirnotes.Xattr;

namespace Dirnotes.Core.Notes;

/// <summary>What to do to a file's note.</summary>
/// <param name="Note">
/// The note to write. It has an author and a date only if it is copied from elsewhere. Null only brings the attributes
/// up to date.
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

/// <summary>
/// Writes one field of any number of files, a <see cref="Batch"/> at a time. All that one writer does is one operation.
/// If the database cannot take a batch, the write fails there, and that batch has changed nothing.
/// </summary>
internal sealed class NoteWriter(Notebook notebook, Operation? operation = null)
{
    /// <summary>A caller with very many files passes this many at a time, which keeps its memory flat.</summary>
    public const int Portion = 4 * Batch.Size;

    private readonly Operation operation = operation ?? new(notebook.Author);
    private readonly DiskView disk = notebook.NewDiskView();
    private readonly HashSet<BytePath> unjoined = [];

    /// <summary>How many files its earlier calls have committed.</summary>
    private int done;

    public Field Field { get; init; }

    /// <summary>
    /// Whether <see cref="Write"/> edits both fields of each file, which is then stored and stamped only once.
    /// </summary>
    public bool IsOfBoth { get; init; }

    private Field[] Edited => IsOfBoth ? [Field.Note, Field.Tags] : [Field];

    public List<LocatedFile> Set(IEnumerable<LocatedFile> files, string text) => Write(files, _ => new Revision(text));

    /// <summary>
    /// Returns the files that were written. A file that has gone, or whose revision fails, is reported.
    /// </summary>
    public List<LocatedFile> Write(IEnumerable<LocatedFile> files, Edit edit)
    {
        List<LocatedFile> written = [];
        InBatches(
            InWritingOrder(files),
            page => page,
            (page, batch) =>
            {
                foreach ((LocatedFile file, NotedFile? noted) in page.Zip(batch.Lookup.Examine(page)))
                {
                    bool Revises(Field kind)
                    {
                        NotedFile found = noted?.In(kind) ?? throw new Failure(file.Path, "No such file or directory");
                        return edit(found) is { } revision
                            && notebook.Reporter.Attempt(() => Apply(revision, found, batch));
                    }

                    notebook.Reporter.Attempt(() =>
                    {
                        if (Array.FindAll(Edited, Revises) is [_, ..] revised)
                        {
                            batch.Settle(noted!, revised);
                            written.Add(file);
                        }
                    });
                }
            }
        );
        return written;
    }

    /// <summary>
    /// Changes known files wherever they are now. A file that is not found changes in the database alone, and its
    /// attributes follow at the repair that finds it.
    /// </summary>
    /// <param name="edit">
    /// From a file and the text that it shows to its new text, or to null to leave the file alone.
    /// </param>
    public void WriteKnown(List<long> ids, Func<Whereabouts, string, string?> edit) =>
        InBatches(
            ids,
            _ => [],
            (page, batch) =>
            {
                foreach (Whereabouts where in batch.Lookup.Follow(batch.Tables.Files.Get(page)))
                {
                    // A new file without attributes at the old path may be a save or a stranger, so it is not written
                    // to.
                    NotedFile? file = where.File
                        is { Identity: { Evidence: Evidence.Path, File.Held: { IsEmpty: true, Error: null } } }
                        ? null
                        : where.File?.In(Field);
                    History history = where.Known.HistoryOf(Field);
                    Note? shown = file is null ? history.Note : file.State.Shown;
                    if (
                        (where.Known.ListedPath is null && file is null)
                        || edit(where, shown?.Text ?? "") is not { } text
                    )
                    {
                        continue;
                    }

                    if (file is not null && where.Presence == Presence.Found)
                    {
                        Apply(new Revision(text) { IsChecked = true }, file, batch);
                        batch.Settle(file, [Field]);
                        continue;
                    }

                    where.Known.Add(
                        operation.Own(operation.EntryFor(new Note(text), history.Heads, Field, batch), batch.Tables)
                    );
                    batch.Tables.Files.Save(where.Known);
                }
            }
        );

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
    /// Why a text cannot be written, or null. A flaw that the history has already is allowed: after <c>setfattr -n
    /// user.xdg.comment -v 0x636166e9 f</c>, the note is not UTF-8, and <c>append</c> and <c>undo</c> must work.
    /// </summary>
    private static string? ObjectionTo(string text, NotedFile file)
    {
        string? objection = Note.Objection(text);
        bool HasTheSame(string? had) =>
            objection == Note.TooLarge ? had == text : Note.Objection(had ?? "") == objection;
        return
            objection is null
            || file.History.Entries.Select(entry => entry.Text).Append(file.State.InAttributes?.Text).Any(HasTheSame)
            ? null
            : objection;
    }

    private void InBatches<T>(List<T> items, Func<T[], LocatedFile[]> filesOf, Action<T[], Batch> change)
    {
        Sending sent = new();
        BatchJob job = new(notebook, disk, sent) { Done = done };
        try
        {
            job.Run(items, filesOf, change);
            done = job.Done;
        }
        catch (Failure failure)
        {
            string outcome = job.Done == 0 ? "nothing was changed" : $"only the first {job.Done} files were changed";
            throw new Failure($"{outcome}: {failure.Message}");
        }
        finally
        {
            job.Refusals.FindAll(refusal => Edited.Contains(refusal.Field)).ForEach(Tell);
            sent.Tell(notebook.Reporter, disk);
        }
    }

    private void Apply(Revision revision, NotedFile file, Batch batch)
    {
        if (revision is { Note: { } wanted, IsChecked: false } && ObjectionTo(wanted.Text, file) is { } objection)
        {
            throw new Failure(file.File.Path, objection);
        }

        if (file.Identity.Folder is { Id: 0, Root: { } root } && unjoined.Add(root))
        {
            notebook.Reporter.Remark(
                $"{root} carries notes, but not yours; to add them, run: dirnotes sync {ShellWord.For(root)}"
            );
        }

        // Text that only the attribute holds goes into the history before it is overwritten.
        Batch.Record(file);
        foreach (Entry merged in revision.Merged.Where(entry => entry.Id != file.State.Entry?.Id))
        {
            bool isKnown = file.Known.Entries.Any(had => had.Id == merged.Id && !had.Is(EntryState.Stub));
            file.Known.Replace([
                isKnown ? merged : operation.Own(merged, batch.Tables) with { State = Batch.StateIn(file.Identity) },
            ]);
        }

        // A note that comes with a date is a copy of an entry. If the history ends with that text, it needs no second
        // one.
        History history = file.History;
        if (
            revision.Note is { } note
            && (note.Date is null || history.Newest is null || note.Text != history.AsWritten.Text)
        )
        {
            Entry entry = operation.Own(operation.EntryFor(note, history.Heads, file.Field, batch), batch.Tables);
            DiskFile onDisk = file.Identity.File;
            Batch.Add(
                file.Identity,
                note.Date is not null || onDisk.Status.IsDirectory
                    ? entry
                    : entry with
                    {
                        Content = Entry.ContentOf(onDisk.Status.Size, onDisk.SampleAfter(file.Known.Seen)),
                    }
            );
        }
    }

    private void Tell(Refusal refusal)
    {
        // On a synced FAT stick, no file has attributes, and the folder's log carries the note in their place.
        if (refusal is not { IsInJoinedFolder: true, File.Held.Error.Error: XattrError.Unsupported })
        {
            notebook.DatabaseOnly.Add(
                refusal.File.File.Path,
                $"the {refusal.Field.Noun()} {(refusal.IsClearing ? "is cleared" : "is")} in the database only: {refusal.Cause}"
            );
        }
    }
}
