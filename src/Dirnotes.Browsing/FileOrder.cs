using Dirnotes.Core.Notes;

namespace Dirnotes.Browsing;

/// <summary>These are the browsers' columns, in their order.</summary>
internal enum SortKey
{
    Name,
    Size,
    Date,
    Note,
}

internal static class FileOrder
{
    public static SortKey Named(string? name) =>
        Enum.TryParse(name, ignoreCase: true, out SortKey key) ? key : SortKey.Name;

    /// <summary>
    /// Sorts files that are in the order of their names. As in ls, the largest and the newest come first. Files without
    /// a note come last.
    /// </summary>
    public static IEnumerable<ListedFile> Sort(IEnumerable<ListedFile> files, SortKey key) =>
        Sort(files, file => file, key);

    public static IEnumerable<T> Sort<T>(IEnumerable<T> items, Func<T, ListedFile> fileOf, SortKey key) =>
        key switch
        {
            SortKey.Size => items.OrderByDescending(item => fileOf(item).Status?.Size ?? 0),
            SortKey.Date => items.OrderByDescending(item => fileOf(item).Status?.Modified.InNanoseconds ?? 0),
            SortKey.Note => items.OrderBy(
                item => fileOf(item).Note?.Text ?? "\uFFFF",
                StringComparer.OrdinalIgnoreCase
            ),
            _ => items,
        };
}
