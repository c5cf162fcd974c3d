namespace Dirnotes.Browsing;

/// <summary>The text in a filter or a search that shows the files with one tag.</summary>
internal static class TagFilter
{
    public static string For(string tag) => $"tag:{Quoted(tag)}";

    /// <summary>Goes through some tags in turn, and ends with no filter.</summary>
    public static string After(string current, string[] tags) =>
        Array.FindIndex(tags, tag => For(tag) == current) + 1 is int next && next < tags.Length ? For(tags[next]) : "";

    public static string Quoted(string tag) =>
        tag.Any(c => char.IsWhiteSpace(c) || "()\"*?[<>!".Contains(c)) ? $"\"{tag.Replace("\"", "\\\"")}\"" : tag;
}
