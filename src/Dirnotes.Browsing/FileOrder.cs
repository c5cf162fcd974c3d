using Dirnotes.Core.Notes;
using Dirnotes.Core.Values;
using Dirnotes.Platform.Text;

namespace Dirnotes.Browsing;

/// <summary>The first four are the browsers' columns, in their order.</summary>
internal enum SortKey
{
    Name,
    Size,
    Date,
    Note,
    Natural,
}

internal static class FileOrder
{
    public static SortKey Named(string? name) =>
        name switch
        {
            "natural" => SortKey.Natural,
            "size" => SortKey.Size,
            "date" => SortKey.Date,
            "note" => SortKey.Note,
            _ => SortKey.Name,
        };

    /// <summary>Names settle ties.</summary>
    public static Comparison<ListedFile> By(SortKey key, Home preferred) =>
        (left, right) =>
            Compare(left, right, key, preferred) is int order and not 0 ? order : left.Path.CompareTo(right.Path);

    /// <summary>As ls does it: the largest and the newest first. Files without a note come last.</summary>
    public static int Compare(ListedFile left, ListedFile right, SortKey key, Home preferred) =>
        key switch
        {
            SortKey.Natural => NaturalOrder.Compare(left.Path.Bytes, right.Path.Bytes),
            SortKey.Size => (right.Status?.Size ?? 0).CompareTo(left.Status?.Size ?? 0),
            SortKey.Date => (right.Status?.Modified.InNanoseconds ?? 0).CompareTo(
                left.Status?.Modified.InNanoseconds ?? 0
            ),
            SortKey.Note => (left.State.Shown(preferred), right.State.Shown(preferred)) switch
            {
                ({ } a, { } b) => string.Compare(a.Text, b.Text, StringComparison.OrdinalIgnoreCase),
                var (a, b) => (a is null).CompareTo(b is null),
            },
            _ => 0,
        };
}
