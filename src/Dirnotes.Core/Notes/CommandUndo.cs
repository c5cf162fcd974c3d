using Dirnotes.Core.Files;
using Dirnotes.Core.Identification;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Notes;

/// <summary>Takes back a user's last operation, on the files that it changed and that nobody has changed since.</summary>
internal sealed class CommandUndo(Notebook notebook)
{
    private readonly Operation undo = new(notebook.Author, isUndo: true);
    private readonly List<Restored> restored = [];

    /// <summary>How many files were left alone because their notes have changed since.</summary>
    public int Overtaken { get; private set; }

    public List<Restored> Run()
    {
        (Target target, List<LocatedFile> found, List<Absent> away) = Gather();
        Dictionary<BytePath, string> texts = [];
        List<LocatedFile> written = new NoteWriter(notebook, undo) { Depth = Depth.History }.Write(found, file =>
            TextBefore(target, file.File.Path, file.History, file.State.Shown(notebook.Settings.Preferred)) is { } text
                ? new Revision(texts[file.File.Key] = text)
                : null
        );
        restored.AddRange(written.Select(file => new Restored(file.Path, texts[file.Key])));

        using Transaction tables = notebook.Database.BeginWrite();
        away.ForEach(absent => RestoreAway(target, absent, tables));
        tables.Operations!.MarkUndone(target.Id);
        tables.Commit();
        return restored;
    }

    private (Target, List<LocatedFile> Found, List<Absent> Away) Gather()
    {
        using Transaction? tables = notebook.Database.BeginRead();
        if (tables?.Operations?.Last(notebook.Author) is not long id)
        {
            throw new Failure("there is nothing to undo");
        }

        Examiner examiner = new(notebook, tables, new Surroundings(notebook.Variables));
        (List<LocatedFile> found, List<Absent> away) = ([], []);
        foreach (List<KnownFile> namesakes in tables.Operations.Names(id).Select(tables.RecordsAt))
        {
            bool WasWritten(KnownFile record) =>
                record.Line(namesakes).Exists(part => part.Entries.Any(entry => entry.Operation == id));
            foreach (KnownFile record in namesakes.FindAll(record => record.ContinuedBy is null && WasWritten(record)))
            {
                examiner.Follow(record, out NotedFile? file);
                // A bare file under the name may be a save, or a stranger. It shows the result, but is not written to.
                if (file is null or { Identity.Evidence: Evidence.Continuation, State.InAttributes: null })
                {
                    away.Add(new Absent(record, HasHeir: file is not null));
                }
                else
                {
                    found.Add(file.File);
                }
            }
        }

        return (new Target(id, tables.Operations.UndoneAfter(id)), found, away);
    }

    /// <summary>A file that is nowhere near gets the entry all the same. Wherever it is, its attribute is then known to be behind.</summary>
    private void RestoreAway(Target target, Absent away, Transaction tables)
    {
        List<KnownFile> namesakes = tables.RecordsAt(away.Record.Name);
        if (namesakes.Find(record => record.Id == away.Record.Id && record.ContinuedBy is null) is not { } record)
        {
            return;
        }

        History history = KnownFile.HistoryOf(record.Line(namesakes));
        if (TextBefore(target, record.Name, history, history.Note) is { } text)
        {
            Entry entry = undo.Own(undo.EntryFor(new Note(text), history), tables);
            KnownFile behind = tables.Ledger.Update(
                record,
                record with
                {
                    Answer = AttributeAnswer.Missed,
                    Agreed = null,
                }
            );
            tables.Ledger.Add(behind, entry);
            tables.Ledger.Reorder(record.Name);
            restored.Add(new Restored(record.Name, text) { IsAway = !away.HasHeir });
        }
    }

    private string? TextBefore(Target target, BytePath path, History history, Note? shown)
    {
        if (target.IsOvertaken(history, shown))
        {
            Overtaken++;
            notebook.Reporter.Warn($"{path}: left as it is, since its note has been changed again");
            return null;
        }

        return target.TextBefore(history) is { } text && text != (shown?.Text ?? "") ? text : null;
    }

    /// <param name="HasHeir">Whether a file in its place is taken to continue it.</param>
    private sealed record Absent(KnownFile Record, bool HasHeir);

    /// <param name="Undone">The later operations that no longer count.</param>
    private sealed record Target(long Id, HashSet<long> Undone)
    {
        /// <summary>Whether it changed the note, and somebody has changed that since.</summary>
        public bool IsOvertaken(History history, Note? shown)
        {
            Entry? own = history.Entries.LastOrDefault(IsOwn);
            if (own is null || (Before(history, own)?.Text ?? "") == (own.Text ?? ""))
            {
                return false;
            }

            // An import may add an entry that never was the note, and that nothing follows.
            return ReferenceEquals(own, Standing(history))
                ? own.Note?.Text != shown?.Text
                : history.Entries.Any(entry => entry.Parents.Contains(own.Id));
        }

        /// <summary>Null unless its entry still stands.</summary>
        public string? TextBefore(History history) =>
            Standing(history) is { } own && IsOwn(own) ? Before(history, own)?.Text ?? "" : null;

        private bool IsOwn(Entry entry) => entry.Operation == Id;

        private Entry? Standing(History history) =>
            history.Entries.LastOrDefault(entry => entry.Operation is not long id || !Undone.Contains(id));

        private Entry? Before(History history, Entry own) =>
            history.Entries.TakeWhile(entry => !ReferenceEquals(entry, own)).LastOrDefault(entry => !IsOwn(entry));
    }
}
