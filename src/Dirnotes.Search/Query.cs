namespace Dirnotes.Search;

/// <summary>
/// The terms that a user searches for, all of which must match. A bare term matches the start of a word, and a "phrase"
/// matches consecutive whole words. Punctuation is matched literally. The index only supplies candidates; this class
/// decides which of them match.
/// </summary>
internal sealed class Query
{
    private readonly List<Term> terms = [];

    public Query(string text)
    {
        LooksLikeComparison = text.AsSpan().ContainsAny('<', '>', '=');
        // The pieces at odd indexes lie between quotes. If the last quote is never closed, that quote is dropped and
        // the text after it is read as bare terms.
        string[] pieces = text.Split('"');
        for (int i = 0; i < pieces.Length; i++)
        {
            string[] words = new FoldedText(pieces[i]).Text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
            if (i % 2 == 1 && i < pieces.Length - 1 && words.Length > 0)
            {
                terms.Add(new Term(words, IsPhrase: true));
            }
            else
            {
                // A final star, as in `inv*`, is dropped, because every bare term already matches as a prefix.
                terms.AddRange(
                    words.Select(word => new Term(
                        [word is [.., var last, '*'] && FoldedText.IsWordChar(last) ? word[..^1] : word],
                        IsPhrase: false
                    ))
                );
            }
        }

        if (terms.Count == 0 && text.Trim() is { Length: > 0 } quotes)
        {
            terms.Add(new Term([quotes], IsPhrase: false));
        }
    }

    private Query(Term term) => terms.Add(term);

    /// <summary>Whether the user may have meant <c>tag:rating&gt;4</c>, and left out the <c>tag:</c>.</summary>
    public bool LooksLikeComparison { get; }

    /// <summary>
    /// The word prefixes that every match contains. They contain no quotes, so they can safely be quoted in an FTS5
    /// expression.
    /// </summary>
    public IEnumerable<string> Words =>
        terms.SelectMany(term => term.Parts).SelectMany(part => new FoldedText(part).Words()).Distinct();

    /// <summary>
    /// The longest stretch of folded text that every match holds, and that a <see cref="Sieve"/> can look for.
    /// </summary>
    public string LongestRun =>
        terms
            .SelectMany(term => term.Parts)
            .SelectMany(part => string.Concat(part.Select(c => Sieve.StandsAlone(c) ? c : ' ')).Split(' '))
            .MaxBy(run => run.Length)
        ?? "";

    /// <summary>One phrase, which may hold quotes.</summary>
    public static Query Phrase(string text) =>
        new(
            new Term(
                new FoldedText(text).Text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries),
                IsPhrase: true
            )
        );

    /// <summary>The words under which a file is indexed.</summary>
    public static string IndexWords(string name, string note) =>
        string.Join(' ', new FoldedText($"{name} {note}").Words().Distinct());

    /// <summary>
    /// An FTS5 expression that every match satisfies, or null when the query has no words to look up.
    /// </summary>
    public string? IndexExpression(bool inTags)
    {
        string[] words =
        [
            .. Words.Select(word => inTags ? $"(\"{word}\"* OR {TagIndex.WithWord(word)})" : $"\"{word}\"*"),
        ];
        return words.Length == 0 ? null : string.Join(" AND ", words);
    }

    public bool Matches(string name, string note, string tags = "")
    {
        FoldedText[] fields = [new(note), new(name), new(tags)];
        return terms.TrueForAll(term => Array.Exists(fields, field => term.Find(field, 0) is not null));
    }

    /// <summary>Where the terms occur in a text, in order and without overlaps.</summary>
    public static List<Range> Highlights(IEnumerable<Query> queries, string text)
    {
        List<Term> terms = [.. queries.SelectMany(query => query.terms)];
        FoldedText folded = new(text);
        List<Range> ranges = [];
        List<(int Start, int End)?> next = terms.ConvertAll(term => term.Find(folded, 0));
        while (next.Min() is (int start, int end))
        {
            ranges.Add(folded.Origin(start)..folded.Origin(end));
            next = [.. next.Select((found, i) => found?.Start < end ? terms[i].Find(folded, end) : found)];
        }

        return ranges;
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
