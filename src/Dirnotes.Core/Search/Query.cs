namespace Dirnotes.Core.Search;

/// <summary>
/// What a user searches for: terms that must all be there. A bare term begins a word, and a "phrase" is whole words
/// in a row. Punctuation is text. The index only narrows the field; this decides.
/// </summary>
internal sealed class Query
{
    private readonly List<Term> terms = [];

    public Query(string text)
    {
        // The odd pieces lie between quotes. A last one that no quote closes is no phrase, and its quote is dropped.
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
                // People write a star to ask for a prefix, which every term is.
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

    /// <summary>The beginnings of words that every match holds. They have no quotes, so it is safe to quote them.</summary>
    public IEnumerable<string> Words =>
        terms.SelectMany(term => term.Parts).SelectMany(part => new FoldedText(part).Words()).Distinct();

    /// <summary>The longest stretch of folded text that every match holds, and that a <see cref="Sieve"/> can look for.</summary>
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

    /// <summary>An FTS5 expression that every match satisfies, or null when the query has no words to look up.</summary>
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

        /// <summary>Where the other parts end, if they follow with only spaces and punctuation between.</summary>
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
