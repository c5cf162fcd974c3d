using Dirnotes.Core;

namespace Dirnotes.CommandLine;

/// <summary>One option, defined once for the parser, the help, the man page and the completions.</summary>
/// <param name="Letters">Its short forms.</param>
/// <param name="Name">Its long form, which is also the handler's parameter in kebab case.</param>
internal sealed record Option(string Letters, string Name, string Help)
{
    public static readonly Option Config = new("", "config", "use this config file") { Value = "FILE" };

    /// <summary>What the help calls its value. Null for a flag.</summary>
    public string? Value { get; init; }

    public string[]? Choices { get; init; }

    /// <summary>The choice that it stands for when none follows it.</summary>
    public string? Alone { get; init; }

    /// <summary>Options of one group exclude each other.</summary>
    public string? Group { get; init; }

    /// <summary>For a flag that stands for a value of one of the handler's parameters. The last one given wins.</summary>
    public (string Parameter, string? Value)? Means { get; init; }

    public bool HasLongForm { get; init; } = true;

    public Repeat Repeat { get; init; }

    public IEnumerable<string> Spellings =>
        [.. Letters.Select(letter => $"-{letter}"), .. HasLongForm ? [$"--{Name}"] : Array.Empty<string>()];

    public override string ToString() => HasLongForm ? $"--{Name}" : $"-{Letters[0]}";
}

internal enum Repeat
{
    LastWins,
    Refused,

    /// <summary>The handler gets all the values, with a NUL between them.</summary>
    Collected,
}

internal sealed record Example(string Command, string Purpose);

/// <summary>Everything that a user can be told about one command.</summary>
/// <param name="Name">As typed: an applet's name, or the word after <c>dirnotes</c>.</param>
internal sealed record Syntax(string Name, string Summary)
{
    public static readonly Option Help = new("h", "help", "show this help");
    public static readonly Option Version = new("V", "version", "show the version");

    /// <summary>The forms of the command, each without its name.</summary>
    public required string[] Usage { get; init; }

    /// <summary>Paragraphs, with an empty line between them.</summary>
    public string Description { get; init; } = "";

    public required Option[] Options { get; init; }

    public required Example[] Examples { get; init; }

    /// <summary>Whether it is a program of its own, reached through a symlink.</summary>
    public bool IsApplet { get; init; }

    /// <summary>Further symlinks that reach it.</summary>
    public string[] Aliases { get; init; } = [];

    /// <summary>For a stand-in whose original answers wrong usage as getopt does, and then with these forms.</summary>
    public string[]? BriefUsage { get; init; }

    public bool OptionsEndAtOperand { get; init; }

    /// <summary>Whether <c>-add</c> means <c>--add</c>, so that letters do not bundle.</summary>
    public bool SingleDashLong { get; init; }

    public ExitStatus UsageStatus { get; init; } = ExitStatus.Usage;

    /// <summary>The symlinks that run it.</summary>
    public string[] Programs => IsApplet ? [Name, .. Aliases] : Aliases;

    /// <summary>The words that its operand can be, when it is not a path.</summary>
    public string[]? OperandChoices { get; init; }

    public string Title => IsApplet ? Name : $"dirnotes {Name}";
}
