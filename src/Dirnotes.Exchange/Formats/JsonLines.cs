using System.Text;
using System.Text.Json;
using Dirnotes.Core.Values;
using Dirnotes.Platform.Values;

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
        SavedText saved = new(source);
        IEnumerable<(string Json, int Line)> objects = saved.Content.Span.TrimStart(" \t\r\n"u8) is [(byte)'[', ..]
            ? ItemsOfArray(source, saved)
            : saved.Lines.Select(line => (saved.Decode(line), line.Number));
        IEnumerable<ForeignNote> notes = objects.SelectMany(each => Read(source, each.Json, each.Line));

        // Most files have only our own dates, and need not be read twice.
        DateColumn? dates = null;
        DateColumn Settled()
        {
            DateColumn column = new(source.DateOrder);
            foreach (ForeignNote note in notes)
            {
                column.Observe(note.Note.Date);
            }

            return column;
        }

        return notes.Select(note =>
            note.Origin is not null || note.Field == Field.Tags || Moment.Seconds(note.Note.Date ?? "") is not null
                ? note
                : (dates ??= Settled()).Dated(note)
        );
    }

    private static List<(string Json, int Line)> ItemsOfArray(Source source, SavedText saved)
    {
        byte[] json = Encoding.UTF8.GetBytes(string.Join('\n', saved.Lines.Select(saved.Decode)));
        Utf8JsonReader reader = new(json, new JsonReaderOptions { AllowTrailingCommas = true });
        List<(string, int)> items = [];
        (int line, int counted) = (1, 0);
        try
        {
            while (reader.Read())
            {
                if (reader.CurrentDepth == 1)
                {
                    int start = (int)reader.TokenStartIndex;
                    reader.Skip();
                    line += json.AsSpan(counted..start).Count((byte)'\n');
                    counted = start;
                    items.Add((Encoding.UTF8.GetString(json.AsSpan(start..(int)reader.BytesConsumed)), line));
                }
            }
        }
        catch (JsonException broken)
        {
            throw source.Broken(
                (int)(broken.LineNumber ?? 0) + 1,
                $"not valid JSON: {broken.Message.Split(" LineNumber: ")[0]}"
            );
        }

        return items;
    }

    private static List<ForeignNote> Read(Source source, string json, int line) =>
        string.IsNullOrWhiteSpace(json)
            ? []
            : JsonRecord.Parse(json)?.Notes(line)
                ?? throw source.Broken(line, "expected one JSON object with \"path\" and \"note\" as strings");
}
