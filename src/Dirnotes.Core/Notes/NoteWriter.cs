using Dirnotes.Core.Files;
using Dirnotes.Core.Interop;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Notes;

/// <summary>The note that a file should have now, or null to leave it alone. A missing author or date means this user, now.</summary>
internal delegate Note? Edit(LocatedFile file, NoteState state);

/// <summary>Writes notes to both homes, any number of files in one transaction.</summary>
internal sealed class NoteWriter(Notebook notebook)
{
    private readonly AttributeHome attributes = notebook.Attributes;
    private readonly IReporter reporter = notebook.Reporter;

    public List<LocatedFile> Set(IEnumerable<LocatedFile> files, string text) => Write(files, (_, _) => new Note(text));

    /// <summary>Returns the files whose note at least one home took. The others are reported.</summary>
    public List<LocatedFile> Write(IEnumerable<LocatedFile> files, Edit edit)
    {
        List<Change> changes = [.. files.DistinctBy(file => file.Key).Select(file => new Change(file))];
        if (changes.Count > OrderedParallel.SmallJob)
        {
            // In the indexes' own order, each page is visited once.
            changes.Sort((left, right) => left.File.Key.CompareTo(right.File.Key));
        }

        if (changes.Count == 0)
        {
            return [];
        }

        FileRecorder recorder = new(notebook);
        Failure? databaseFailure;
        using (Transaction? tables = TryBegin(changes, out databaseFailure))
        {
            // The rows of the first files go in while other cores are still writing the attributes of the next.
            changes = Decide(changes, edit);
            foreach (
                Change change in changes.MapInParallel(change =>
                    WriteAttributes(change, tables is null ? null : recorder)
                )
            )
            {
                databaseFailure ??= FailureOf(() => Store(tables!, change));
            }

            databaseFailure ??= FailureOf(tables!.Commit);
        }

        recorder.AwaitTick();
        return databaseFailure is null ? SettleAttributes(changes) : SettleWithoutDatabase(changes, databaseFailure);
    }

    /// <summary>Begins a write, once any text that only these files' attributes hold is safe in the history.</summary>
    public Transaction Begin(IEnumerable<LocatedFile> files) =>
        BeginWithNothingToLose([.. files.Select(file => new Change(file))]);

    /// <summary>Adds text that another program put in an attribute to a history that lacks it. True when it did.</summary>
    public static bool Rescue(
        Transaction tables,
        BytePath key,
        FileStatus status,
        Note found,
        List<HistoryEntry> history
    )
    {
        if (history.Exists(entry => entry.Text == found.Text))
        {
            return false;
        }

        tables.History.Add(key, status, Attribute(found, history));
        return true;
    }

    /// <summary>An attribute's note as the newest entry of a history.</summary>
    public static Note Attribute(Note found, List<HistoryEntry> history)
    {
        // Dolphin changes the text alone, which leaves it under the signature of an earlier entry.
        bool borrowed = history.Exists(entry =>
            entry.Date == found.Date && entry.Author == found.Author && entry.Text != found.Text
        );
        return new Note(
            found.Text,
            borrowed ? null : found.Author,
            !borrowed && LocalTime.IsDate(found.Date) ? found.Date : LocalTime.Now
        ).NotBefore(history.FirstOrDefault()?.Date);
    }

    /// <summary>
    /// Takes the write lock and reads both homes. Text that is not in the history is committed first,
    /// so that not even a crash halfway through the write can lose it.
    /// </summary>
    private Transaction BeginWithNothingToLose(List<Change> changes)
    {
        while (true)
        {
            Transaction tables = notebook.Database.BeginWrite();
            try
            {
                Look(changes, tables);
                bool rescued = false;
                foreach (Change change in changes.Where(change => change.IsUnrecorded))
                {
                    change.LastOfEarlier ??= change.Newest?.Id;
                    LocatedFile file = change.File;
                    rescued |= Rescue(
                        tables,
                        file.Key,
                        file.Status,
                        change.State.InAttributes!,
                        tables.History.Of(file.Key, file.Alias)
                    );
                    change.IsUnrecorded = false;
                }

                if (!rescued)
                {
                    return tables;
                }

                tables.Commit();
            }
            catch
            {
                tables.Dispose();
                throw;
            }
        }
    }

    private static Failure? FailureOf(Action step)
    {
        try
        {
            step();
            return null;
        }
        catch (Failure failure)
        {
            return failure;
        }
    }

    private static void Store(Transaction tables, Change change)
    {
        if (!change.IsInHistory)
        {
            tables.History.Add(change.File.Key, change.File.Status, change.Note);
        }

        if (
            change is { Earlier: { } earlier, Newest: { } last, IsInHistory: false }
            && !earlier.MayBe(change.File.Status)
        )
        {
            tables.Files.Put(
                earlier with
                {
                    Name = new Tenancy(change.File.Key, change.LastOfEarlier ?? last.Id).RecordName,
                }
            );
        }

        tables.Files.Put(change.Record!);
    }

    /// <summary>Either way, the changes know afterwards what both homes hold, as far as that can be read.</summary>
    private Transaction? TryBegin(List<Change> changes, out Failure? failure)
    {
        Transaction? tables = null;
        failure = FailureOf(() => tables = BeginWithNothingToLose(changes));
        if (tables is null)
        {
            LookWithoutLock(changes);
        }

        return tables;
    }

    private void LookWithoutLock(List<Change> changes)
    {
        try
        {
            using Transaction? tables = notebook.Database.BeginRead();
            Look(changes, tables);
        }
        catch (Failure)
        {
            Look(changes, null);
            changes.ForEach(change => change.IsRowUnknown = true);
        }
    }

    private void Look(List<Change> changes, Transaction? tables)
    {
        IEnumerable<Note?> texts = changes.MapInParallel(change =>
            attributes.Read(change.File.Path, change.File.Status.Kind, signed: false)
        );
        foreach ((Change change, Note? found) in changes.Zip(texts))
        {
            LocatedFile file = change.File;
            change.Newest = tables?.History.Newest(file);
            change.Earlier = change.Newest is null ? null : tables?.Files.Find(file.Key);

            // Where the texts agree, the database has the author and date, and two calls are saved.
            Note? signed =
                found is null ? null
                : found.Text == change.Newest?.Text ? change.Newest.Note
                : attributes.Read(file.Path, file.Status.Kind, signed: true) ?? found;
            change.State = notebook.Compare(file.Key, file.Status.Kind, signed, change.Newest, () => change.Earlier);
            change.IsUnrecorded = found is not null && change.State.Differs;

            // Rescuing a text makes it the newest row, which must not change what an append builds on.
            change.Before =
                change.Before is { } first && first.InAttributes?.Text == found?.Text && !change.State.Differs
                    ? first
                    : change.State;
        }
    }

    /// <summary>Decides each note, and returns the changes that go ahead.</summary>
    private List<Change> Decide(List<Change> changes, Edit edit)
    {
        string now = LocalTime.Now;
        List<Change> decided = [];
        foreach (Change change in changes)
        {
            reporter.Attempt(() =>
            {
                if (edit(change.File, change.Before!) is { } note)
                {
                    // A note that comes with its date is being carried over, and needs no second entry.
                    change.IsInHistory = note.Date is not null && note.Text == change.Newest?.Text;
                    change.Note =
                        change.IsInHistory ? new Note(note.Text, change.Newest!.Author, change.Newest.Date)
                        : Note.Objection(note.Text) is { } objection ? throw new Failure(change.File.Path, objection)
                        : new Note(note.Text, note.Author ?? notebook.Author, note.Date ?? now).NotBefore(
                            change.Newest?.Date
                        );
                    decided.Add(change);
                }
            });
        }

        return decided;
    }

    private Change WriteAttributes(Change change, FileRecorder? recorder)
    {
        LocatedFile file = change.File;
        change.Refusal = attributes.Write(file.Path, file.Status.Kind, change.Note);
        if (change.State.Differs || change.Before!.Differs || change.Refusal is not null)
        {
            attributes.MarkAhead(file.Path, file.Status.Kind, since: null);
        }

        string? held = change.Refusal is null ? change.Note.Text : change.State.InAttributes?.Text;
        change.Record = recorder?.Record(
            file.Key,
            file.Status,
            change.Earlier,
            held,
            change.Note.Text,
            refused: change.Refusal is not null
        );
        return change;
    }

    private List<LocatedFile> SettleAttributes(List<Change> changes)
    {
        foreach (Change change in changes.Where(change => change.Refusal is not null))
        {
            // Now that the new note is safe, an old one that was too small to replace should not mislead other programs.
            (BytePath path, FileKind kind) = (change.File.Path, change.File.Status.Kind);
            if (
                change.State.InAttributes is { } old
                && old.Text != change.Note.Text
                && attributes.Read(path, kind, signed: false)?.Text == old.Text
            )
            {
                attributes.Write(path, kind, new Note(""));
            }

            reporter.Warn(
                $"{path}: {(change.Note.Text.Length > 0 ? "the note is" : "the note is cleared")} in the database only: {change.Refusal}"
            );
        }

        return changes.ConvertAll(change => change.File);
    }

    private List<LocatedFile> SettleWithoutDatabase(List<Change> changes, Failure databaseFailure)
    {
        List<LocatedFile> written = [];
        List<string> overwritten = [];
        foreach (Change change in changes)
        {
            LocatedFile file = change.File;
            bool rowMayWin = change.IsRowUnknown || (change.Newest is { } row && (row.Text ?? "") != change.Note.Text);

            // Where the record has this very text as outdated, a + puts the mark after any row of the same second.
            bool seemsOutdated = change.Earlier?.Supersedes(attributes.Fingerprint(change.Note.Text)) == true;
            string? mark = seemsOutdated ? $"{change.Note.Date}+" : change.Note.Date;
            if (
                change.Refusal is null
                && rowMayWin
                && !attributes.MarkAhead(file.Path, file.Status.Kind, mark)
                && change.Note.Text.Length == 0
            )
            {
                change.Refusal = "the attributes cannot record it";
            }

            if (change.Refusal is not null)
            {
                string undone = change.Note.Text.Length > 0 ? "saved" : "cleared";
                reporter.Fail(
                    new Failure(
                        file.Path,
                        $"the note was not {undone}: {change.Refusal}, and {databaseFailure.Message}"
                    )
                );
                continue;
            }

            written.Add(file);
            if (change.IsUnrecorded && change.State.InAttributes is { } old && !change.Note.Continues(old))
            {
                overwritten.Add($"{file.Path}: the note before was: {old.Text}");
            }
        }

        if (written.Count > 0)
        {
            reporter.Warn(
                $"{(written is [LocatedFile only] ? only.Path : $"{written.Count} files")}: changed in attributes only: {databaseFailure.Message}"
            );
        }

        overwritten.ForEach(reporter.Warn);
        return written;
    }

    /// <summary>One file's way through a write.</summary>
    private sealed class Change(LocatedFile file)
    {
        public LocatedFile File => file;

        public NoteState State { get; set; } = NoteState.None;

        /// <summary>The state that the user's edit builds on.</summary>
        public NoteState? Before { get; set; }

        public HistoryEntry? Newest { get; set; }

        /// <summary>The path's record before the write, which may be that of a file that has moved away.</summary>
        public FileRecord? Earlier { get; set; }

        /// <summary>The newest entry before this file's own text was rescued on top of it.</summary>
        public long? LastOfEarlier { get; set; }

        public FileRecord? Record { get; set; }

        /// <summary>Whether the attribute holds text that the history may lack.</summary>
        public bool IsUnrecorded { get; set; }

        /// <summary>Whether the database could not even be read.</summary>
        public bool IsRowUnknown { get; set; }

        public bool IsInHistory { get; set; }

        public Note Note { get; set; } = new("");

        /// <summary>Why the attributes did not take the note.</summary>
        public string? Refusal { get; set; }
    }
}
