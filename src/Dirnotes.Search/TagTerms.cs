using Dirnotes.Core.Notes;
using Dirnotes.Core.Values;
using Dirnotes.Platform.Interop;

namespace Dirnotes.Search;

/// <summary>Turns what follows <c>tag:</c> into a condition.</summary>
internal sealed class TagTerms(ExpressionContext context)
{
    /// <summary>
    /// A term that looks like a comparison or a glob, such as <c>a*</c>, also matches a tag that is spelled so.
    /// </summary>
    /// <param name="start">The term's offset in the expression.</param>
    public Condition Parse(Word term, int start)
    {
        string[] relations = ["!=", "<=", ">=", "==", "=", "<", ">"];
        for (int at = 1; at < term.Mask.Length; at++)
        {
            if (Array.Find(relations, sign => term.Mask.AsSpan(at).StartsWith(sign)) is { } relation)
            {
                return term.From(at + relation.Length) is { Text: not "" } value
                    ? Condition.AnyOf(Named(term.Text), Comparison(term.Before(at), relation, value))
                    : throw new WrongExpression($"{relation} needs a value right after it", start + at);
            }
        }

        return term.IsGlob ? Condition.AnyOf(Named(term.Text), Fits(term.Pattern)) : Named(term.Text);
    }

    /// <summary>
    /// <c>tax</c> matches <c>tax</c>, a nested tag such as <c>tax/2025</c>, and a value such as <c>tax=4</c>.
    /// </summary>
    private static (Func<string, bool> Test, string Lookup) TestFor(string name)
    {
        string folded = FoldedText.Fold(name).TrimEnd('/');
        return (tag => TagSet.IsWithin(tag, folded) || TagValue.Split(tag).Name == folded, TagIndex.Named(folded));
    }

    private static bool HasAny(string? tags, Func<string, bool> test) =>
        TagSet.Names(FoldedText.Fold(tags ?? "")).Any(test);

    private Condition Named(string name) => Term(TestFor(name).Test, TestFor(name).Lookup);

    private Condition Comparison(Word name, string relation, Word value)
    {
        Condition Is(string? sign) =>
            Compares(FoldedText.Fold(name.Text.TrimEnd()), new TagValue(value.Text, context.DateOrder), sign);
        Condition isEqual = name.IsGlob || value.IsGlob ? Fits($"{name.Pattern}={value.Pattern}") : Is("=");
        return relation switch
        {
            "=" or "==" => isEqual,

            // `tag:season!=3` means that the file has a season, and that none of its seasons is 3.
            "!=" => Condition.AllOf(Is(sign: null), isEqual.Negated()),
            _ => Is(relation),
        };
    }

    /// <summary>
    /// A glob is tried on each whole tag, on the <c>tax</c> of <c>tax/2025</c>, and on the <c>rating</c> of
    /// <c>rating=4</c>.
    /// </summary>
    private Condition Fits(string glob)
    {
        string pattern = FoldedText.Fold(glob);
        return Term(
            tag => TagIndex.NamesOf(tag).Any(name => Glob.Matches(pattern, name)),
            FoldedText.WordsOf(pattern[..pattern.AsSpan().IndexOfAny("*?[\\")]) is [string first, ..]
                ? TagIndex.WithWord(first)
                : null
        );
    }

    /// <param name="relation">Null for any value.</param>
    private Condition Compares(string name, TagValue bound, string? relation) =>
        Term(
            tag =>
                TagValue.Split(tag) is (string had, string value)
                && had == name
                && (
                    relation is null
                    || (
                        new TagValue(value, context.DateOrder).CompareTo(bound) is int order
                        && relation.Contains(
                            order < 0 ? '<'
                            : order > 0 ? '>'
                            : '='
                        )
                    )
                ),
            bound.Number is double number && relation is not null
                ? TagIndex.InRange(name, number, relation)
                : TagIndex.Named(name)
        );

    /// <summary>
    /// Matches the files with a tag that passes a test, or with a tag that implies one. Each implication is used once,
    /// which ends a cycle.
    /// </summary>
    /// <param name="test">It is given a folded tag.</param>
    private Condition Term(Func<string, bool> test, string? lookup)
    {
        List<(Func<string, bool> Test, string? Lookup)> ways = [(test, lookup)];
        HashSet<string> used = [];
        for (int i = 0; i < ways.Count; i++)
        {
            foreach ((string tag, string[]? implied) in context.Implications ?? [])
            {
                if (HasAny(string.Join(',', implied ?? []), ways[i].Test) && used.Add(tag))
                {
                    ways.Add(TestFor(tag));
                }
            }
        }

        return Condition.AnyOf(
            ways.ConvertAll(way => new Condition(file => HasAny(file.Tags.Shown?.Text, way.Test))
            {
                IndexExpression = way.Lookup,
                Needs = Details.Tags,
            })
        );
    }
}
