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

    public IEnumerable<ForeignNote> Read(Source source)
    {
        SavedText saved = new(source);
        IEnumerable<ForeignNote> notes = saved
            .Lines.Select(line => Read(source, saved.Decode(line), line.Number))
            .OfType<ForeignNote>();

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
            note.Origin is not null || Moment.Seconds(note.Note.Date ?? "") is not null
                ? note
                : (dates ??= Settled()).Dated(note)
        );
    }

    private static ForeignNote? Read(Source source, string json, int line)
    {
        try
        {
            // The history command prints the newest first, but numbers its lines.
            return !string.IsNullOrWhiteSpace(json) && Parse(Encoding.UTF8.GetBytes(json), out long number) is { } note
                ? note with
                {
                    Line = line,
                    Rank = number,
                }
                : null;
        }
        catch (Exception wrong) when (wrong is JsonException or InvalidOperationException or FormatException)
        {
            throw source.Broken(line, "expected one JSON object with \"path\" and \"note\" as strings");
        }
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
            else if (key is "date" or "author" && reader.TokenType == JsonTokenType.Number)
            {
                fields[key] = Encoding.UTF8.GetString(reader.ValueSpan);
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
