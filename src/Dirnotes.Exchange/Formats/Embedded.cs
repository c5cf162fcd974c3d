using System.Text;
using Dirnotes.Core.Config;
using Dirnotes.Core.Values;
using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Text;
using Dirnotes.Platform.Values;
using Dirnotes.Xattr;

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
        start = start[..file.ReadAt(0, start)];
        string? text =
            UnicodeText.Detect(start, out int bom) is { } unicode
                ? Find(Encoding.GetEncoding(unicode.CodePage).GetString(start.AsSpan(bom)), settings)
            : start.AsSpan().Contains((byte)0) || start.AsSpan().IndexOf(LosslessUtf8.Encode(settings.BeginMarker)) < 0
                ? null
            : FindInBytes(source, start);
        return string.IsNullOrEmpty(text) ? [] : [new ForeignNote(source.Path.NameText, new Note(text))];
    }

    public string AsStored(string text) => Descriptions.OneLine(text);

    /// <summary>Only the description itself has to be in a known encoding.</summary>
    private string? FindInBytes(Source source, byte[] start) =>
        Find(LosslessUtf8.Decode(start), settings) is { } raw
            ? new SavedText(source with { Bytes = LosslessUtf8.Encode(raw) }).Decode(
                LosslessUtf8.Encode(raw),
                UnicodeText.LineAt(start, start.AsSpan().IndexOf(LosslessUtf8.Encode(settings.BeginMarker)))
            )
            : null;
}
