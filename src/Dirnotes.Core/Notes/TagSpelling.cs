using Dirnotes.Core.Text;

namespace Dirnotes.Core.Notes;

/// <summary>Which tags a user means by a name, and how a new one is spelled.</summary>
internal static class TagSpelling
{
    private const string AnyValue = "=*";

    /// <summary>For <c>status=*</c>, which stands for every value, the name <c>status</c>. Otherwise null.</summary>
    public static string? NameOfAllValues(string typed) =>
        typed.Length > AnyValue.Length && typed.EndsWith(AnyValue, StringComparison.Ordinal)
            ? typed[..^AnyValue.Length]
            : null;

    /// <summary>Those of a file's tags that a name means: the exact one if it is there, or else those that differ only in case or composition.</summary>
    public static string[] Meant(string typed, string[] tags)
    {
        if (NameOfAllValues(typed) is { } name)
        {
            return Array.FindAll(tags, tag => Loose(tag).StartsWith($"{Loose(name)}=", StringComparison.Ordinal));
        }

        return tags.Contains(typed) ? [typed] : Array.FindAll(tags, tag => Loose(tag) == Loose(typed));
    }

    /// <summary>
    /// A file's tags with some more. An accent can be typed as a part of its letter or after it. A new tag is stored in the first
    /// way, and is not added beside one that looks the same.
    /// </summary>
    public static IEnumerable<string> Added(IEnumerable<string> tags, IEnumerable<string> more) =>
        tags.Concat(more.Select(Canonical.Composed).ExceptBy(tags.Select(Canonical.Form), Canonical.Form));

    /// <summary>The same, where each new <c>name=value</c> takes the place of the other values of its name.</summary>
    public static IEnumerable<string> Set(string[] tags, string[] more)
    {
        IEnumerable<string> replaced = more.Where(tag => tag.IndexOf('=') > 0)
            .SelectMany(tag => Meant(tag[..tag.IndexOf('=')] + AnyValue, tags));
        return Added(tags.Except(replaced), more);
    }

    private static string Loose(string tag) => Canonical.Form(tag.ToLowerInvariant());
}
