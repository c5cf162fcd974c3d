using System.Text.Json;
using Dirnotes.Core.Text;

namespace Dirnotes.Core.Config;

/// <summary>Reads a config's JSON, with comments and trailing commas, and keys in any case. A null is as good as no key.</summary>
internal ref struct ConfigReader(byte[] json)
{
    private Utf8JsonReader reader = new(
        json,
        new JsonReaderOptions { CommentHandling = JsonCommentHandling.Skip, AllowTrailingCommas = true }
    );

    private readonly bool IsNull => reader.TokenType == JsonTokenType.Null;

    /// <exception cref="JsonException">With the line, counted from 0.</exception>
    public ConfigKeys ReadKeys()
    {
        ConfigKeys keys = new();
        reader.Read();
        if (!IsNull && reader.TokenType != JsonTokenType.StartObject)
        {
            throw Wrong("the config", "a JSON object, in { }");
        }

        while (NextKey() is { } key)
        {
            ReadValue(key, keys);
        }

        // This finds whatever follows the closing brace.
        reader.Read();
        return keys;
    }

    /// <summary>The line on which a key last stands, in a config that has been read whole before.</summary>
    public long LineOf(string wanted)
    {
        long offset = 0;
        for (reader.Read(); NextKey() is { } key; reader.Skip())
        {
            offset = key.Equals(wanted, StringComparison.OrdinalIgnoreCase) ? reader.TokenStartIndex : offset;
        }

        return UnicodeText.LineAt(json, offset);
    }

    private string? NextKey() =>
        reader.Read() && reader.TokenType == JsonTokenType.PropertyName ? Unescaped() ?? "" : null;

    private void ReadValue(string key, ConfigKeys keys)
    {
        reader.Read();
        switch (key.ToLowerInvariant())
        {
            case "xattr_tag":
                keys.XattrTag = Text(key);
                break;
            case "database":
                keys.Database = Text(key);
                break;
            case "start_mode":
                keys.StartMode = Text(key);
                break;
            case "theme":
                keys.Theme = Text(key);
                break;
            case "watch":
                keys.Watch = Texts(key);
                break;
            case "exclude":
                keys.Exclude = Texts(key);
                break;
            case "list_file":
                keys.ListFile = Text(key);
                break;
            case "list_separator":
                keys.ListSeparator = Text(key);
                break;
            case "list_name_width":
                keys.ListNameWidth = Number(key);
                break;
            case "list_begin_marker":
                keys.ListBeginMarker = Text(key);
                break;
            case "list_end_marker":
                keys.ListEndMarker = Text(key);
                break;
            case "list_autopurge":
                keys.ListAutopurge = Truth(key);
                break;

            default:
                reader.Skip();
                break;
        }
    }

    private string? Text(string key) =>
        IsNull
            ? null
            : (reader.TokenType == JsonTokenType.String ? Unescaped() : null)
                ?? throw Wrong(key, "text in double quotes");

    private int? Number(string key) =>
        reader.TokenType switch
        {
            JsonTokenType.Null => null,
            JsonTokenType.Number when reader.TryGetInt32(out int number) => number,
            _ => throw Wrong(key, "a whole number"),
        };

    private readonly bool? Truth(string key) =>
        reader.TokenType switch
        {
            JsonTokenType.Null => null,
            JsonTokenType.True => true,
            JsonTokenType.False => false,
            _ => throw Wrong(key, "true or false"),
        };

    private List<string?>? Texts(string key)
    {
        if (reader.TokenType != JsonTokenType.StartArray)
        {
            return IsNull ? null : throw Wrong(key, "a list of texts in double quotes, in [ ]");
        }

        List<string?> texts = [];
        while (reader.Read() && reader.TokenType != JsonTokenType.EndArray)
        {
            texts.Add(Text($"{key}[{texts.Count}]"));
        }

        return texts;
    }

    /// <summary>Null when an escape spells half a character.</summary>
    private string? Unescaped()
    {
        try
        {
            return reader.GetString();
        }
        catch (InvalidOperationException)
        {
            return null;
        }
    }

    private readonly WrongValue Wrong(string what, string wanted) =>
        new($"{what} must be {wanted}", UnicodeText.LineAt(json, reader.TokenStartIndex) - 1);
}

/// <summary>Valid JSON that is not what a key needs.</summary>
internal sealed class WrongValue(string message, long line) : JsonException(message, null, line, null);
