using Dirnotes.Core.Files;
using Dirnotes.Core.Identification;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Text;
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
        target.Fields.ForEach(kind => Restore(target, kind, found));

        using Transaction tables = notebook.Database.BeginWrite();
        target.Fields.ForEach(kind => away.ForEach(absent => RestoreAway(target, kind, absent, tables)));
        tables.Operations!.MarkUndone(target.Id);
        tables.Commit();
        return restored;
    }

    private (Target, List<LocatedFile> Found, List<Absent> Away) Gather()
    {
        using Transaction? tables = notebook.Database.BeginRead();
        long? last = tables?.Operations?.Last(notebook.Author);
        RefuseIfMissed(since: last is null ? long.MinValue : tables!.Operations!.TimeOf(last.Value));
        if (tables?.Operations is null || last is not long id)
        {
            throw new Failure("there is nothing to undo");
        }

        TellOfUpkeep(tables.Operations.UpkeepAfter(id));
        Examiner examiner = new(notebook, tables, new Surroundings(notebook.Variables));
        (List<LocatedFile> found, List<Absent> away) = ([], []);
        foreach (List<KnownFile> namesakes in tables.Operations.Names(id).Select(tables.RecordsAt))
        {
            bool WasWritten(KnownFile record) =>
                record.Line(namesakes).Exists(part => part.Entries.Any(entry => entry.Operation == id));
            foreach (KnownFile record in namesakes.FindAll(record => record.ContinuedBy is null && WasWritten(record)))
            {
                examiner.Follow(record, out NotedFile? file);
                if (file is null || IsBareHeir(file))
                {
                    away.Add(new Absent(record, HasHeir: file is not null));
                }
                else
                {
                    found.Add(file.File);
                }
            }
        }

        return (new Target(id, tables.Operations.Fields(id), tables.Operations.UndoneAfter(id)), found, away);
    }

    /// <summary>The database does not know which files a missed command changed, so the user must name them.</summary>
    /// <param name="since">The UTC of the last operation that the database has.</param>
    private void RefuseIfMissed(long since)
    {
        if (notebook.MissedWrites is not { } missed || missed.Latest() is not { } write || write.Utc < since)
        {
            return;
        }

        missed.Remove(write);
        string others = write.FileCount > 1 ? $" and {Wording.Count(write.FileCount - 1, "more file")}" : "";
        string flag = write.Field == Field.Tags ? "--tags " : "";
        string operands = ShellWord.For(write.First) + (write.FileCount > 1 ? " ..." : "");
        throw new Failure(
            $"nothing was undone: the database missed the last command, which changed {write.First}{others}; "
                + $"take that back with: dirnotes undo {flag}{operands}; another plain undo goes one command further back"
        );
    }

    private void TellOfUpkeep(List<Upkeep> since)
    {
        static string Noun(Upkeep upkeep) =>
            upkeep switch
            {
                Upkeep.Repair => "a repair",
                Upkeep.Move => "a move",
                _ => "a sync",
            };

        if (since.Count > 0)
        {
            string passed = string.Join(" and ", since.Select(Noun));
            notebook.Reporter.Warn(
                $"passing over {passed}, which undo cannot take back, to your last command before that"
            );
        }
    }

    private void Restore(Target target, Field kind, List<LocatedFile> found)
    {
        Dictionary<BytePath, string> texts = [];
        NoteWriter writer = new(notebook, undo) { Depth = Depth.History, Field = kind };
        List<LocatedFile> written = writer.Write(found, file =>
            TextBefore(target, file.File.Path, file.History, file.State.Shown(notebook.Settings.Preferred)) is { } text
                ? new Revision(texts[file.File.Key] = text)
                : null
        );
        restored.AddRange(written.Select(file => new Restored(file.Path, texts[file.Key]) { Field = kind }));
    }

    private void RestoreAway(Target target, Field kind, Absent away, Transaction tables)
    {
        BytePath name = away.Record.Name;
        string? text = new AbsentWriter(tables, undo).Write(away.Record, kind, history =>
            TextBefore(target, name, history, history.Note)
        );
        if (text is not null)
        {
            restored.Add(new Restored(name, text) { Field = kind, IsAway = !away.HasHeir });
        }
    }

    private string? TextBefore(Target target, BytePath path, History history, Note? shown)
    {
        if (target.IsOvertaken(history, shown))
        {
            Overtaken++;
            notebook.Reporter.Warn(
                $"{path}: left as it is, since its {history.Newest!.Field.Noun()} has been changed again"
            );
            return null;
        }

        return target.TextBefore(history) is { } text && text != (shown?.Text ?? "") ? text : null;
    }

    /// <summary>A bare file under the name may be a save, or a stranger. It shows the result, but is not written to.</summary>
    private static bool IsBareHeir(NotedFile file) =>
        file is { Identity.Evidence: Evidence.Continuation, HasAttribute: false };

    /// <param name="HasHeir">Whether a file in its place is taken to continue it.</param>
    private sealed record Absent(KnownFile Record, bool HasHeir);

    /// <param name="Undone">The later operations that no longer count.</param>
    private sealed record Target(long Id, List<Field> Fields, HashSet<long> Undone)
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
            return ReferenceEquals(own, LastInForce(history))
                ? (history.IsUnmerged ? history.Note : own.Note)?.Text != shown?.Text
                : history.Entries.Any(entry => entry.Parents.Contains(own.Id));
        }

        /// <summary>Null unless its entry still stands. An import may have added tags under any date.</summary>
        public string? TextBefore(History history) =>
            history.IsUnmerged && history.Entries.Any(IsOwn)
                ? TagMerge.Of([.. history.Entries.Where(entry => !IsOwn(entry))])
            : LastInForce(history) is { } own && IsOwn(own) ? Before(history, own)?.Text ?? ""
            : null;

        private bool IsOwn(Entry entry) => entry.Operation == Id;

        private Entry? LastInForce(History history) =>
            history.Entries.LastOrDefault(entry => entry.Operation is not long id || !Undone.Contains(id));

        private Entry? Before(History history, Entry own) =>
            history.Entries.TakeWhile(entry => !ReferenceEquals(entry, own)).LastOrDefault(entry => !IsOwn(entry));
    }
}
