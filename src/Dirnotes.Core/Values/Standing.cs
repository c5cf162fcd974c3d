namespace Dirnotes.Core.Values;

/// <summary>What became of the newest note in the file's attributes. The numbers are stored.</summary>
internal enum AttributeAnswer
{
    Took = 0,

    /// <summary>
    /// The attributes do not hold the note, but a later write may succeed. For example, the file was read-only.
    /// </summary>
    Missed = 1,

    /// <summary>The attributes refused the note although the file was writable, so trying again is no use.</summary>
    Refused = 2,

    /// <summary>
    /// The note was written to the attributes because this file was taken for the successor of another file. The note
    /// must be removed again if that guess proves wrong.
    /// </summary>
    Inherited = 3,
}

/// <summary>How one field's attribute compared with its history when the file was recorded.</summary>
/// <param name="Held">A fingerprint of the attribute's text, which tells later which home has changed.</param>
/// <param name="Agreed">
/// The <see cref="Token"/> of the text that both homes held, or 0 when they are not known to agree. It lets a listing
/// skip loading the entries.
/// </param>
internal readonly record struct Standing(long Held, AttributeAnswer Answer, long Agreed)
{
    /// <summary>Neither home had anything.</summary>
    public static Standing Empty => new(0, AttributeAnswer.Took, Token(null));

    /// <summary>This standing without its record of agreement, for use when the history may have changed.</summary>
    public Standing Unsure => this with { Agreed = 0 };

    public static long Token(string? text) => string.IsNullOrEmpty(text) ? 1 : Fingerprint.Of(text);

    /// <summary>Whether an attribute's text is known to equal the history's current text.</summary>
    public bool Agrees(string? text) => Agreed == Token(text);
}
