namespace Dirnotes.Core.Text;

internal static class Wording
{
    public static string Count(long count, string thing, string? things = null) =>
        $"{count} {(count == 1 ? thing : things ?? $"{thing}s")}";
}
