using Dirnotes.Platform.Text;

namespace Dirnotes.Browsing;

/// <summary>
/// Tells apart the hits that have one name. A column shows only the end of a long path, where
/// <c>2024/tax/receipts/scan.pdf</c> and <c>2025/tax/receipts/scan.pdf</c> look alike. Such hits are shown as
/// <c>2024/…/scan.pdf</c> and <c>2025/…/scan.pdf</c>.
/// </summary>
internal static class HitLabels
{
    /// <summary>A path of up to this many cells fits the name's column in both browsers.</summary>
    private const int LongestWhole = 24;

    public static void Distinguish(List<Row> hits)
    {
        foreach (
            IGrouping<string, Row> alike in hits.GroupBy(hit => hit.Path.NameText).Where(alike => alike.Count() > 1)
        )
        {
            Distinguish([.. alike], alike.Key, depth: 2);
        }
    }

    /// <param name="tail">What is shown of the end that the hits' paths share.</param>
    /// <param name="depth">Which part of the paths to compare, counted from their ends.</param>
    private static void Distinguish(List<Row> hits, string tail, int depth)
    {
        ILookup<string?, Row> byFolder = hits.ToLookup(hit =>
            $"{hit.Path.SeenFrom(hit.SearchedFrom)}".Split('/').ElementAtOrDefault(^depth)
        );
        foreach (IGrouping<string?, Row> group in byFolder)
        {
            if (group.Key is null)
            {
                Row hit = group.First();
                hit.Distinction = TextLayout.Width(hit.Name) > LongestWhole ? tail : null;
            }
            else
            {
                string folder =
                    byFolder.Count > 1 ? $"{group.Key}/"
                    : tail.StartsWith("…/", StringComparison.Ordinal) ? ""
                    : "…/";
                Distinguish([.. group], folder + tail, depth + 1);
            }
        }
    }
}
