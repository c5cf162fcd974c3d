namespace Dirnotes.Search;

/// <param name="position">The offset in the expression at which it goes wrong.</param>
internal sealed class WrongExpression(string message, int position) : Exception(message)
{
    public int Position => position;
}

internal enum TokenKind
{
    Open,
    Close,
    And,
    Or,
    Not,

    /// <summary>A word, or a phrase with its quotes.</summary>
    Words,

    /// <summary>A phrase that contains escaped quotes. The token's value omits the enclosing quotes.</summary>
    Phrase,
    Filter,
    Regex,
    End,
}

/// <param name="Start">The token's offset in the expression. The token ends just before <paramref name="End"/>.</param>
internal sealed record Token(TokenKind Kind, int Start, int End, string Value = "", string Key = "");

/// <summary>Cuts a search expression into its parts.</summary>
internal static class ExpressionTokens
{
    public static ReadOnlySpan<string> Keys => (string[])["tag", "name", "in", "author", "after", "before", "attr"];

    /// <summary>What may follow <c>is:</c>. Any other such word is searched for as it is.</summary>
    public static ReadOnlySpan<string> States => (string[])["changed", "noted", "dir", "conflict"];

    /// <summary>The token at or after an offset.</summary>
    public static Token At(string text, int offset)
    {
        int start = text.Length - text.AsSpan(offset).TrimStart().Length;
        return text.AsSpan(start) switch
        {
            [] => new Token(TokenKind.End, start, start),
            ['(', ..] => new Token(TokenKind.Open, start, start + 1),
            [')', ..] => new Token(TokenKind.Close, start, start + 1),
            ['-', char next, ..] when !char.IsWhiteSpace(next) && next != ')' => new Token(
                TokenKind.Not,
                start,
                start + 1
            ),
            ['"', ..] => Phrase(text, start),
            ['/', ..] => Regex(text, start),
            _ => Word(text, start),
        };
    }

    private static Token Phrase(string text, int start)
    {
        int end = AfterQuotes(text, start);
        string inside = text[(start + 1)..(end - 1)];
        return inside.Contains('"')
            ? new Token(TokenKind.Phrase, start, end, Unescaped(inside))
            : new Token(TokenKind.Words, start, end, text[start..end]);
    }

    private static string Unescaped(string text) => text.Replace("\\\"", "\"");

    private static bool IsEscapedQuote(string text, int offset) =>
        text[offset] == '"' && offset > 0 && text[offset - 1] == '\\';

    /// <summary>
    /// The offset after the closing quote. If no unescaped quote follows, the first escaped quote closes the text, as
    /// in <c>"C:\"</c>.
    /// </summary>
    private static int AfterQuotes(string text, int start)
    {
        for (int i = start + 1; i < text.Length; i++)
        {
            if (text[i] == '"' && !IsEscapedQuote(text, i))
            {
                return i + 1;
            }
        }

        return text.IndexOf('"', start + 1) is int close and >= 0
            ? close + 1
            : throw new WrongExpression("this quote is never closed", start);
    }

    private static Token Regex(string text, int start)
    {
        for (int i = start + 1; i < text.Length; i += text[i] == '\\' ? 2 : 1)
        {
            if (text[i] == '/')
            {
                return EndsWord(text, i + 1)
                    ? new Token(TokenKind.Regex, start, i + 1, text[(start + 1)..i].Replace(@"\/", "/"))
                    : throw new WrongExpression(
                        @"the /regex/ ends here; write \/ for a slash in it, or put a path in quotes",
                        i
                    );
            }
        }

        throw new WrongExpression("this /regex/ is never closed", start);
    }

    private static Token Word(string text, int start)
    {
        int end = EndOfWord(text, start);

        string word = Unescaped(text[start..end]);
        return word.Split(':', 2) switch
        {
            ["AND"] => new Token(TokenKind.And, start, end),
            ["OR"] => new Token(TokenKind.Or, start, end),
            ["NOT"] => new Token(TokenKind.Not, start, end),
            ["is", string state] when States.Contains(state) => new Token(TokenKind.Filter, start, end, state, "is"),
            [string key, string value] when Keys.Contains(key) => Filter(
                text,
                new Token(TokenKind.Filter, start, end, value, key)
            ),
            [[.. string key, 's'], _] when Keys.Contains(key) => throw new WrongExpression(
                $"there is no such filter; did you mean {key}:?",
                start
            ),
            _ => new Token(TokenKind.Words, start, end, word),
        };
    }

    private static Token Filter(string text, Token bare)
    {
        // The quotes may also go around just the value of a comparison, as in tag:client="Acme Ltd".
        bool isQuoted = bare.Value is "" or [.., '=' or '<' or '>'] && text.AsSpan(bare.End) is ['"', ..];
        int end = isQuoted ? AfterQuotes(text, bare.End) : bare.End;
        string value = isQuoted ? bare.Value + Unescaped(text[(bare.End + 1)..(end - 1)]) : bare.Value;
        // The quotes may go around just the name too, as in tag:"learning rate"<0.01.
        if (isQuoted && bare is { Key: "tag", Value: "" } && text.AsSpan(end) is ['=' or '<' or '>' or '!', ..])
        {
            int afterBound = EndOfWord(text, end);
            return Filter(text, bare with { End = afterBound, Value = value + text[end..afterBound] });
        }

        return value == ""
            ? throw new WrongExpression($"{bare.Key}: needs a value", bare.End)
            : bare with
            {
                End = end,
                Value = value,
            };
    }

    /// <summary>A word ends before a space, a parenthesis or an opening quote.</summary>
    private static int EndOfWord(string text, int start)
    {
        int end = start;
        while (!EndsWord(text, end) && (text[end] != '"' || IsEscapedQuote(text, end)))
        {
            end++;
        }

        return end;
    }

    private static bool EndsWord(string text, int offset) =>
        offset == text.Length || char.IsWhiteSpace(text[offset]) || text[offset] is '(' or ')';
}
