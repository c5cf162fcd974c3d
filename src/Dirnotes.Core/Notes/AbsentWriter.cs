using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Notes;

/// <summary>
/// Adds entries for known files that were not found on disk. Each file is recorded as having missed the write, so its
/// attribute is known to be out of date if the file turns up.
/// </summary>
internal sealed class AbsentWriter(Transaction tables, Operation operation)
{
    /// <param name="edit">Returns the new text for the file's history, or null to leave the file alone.</param>
    /// <returns>The text that was written, or null if nothing was written.</returns>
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
