using Dirnotes.Core.Values;
using Dirnotes.Platform.Interop;

namespace Dirnotes.Exchange.Formats;

/// <summary>The notes of Caja and Nemo, which gvfs keeps in a store of its own.</summary>
internal sealed class GvfsMetadata : IFormat
{
    public string Name => "gvfs";

    public FormatKind Kind => FormatKind.Inside;

    public IEnumerable<ForeignNote> Read(Source source) =>
        Gio.Attribute(source.Path, "metadata::annotation") is { Length: > 0 } text
            ? [new ForeignNote(source.Path.NameText, new Note(text))]
            : [];
}
