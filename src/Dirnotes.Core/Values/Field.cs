namespace Dirnotes.Core.Values;

/// <summary>
/// The two things that can be put on a file. Each has its own attribute and history, and the same rules apply to both:
/// the code treats a file's tags as one more note, whose text is a <see cref="TagSet"/>. The numbers are stored.
/// </summary>
internal enum Field
{
    Note = 0,
    Tags = 1,
}

internal static class Fields
{
    public static ReadOnlySpan<Field> Both => [Field.Note, Field.Tags];

    public static Field Other(this Field kind) => kind == Field.Note ? Field.Tags : Field.Note;

    /// <summary>As JSON spells it.</summary>
    public static string Name(this Field kind) => kind == Field.Note ? "note" : "tags";

    /// <summary>How a message says it, as in "the note is" and "the tag list is".</summary>
    public static string Noun(this Field kind) => kind == Field.Note ? "note" : "tag list";
}
