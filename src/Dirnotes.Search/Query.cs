namespace Dirnotes.Search;

/// <summary>
/// The words that a user searches for, all of which must match. A mask word matches the start of a word, and a "phrase"
/// matches consecutive whole words. Punctuation is matched literally. The index only supplies candidates; this class
/// decides which of them match, for every command and browser.
/// </summary>
internal sealed class Query
{
    private readonly List<Term> terms;

    /// <summary>Plain words. A quote that is never closed is dropped, unless the text has nothing else.</summary>
    public Query(string text)
    {
        string[] pieces = text.Split('"');
        terms = [.. pieces.SelectMany((piece, i) => TermsOf(piece, isPhrase: i % 2 == 1 && i < pieces.Length - 1))];
        terms = terms.Count > 0 ? terms : [.. TermsOf(text, isPhrase: false)];
    }

    /// <summary>One word or phrase of an expression.</summary>
    public Query(Word word) => terms = [.. TermsOf(word.Text, isPhrase: word.Mask is ['"', ..])];

    /// <summary>
    /// Whether a match may begin and end inside a word, as in a browser's filter. The index is no help then.
    /// </summary>
    public bool MatchesInsideWords { get; init; }

    /// <summary>
    /// An FTS5 expression that every match satisfies, or null when the query has no words to look up.
    /// </summary>
    public string? IndexExpression =>
        terms.SelectMany(term => term.Parts).SelectMany(FoldedText.WordsOf).Distinct().ToList() is [_, ..] words
            ? string.Join(" AND ", words.Select(word => $"(\"{word}\"* OR {TagIndex.WithWord(word)})"))
            : null;

    /// <summary>Where the terms occur in a text, in order and without overlaps.</summary>
    public static List<Range> Highlights(IEnumerable<Query> queries, string text)
    {
        List<Term> terms = [.. queries.SelectMany(query => query.terms)];
        FoldedText folded = new(text);
        List<Range> ranges = [];
        List<(int Start, int End)?> next = terms.ConvertAll(term => term.Find(folded, 0));
        while (next.Min() is (int start, int end))
        {
            ranges.Add(folded.Origins[start]..folded.Origins[end]);
            next = [.. next.Select((found, i) => found?.Start < end ? terms[i].Find(folded, end) : found)];
        }

        return ranges;
    }

    public bool Matches(params string[] texts)
    {
        FoldedText[] fields = Array.ConvertAll(texts, text => new FoldedText(text)
        {
            IsAllBoundaries = MatchesInsideWords,
        });
        return terms.TrueForAll(term => Array.Exists(fields, field => term.Find(field, 0) is not null));
    }

    private static IEnumerable<Term> TermsOf(string text, bool isPhrase)
    {
        // A final star, as in `inv*`, is dropped, because every mask word already matches as a prefix.
        string[] words = FoldedText.Fold(text).Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
        return isPhrase && words.Length > 0
            ? [new Term(words, IsPhrase: true)]
            : words.Select(word => new Term(
                [word is [.., char last, '*'] && FoldedText.IsWordChar(last) ? word[..^1] : word],
                IsPhrase: false
            ));
    }

    private sealed record Term(string[] Parts, bool IsPhrase)
    {
        public (int Start, int End)? Find(FoldedText field, int from)
        {
            for (
                int start = from;
                (start = field.Text.IndexOf(Parts[0], start, StringComparison.Ordinal)) >= 0;
                start++
            )
            {
                if (
                    field.IsBoundary(start)
                    && End(field, start + Parts[0].Length) is int end
                    && (!IsPhrase || field.IsBoundary(end))
                )
                {
                    return (start, end);
                }
            }

            return null;
        }

        /// <summary>
        /// The offset at which a phrase ends, given the end of its first part. Null unless the remaining parts follow
        /// with only spaces and punctuation between them.
        /// </summary>
        private int? End(FoldedText field, int position)
        {
            string text = field.Text;
            foreach (string part in Parts.AsSpan(1))
            {
                while (!field.IsBoundary(position) || !text.AsSpan(position).StartsWith(part))
                {
                    if (position == text.Length || FoldedText.IsWordChar(text[position++]))
                    {
                        return null;
                    }
                }

                position += part.Length;
            }

            return position;
        }
    }
}
