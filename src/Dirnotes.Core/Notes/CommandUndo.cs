using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;
using Dirnotes.Platform;

namespace Dirnotes.Core.Notes;

/// <summary>Takes back a user's last operation, on the files that it changed.</summary>
internal sealed class CommandUndo(Notebook notebook)
{
    private readonly List<Restored> restored = [];

    /// <summary>How many files were left alone because their notes have changed since.</summary>
    public int Overtaken { get; private set; }

    /// <param name="undo">The operation that the restored texts become, which can be taken back in turn.</param>
    /// <param name="chosen">The operation to take back. Null for the user's last.</param>
    public List<Restored> Run(Operation undo, long? chosen = null)
    {
        (long operation, List<long>[] files) = Find(chosen);
        foreach (Field kind in Fields.Both)
        {
            new NoteWriter(notebook, undo) { Field = kind }.WriteKnown(files[(int)kind], (where, shown) =>
                TextBefore(operation, kind, where, shown)
            );
        }

        // An undo that is killed before this is finished by the next one.
        using Tables tables = notebook.Database.BeginWrite();
        tables.Operations.MarkUndone(operation);
        tables.Commit();
        return restored;
    }

    /// <summary>The operation, and for each field the files that it changed.</summary>
    private (long Operation, List<long>[] Files) Find(long? chosen)
    {
        using NoteLookup lookup = notebook.BeginRead(notebook.NewDiskView());
        OperationTable operations = lookup.Tables.Operations;
        long last = (chosen ?? operations.Last(notebook.Author)) is long id and not 0
            ? id
            : throw new Failure("there is nothing to undo");
        Upkeep since = operations.UpkeepAfter(last);
        string?[] passed =
        [
            since.HasFlag(Upkeep.Repair) ? "a repair" : null,
            since.HasFlag(Upkeep.Move) ? "a move" : null,
            since.HasFlag(Upkeep.Sync) ? "a sync" : null,
        ];
        if (since != Upkeep.None && chosen is null)
        {
            notebook.Reporter.Warn(
                $"passing over {string.Join(" and ", passed.OfType<string>())}, which undo cannot take back, "
                    + "to your last command before that"
            );
        }

        return (last, [operations.FilesOf(last, Field.Note), operations.FilesOf(last, Field.Tags)]);
    }

    /// <summary>
    /// The text that takes back the operation's change to a file. Null when the file is to be left alone.
    /// </summary>
    private string? TextBefore(long operation, Field kind, Whereabouts where, string shown)
    {
        Reversal reversal = Reversal.OfOperation(operation, where.Known.HistoryOf(kind), kind);
        string? text = reversal.ChangesNothing || shown == reversal.Before ? shown : reversal.ApplyTo(shown);
        if (text is null)
        {
            Overtaken++;
            notebook.Reporter.Warn($"{where.Path}: {reversal.Refusal}");
        }
        else if (text != shown)
        {
            restored.Add(new Restored(where.Path, text) { Field = kind, IsAway = where.File is null });
        }

        return text == shown ? null : text;
    }
}
