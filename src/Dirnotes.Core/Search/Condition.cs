using Dirnotes.Core.Interop;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Search;

/// <summary>A file as a search sees it.</summary>
/// <param name="Name">The name that it is indexed under, which it may since have left.</param>
internal sealed record Subject(BytePath Path, string Name, Note? Note, Note? Tags)
{
    /// <summary>What gives it its author and date.</summary>
    public Note? Signed => Note ?? Tags;
}

/// <summary>Something that a file must meet to be found.</summary>
internal abstract class Condition
{
    /// <summary>An FTS5 expression that every match satisfies, or null when the index is no help.</summary>
    public virtual string? IndexExpression => null;

    /// <summary>Whether the answer can change when the file is moved.</summary>
    public virtual bool DependsOnPath => false;

    /// <summary>The words that every match holds.</summary>
    public virtual Query? Required => null;

    /// <summary>The words that may be why a file matches, to be highlighted.</summary>
    public virtual IEnumerable<Query> Sought => [];

    public abstract bool Matches(Subject file);

    protected static string Fold(string text) => new FoldedText(text).Text;
}

internal sealed class AllOf(List<Condition> parts) : Condition
{
    public override string? IndexExpression =>
        parts.Select(part => part.IndexExpression).OfType<string>().ToList() is [_, ..] known
            ? $"({string.Join(" AND ", known)})"
            : null;

    public override bool DependsOnPath => parts.Exists(part => part.DependsOnPath);

    public override Query? Required => parts.Select(part => part.Required).FirstOrDefault(words => words is not null);

    public override IEnumerable<Query> Sought => parts.SelectMany(part => part.Sought);

    public override bool Matches(Subject file) => parts.TrueForAll(part => part.Matches(file));
}

internal sealed class AnyOf(List<Condition> parts) : Condition
{
    public override string? IndexExpression =>
        parts.ConvertAll(part => part.IndexExpression) is var each && !each.Contains(null)
            ? $"({string.Join(" OR ", each)})"
            : null;

    public override bool DependsOnPath => parts.Exists(part => part.DependsOnPath);

    public override IEnumerable<Query> Sought => parts.SelectMany(part => part.Sought);

    public override bool Matches(Subject file) => parts.Exists(part => part.Matches(file));
}

internal sealed class Not(Condition part) : Condition
{
    public override bool DependsOnPath => part.DependsOnPath;

    public override bool Matches(Subject file) => !part.Matches(file);
}

internal sealed class HasNote : Condition
{
    public override bool Matches(Subject file) => file.Note is not null;
}

internal sealed class HasWords(Query query) : Condition
{
    public override string? IndexExpression => query.IndexExpression;

    public override Query Required => query;

    public override IEnumerable<Query> Sought => [query];

    public override bool Matches(Subject file) => query.Matches(file.Name, file.Note?.Text ?? "");
}

/// <summary>That tag, or one nested in it.</summary>
internal sealed class HasTag(string name) : Condition
{
    private readonly string folded = Fold(name).TrimEnd('/');

    public override string IndexExpression => $"\"{Word(folded)}\"";

    /// <summary>The words under which tags are indexed: one for each, and for each that it is nested in.</summary>
    public static IEnumerable<string> IndexWords(string? tags)
    {
        foreach (string tag in TagSet.Names(tags).Select(Fold))
        {
            for (int end = tag.Length; end >= 0; end = end == 0 ? -1 : tag.LastIndexOf('/', end - 1))
            {
                yield return Word(tag[..end]);
            }
        }
    }

    public override bool Matches(Subject file) =>
        Array.Exists(TagSet.Names(file.Tags?.Text), tag => TagSet.IsWithin(Fold(tag), folded));

    /// <summary>No word of a note begins with that sign, and a hash holds nothing that would split it.</summary>
    private static string Word(string folded) => $"§{Fingerprint.Of(folded):x}";
}

internal sealed class IsNamed(string pattern) : Condition
{
    private readonly string folded = Fold(pattern);

    public override bool DependsOnPath => true;

    public override bool Matches(Subject file) => Glob.Matches(folded, Fold(file.Path.NameText));
}

/// <summary>Anywhere beneath a folder of that name, or beneath several in a row.</summary>
internal sealed class IsInFolder(string folder) : Condition
{
    private readonly string wanted = Fold(folder).Trim('/') is { Length: > 0 } name ? $"/{name}/" : "/";

    public override bool DependsOnPath => true;

    public override bool Matches(Subject file) =>
        Fold($"{file.Path.Parent}/").Contains(wanted, StringComparison.Ordinal);
}

internal sealed class IsBy(string author) : Condition
{
    public override bool Matches(Subject file) =>
        author.Equals(file.Signed?.Author, StringComparison.OrdinalIgnoreCase);
}

/// <param name="bound">From <see cref="DateBound"/>.</param>
internal sealed class IsSince(string bound) : Condition
{
    public override bool Matches(Subject file) => string.CompareOrdinal(file.Signed?.Date, bound) >= 0;
}

internal sealed class IsBefore(string bound) : Condition
{
    public override bool Matches(Subject file) =>
        file.Signed?.Date is { } date && string.CompareOrdinal(date, bound) < 0;
}

internal sealed class FitsRegex(PosixRegex regex) : Condition
{
    public override bool Matches(Subject file) =>
        (file.Note is { } note && regex.IsMatch(note.Text)) || regex.IsMatch(file.Name);
}
