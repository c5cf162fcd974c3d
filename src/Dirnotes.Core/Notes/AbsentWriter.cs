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
        if (tables.FilesAt(seen.Name).Find(each => each.Id == seen.Id) is not { } file)
        {
            return null;
        }

        FileVersion version = file.Latest;
        History history = file.HistoryOf(kind);
        if (edit(history) is not { } text)
        {
            return null;
        }

        Standing behind = version.Of(kind).Unsure with { Answer = AttributeAnswer.Missed };
        Entry entry = operation.Own(operation.EntryFor(new Note(text), history, kind), tables);
        tables.Writer.Add(tables.Writer.Update(version, version.With(kind, behind)), entry);
        tables.Writer.Reorder(version.Name);
        return text;
    }
}
