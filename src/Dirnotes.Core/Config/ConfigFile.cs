using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using System.Text.Unicode;
using Dirnotes.Core.Interop;
using Dirnotes.Core.Text;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Config;

/// <summary>The keys of dirnotes.conf. Others are ignored.</summary>
internal sealed class ConfigKeys
{
    public string? XattrTag { get; set; }

    public string? Database { get; set; }

    public string? StartMode { get; set; }

    public string? Theme { get; set; }

    public List<string?>? Exclude { get; set; }

    public string? ListFile { get; set; }

    public string? ListSeparator { get; set; }

    public int? ListNameWidth { get; set; }

    public string? ListBeginMarker { get; set; }

    public string? ListEndMarker { get; set; }

    public bool? ListAutopurge { get; set; }
}

[JsonSourceGenerationOptions(
    GenerationMode = JsonSourceGenerationMode.Metadata,
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    PropertyNameCaseInsensitive = true,
    ReadCommentHandling = JsonCommentHandling.Skip,
    AllowTrailingCommas = true,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    WriteIndented = true
)]
[JsonSerializable(typeof(ConfigKeys))]
internal sealed partial class ConfigJson : JsonSerializerContext
{
    /// <summary>This encoder equals the default one, whose class also builds a table of all Unicode on first use.</summary>
    public static JsonTypeInfo<ConfigKeys> Keys =>
        new ConfigJson(
            new(Default.Options) { Encoder = JavaScriptEncoder.Create(UnicodeRanges.BasicLatin) }
        ).ConfigKeys;
}

/// <summary>One config file, read as people save it, that can point to the line of any key.</summary>
internal sealed class ConfigFile
{
    private const int MaxBytes = 1 << 20;

    private static readonly JsonReaderOptions Lenient = new()
    {
        CommentHandling = JsonCommentHandling.Skip,
        AllowTrailingCommas = true,
    };

    private readonly byte[] json;

    public ConfigFile(BytePath path, byte[] content)
    {
        Path = path;
        json = ToPlainUtf8(content);
        try
        {
            Keys = json.AsSpan().Trim(" \t\r\n"u8).IsEmpty
                ? new()
                : JsonSerializer.Deserialize(json, ConfigJson.Keys) ?? new();
        }
        catch (JsonException broken)
        {
            throw At((broken.LineNumber ?? 0) + 1, Cause(broken));
        }
    }

    public BytePath Path { get; }

    public ConfigKeys Keys { get; }

    public static ConfigFile Read(OpenFile file) =>
        new(
            file.Path,
            file.ReadToEnd(MaxBytes) ?? throw new Failure(file.Path, "a config cannot be larger than 1 MiB")
        );

    public static byte[] Serialize(ConfigKeys keys) =>
        [.. JsonSerializer.SerializeToUtf8Bytes(keys, ConfigJson.Keys), (byte)'\n'];

    /// <summary>The failure for a key whose value makes no sense.</summary>
    public Failure Invalid(string key, string cause)
    {
        long offset = 0;
        for (Utf8JsonReader reader = new(json, Lenient); reader.Read(); )
        {
            if (
                reader is { TokenType: JsonTokenType.PropertyName, CurrentDepth: 1 }
                && key.Equals(reader.GetString(), StringComparison.OrdinalIgnoreCase)
            )
            {
                offset = reader.TokenStartIndex;
            }
        }

        return At(UnicodeText.LineAt(json, offset), $"{key} {cause}");
    }

    private static string Cause(JsonException broken)
    {
        string message = broken.Message;
        if (message.Contains("could not be converted", StringComparison.Ordinal))
        {
            string wanted =
                message.Contains("Int32", StringComparison.Ordinal) ? "a whole number"
                : message.Contains("Boolean", StringComparison.Ordinal) ? "true or false"
                : message.Contains("List`1", StringComparison.Ordinal) ? "a list of texts in double quotes, in [ ]"
                : "text in double quotes";
            return broken.Path is ['$', '.', .. string key]
                ? $"{key} must be {wanted}"
                : "the config must be a JSON object, in { }";
        }

        int position = message.IndexOf(" Path: ", StringComparison.Ordinal);
        return $"not valid JSON: {(position < 0 ? message : message[..position])}";
    }

    private byte[] ToPlainUtf8(byte[] content)
    {
        try
        {
            content = UnicodeText.Detect(content, out int bom) is { } encoding
                ? Encoding.UTF8.GetBytes(encoding.GetString(content.AsSpan(bom)))
                : content;
        }
        catch (DecoderFallbackException)
        {
            throw At(1, "the text is not in the encoding that its first bytes declare");
        }

        // JSON knows no # comments and no lone CR as a line end, and would read a bad byte as U+FFFD.
        Span<byte> text = content;
        for (int start = 0, length; start < text.Length; start += length + 1)
        {
            length = text[start..].IndexOfAny("\r\n"u8) is int end and >= 0 ? end : text.Length - start;
            Span<byte> line = text.Slice(start, length);
            if (line.TrimStart(" \t"u8) is [(byte)'#', ..] or [(byte)'/', (byte)'/', ..])
            {
                line.Fill((byte)' ');
            }

            if (!Utf8.IsValid(line))
            {
                throw At(UnicodeText.LineAt(text, start), "the text is not UTF-8");
            }

            if (text[(start + length)..] is [(byte)'\r', not (byte)'\n', ..])
            {
                text[start + length] = (byte)'\n';
            }
        }

        return content;
    }

    private Failure At(long line, string cause) => new($"{Path}:{line}: {cause}");
}
