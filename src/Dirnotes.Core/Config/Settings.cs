using Dirnotes.Core.Values;
using Dirnotes.Platform.Values;

namespace Dirnotes.Core.Config;

/// <summary>The configuration in force, with every default filled in.</summary>
internal sealed record Settings
{
    public const string DefaultAttribute = "user.xdg.comment";

    /// <summary>The file that these came from. Null when there is none and none could be written.</summary>
    public BytePath? Source { get; init; }

    public string Attribute { get; init; } = DefaultAttribute;

    /// <summary>The database's path. Null for a user without a home directory.</summary>
    public BytePath? Database { get; init; }

    public Home Preferred { get; init; } = Home.Attributes;

    /// <summary>
    /// The theme's name in lower case. Only the terminal browser validates the name, so that a typo here stops no other
    /// command.
    /// </summary>
    public string? Theme { get; init; }

    /// <summary>Patterns for more places that a repair leaves out.</summary>
    public IReadOnlyList<string> Exclude { get; init; } = [];

    /// <summary>The directories that the watcher watches when its command line names none.</summary>
    public IReadOnlyList<BytePath> Watch { get; init; } = [];

    public ListSettings List { get; init; } = new();

    /// <summary>For a tag, the other tags that a search takes its files to have.</summary>
    public Dictionary<string, string[]>? TagImplies { get; init; }

    /// <summary>The config's keys that mean nothing, and so may be misspelled.</summary>
    public string[] UnknownKeys { get; init; } = [];

    public string Summary =>
        $"config {Source?.ToString() ?? "(none)"}, database {Database?.ToString() ?? "(none)"}, attribute {Attribute}";
}

/// <summary>How DESCRIPTIONS files are named, written and shown.</summary>
internal sealed record ListSettings(
    string FileName = "DESCRIPTIONS",
    string Separator = "~",
    int NameWidth = 25,
    string BeginMarker = "::bdes::",
    string EndMarker = "::edes::",
    bool Autopurge = false
);
