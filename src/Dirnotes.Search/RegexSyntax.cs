using System.Text;

namespace Dirnotes.Search;

/// <param name="message">The rest of a sentence that begins with "this regex".</param>
internal sealed class WrongRegex(string message) : Exception(message);

internal enum RegexStep
{
    /// <summary>Takes one character that passes a test.</summary>
    Character,

    /// <summary>Goes on if the place between two characters passes a test.</summary>
    Assert,

    /// <summary>Goes on, and if that fails, tries the instruction at an offset.</summary>
    Fork,
    Jump,

    /// <summary>Remembers where a group begins or ends.</summary>
    Mark,

    /// <summary>Takes the text of an earlier group again.</summary>
    BackReference,
}

/// <param name="Number">An offset from this instruction, or the number of a mark or of a group.</param>
/// <param name="Test">
/// The test is given the characters before and after the current position, with -1 beyond either end of the text.
/// </param>
internal sealed record RegexInstruction(RegexStep Step, int Number = 0, Func<int, int, bool>? Test = null);

/// <summary>
/// Compiles a POSIX extended regular expression, with GNU's backslash sequences, into instructions that ignore case.
/// </summary>
internal sealed class RegexSyntax(string pattern)
{
    /// <summary>
    /// A count is compiled by copying what it repeats, so <c>(a{255}){255}</c> would need more than 65,000
    /// instructions.
    /// </summary>
    private const int MostInstructions = 10_000;

    private const int Deepest = 50;

    private int at;
    private int groups;

    private char? Next => at < pattern.Length ? pattern[at] : null;

    public static int Lower(int character) =>
        Rune.IsValid(character) ? Rune.ToLowerInvariant(new Rune(character)).Value : character;

    public List<RegexInstruction> Compile() => Alternatives(depth: 0);

    private static WrongRegex Wrong(string why) => new($"is wrong: {why}");

    private static List<RegexInstruction> Checked(List<RegexInstruction> code) =>
        code.Count <= MostInstructions
            ? code
            : throw new WrongRegex("is too costly, since its counts multiply; use smaller ones");

    private static List<RegexInstruction> Takes(Func<int, bool> test) =>
        [new(RegexStep.Character, Test: (_, next) => next >= 0 && test(next))];

    private static List<RegexInstruction> Asserts(Func<int, int, bool> test) => [new(RegexStep.Assert, Test: test)];

    private static bool Is(int character, Func<Rune, bool> test) =>
        Rune.IsValid(character) && test(new Rune(character));

    private static bool IsWord(int character) => character == '_' || Is(character, Rune.IsLetterOrDigit);

    private static Func<Rune, bool> Class(string name) =>
        name switch
        {
            "alpha" or "upper" or "lower" => Rune.IsLetter,
            "alnum" => Rune.IsLetterOrDigit,
            "digit" => rune => rune.Value is >= '0' and <= '9',
            "xdigit" => rune => rune.IsAscii && char.IsAsciiHexDigit((char)rune.Value),
            "space" => Rune.IsWhiteSpace,
            "blank" => rune => rune.Value is ' ' or '\t',
            "punct" => rune => Rune.IsPunctuation(rune) || Rune.IsSymbol(rune),
            "cntrl" => Rune.IsControl,
            "print" => rune => !Rune.IsControl(rune),
            "graph" => rune => !Rune.IsControl(rune) && !Rune.IsWhiteSpace(rune),
            _ => throw Wrong($"there is no class [:{name}:]"),
        };

    /// <param name="most">Null for no limit.</param>
    private static List<RegexInstruction> Repeated(List<RegexInstruction> body, int least, int? most)
    {
        List<RegexInstruction> code = [];
        for (int i = 0; i < least; i++)
        {
            Checked(code).AddRange(body);
        }

        if (most is null)
        {
            return [.. code, new(RegexStep.Fork, body.Count + 2), .. body, new(RegexStep.Jump, -body.Count - 1)];
        }

        // Each optional copy may skip itself and all that follow.
        for (int left = most.Value - least; left > 0; left--)
        {
            Checked(code).AddRange([new(RegexStep.Fork, left * (body.Count + 1)), .. body]);
        }

        return code;
    }

    private bool Skips(string text)
    {
        bool isNext = pattern.AsSpan(at).StartsWith(text);
        at += isNext ? text.Length : 0;
        return isNext;
    }

    private int TakeCharacter()
    {
        int character = char.IsSurrogatePair(pattern, at) ? char.ConvertToUtf32(pattern, at) : pattern[at];
        at += character > char.MaxValue ? 2 : 1;
        return character;
    }

    private List<RegexInstruction> Alternatives(int depth)
    {
        List<RegexInstruction> code = Sequence(depth);
        while (Skips("|"))
        {
            List<RegexInstruction> other = Sequence(depth);
            code = Checked([
                new(RegexStep.Fork, code.Count + 2),
                .. code,
                new(RegexStep.Jump, other.Count + 1),
                .. other,
            ]);
        }

        return code;
    }

    private List<RegexInstruction> Sequence(int depth)
    {
        List<RegexInstruction> code = [];
        while (Next is not (null or '|') && (Next != ')' || depth == 0))
        {
            List<RegexInstruction> atom = Atom(depth);
            while (Count() is (int least, var most))
            {
                atom = Checked(Repeated(atom, least, most));
            }

            code.AddRange(atom);
            Checked(code);
        }

        return code;
    }

    /// <summary>Null when no repetition follows.</summary>
    private (int Least, int? Most)? Count()
    {
        if (Next is not ('*' or '+' or '?' or '{'))
        {
            return null;
        }

        char sign = pattern[at++];
        if (sign != '{')
        {
            return (sign == '+' ? 1 : 0, sign == '?' ? 1 : null);
        }

        int? least = Number();
        bool hasComma = Skips(",");
        int? most = hasComma ? Number() : least;
        return Skips("}") && (hasComma || least is not null) && !(most < least)
            ? (least ?? 0, most)
            : throw Wrong("a count is written as {2}, {2,} or {2,5}");
    }

    private int? Number()
    {
        int? number = null;
        while (Next is >= '0' and <= '9')
        {
            number = Math.Min(((number ?? 0) * 10) + (pattern[at++] - '0'), MostInstructions + 1);
        }

        return number;
    }

    private List<RegexInstruction> Atom(int depth)
    {
        int character = TakeCharacter();
        int lower = Lower(character);
        return character switch
        {
            '(' => Group(depth + 1),
            '[' => Bracket(),
            '\\' => Escape(),
            '.' => Takes(_ => true),
            '^' => Asserts((before, _) => before < 0),
            '$' => Asserts((_, after) => after < 0),
            '*' or '+' or '?' or '{' => throw Wrong($"nothing comes before this {(char)character}"),
            _ => Takes(next => next == lower),
        };
    }

    private List<RegexInstruction> Group(int depth)
    {
        int number = ++groups;
        List<RegexInstruction> inside =
            depth <= Deepest ? Alternatives(depth) : throw Wrong("its parentheses nest too deeply");
        return Skips(")")
            ? [new(RegexStep.Mark, 2 * number), .. inside, new(RegexStep.Mark, (2 * number) + 1)]
            : throw Wrong("a ( is never closed");
    }

    private List<RegexInstruction> Escape()
    {
        int character = Next is null ? throw Wrong("it ends in a backslash") : TakeCharacter();
        int lower = Lower(character);
        return character switch
        {
            'w' => Takes(IsWord),
            'W' => Takes(next => !IsWord(next)),
            's' => Takes(next => Is(next, Rune.IsWhiteSpace)),
            'S' => Takes(next => !Is(next, Rune.IsWhiteSpace)),
            'b' => Asserts((before, after) => IsWord(before) != IsWord(after)),
            'B' => Asserts((before, after) => IsWord(before) == IsWord(after)),
            '<' => Asserts((before, after) => !IsWord(before) && IsWord(after)),
            '>' => Asserts((before, after) => IsWord(before) && !IsWord(after)),
            '`' => Asserts((before, _) => before < 0),
            '\'' => Asserts((_, after) => after < 0),
            >= '1' and <= '9' when character - '0' > groups => throw Wrong($"there is no group {(char)character}"),
            >= '1' and <= '9' => [new(RegexStep.BackReference, character - '0')],
            _ => Takes(next => next == lower),
        };
    }

    private List<RegexInstruction> Bracket()
    {
        bool isNegated = Skips("^");
        List<Func<int, bool>> members = [];
        do
        {
            members.Add(Member());
        } while (!Skips("]"));

        // The text has been put into lower case, so the capital letter is tried too, for a set such as [A-Z]. Most text
        // is ASCII, so the answers for ASCII are computed once into a table.
        bool Has(int character) =>
            members.Exists(member =>
                member(character) || Is(character, rune => member(Rune.ToUpperInvariant(rune).Value))
            ) != isNegated;
        bool[] ascii = new bool[128];
        for (int character = 0; character < ascii.Length; character++)
        {
            ascii[character] = Has(character);
        }

        return Takes(next => next < ascii.Length ? ascii[next] : Has(next));
    }

    private Func<int, bool> Member()
    {
        if (Skips("[:"))
        {
            Func<Rune, bool> test = Class(Until(":]"));
            return character => Is(character, test);
        }

        int first = RangeEnd();
        int last = !pattern.AsSpan(at).StartsWith("-]") && Skips("-") ? RangeEnd() : first;
        return first <= last
            ? character => character >= first && character <= last
            : throw Wrong("a range in [ ] runs backwards");
    }

    private int RangeEnd()
    {
        string? named =
            Skips("[.") ? Until(".]")
            : Skips("[=") ? Until("=]")
            : null;
        if (named is not null)
        {
            return named is [char only] ? only : throw Wrong($"'{named}' is not one character");
        }

        return Next is null ? throw Wrong("a [ is never closed") : TakeCharacter();
    }

    private string Until(string end)
    {
        int length = pattern.AsSpan(at).IndexOf(end);
        string text = length < 0 ? throw Wrong("a [ is never closed") : pattern.Substring(at, length);
        at += length + end.Length;
        return text;
    }
}
