namespace Dirnotes.Search;

/// <param name="position">The offset in the expression at which it goes wrong.</param>
internal sealed class WrongExpression(string message, int position) : Exception(message)
{
    public int Position => position;
}

/// <summary>A word of an expression, without its quotes. As in a shell, any part of it may have been quoted.</summary>
/// <param name="Mask">
/// The same text, with a quote in place of each character that was quoted, and so is literal.
/// </param>
internal sealed record Word(string Text, string Mask)
{
    public bool IsGlob => Mask.AsSpan().ContainsAny("*?[");

    /// <summary>The word as a glob, in which the quoted characters are escaped.</summary>
    public string Pattern =>
        string.Concat(Text.Select((c, i) => Mask[i] == '"' && "*?[\\".Contains(c) ? $"\\{c}" : $"{c}"));

    public Word Before(int end) => new(Text[..end], Mask[..end]);

    public Word From(int start) => new(Text[start..], Mask[start..]);
}

/// <param name="Kind">
/// <c>(</c>, <c>)</c>, <c>AND</c>, <c>OR</c>, <c>NOT</c>, <c>/</c> for a regex, <c>word</c>, or <c>end</c>.
/// </param>
/// <param name="Start">The token's offset in the expression.</param>
internal sealed record Token(string Kind, int Start, Word Word);

/// <summary>Cuts an expression into tokens.</summary>
internal sealed class ExpressionTokens(string text)
{
    /// <summary>Without a term, <c>this or that</c> is three words.</summary>
    private readonly bool operatorsIgnoreCase = Expression.HasTerm(text);

    private int at;

    private bool IsAtEndOfWord => at == text.Length || char.IsWhiteSpace(text[at]) || text[at] is '(' or ')';

    public Token Next()
    {
        int start = at = text.Length - text.AsSpan(at).TrimStart().Length;
        string kind = text.AsSpan(at) switch
        {
            [] => "end",
            ['(' or ')' or '/', ..] => $"{text[at++]}",
            ['-', char next, ..] when !char.IsWhiteSpace(next) && next != ')' => "-",
            _ => "word",
        };
        at += kind == "-" ? 1 : 0;
        Word word =
            kind == "word" ? ReadWord()
            : kind == "/" ? ReadRegex()
            : new Word("", "");
        string asOperator =
            kind == "-" ? "NOT"
            : operatorsIgnoreCase ? word.Mask.ToUpperInvariant()
            : word.Mask;
        return new Token(asOperator is "AND" or "OR" or "NOT" ? asOperator : kind, start, word);
    }

    private Word ReadRegex()
    {
        int start = at;
        while (at < text.Length && text[at] != '/')
        {
            at += text[at] == '\\' ? 2 : 1;
        }

        return at++ >= text.Length ? throw new WrongExpression("this /regex/ is never closed", start - 1)
            : IsAtEndOfWord ? new Word(text[start..(at - 1)], "")
            : throw new WrongExpression(
                @"the /regex/ ends here; write \/ for a slash in it, or put a path in quotes",
                at - 1
            );
    }

    private Word ReadWord()
    {
        (string plain, string mask) = ("", "");
        int? opened = null;
        for (; opened is null ? !IsAtEndOfWord : at < text.Length; at++)
        {
            // The last quote closes an open one even after a backslash, as in "C:\".
            bool isEscaped = text.AsSpan(at).StartsWith("\\\"") && (opened is null || text.LastIndexOf('"') > at + 1);
            at += isEscaped ? 1 : 0;
            if (text[at] == '"' && !isEscaped)
            {
                opened = opened is null ? at : null;
                continue;
            }

            (plain, mask) = (plain + text[at], mask + (opened is null ? text[at] : '"'));
        }

        return opened is int quote
            ? throw new WrongExpression("this quote is never closed", quote)
            : new Word(plain, mask);
    }
}
