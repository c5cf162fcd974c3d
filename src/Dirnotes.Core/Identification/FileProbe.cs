using Dirnotes.Core.Files;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Identification;

/// <summary>Reads a file's content or attributes, for the evidence that its status does not give.</summary>
internal sealed class FileProbe(Database database, AttributeHome attributes)
{
    public bool HasContent(DiskFile file, long? size, long? sample) => database.HasContent(file.File, size, sample);

    public bool HasContentOf(FileVersion version, DiskFile file) => HasContent(file, version.Size, version.Sample);

    /// <summary>Whether a file has a version's size, time and content, as a copy by <c>cp -p</c> has.</summary>
    public bool IsExactCopy(FileVersion version, DiskFile file) =>
        version.Resembles(file.Status) && HasContentOf(version, file);

    /// <summary>The text of the note in a file's attributes.</summary>
    public string? TextOf(DiskFile file) => attributes.Read(file.File).Note?.Text;

    /// <summary>Whether a file's attributes hold an entry of a history, with its author and date.</summary>
    public bool HoldsEntryOf(History history, DiskFile file) =>
        attributes.Read(file.File, signed: true).Note is { } note && history.Holds(note);

    /// <summary>
    /// Whether a file's attribute holds the text that the version's attribute held when it was recorded.
    /// </summary>
    public bool HoldsRecordedText(FileVersion version, DiskFile file) =>
        TextOf(file) is { } text && attributes.FingerprintOf(text) == version.OfNote.Held;
}
