using Dirnotes.Core.Values;
using Dirnotes.Platform.Values;

namespace Dirnotes.Exchange.Formats;

/// <summary>
/// What TagSpaces keeps in a <c>.ts</c> folder: <c>NAME.json</c> for each file, and <c>tsm.json</c> for the folder
/// itself.
/// </summary>
internal sealed class TagSpaces : IFormat
{
    public const string Folder = ".ts";

    public string Name => "tagspaces";

    public FormatKind Kind => FormatKind.Sidecar;

    /// <summary><c>tsi.json</c> is its search index, and <c>tsl.json</c> its library of tags.</summary>
    public bool IsAt(BytePath path) =>
        path.Parent.NameText == Folder
        && path.Name.EndsWith(".json"u8)
        && path.NameText is not ("tsi.json" or "tsl.json");

    public BytePath Described(BytePath directory) => directory.NameText == Folder ? directory.Parent : directory;

    public IEnumerable<ForeignNote> Read(Source source)
    {
        Meta meta = ForeignJson.Parse(source, new SavedText(source).ToUtf8(), ForeignJson.Default.Meta);
        string name = source.Path.NameText == "tsm.json" ? "." : Path.GetFileNameWithoutExtension(source.Path.NameText);
        return
        [
            new ForeignNote(name, new Note(meta.Description?.Trim() ?? "")),
            .. source.Tags(name, meta.Tags?.Select(tag => tag?.Title).OfType<string>() ?? []),
        ];
    }

    internal sealed record Meta(string? Description, Tag?[]? Tags);

    internal sealed record Tag(string? Title);
}
