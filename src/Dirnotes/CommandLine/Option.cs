using ConsoleAppFramework;

namespace Dirnotes.CommandLine;

internal enum Repeat
{
    LastWins,
    Refused,

    /// <summary>The handler gets all the values, with a NUL between them.</summary>
    Collected,
}

/// <summary>
/// One option, for the parser, the help, the man page and the completions. It stands on the parameter that it sets.
/// </summary>
[AttributeUsage(AttributeTargets.Parameter, AllowMultiple = true)]
internal abstract class Option(string letters) : Attribute
{
    /// <summary>Its short forms.</summary>
    public string Letters { get; init; } = letters;

    /// <summary>The handler's parameter, in kebab case.</summary>
    public string Parameter { get; init; } = "";

    /// <summary>Its long form, which is the parameter's name unless it is set.</summary>
    public string Name
    {
        get => field ?? Parameter;
        init;
    }

    public bool HasLongForm { get; init; } = true;

    /// <summary>From the parameter's doc comment, unless it is set.</summary>
    public string Help { get; init; } = "";

    /// <summary>What the help calls its value. Null when it takes none.</summary>
    public string? Placeholder { get; protected init; }

    public string[]? Choices { get; init; }

    /// <summary>A beginning, such as <c>tag:</c>, that any name may follow to make one more choice.</summary>
    public string? OpenChoice { get; init; }

    /// <summary>The choices as they are listed for a person.</summary>
    public string ChoicesText => string.Join(", ", Choices ?? []) + (OpenChoice is null ? "" : $", {OpenChoice}NAME");

    /// <summary>The value that it stands for when none is given.</summary>
    public string? Means { get; init; }

    /// <summary>Options of one group exclude each other.</summary>
    public string? Group { get; init; }

    public Repeat Repeat { get; init; }

    /// <summary>
    /// 0 for the options of the first release. A shortened name keeps its meaning by going to the earliest that it
    /// fits.
    /// </summary>
    public int Generation { get; init; }

    public IEnumerable<string> Spellings =>
        [.. Letters.Select(letter => $"-{letter}"), .. HasLongForm ? [$"--{Name}"] : Array.Empty<string>()];

    public static Option ForHelp(string letters) =>
        new FlagAttribute(letters) { Name = "help", Help = "show this help" };

    public static Option ForVersion(string letters) =>
        new FlagAttribute(letters) { Name = "version", Help = "show the version" };

    public bool Allows(string? value) =>
        Choices is null
        || Array.IndexOf(Choices, value) >= 0
        || (
            OpenChoice is not null
            && value?.Length > OpenChoice.Length
            && value.StartsWith(OpenChoice, StringComparison.Ordinal)
        );

    public override string ToString() => HasLongForm ? $"--{Name}" : $"-{Letters[0]}";
}

/// <summary>Sets a bool.</summary>
internal class FlagAttribute(string letters = "") : Option(letters);

/// <summary>Sets a string. That travels wrapped, or the framework would take a "--help" or "--" for its own.</summary>
internal abstract class TextOption(string letters) : Option(letters), IArgumentParser<string>
{
    public static string Wrap(string value) => $"={value}";

    public static bool TryParse(ReadOnlySpan<char> s, out string result)
    {
        result = s[1..].ToString();
        return true;
    }
}

/// <summary>Sets a string to the value that follows it.</summary>
internal class ValueAttribute : TextOption
{
    public ValueAttribute(string placeholder)
        : this("", placeholder) { }

    public ValueAttribute(string letters, string placeholder)
        : base(letters) => Placeholder = placeholder;
}

/// <summary>
/// One of several flags on a string, which sets it to its own name or to what it means. The last one given wins.
/// </summary>
internal class ChoiceAttribute : TextOption
{
    public ChoiceAttribute(string letters, string name, string help)
        : base(letters) => (Name, Means, Help) = (name, name, help);
}

/// <summary>A choice that excludes the others.</summary>
internal class ModeAttribute : ChoiceAttribute
{
    public const string Modes = "mode";

    public ModeAttribute(string letters, string name, string help)
        : base(letters, name, help) => Group = Modes;
}
