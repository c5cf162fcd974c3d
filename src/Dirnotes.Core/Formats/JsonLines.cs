using System.Text;
using System.Text.Json;
using Dirnotes.Core.Values;
using Dirnotes.Xattr;

namespace Dirnotes.Core.Formats;

/// <summary>Our own export, and the <c>--json</c> output of any command: an object a line, each path's oldest entry first.</summary>
internal sealed class JsonLines : IFormat
{
    public string Name => "jsonl";

    public FormatKind Kind => FormatKind.History;

    public bool HasName(string fileName) =>
        Path.GetExtension(fileName).ToLowerInvariant() is ".jsonl" or ".ndjson" or ".json";

    /// <summary>An export of no notes is empty.</summary>
    public bool HasMagic(ReadOnlySpan<byte> start) =>
        start.IsEmpty || start.TrimStart<byte>([0xEF, 0xBB, 0xBF, 0xFF, 0xFE, 0, 0x20, 0x0D, 0x0A]) is [(byte)'{', ..];

    public List<ForeignNote> Read(Source source)
    {
        SavedText saved = new(source);
        List<(ForeignNote Note, long Number)> notes = [];
        foreach ((int index, byte[] line) in saved.Lines.Index())
        {
            try
            {
                string json = saved.Decode(line, index + 1);
                if (
                    !string.IsNullOrWhiteSpace(json) && Parse(Encoding.UTF8.GetBytes(json), out long number) is { } note
                )
                {
                    notes.Add((note, number));
                }
            }
            catch (Exception wrong) when (wrong is JsonException or InvalidOperationException or FormatException)
            {
                throw source.Broken(index + 1, "expected one JSON object with \"path\" and \"note\" as strings");
            }
        }

        // The history command prints the newest first, but numbers its lines.
        return [.. notes.OrderBy(item => item.Number).Select(item => item.Note)];
    }

    /// <summary>Null for a line about a file without a note.</summary>
    private static ForeignNote? Parse(byte[] json, out long number)
    {
        Dictionary<string, string?> fields = new(StringComparer.OrdinalIgnoreCase);
        number = 0;
        Utf8JsonReader reader = new(json, new JsonReaderOptions { AllowTrailingCommas = true });
        for (reader.Read(); reader.Read() && reader.TokenType == JsonTokenType.PropertyName; reader.Skip())
        {
            string key = reader.GetString()!;
            reader.Read();
            number = key == "number" && reader.TokenType == JsonTokenType.Number ? reader.GetInt64() : number;
            if (reader.TokenType is JsonTokenType.String or JsonTokenType.Null)
            {
                fields[key] = reader.GetString();
            }
            else if (key == "parents" && reader.TokenType == JsonTokenType.StartArray)
            {
                for (fields[key] = ""; reader.Read() && reader.TokenType != JsonTokenType.EndArray; )
                {
                    fields[key] += $" {reader.GetString()}";
                }
            }
        }

        string? path = fields.GetValueOrDefault("path_base64") is { } exact
            ? LosslessUtf8.Decode(Convert.FromBase64String(exact))
            : fields.GetValueOrDefault("path");
        return path is null || !fields.TryGetValue("note", out string? text) || reader.Read()
                ? throw new JsonException()
            : text is null ? null
            : new ForeignNote(
                path,
                new Note(text, fields.GetValueOrDefault("author"), fields.GetValueOrDefault("date"))
            )
            {
                Origin = OriginIn(fields),
            };
    }

    /// <summary>Null for a line of an older release, or of another program.</summary>
    private static Origin? OriginIn(Dictionary<string, string?> fields)
    {
        if (
            Entry.ParseId(fields.GetValueOrDefault("id")) is not long id
            || !fields.TryGetValue("parents", out string? parents)
        )
        {
            return null;
        }

        long[] ids = Array.ConvertAll((parents ?? "").Split(' ', StringSplitOptions.RemoveEmptyEntries), parent =>
            Entry.ParseId(parent) ?? throw new FormatException()
        );
        return new Origin(
            id,
            ids,
            Moment.Parse(fields.GetValueOrDefault("utc"), fields.GetValueOrDefault("offset")) ?? default
        );
    }
}
