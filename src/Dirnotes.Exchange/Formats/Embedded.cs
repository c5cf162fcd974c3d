using Dirnotes.Core.Config;
using Dirnotes.Core.Values;
using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Values;

namespace Dirnotes.Exchange.Formats;

/// <summary>A description that a text file carries between two markers, as in <c>::bdes::text::edes::</c>.</summary>
internal sealed class Embedded(ListSettings settings) : IFormat
{
    private const int Searched = 1 << 20;

    public string Name => "embedded";

    public FormatKind Kind => FormatKind.Inside;

    public static string? Find(string text, ListSettings settings) =>
        text.Split(settings.BeginMarker, 2) is [_, string rest]
        && rest.Split(settings.EndMarker, 2) is [string inside, _]
            ? Descriptions.OneLine(inside)
            : null;

    public IEnumerable<ForeignNote> Read(Source source)
    {
        // The list tool's own files quote the markers without being described by them.
        if (
            FileSystem.Find(source.Path) is not { Kind: FileKind.Regular, Size: > 0 } status
            || source.Path.NameText == settings.FileName
            || source.Path.NameText == $"{settings.FileName}.bak"
        )
        {
            return [];
        }

        using OpenFile file = OpenFile.Open(source.Path, OpenMode.NoFollow | OpenMode.NoWait);
        byte[] start = new byte[Math.Min(status.Size, Searched)];
        // Only the description itself has to be in a known encoding, so the markers are looked for among the raw bytes.
        SavedText saved = new(source with { Bytes = start[..file.ReadAt(0, start)] });
        string raw = string.Join('\n', saved.RawLines);
        (string begin, string end) = (
            saved.Encode(settings.BeginMarker) ?? "\0",
            saved.Encode(settings.EndMarker) ?? "\0"
        );
        return
            !raw.Contains('\0')
            && raw.Split(begin, 2) is [string before, string rest]
            && rest.Split(end, 2) is [string inside, _]
            && AsStored(saved.Decode(inside, before.Count('\n') + 1)) is { Length: > 0 } text
            ? [new ForeignNote(source.Path.NameText, new Note(text))]
            : [];
    }

    public string AsStored(string text) => Descriptions.OneLine(text);
}
