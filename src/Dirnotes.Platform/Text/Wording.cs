using Dirnotes.Platform.Values;

namespace Dirnotes.Platform.Text;

internal static class Wording
{
    /// <summary>Names some files by the first of them, as in <c>a.jpg and 99 other files</c>.</summary>
    public static string FirstAndOthers(BytePath first, int count) =>
        count == 1 ? $"{first}" : $"{first} and {Count(count - 1, "other file")}";

    public static string Count(long count, string thing, string? things = null) =>
        $"{count} {(count == 1 ? thing : things ?? $"{thing}s")}";
}
