using Dirnotes.Core.Notes;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;
using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Values;
using Dirnotes.Xattr;

namespace Dirnotes.Search;

/// <summary>A file as a search sees it.</summary>
/// <param name="Name">
/// The name that the file is indexed under, which is its old name if it has been renamed since.
/// </param>
internal sealed record Subject(BytePath Path, string Name, Note? Note, Note? Tags)
{
    /// <summary>The note, or for a file without one the tags. The file's author and date are taken from this.</summary>
    public Note? Signed => Note ?? Tags;

    public bool IsDirectory { get; init; }

    public bool IsInConflict { get; init; }

    /// <summary>As <see cref="NotedFile.HasChanged"/>.</summary>
    public bool HasChanged { get; init; }

    /// <param name="file">The file, read with the details in <see cref="Condition.Needs"/>.</param>
    /// <param name="path">Its absolute path.</param>
    public static Subject Of(ListedFile file, BytePath path, Home preferred) =>
        new(path, path.NameText, file.State.Shown(preferred), file.Tags.Shown(preferred))
        {
            IsDirectory = file.Kind == FileKind.Directory,
            IsInConflict = file.Rival is not null,
            HasChanged = file.HasChanged,
        };
}

/// <summary>Something that a file must meet to be found.</summary>
internal abstract class Condition
{
    /// <summary>An FTS5 expression that every match satisfies, or null when the index is no help.</summary>
    public virtual string? IndexExpression => null;

    /// <summary>Whether the answer can change when the file is moved.</summary>
    public virtual bool DependsOnPath => false;

    /// <summary>What must be read of a file, beyond its note's text.</summary>
    public virtual Details Needs => Details.None;

    /// <summary>
    /// Whether the database alone cannot rule a file out, because the answer depends on what is on disk.
    /// </summary>
    public virtual bool DependsOnFile => false;

    /// <summary>
    /// Whether the condition tests an attribute, so that even a file without a note or tags may match.
    /// </summary>
    public virtual bool SeeksAttribute => false;

    /// <summary>The words that every match holds in its note or its name.</summary>
    public virtual Query? Required => null;

    /// <summary>The words that may be why a file matches, to be highlighted.</summary>
    public virtual IEnumerable<Query> Sought => [];

    public abstract bool Matches(Subject file);

    protected static string Fold(string text) => new FoldedText(text).Text;
}

/// <summary>A condition that is made of others.</summary>
internal abstract class Compound(List<Condition> parts) : Condition
{
    public override bool DependsOnPath => parts.Exists(part => part.DependsOnPath);

    public override bool DependsOnFile => parts.Exists(part => part.DependsOnFile);

    public override bool SeeksAttribute => parts.Exists(part => part.SeeksAttribute);

    public override Details Needs => parts.Aggregate(Details.None, (all, part) => all | part.Needs);

    public override IEnumerable<Query> Sought => parts.SelectMany(part => part.Sought);

    protected List<Condition> Parts => parts;
}

internal sealed class AllOf(List<Condition> parts) : Compound(parts)
{
    public override string? IndexExpression =>
        Parts.Select(part => part.IndexExpression).OfType<string>().ToList() is [_, ..] known
            ? $"({string.Join(" AND ", known)})"
            : null;

    public override Query? Required => Parts.Select(part => part.Required).FirstOrDefault(words => words is not null);

    public override bool Matches(Subject file) => Parts.TrueForAll(part => part.Matches(file));
}

internal sealed class AnyOf(List<Condition> parts) : Compound(parts)
{
    public override string? IndexExpression =>
        Parts.ConvertAll(part => part.IndexExpression) is var each && !each.Contains(null)
            ? $"({string.Join(" OR ", each)})"
            : null;

    public override bool Matches(Subject file) => Parts.Exists(part => part.Matches(file));
}

internal sealed class Not(Condition part) : Compound([part])
{
    public override bool SeeksAttribute => false;

    public override IEnumerable<Query> Sought => [];

    public override bool Matches(Subject file) => !Parts[0].Matches(file);
}

internal sealed class HasNote : Condition
{
    public override bool Matches(Subject file) => file.Note is not null;
}

/// <param name="inTags">Whether a word may be in a tag, as well as in the note or the name.</param>
internal sealed class HasWords(Query query, bool inTags = false) : Condition
{
    public override string? IndexExpression => query.IndexExpression(inTags);

    public override Details Needs => inTags ? Details.Tags : Details.None;

    public override Query Required => query;

    public override IEnumerable<Query> Sought => [query];

    /// <summary>Tags are searched as they are shown, so that <c>#paid</c> finds the tag <c>paid</c>.</summary>
    public override bool Matches(Subject file) =>
        query.Matches(
            file.Name,
            file.Note?.Text ?? "",
            inTags && file.Tags is { } tags ? $"#{tags.Text.Replace(",", " #")}" : ""
        );
}

/// <summary>
/// Matches a file that a condition finds when its words may also be in tags, but does not find otherwise.
/// </summary>
internal sealed class OnlyByTags(Condition withTags, Condition without) : Compound([withTags, without])
{
    public override string? IndexExpression
    {
        get
        {
            string[] words = [.. Parts[0].Sought.SelectMany(query => query.Words).Select(TagIndex.WithWord)];
            string inTags = $"({string.Join(" OR ", words)})";
            return words.Length == 0 ? null
                : Parts[0].IndexExpression is { } all ? $"({all} AND {inTags})"
                : inTags;
        }
    }

    public override bool Matches(Subject file) =>
        file.Tags is not null && Parts[0].Matches(file) && !Parts[1].Matches(file);
}

internal sealed class IsDirectory : Condition
{
    public override bool Matches(Subject file) => file.IsDirectory;
}

internal sealed class IsInConflict : Condition
{
    public override bool DependsOnFile => true;

    public override bool Matches(Subject file) => file.IsInConflict;
}

internal sealed class HasChanged : Condition
{
    public override Details Needs => Details.Change;

    public override bool DependsOnFile => true;

    public override bool Matches(Subject file) => file.HasChanged;
}

/// <param name="pattern">Null for any value.</param>
internal sealed class HasAttribute(XattrName name, string? pattern) : Condition
{
    private readonly string? folded = pattern is null ? null : Fold(pattern);

    public override bool DependsOnFile => true;

    public override bool SeeksAttribute => true;

    public override bool Matches(Subject file) =>
        AttributeHome.TextOf(file.Path, name) is { } value && (folded is null || Glob.Matches(folded, Fold(value)));
}

/// <summary>Anywhere beneath one directory.</summary>
/// <param name="directory">Resolved.</param>
internal sealed class IsBeneath(BytePath directory) : Condition
{
    public override bool DependsOnPath => true;

    public override bool Matches(Subject file) => file.Path != directory && file.Path.IsWithin(directory);
}

internal sealed class IsNamed(string pattern) : Condition
{
    private readonly string folded = Fold(pattern);

    public override bool DependsOnPath => true;

    public override bool Matches(Subject file) => Glob.Matches(folded, Fold(file.Path.NameText));
}

/// <summary>
/// Matches a file anywhere beneath a folder of the given name, or beneath consecutive folders, as in
/// <c>in:tax/2025</c>.
/// </summary>
internal sealed class IsInFolder(string folder) : Condition
{
    private readonly string wanted = Fold(folder).Trim('/') is { Length: > 0 } name ? $"/{name}/" : "/";

    public override bool DependsOnPath => true;

    public override bool Matches(Subject file) =>
        Fold($"{file.Path.Parent}/").Contains(wanted, StringComparison.Ordinal);
}

/// <summary>A condition on the author or date of the note, or of the tags if the file has no note.</summary>
internal abstract class SignatureCondition : Condition
{
    public override Details Needs => Details.Signature | Details.Tags;
}

internal sealed class IsBy(string author) : SignatureCondition
{
    public override bool Matches(Subject file) =>
        author.Equals(file.Signed?.Author, StringComparison.OrdinalIgnoreCase);
}

/// <param name="bound">From <see cref="DateBound"/>.</param>
internal sealed class IsSince(string bound) : SignatureCondition
{
    public override bool Matches(Subject file) => string.CompareOrdinal(file.Signed?.Date, bound) >= 0;
}

internal sealed class IsBefore(string bound) : SignatureCondition
{
    public override bool Matches(Subject file) =>
        file.Signed?.Date is { } date && string.CompareOrdinal(date, bound) < 0;
}

internal sealed class FitsRegex(BoundedRegex regex) : Condition
{
    public override bool Matches(Subject file) =>
        (file.Note is { } note && regex.IsMatch(note.Text)) || regex.IsMatch(file.Name);
}
