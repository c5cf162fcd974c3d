using Dirnotes.Core.Values;

namespace Dirnotes.Core.Text;

internal static class Wording
{
    /// <summary>The beginning of a note in quotes, for a message.</summary>
    public static string Quoted(Note? note) => note is null ? "a clearing" : $"'{TextLayout.Clip(note.Text, 40)}'";

    public static string Count(long count, string thing, string? things = null) =>
        $"{count} {(count == 1 ? thing : things ?? $"{thing}s")}";
}
