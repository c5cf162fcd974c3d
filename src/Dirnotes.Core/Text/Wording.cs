using Dirnotes.Core.Values;

namespace Dirnotes.Core.Text;

internal static class Wording
{
    /// <summary>The beginning of a note in quotes, for a message.</summary>
    public static string Quoted(Note? note) => note is null ? "a clearing" : $"'{TextLayout.Clip(note.Text, 40)}'";

    /// <summary>Names some files by the first of them, as in <c>a.jpg and 99 other files</c>.</summary>
    public static string FirstAndOthers(BytePath first, int count) =>
        count == 1 ? $"{first}" : $"{first} and {Count(count - 1, "other file")}";

    public static string Count(long count, string thing, string? things = null) =>
        $"{count} {(count == 1 ? thing : things ?? $"{thing}s")}";
}
