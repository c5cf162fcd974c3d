using Dirnotes.Core.Config;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Storage;
using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Text;
using Dirnotes.Platform.Values;
using Dirnotes.Xattr;

namespace Dirnotes.Search;

/// <summary>What an expression's meaning depends on, beyond its text.</summary>
/// <param name="Here">Where <c>in:./</c> starts.</param>
/// <param name="HomeDirectory">Where <c>in:~</c> starts.</param>
/// <param name="Implications">As <see cref="Settings.TagImplies"/>.</param>
internal sealed record ExpressionContext(
    BytePath? Here = null,
    BytePath? HomeDirectory = null,
    Dictionary<string, string[]>? Implications = null
)
{
    /// <summary>From <see cref="DateText.OrderOf"/>.</summary>
    public string? DateOrder { get; init; }

    /// <summary>As <see cref="Query.MatchesInsideWords"/>.</summary>
    public bool MatchesInsideWords { get; init; }

    public static ExpressionContext Of(Notebook notebook, BytePath? here) =>
        new(here, Host.HomeDirectory(notebook.Variables), notebook.Settings.TagImplies);
}

/// <summary>Reads the query language. NOT binds tightest, then AND, then OR.</summary>
internal sealed class Expression
{
    public const int Longest = 4096;

    /// <summary>
    /// How deeply parentheses may nest. SQLite's FTS5 parser, which gets the same nesting, accepts only a little more.
    /// </summary>
    public const int Deepest = 12;

    private readonly ExpressionTokens tokens;
    private readonly ExpressionContext context;
    private Token next;

    private Expression(ExpressionTokens tokens, ExpressionContext context) =>
        (this.tokens, this.context, next) = (tokens, context, tokens.Next());

    /// <exception cref="WrongExpression">The text is not a valid expression.</exception>
    public static Condition Parse(string text, ExpressionContext context)
    {
        Expression parser =
            text.Length <= Longest
                ? new(new ExpressionTokens(text), context)
                : throw new WrongExpression($"an expression cannot be longer than {Longest} characters", Longest);
        Condition whole = parser.next.Kind == "end" ? Condition.AllOf() : parser.Alternatives(depth: 0);
        return parser.next.Kind == "end"
            ? whole
            : throw new WrongExpression("this ) closes nothing", parser.next.Start);
    }

    /// <summary>
    /// Parses text that the user is still typing. Text that is not yet a valid expression is plain words.
    /// </summary>
    public static Condition ParseOrWords(string text, ExpressionContext context)
    {
        try
        {
            return Parse(text, context);
        }
        catch (WrongExpression)
        {
            return Condition.HasWords(
                new Query(text.Replace('(', ' ').Replace(')', ' ')) { MatchesInsideWords = context.MatchesInsideWords }
            );
        }
    }

    /// <summary>
    /// Whether a text has a term such as <c>tag:x</c> outside quotes, which makes a query an expression.
    /// </summary>
    public static bool HasTerm(string text) =>
        string.Join('"', text.Split('"').Where((_, i) => i % 2 == 0))
            .Split([' ', '\t', '\n', '(', ')'])
            .Any(word => word.TrimStart('-').Split(':', 2) is [string key, [_, ..] value] && IsTerm(key, value));

    /// <summary>
    /// Any other word with a colon, such as <c>is:done</c> or <c>todo:</c>, is searched for as it is.
    /// </summary>
    private static bool IsTerm(string key, string value) =>
        key is "tag" or "name" or "in" or "author" or "after" or "before" or "attr"
        || (key, value) is ("is", "changed" or "noted" or "dir" or "conflict");

    private static Condition Regex(Token token)
    {
        try
        {
            Pcre regex = new(token.Word.Text);
            return new(file => (file.Note is { } note && regex.IsMatch(note.Text)) || regex.IsMatch(file.Key.NameText));
        }
        catch (FormatException wrong)
        {
            throw new WrongExpression($"this regex is wrong: {wrong.Message}", token.Start);
        }
    }

    private static Condition OnDisk(Func<ListedFile, bool> test) => new(test) { DependsOnDisk = true };

    private static Func<string, bool> Fitting(Word glob)
    {
        string pattern = FoldedText.Fold(glob.Pattern);
        return text => Glob.Matches(pattern, FoldedText.Fold(text));
    }

    /// <summary>A name without a namespace gets the prefix <c>user.</c>, as it does in other attribute tools.</summary>
    private static Condition Attribute(Word term)
    {
        string name = TagValue.Split(term.Text).Name.Replace("\0", "");
        XattrName whole = name.Split('.') is ["user" or "trusted" or "security" or "system", _, ..]
            ? name
            : $"user.{name}";
        Func<string, bool> fits = term.Text.IndexOf('=') is int sign and > 0 ? Fitting(term.From(sign + 1)) : _ => true;
        return OnDisk(file => AttributeHome.TextOf(file.Key, whole) is { } value && fits(value)) with
        {
            SeeksAttribute = true,
        };
    }

    private Condition Term(string key, Word value, int start)
    {
        string Date() =>
            DateText.Bound(value.Text, context.DateOrder)
            ?? throw new WrongExpression($"{key}: needs {DateText.Wanted}", start);
        return (key, value.Text) switch
        {
            (_, "") => throw new WrongExpression($"{key}: needs a value", start),
            ("tag", _) => new TagTerms(context).Parse(value, start),
            ("name", _) when Fitting(value) is var fits => OnDisk(file => fits(file.Key.NameText)),
            ("in", _) => Folder(value.Text),
            ("attr", _) => Attribute(value),
            ("author", _) => Condition.IsBy(value.Text),
            ("after", _) => Condition.IsSince(Date()),
            ("before", _) => Condition.IsBefore(Date()),
            (_, "noted") => Condition.HasNote,
            (_, "dir") => new(file => file.Kind == FileKind.Directory),
            (_, "conflict") => OnDisk(file => file.Rival is not null),
            _ => OnDisk(file => file.HasChanged) with { Needs = Details.Change | Details.Tags },
        };
    }

    /// <summary>
    /// <c>in:~/a</c> and <c>in:./a</c> name one folder. <c>in:tax/2025</c> is any folders of those names.
    /// </summary>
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
            string names = $"/{FoldedText.Fold(folder).Trim('/')}/".Replace("//", "/");
            return OnDisk(file => FoldedText.Fold($"{file.Key.Parent}/").Contains(names, StringComparison.Ordinal));
        }

        BytePath directory = FileSystem.TryResolve(anchored, out BytePath? resolved, out _)
            ? resolved
            : anchored.Normalize();
        return OnDisk(file => file.Key.Parent.IsWithin(directory));
    }

    private Token Take() => (next, next = tokens.Next()).Item1;

    private bool Takes(string kind) => next.Kind == kind && Take() is not null;

    private Condition Alternatives(int depth)
    {
        List<Condition> parts = [];
        do
        {
            List<Condition> sequence = [Operand(depth)];
            while (Takes("AND") || next.Kind is not ("OR" or ")" or "end"))
            {
                sequence.Add(Operand(depth));
            }

            parts.Add(Condition.AllOf(sequence));
        } while (Takes("OR"));

        return Condition.AnyOf(parts);
    }

    private Condition Operand(int depth)
    {
        Token token = Take();
        return (token.Kind, token.Word.Mask.Split(':', 2)) switch
        {
            ("NOT", _) => Takes("NOT") ? Operand(depth) : Operand(depth).Negated(),
            ("(", _) => Group(token, depth + 1),
            ("/", _) => Regex(token),
            ("word", [string key, string value]) when IsTerm(key, value) => Term(
                key,
                token.Word.From(key.Length + 1),
                token.Start + key.Length + 1
            ),
            ("word", [[.. string key, 's'], _]) when IsTerm(key, "") => throw new WrongExpression(
                $"there is no such filter; did you mean {key}:?",
                token.Start
            ),
            ("word", _) => Condition.HasWords(
                new Query(token.Word) { MatchesInsideWords = context.MatchesInsideWords }
            ),
            _ => throw new WrongExpression("a word or a filter is missing here", token.Start),
        };
    }

    private Condition Group(Token open, int depth)
    {
        Condition inside =
            depth <= Deepest
                ? Alternatives(depth)
                : throw new WrongExpression($"parentheses cannot nest more than {Deepest} deep", open.Start);
        return Takes(")") ? inside : throw new WrongExpression("this ( is never closed", open.Start);
    }
}
