using Dirnotes.Platform.Values;
using Dirnotes.Xattr;

namespace Dirnotes.Exchange.Formats;

/// <summary>netatalk's older store: an AppleDouble file for each name, in a folder beside them.</summary>
internal sealed class NetatalkFolder : IFormat
{
    public const string Folder = ".AppleDouble";

    public string Name => "netatalk";

    public FormatKind Kind => FormatKind.Sidecar;

    public bool IsAt(BytePath path) => path.Parent.NameText == Folder;

    public BytePath Described(BytePath directory) => directory.NameText == Folder ? directory.Parent : directory;

    public IEnumerable<ForeignNote> Read(Source source) =>
        AppleDouble.NotesIn(source, source.Bytes, source.Path.NameText is ".Parent" ? "." : source.Path.NameText);
}

/// <summary>Its newer one: the same structure in an attribute.</summary>
internal sealed class NetatalkAttribute : IFormat
{
    private readonly XattrOperation get = XattrOperation.Get("user.org.netatalk.Metadata");

    public string Name => "netatalk";

    public FormatKind Kind => FormatKind.Attribute;

    public IEnumerable<ForeignNote> Read(Source source) =>
        source.Path.Attributes().Apply(get).Value is [_, ..] value
            ? AppleDouble.NotesIn(source, value, source.Path.NameText)
            : [];
}
