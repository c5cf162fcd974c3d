using Dirnotes.Core.Notes;
using Dirnotes.Core.Values;
using Dirnotes.Platform.Interop;

namespace Dirnotes.Search;

/// <summary>The terms that begin with <c>tag:</c>.</summary>
internal abstract class TagCondition : Condition
{
    public override Details Needs => Details.Tags;

    /// <summary>
    /// Parses the text after <c>tag:</c>. Text that looks like a comparison or a glob, such as <c>a*</c>, also matches
    /// a tag with exactly that spelling.
    /// </summary>
    public static Condition Parse(string text)
    {
        List<Condition> readings = [new HasTag(text)];
        if (TagComparison.TryParse(text) is { } comparison)
        {
            readings.Add(comparison);
        }

        // In `tag:status!=d*`, the star is an ordinary character of the value.
        if (text.AsSpan().ContainsAny('*', '?', '[') && !text.AsSpan().ContainsAny('<', '>') && !text.Contains("!="))
        {
            readings.Add(new TagGlob(text));
        }

        return new AnyOf(readings);
    }
}

/// <summary>
/// Matches a tag by name: <c>tag:tax</c> matches <c>tax</c>, a nested tag such as <c>tax/2025</c>, and a tag with a
/// value such as <c>tax=4</c>.
/// </summary>
internal sealed class HasTag(string name) : TagCondition
{
    private readonly string folded = Fold(name).TrimEnd('/');

    public override string IndexExpression => TagIndex.Named(folded);

    public override bool Matches(Subject file) =>
        TagSet
            .Names(file.Tags?.Text)
            .Select(Fold)
            .Any(tag => TagSet.IsWithin(tag, folded) || TagValue.Split(tag).Name.TrimEnd() == folded);
}

/// <summary>
/// A glob for tags. It is tried on each whole tag, on the <c>tax</c> of <c>tax/2025</c>, and on the <c>rating</c> of
/// <c>rating=4</c>.
/// </summary>
internal sealed class TagGlob(string pattern) : TagCondition
{
    private readonly string folded = Fold(pattern);

    public override string? IndexExpression =>
        new FoldedText(folded[..folded.AsSpan().IndexOfAny("*?[\\")]).Words() is [string first, ..]
            ? TagIndex.WithWord(first)
            : null;

    public override bool Matches(Subject file) =>
        TagSet
            .Names(file.Tags?.Text)
            .Select(Fold)
            .Any(tag => TagIndex.Outer(tag).Append(TagValue.Split(tag).Name).Any(part => Glob.Matches(folded, part)));
}

/// <summary>
/// A term such as <c>tag:rating&gt;=4</c>. A file with several values of that name matches if any of them does.
/// </summary>
internal sealed class TagComparison(string name, string relation, TagValue bound) : TagCondition
{
    public override string IndexExpression =>
        relation == "!="
            ? TagIndex.Named(name)
            : TagIndex.InRange(name, bound, isAtLeast: relation[0] != '<', isAtMost: relation[0] != '>');

    /// <summary>Null for a text that is no comparison.</summary>
    public static TagComparison? TryParse(string text)
    {
        int at = text.AsSpan().IndexOfAny('=', '<', '>');
        if (at > 0 && text.AsSpan(at - 1).StartsWith("!="))
        {
            at--;
        }
        if (at <= 0)
        {
            return null;
        }

        int end = text[at] != '=' && text.AsSpan(at + 1) is ['=', ..] ? at + 2 : at + 1;
        return end == text.Length
            ? null
            : new TagComparison(Fold(text[..at].TrimEnd()), text[at..end], new TagValue(text[end..]));
    }

    public override bool Matches(Subject file) =>
        TagValue.Of(file.Tags, name).Any(value => Holds(value.CompareTo(bound)));

    private bool Holds(int? order) =>
        relation switch
        {
            "=" => order == 0,
            "!=" => order is not (null or 0),
            "<" => order < 0,
            "<=" => order <= 0,
            ">" => order > 0,
            _ => order >= 0,
        };
}
