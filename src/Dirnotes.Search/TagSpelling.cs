using Dirnotes.Platform.Text;

namespace Dirnotes.Search;

/// <summary>Which tags a user means by a name, and how a new one is spelled.</summary>
internal static class TagSpelling
{
    private const string AnyValue = "=*";

    /// <summary>For <c>status=*</c>, which stands for every value, the name <c>status</c>. Otherwise null.</summary>
    public static string? NameOfAllValues(string typed) =>
        typed.Length > AnyValue.Length && typed.EndsWith(AnyValue, StringComparison.Ordinal)
            ? typed[..^AnyValue.Length]
            : null;

    /// <summary>
    /// Those of a file's tags that a name means: the exact one if it is there, or else those that differ only in case
    /// or composition.
    /// </summary>
    public static string[] Meant(string typed, string[] tags)
    {
        if (NameOfAllValues(typed) is { } name)
        {
            return Array.FindAll(tags, tag => Loose(tag).StartsWith($"{Loose(name)}=", StringComparison.Ordinal));
        }

        return tags.Contains(typed) ? [typed] : Array.FindAll(tags, tag => Loose(tag) == Loose(typed));
    }

    /// <summary>
    /// Adds tags to a file's tags. Unicode can spell an accented letter as one character, or as a letter and a
    /// combining accent. A new tag is stored in the composed form, and is not added if the file has the same tag in
    /// either form.
    /// </summary>
    public static IEnumerable<string> Added(IEnumerable<string> tags, IEnumerable<string> more) =>
        tags.Concat(more.Select(Canonical.Composed).ExceptBy(tags.Select(Canonical.Form), Canonical.Form));

    /// <summary>
    /// Adds tags as <see cref="Added"/> does, but each new <c>name=value</c> replaces the other values of that name.
    /// </summary>
    public static IEnumerable<string> Set(string[] tags, string[] more)
    {
        IEnumerable<string> replaced = more.Where(tag => tag.IndexOf('=') > 0)
            .SelectMany(tag => Meant(tag[..tag.IndexOf('=')] + AnyValue, tags));
        return Added(tags.Except(replaced), more);
    }

    private static string Loose(string tag) => Canonical.Form(tag.ToLowerInvariant());
}
