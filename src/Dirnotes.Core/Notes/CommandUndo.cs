using Dirnotes.Core.Files;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Text;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Notes;

/// <summary>Takes back a user's last operation, on the files that it changed.</summary>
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
        OperationId? last = tables?.Operations?.Last(notebook.Author);
        RefuseIfMissed(since: last is null ? null : tables!.Operations!.TimeOf(last.Value));
        if (tables?.Operations is null || last is not { } id)
        {
            throw new Failure("there is nothing to undo");
        }

        TellOfUpkeep(tables.Operations.UpkeepAfter(id));

        bool WasWritten(KnownFile known) =>
            known.Versions.Exists(version => version.Entries.Any(entry => entry.Operation == id));

        NoteLookup lookup = new(notebook, tables, new DiskView(notebook.Variables));
        List<LocatedFile> found = [];
        List<Absent> away = [];
        foreach (KnownFile known in tables.Operations.Names(id).SelectMany(tables.FilesAt).Where(WasWritten))
        {
            NotedFile? file = lookup.Follow(known).File;
            if (file is null || IsBareSuccessor(file))
            {
                away.Add(new Absent(known, HasSuccessor: file is not null));
            }
            else
            {
                found.Add(file.File);
            }
        }

        return (new Target(id, tables.Operations.Fields(id)), found, away);
    }

    /// <summary>
    /// Fails if the database missed the user's last command. The database does not know which files that command
    /// changed, so the user must name them.
    /// </summary>
    /// <param name="since">The time of the last operation that the database has, if it has one.</param>
    private void RefuseIfMissed(Instant? since)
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
                + $"take that back with: dirnotes undo {flag}{operands}; "
                + "another plain undo goes one command further back"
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
            TextBefore(target, kind, file.File.Path, file.History, file.State.Shown(notebook.Settings.Preferred))
                is { } text
                ? new Revision(texts[file.File.Key] = text)
                : null
        );
        restored.AddRange(written.Select(file => new Restored(file.Path, texts[file.Key]) { Field = kind }));
    }

    private void RestoreAway(Target target, Field kind, Absent away, Transaction tables)
    {
        BytePath name = away.Known.Name;
        string? text = new AbsentWriter(tables, undo).Write(away.Known, kind, history =>
            TextBefore(target, kind, name, history, history.Note)
        );
        if (text is not null)
        {
            restored.Add(new Restored(name, text) { Field = kind, IsAway = !away.HasSuccessor });
        }
    }

    /// <summary>
    /// The text that takes back the operation's change to a file. Null when the file is to be left alone.
    /// </summary>
    private string? TextBefore(Target target, Field kind, BytePath path, History history, Note? shown)
    {
        Reversal reversal = Reversal.OfOperation(target.Id, history, kind);
        if (reversal.ChangesNothing)
        {
            return null;
        }

        string now = shown?.Text ?? "";
        if (reversal.ApplyTo(now) is not { } text)
        {
            Overtaken++;
            notebook.Reporter.Warn($"{path}: {reversal.Refusal}");
            return null;
        }

        return text == now ? null : text;
    }

    /// <summary>
    /// A new file without attributes at the old path may be a save, or a stranger. The undo goes to the database alone,
    /// so the file shows the result but is not written to.
    /// </summary>
    private static bool IsBareSuccessor(NotedFile file) => file is { Identity.IsSuccessor: true, HasAttribute: false };

    private sealed record Absent(KnownFile Known, bool HasSuccessor);

    private sealed record Target(OperationId Id, List<Field> Fields);
}
