using System.Text;
using Dirnotes.Core.Values;

namespace Dirnotes.Exchange.Formats;

/// <summary>
/// Our own export, and the <c>--json</c> output of any command: one object on each line, with each path's oldest entry
/// first. A JSON array of those objects is read too.
/// </summary>
internal sealed class JsonLines : IFormat
{
    public string Name => "jsonl";

    public FormatKind Kind => FormatKind.History;

    public bool HasName(string fileName) =>
        Path.GetExtension(fileName).ToLowerInvariant() is ".jsonl" or ".ndjson" or ".json";

    /// <summary>An export of no notes is empty.</summary>
    public bool HasMagic(ReadOnlySpan<byte> start)
    {
        // These are the bytes of a BOM, the zeros of UTF-16, and white space.
        ReadOnlySpan<byte> blank = [0xEF, 0xBB, 0xBF, 0xFF, 0xFE, 0, 0x20, 0x09, 0x0D, 0x0A];
        ReadOnlySpan<byte> text = start.TrimStart(blank);
        bool isArray = text is [(byte)'[', .. var items] && items.TrimStart(blank) is [(byte)'{' or (byte)']', ..];
        return start.IsEmpty || text is [(byte)'{', ..] || isArray;
    }

    public IEnumerable<ForeignNote> Read(Source source)
    {
        byte[] text = new SavedText(source).ToUtf8();
        return text.AsSpan().TrimStart(" \t\r\n"u8) is [(byte)'[', ..]
            ? ForeignJson
                .Parse(source, text, ForeignJson.Default.ListJsonLine)
                .SelectMany(json => NotesOf(source, json, line: 0))
            : Lines(text)
                .Index()
                .Where(line => line.Item.Trim() != "")
                .SelectMany(line =>
                    NotesOf(
                        source,
                        ForeignJson.Parse(
                            source,
                            Encoding.UTF8.GetBytes(line.Item),
                            ForeignJson.Default.JsonLine,
                            line.Index
                        ),
                        line.Index + 1
                    )
                );
    }

    private static IEnumerable<string> Lines(byte[] text)
    {
        using StreamReader reader = new(new MemoryStream(text));
        while (reader.ReadLine() is { } line)
        {
            yield return line;
        }
    }

    /// <summary>The entry that a line is, or else the note and the tags that it gives a file.</summary>
    private static List<ForeignNote> NotesOf(Source source, JsonLine? json, int line)
    {
        string path = json?.ExactPath()
            ?? throw source.Broken(Math.Max(1, line), "expected one JSON object with \"path\" and \"note\" as strings");

        // The history command prints the newest first, but numbers its lines.
        ForeignNote own = (
            json.AsEntry() is { } entry
                ? new(path, entry)
                : source.Dated(path, new Note(json.Note ?? "", json.Author, json.Date))
        ) with
        {
            Line = line,
            Rank = json.Number ?? 0,
        };
        List<ForeignNote> tags = source.Tags(path, json.Tags?.OfType<string>() ?? [], line, TagSet.ObjectionToStored);
        return own.Field == Field.Tags ? [own]
            : json.Note is null ? tags
            : [own, .. tags];
    }
}
