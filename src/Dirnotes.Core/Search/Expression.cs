using Dirnotes.Core.Interop;

namespace Dirnotes.Core.Search;

/// <summary>Reads the language of <c>find --where</c>. NOT binds tightest, then AND, then OR.</summary>
internal sealed class Expression
{
    public const int Longest = 4096;

    /// <summary>How far parentheses may nest. The index's own parser takes little more.</summary>
    public const int Deepest = 12;

    private readonly string text;
    private Token next;

    private Expression(string text) => (this.text, next) = (text, ExpressionTokens.At(text, 0));

    /// <exception cref="WrongExpression">It says where.</exception>
    public static Condition Parse(string text)
    {
        if (text.Length > Longest)
        {
            throw new WrongExpression($"an expression cannot be longer than {Longest} characters", Longest);
        }

        Expression parser = new(text);
        Condition whole = parser.next.Kind == TokenKind.End ? new AllOf([]) : parser.Alternatives(depth: 0);
        return parser.next.Kind == TokenKind.End
            ? whole
            : throw new WrongExpression("this ) closes nothing", parser.next.Start);
    }

    /// <summary>For a field that is being typed in: what is not yet an expression is plain words.</summary>
    public static Condition ParseOrWords(string text)
    {
        try
        {
            return Parse(text);
        }
        catch (WrongExpression)
        {
            return new HasWords(new Query(text.Replace('(', ' ').Replace(')', ' ')));
        }
    }

    /// <summary>Whether a text would mean more as an expression than as plain words.</summary>
    public static bool IsLikely(string text)
    {
        try
        {
            bool IsStrayDash(Token token) =>
                token.Kind == TokenKind.Not
                && text.AsSpan(token.Start) is ['-', char next, ..]
                && !char.IsLetter(next)
                && next is not ('(' or '"');

            Parse(text);
            Token token = ExpressionTokens.At(text, 0);
            while (token.Kind is TokenKind.Words or TokenKind.Open or TokenKind.Close || IsStrayDash(token))
            {
                token = ExpressionTokens.At(text, token.End);
            }

            return token.Kind != TokenKind.End;
        }
        catch (WrongExpression)
        {
            return false;
        }
    }

    private static string Date(Token filter) =>
        DateBound.Parse(filter.Value)
        ?? throw new WrongExpression($"{filter.Key}: needs {DateBound.Wanted}", filter.Start + filter.Key.Length + 1);

    private static Condition Filter(Token filter) =>
        filter.Key switch
        {
            "tag" => new HasTag(filter.Value),
            "name" => new IsNamed(filter.Value),
            "in" => new IsInFolder(filter.Value),
            "author" => new IsBy(filter.Value),
            "after" => new IsSince(Date(filter)),
            _ => new IsBefore(Date(filter)),
        };

    private static FitsRegex Regex(Token token)
    {
        try
        {
            return new FitsRegex(new PosixRegex(token.Value, ignoreCase: true));
        }
        catch (Failure wrong)
        {
            throw new WrongExpression($"this regex is wrong: {wrong.Hint}", token.Start);
        }
    }

    private Token Take()
    {
        Token taken = next;
        next = ExpressionTokens.At(text, taken.End);
        return taken;
    }

    private bool Takes(TokenKind kind) => next.Kind == kind && Take() is not null;

    private Condition Alternatives(int depth)
    {
        List<Condition> parts = [Sequence(depth)];
        while (Takes(TokenKind.Or))
        {
            parts.Add(Sequence(depth));
        }

        return parts is [Condition only] ? only : new AnyOf(parts);
    }

    private Condition Sequence(int depth)
    {
        List<Condition> parts = [Negation(depth)];
        while (Takes(TokenKind.And) || next.Kind is not (TokenKind.Or or TokenKind.Close or TokenKind.End))
        {
            parts.Add(Negation(depth));
        }

        return parts is [Condition only] ? only : new AllOf(parts);
    }

    private Condition Negation(int depth)
    {
        bool isNegated = false;
        while (Takes(TokenKind.Not))
        {
            isNegated = !isNegated;
        }

        Condition term = Term(Take(), depth);
        return isNegated ? new Not(term) : term;
    }

    private Condition Term(Token token, int depth) =>
        token.Kind switch
        {
            TokenKind.Words => new HasWords(new Query(token.Value)),
            TokenKind.Filter => Filter(token),
            TokenKind.Regex => Regex(token),
            TokenKind.Open => Group(token, depth + 1),
            _ => throw new WrongExpression("a word or a filter is missing here", token.Start),
        };

    private Condition Group(Token open, int depth)
    {
        Condition inside =
            depth <= Deepest
                ? Alternatives(depth)
                : throw new WrongExpression($"parentheses cannot nest more than {Deepest} deep", open.Start);
        return Takes(TokenKind.Close) ? inside : throw new WrongExpression("this ( is never closed", open.Start);
    }
}
