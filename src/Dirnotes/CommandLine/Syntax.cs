using Dirnotes.Platform;

namespace Dirnotes.CommandLine;

/// <summary>Everything that a user can be told about one command. It stands on the command's handler.</summary>
/// <param name="usage">The forms of the command, each without its name.</param>
[AttributeUsage(AttributeTargets.Method)]
internal sealed class Syntax(params string[] usage) : Attribute
{
    public string[] Usage => usage;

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

    /// <summary>The words that its operand can be, when it is not a path.</summary>
    public string[]? OperandChoices { get; init; }

    /// <summary>Whether shells should complete its first operand from the tags in use.</summary>
    public bool FirstOperandIsTags { get; init; }

    public string HelpLetters { get; init; } = "h";

    /// <summary>Null when it has no --version either.</summary>
    public string? VersionLetters { get; init; } = "V";

    /// <summary>From the handler's Command attribute: an applet's name, or the word after <c>dirnotes</c>.</summary>
    public string Name { get; init; } = "";

    /// <summary>From the handler's summary.</summary>
    public string Summary { get; init; } = "";

    /// <summary>From the handler's remarks: paragraphs, with an empty line between them.</summary>
    public string Description { get; init; } = "";

    /// <summary>From the handler's other attributes.</summary>
    public Example[] Examples { get; init; } = [];

    /// <summary>From the handler's parameters.</summary>
    public Option[] Declared { get; init; } = [];

    public Option[] Options =>
        field ??= VersionLetters is null
            ? [.. Declared, Option.ForHelp(HelpLetters)]
            : [.. Declared, Option.ForHelp(HelpLetters), Option.ForVersion(VersionLetters)];

    /// <summary>The symlinks that run it.</summary>
    public string[] Programs => IsApplet ? [Name, .. Aliases] : Aliases;

    public string Title => IsApplet ? Name : $"dirnotes {Name}";
}

[AttributeUsage(AttributeTargets.Method, AllowMultiple = true)]
internal sealed class Example(string command, string purpose) : Attribute
{
    public string Command => command;

    public string Purpose => purpose;
}
