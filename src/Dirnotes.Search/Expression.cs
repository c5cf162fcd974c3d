using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Values;

namespace Dirnotes.Search;

/// <summary>What an expression's meaning depends on, beyond its text.</summary>
/// <param name="Here">Where <c>in:./</c> starts.</param>
/// <param name="HomeDirectory">Where <c>in:~</c> starts.</param>
/// <param name="WordsMatchTags">Whether a plain word may also be in a tag.</param>
internal sealed record ExpressionContext(
    BytePath? Here = null,
    BytePath? HomeDirectory = null,
    bool WordsMatchTags = false
);

/// <summary>
/// Reads the language of <c>--where</c> and of the browsers' searches. NOT binds tightest, then AND, then OR.
/// </summary>
internal sealed class Expression
{
    public const int Longest = 4096;

    /// <summary>
    /// How deeply parentheses may nest. SQLite's FTS5 parser, which gets the same nesting, accepts only a little more.
    /// </summary>
    public const int Deepest = 12;

    private readonly string text;
    private readonly ExpressionContext context;
    private Token next;

    private Expression(string text, ExpressionContext context) =>
        (this.text, this.context, next) = (text, context, ExpressionTokens.At(text, 0));

    /// <exception cref="WrongExpression">
    /// The text is not a valid expression. The exception has the position of the mistake.
    /// </exception>
    public static Condition Parse(string text, ExpressionContext? context = null)
    {
        if (text.Length > Longest)
        {
            throw new WrongExpression($"an expression cannot be longer than {Longest} characters", Longest);
        }

        Expression parser = new(text, context ?? new ExpressionContext());
        Condition whole = parser.next.Kind == TokenKind.End ? new AllOf([]) : parser.Alternatives(depth: 0);
        return parser.next.Kind == TokenKind.End
            ? whole
            : throw new WrongExpression("this ) closes nothing", parser.next.Start);
    }

    /// <summary>
    /// Parses text that the user is still typing. Text that is not yet a valid expression is searched for as plain
    /// words.
    /// </summary>
    public static Condition ParseOrWords(string text, ExpressionContext context)
    {
        try
        {
            return Parse(text, context);
        }
        catch (WrongExpression)
        {
            return new HasWords(new Query(text.Replace('(', ' ').Replace(')', ' ')), context.WordsMatchTags);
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

    private static FitsRegex Regex(Token token)
    {
        try
        {
            return new FitsRegex(new BoundedRegex(token.Value));
        }
        catch (WrongRegex wrong)
        {
            throw new WrongExpression($"this regex {wrong.Message}", token.Start);
        }
    }

    private static Condition State(string state) =>
        state switch
        {
            "changed" => new HasChanged(),
            "noted" => new HasNote(),
            "dir" => new IsDirectory(),
            _ => new IsInConflict(),
        };

    /// <summary>A name without a namespace gets the prefix <c>user.</c>, as it does in other attribute tools.</summary>
    private static HasAttribute Attribute(Token filter)
    {
        (string name, string? pattern) = TagValue.Split(filter.Value);
        bool hasNamespace = name.Split('.') is ["user" or "trusted" or "security" or "system", _, ..];
        return name.Contains('\0')
            ? throw new WrongExpression("a name cannot hold a NUL", filter.Start)
            : new HasAttribute(hasNamespace ? name : $"user.{name}", pattern);
    }

    private Condition Filter(Token filter) =>
        filter.Key switch
        {
            "tag" => TagCondition.Parse(filter.Value),
            "name" => new IsNamed(filter.Value),
            "in" => Folder(filter.Value),
            "is" => State(filter.Value),
            "attr" => Attribute(filter),
            "author" => new IsBy(filter.Value),
            "after" => new IsSince(Date(filter)),
            _ => new IsBefore(Date(filter)),
        };

    private Condition Folder(string folder)
    {
        BytePath? anchored = folder.Split('/', 2) switch
        {
            ["~", ..] => context.HomeDirectory?.Join(folder[1..]),
            ["." or "..", ..] => context.Here?.Join(folder),
            _ => null,
        };
        if (anchored is null)
        {
            return new IsInFolder(folder);
        }

        return new IsBeneath(
            FileSystem.TryResolve(anchored, out BytePath? resolved, out _) ? resolved : anchored.Normalize()
        );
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
            TokenKind.Words => new HasWords(new Query(token.Value), context.WordsMatchTags),
            TokenKind.Phrase => new HasWords(Query.Phrase(token.Value), context.WordsMatchTags),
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
