using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Notes;

/// <summary>What a file's stored version says that both homes hold, each as <see cref="Standing.Agreed"/>.</summary>
internal readonly record struct Expectation(long Note, long Tags)
{
    /// <summary>An expectation that no attribute matches, which forces the file to be identified.</summary>
    public static Expectation Unsure => new(0, 0);

    public Likely Likely => Tags == Standing.Token(null) ? Likely.NoTags : Likely.Anything;

    public bool IsMetBy(AttributeReading attribute) =>
        Note == Standing.Token(attribute.Note?.Text)
        && (attribute.Tags is null || Tags == Standing.Token(attribute.Tags.Note?.Text));
}
