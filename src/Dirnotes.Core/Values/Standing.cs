namespace Dirnotes.Core.Values;

/// <summary>What became of the newest note in the file's attributes. The numbers are stored.</summary>
internal enum AttributeAnswer
{
    Took = 0,

    /// <summary>They do not hold it, but may take it later: the file was read-only, say.</summary>
    Missed = 1,

    /// <summary>They turned it down though the file was writable, so asking again is no use.</summary>
    Refused = 2,

    /// <summary>They took it from a file that this one continues, and must give it up if that guess was wrong.</summary>
    Inherited = 3,
}

/// <summary>How one field's attribute stood to its history when a file was recorded.</summary>
/// <param name="Held">A fingerprint of the attribute's text, which tells later which home has changed.</param>
/// <param name="Agreed">The <see cref="Token"/> of what both homes held, or else 0. It spares a listing the entries.</param>
internal readonly record struct Standing(long Held, AttributeAnswer Answer, long Agreed)
{
    /// <summary>Neither home had anything.</summary>
    public static Standing Empty => new(0, AttributeAnswer.Took, Token(null));

    /// <summary>The same, once the history may have changed.</summary>
    public Standing Unsure => this with { Agreed = 0 };

    public static long Token(string? text) => string.IsNullOrEmpty(text) ? 1 : Fingerprint.Of(text);

    /// <summary>Whether an attribute's text is known to be what the history comes to.</summary>
    public bool Agrees(string? text) => Agreed == Token(text);
}
