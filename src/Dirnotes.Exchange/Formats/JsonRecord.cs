using System.Text;
using System.Text.Json;
using Dirnotes.Core.Values;
using Dirnotes.Platform.Text;
using Dirnotes.Platform.Values;
using Dirnotes.Xattr;

namespace Dirnotes.Exchange.Formats;

/// <summary>One line of JSON Lines, as far as it speaks of a file.</summary>
internal sealed class JsonRecord
{
    private readonly Dictionary<string, string?> texts = [];
    private List<string>? tags;
    private List<string>? parents;
    private long rank;

    public string Path { get; private set; } = "";

    /// <summary>Null for a line of an older release, or of another program.</summary>
    public Origin? Origin { get; private set; }

    /// <summary>Null unless it is one object, with a path and a note or tags.</summary>
    public static JsonRecord? Parse(string json)
    {
        try
        {
            JsonRecord record = new();
            return record.Read(Encoding.UTF8.GetBytes(json)) ? record : null;
        }
        catch (Exception wrong) when (wrong is JsonException or InvalidOperationException or FormatException)
        {
            return null;
        }
    }

    public string? Text(string key) => texts.GetValueOrDefault(key);

    /// <summary>A path under a key, with the exact bytes if they came along.</summary>
    private string? PathAt(string key) =>
        Text($"{key}_base64") is { } exact ? LosslessUtf8.Decode(Convert.FromBase64String(exact)) : Text(key);

    /// <summary>The entry that it is, or else the note and the tags that it gives a file.</summary>
    public List<ForeignNote> Notes(int line)
    {
        // The history command prints the newest first, but numbers its lines.
        ForeignNote Of(string text, Field kind) =>
            new(Path, new Note(text, Text("author"), Text("date")))
            {
                Field = kind,
                Origin = Origin,
                Line = line,
                Rank = rank,
            };

        if (Text("field") == Field.Tags.Name() && Origin is not null)
        {
            return [Of(TagSet.Normal(string.Join(',', tags ?? [])), Field.Tags)];
        }

        List<ForeignNote> plainTags = tags is null ? [] : ForeignNote.Tags(Path, tags, line, TagSet.ObjectionToStored);
        return Text("note") is { } note ? [Of(note, Field.Note), .. plainTags] : plainTags;
    }

    /// <summary>The framework refuses the lone surrogates that stand for bytes that are not UTF-8.</summary>
    private static string? ReadText(ref Utf8JsonReader reader) =>
        reader.ValueIsEscaped ? JsonText.Unescape(reader.ValueSpan) : reader.GetString();

    private static List<string> ReadTexts(ref Utf8JsonReader reader)
    {
        List<string> items = [];
        while (reader.Read() && reader.TokenType != JsonTokenType.EndArray)
        {
            if (reader.TokenType == JsonTokenType.String)
            {
                items.Add(ReadText(ref reader)!);
            }

            reader.Skip();
        }

        return items;
    }

    private bool Read(byte[] json)
    {
        Utf8JsonReader reader = new(json, new JsonReaderOptions { AllowTrailingCommas = true });
        for (reader.Read(); reader.Read() && reader.TokenType == JsonTokenType.PropertyName; reader.Skip())
        {
            string key = reader.GetString()!.ToLowerInvariant();
            reader.Read();
            ReadValue(key, ref reader);
        }

        if (PathAt("path") is not { } path || (!texts.ContainsKey("note") && tags is null) || reader.Read())
        {
            return false;
        }

        Path = path;
        if (EntryId.Parse(Text("id")) is { } id && parents is not null)
        {
            EntryId[] ids = [.. parents.Select(parent => EntryId.Parse(parent) ?? throw new FormatException())];
            Origin = new Origin(id, ids, Moment.Parse(Text("utc"), Text("offset")) ?? Moment.Epoch);
        }

        return true;
    }

    private void ReadValue(string key, ref Utf8JsonReader reader)
    {
        switch (key, reader.TokenType)
        {
            case ("tags", JsonTokenType.StartArray):
                tags = ReadTexts(ref reader);
                break;
            case ("tags", JsonTokenType.String):
                tags = [.. TagSet.Names(ReadText(ref reader))];
                break;
            case ("parents", JsonTokenType.StartArray):
                parents = ReadTexts(ref reader);
                break;
            case ("number", JsonTokenType.Number) when reader.TryGetInt64(out long number):
                rank = number;
                break;
            case ("date" or "author", JsonTokenType.Number):
                texts[key] = Encoding.UTF8.GetString(reader.ValueSpan);
                break;
            case (_, JsonTokenType.String or JsonTokenType.Null):
                texts[key] = ReadText(ref reader);
                break;
        }
    }
}
