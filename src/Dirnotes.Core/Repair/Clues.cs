using System.Globalization;
using Dirnotes.Core.Files;
using Dirnotes.Core.Identification;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Repair;

/// <summary>
/// What a copy shares with its original. Both files on disk and known files have clues. A null property means that the
/// clue is not available.
/// </summary>
internal sealed record Clues(BytePath Path, FileKind Kind, long? Size, long? Sample, Note? Note)
{
    /// <summary>The size, in bytes, from which a content counts as a clue by itself.</summary>
    public const int ShortestTelling = 6;

    /// <summary>
    /// The note's date, author and text. These need not be unique, because one <c>dirnotes set</c> gives the same three
    /// to many files.
    /// </summary>
    public string? Signature => Note?.Date is null ? null : $"{Note.Date}\0{Note.Author}\0{Note.Text}";

    /// <summary>The file's kind, size and content hash. For a large file, the hash covers only samples.</summary>
    public string? Content => Sample is null ? null : $"{Kind} {Size} {Sample}";

    public string? WholeContent => Size <= ContentSample.Whole ? Content : null;

    /// <summary>
    /// The whole content, unless it is as short as <c>{}</c> or <c>true</c>, which unrelated files share.
    /// </summary>
    public string? TellingContent => Size >= ShortestTelling ? WholeContent : null;

    /// <summary>A fingerprint of an attribute that a newer note could not replace.</summary>
    public long? OutdatedAttribute { get; init; }

    public static Clues Of(FileVersion version, Note? note)
    {
        bool isOutdated = version.OfNote is { Held: not 0, Answer: AttributeAnswer.Missed or AttributeAnswer.Refused };
        return new(version.Name, version.Kind, version.Size, version.Sample, note)
        {
            OutdatedAttribute = isOutdated ? version.OfNote.Held : null,
        };
    }

    /// <summary>
    /// What a copy must share with the lost file for some evidence. Null when this file has no such clue.
    /// </summary>
    public string? KeyFor(Evidence evidence) =>
        evidence switch
        {
            Evidence.SignedNoteAndContent => Both(Signature, Content),
            Evidence.SignedNote => Signature,
            Evidence.NoteAndContent => Both(Note?.Text, WholeContent),
            Evidence.OutdatedNoteAndContent => Both(OutdatedAttribute?.ToString(CultureInfo.InvariantCulture), Content),
            Evidence.Content => TellingContent,
            Evidence.ContentAndName => Content,
            _ => throw new ArgumentOutOfRangeException(nameof(evidence)),
        };

    private static string? Both(string? first, string? second) =>
        first is null || second is null ? null : $"{first}\0{second}";
}
