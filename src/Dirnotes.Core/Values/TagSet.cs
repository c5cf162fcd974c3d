namespace Dirnotes.Core.Values;

/// <summary>
/// Tags as one text: each name once, in the order of their UTF-16 code units, with commas between. Equal sets have
/// equal texts.
/// </summary>
internal static class TagSet
{
    /// <summary>Reads any such list, in whatever order and spacing.</summary>
    public static string[] Names(string? text) =>
        text?.Split(',', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries) ?? [];

    public static string Text(IEnumerable<string> names)
    {
        List<string> distinct = [.. names.Distinct()];
        distinct.Sort(string.CompareOrdinal);
        return string.Join(',', distinct);
    }

    public static string Normal(string text) => IsNormal(text) ? text : Text(Names(text));

    public static string Union(string? left, string? right) => Merge(null, left, right);

    /// <summary>
    /// Applies to <paramref name="ours"/> the additions and removals that turned <paramref name="before"/> into
    /// <paramref name="theirs"/>.
    /// </summary>
    public static string Merge(string? before, string? ours, string? theirs)
    {
        (string[] old, string[] now) = (Names(before), Names(theirs));
        return Text(Names(ours).Except(old.Except(now)).Concat(now.Except(old)));
    }

    /// <summary>Why a name cannot be given as a new tag, or null when it can.</summary>
    public static string? Objection(string name) =>
        ObjectionToStored(name) is { } objection ? objection
        : name.Any(char.IsControl) ? $"the tag '{name}' cannot hold a control character"
        : Note.Objection(name) is not null ? $"the tag '{name}' must be UTF-8 text"
        : null;

    /// <summary>
    /// Like <see cref="Objection"/>, for a tag that comes from an export. The check is looser, because other programs
    /// may have put any bytes into the attribute.
    /// </summary>
    public static string? ObjectionToStored(string name) =>
        string.IsNullOrWhiteSpace(name) ? "a tag cannot be empty"
        : name.Contains(',') ? $"the tag '{name}' cannot hold a comma"
        : null;

    /// <summary>
    /// Whether a tag equals <c>outer</c> or is nested beneath it, as <c>tax/2025</c> is beneath <c>tax</c>.
    /// </summary>
    public static bool IsWithin(string tag, string outer) =>
        tag.StartsWith(outer, StringComparison.Ordinal) && (tag.Length == outer.Length || tag[outer.Length] == '/');

    /// <summary>
    /// Whether a tag list is in normal form already. This check saves splitting and sorting: a listing reads a list for
    /// each tagged file, and dirnotes wrote most of those lists itself.
    /// </summary>
    private static bool IsNormal(ReadOnlySpan<char> text)
    {
        ReadOnlySpan<char> previous = [];
        foreach (Range part in text.Split(','))
        {
            ReadOnlySpan<char> name = text[part];
            if (name.Trim().Length != name.Length || name.SequenceCompareTo(previous) <= 0)
            {
                return text.IsEmpty;
            }

            previous = name;
        }

        return true;
    }
}
