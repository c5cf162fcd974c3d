using Dirnotes.Core.Values;

namespace Dirnotes.Search;

/// <summary>
/// The order of <c>--sort tag:NAME</c>: by the least value of that name. Files without one come last.
/// </summary>
internal sealed class TagOrder(string name)
{
    public const string Prefix = "tag:";

    private readonly string folded = new FoldedText(name).Text;

    /// <summary>Null for any other key.</summary>
    public static TagOrder? Parse(string? key) =>
        key?.StartsWith(Prefix, StringComparison.Ordinal) == true ? new TagOrder(key[Prefix.Length..]) : null;

    /// <summary>Files with equal values keep their order.</summary>
    public IEnumerable<T> Sort<T>(IEnumerable<T> files, Func<T, Note?> tagsOf, bool isDescending)
    {
        Comparer<TagValue?> order = Comparer<TagValue?>.Create(
            (left, right) =>
                left is null || right is null
                    ? (left is null).CompareTo(right is null)
                    : TagValue.Order(left, right, isDescending)
        );
        return files.OrderBy(file => TagValue.Of(tagsOf(file), folded).Min(order), order);
    }
}
