using Dirnotes.Core.Notes;
using Dirnotes.Core.Values;
using Dirnotes.Platform.Text;

namespace Dirnotes.Search;

/// <summary>Something that a file must meet to be found.</summary>
internal sealed record Condition(Func<ListedFile, bool> Matches)
{
    public static Condition HasNote => new(file => file.Note is not null);

    /// <summary>An FTS5 expression that every match satisfies, or null when the index is no help.</summary>
    public string? IndexExpression { get; init; }

    /// <summary>What must be read of a file, beyond its note's text.</summary>
    public Details Needs { get; init; }

    /// <summary>
    /// Whether the database alone cannot rule a file out, because the answer depends on what is on disk.
    /// </summary>
    public bool DependsOnDisk { get; init; }

    /// <summary>
    /// Whether the condition tests an attribute, so that even a file without a note or tags may match.
    /// </summary>
    public bool SeeksAttribute { get; init; }

    /// <summary>The words that may be why a file matches, to be highlighted.</summary>
    public List<Query> Sought { get; init; } = [];

    public static Condition AllOf(params List<Condition> parts) =>
        Of(
            parts,
            file => parts.TrueForAll(part => part.Matches(file)),
            " AND ",
            [.. parts.Select(part => part.IndexExpression).OfType<string>()]
        );

    public static Condition AnyOf(params List<Condition> parts) =>
        Of(
            parts,
            file => parts.Exists(part => part.Matches(file)),
            " OR ",
            parts.ConvertAll(part => part.IndexExpression)
        );

    public static Condition HasWords(Query query) =>
        new(file => query.Matches(file.Key.NameText, file.Note?.Text ?? "", TagLabel.Unescaped(file.Tags.Shown)))
        {
            IndexExpression = query.IndexExpression,
            Needs = Details.Tags,
            Sought = [query],
        };

    public static Condition IsBy(string author) =>
        OfSignature(signed => author.Equals(signed?.Author, StringComparison.OrdinalIgnoreCase));

    /// <param name="bound">From <see cref="DateText.Bound"/>.</param>
    public static Condition IsSince(string bound) =>
        OfSignature(signed => string.CompareOrdinal(signed?.Date, bound) >= 0);

    public static Condition IsBefore(string bound) =>
        OfSignature(signed => signed?.Date is { } date && string.CompareOrdinal(date, bound) < 0);

    public Condition Negated() => new(file => !Matches(file)) { Needs = Needs, DependsOnDisk = DependsOnDisk };

    private static Condition OfSignature(Func<Note?, bool> test) =>
        new(file => test(file.Signed)) { Needs = Details.Signature | Details.Tags };

    private static Condition Of(
        List<Condition> parts,
        Func<ListedFile, bool> matches,
        string joint,
        List<string?> lookups
    ) =>
        parts is [Condition only]
            ? only
            : new(matches)
            {
                IndexExpression =
                    lookups.Count == 0 || lookups.Contains(null) ? null : $"({string.Join(joint, lookups)})",
                Needs = parts.Aggregate(Details.None, (all, part) => all | part.Needs),
                DependsOnDisk = parts.Exists(part => part.DependsOnDisk),
                SeeksAttribute = parts.Exists(part => part.SeeksAttribute),
                Sought = [.. parts.SelectMany(part => part.Sought)],
            };
}
