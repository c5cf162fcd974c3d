using System.Globalization;
using Dirnotes.Core.Files;
using Dirnotes.Core.Identification;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Repair;

/// <summary>What a copy shares with its original, for files on disk and known files alike. Null stands for no clue.</summary>
internal sealed record Clues(BytePath Path, FileKind Kind, long? Size, long? Sample, Note? Note)
{
    /// <summary>The size, in bytes, from which a content counts as a clue by itself.</summary>
    public const int ShortestTelling = 6;

    /// <summary>One <c>set</c> gives many files the same.</summary>
    public string? Signature => Note?.Date is null ? null : $"{Note.Date}\0{Note.Author}\0{Note.Text}";

    /// <summary>Of a large file, only samples.</summary>
    public string? Content => Sample is null ? null : $"{Kind} {Size} {Sample}";

    public string? WholeContent => Size <= ContentSample.Whole ? Content : null;

    /// <summary>The whole content, unless it is as short as <c>{}</c> or <c>true</c>, which unrelated files share.</summary>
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

    /// <summary>What a copy must share with the lost file for some evidence. Null when this file has no such clue.</summary>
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
