using System.Globalization;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Values;
using Dirnotes.Platform.Text;

namespace Dirnotes.Search;

/// <summary>
/// The value of a tag such as <c>rating=4</c>. Numbers compare by value, dates by date, and other text alphabetically.
/// </summary>
/// <param name="dateOrder">From <see cref="DateText.OrderOf"/>.</param>
internal sealed class TagValue(string text, string? dateOrder = null)
{
    /// <summary>Without case or accents.</summary>
    public string Text { get; } = FoldedText.Fold(text.Trim());

    public double? Number =>
        HasDigit && double.TryParse(Text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
            ? number
            : null;

    /// <summary>As <see cref="DateText"/> reads it. Empty for a value that is no date.</summary>
    public string Date => field ??= (HasDigit && Number is null ? DateText.Parse(Text, dateOrder) : null) ?? "";

    private bool HasDigit => Text.AsSpan().ContainsAnyInRange('0', '9');

    /// <summary>A tag's name, and its value if it has one.</summary>
    public static (string Name, string? Value) Split(string tag) =>
        tag.IndexOf('=') is int sign and > 0 ? (tag[..sign].TrimEnd(), tag[(sign + 1)..]) : (tag, null);

    /// <summary>
    /// Sorts files by their least value of a name: numbers, then dates, then other text, and last the files without a
    /// value. Files with equal values keep their order.
    /// </summary>
    /// <param name="isDescending">Reverses the order within each of those kinds.</param>
    public static IEnumerable<ListedFile> Sort(IEnumerable<ListedFile> files, string name, bool isDescending)
    {
        static int Kind(TagValue? value) =>
            value is null ? 3
            : value.Number is not null ? 0
            : value.Date != "" ? 1
            : 2;
        static int Compare(TagValue left, TagValue right) =>
            left.Date != "" ? string.CompareOrdinal(left.Date, right.Date) : left.CompareTo(right)!.Value;
        Comparer<TagValue?> order = Comparer<TagValue?>.Create(
            (left, right) =>
                Kind(left) != Kind(right) || left is null
                    ? Kind(left) - Kind(right)
                    : Compare(left, right!) * (isDescending ? -1 : 1)
        );
        IEnumerable<TagValue> ValuesOf(ListedFile file) =>
            from tag in TagSet.Names(file.Tags.Shown?.Text).Select(Split)
            where tag.Value is not null && FoldedText.Fold(tag.Name) == FoldedText.Fold(name)
            select new TagValue(tag.Value!);
        return files.OrderBy(file => ValuesOf(file).Min(order), order);
    }

    /// <summary>
    /// Whether this value is below, at or above the bound of a comparison. The bound decides how they are compared. The
    /// answer is null for <c>good</c> against the number 4, or <c>soon</c> against a date. 2025-06-30 is equal to
    /// 2025-06, since it lies in that month.
    /// </summary>
    public int? CompareTo(TagValue bound) =>
        bound.Number is double number ? Number?.CompareTo(number)
        : bound.Date == "" ? string.CompareOrdinal(Text, bound.Text)
        : Date == "" ? null
        : string.CompareOrdinal(DateText.StartOf(Date)[..bound.Date.Length], bound.Date);
}
