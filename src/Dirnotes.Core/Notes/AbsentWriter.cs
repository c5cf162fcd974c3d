using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Notes;

/// <summary>Adds entries for files that are nowhere near. Wherever such a one is, its attribute is then known to be behind.</summary>
internal sealed class AbsentWriter(Transaction tables, Operation operation)
{
    /// <param name="edit">Decides on a text by the history, or on null to leave the file alone.</param>
    /// <returns>That text.</returns>
    public string? Write(KnownFile seen, Field kind, Func<History, string?> edit)
    {
        List<KnownFile> namesakes = tables.RecordsAt(seen.Name);
        if (namesakes.Find(record => record.Id == seen.Id && record.ContinuedBy is null) is not { } record)
        {
            return null;
        }

        History history = KnownFile.HistoryOf(record.Line(namesakes), kind);
        if (edit(history) is not { } text)
        {
            return null;
        }

        Standing behind = record.Of(kind).Unsure with { Answer = AttributeAnswer.Missed };
        Entry entry = operation.Own(operation.EntryFor(new Note(text), history, kind), tables);
        tables.Ledger.Add(tables.Ledger.Update(record, record.With(kind, behind)), entry);
        tables.Ledger.Reorder(record.Name);
        return text;
    }
}
