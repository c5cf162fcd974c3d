using System.Text;
using System.Text.Json;
using System.Text.Unicode;
using Dirnotes.Platform;
using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Text;
using Dirnotes.Platform.Values;

namespace Dirnotes.Core.Config;

/// <summary>
/// One config file. It accepts the encodings, line ends and comments that people save, and can give the line number of
/// any key for an error message.
/// </summary>
internal sealed class ConfigFile
{
    private const int MaxBytes = 1 << 20;

    private const string UsualDatabase = "~/.local/share/dirnotes/dirnotes.db";

    private readonly byte[] json;

    public ConfigFile(BytePath path, byte[] content)
    {
        Path = path;
        json = ToPlainUtf8(content);

        // Setting up the serializer costs a tenth of a `get`, and most users never edit their config.
        Keys = json.AsSpan().SequenceEqual(Unedited) ? ConfigKeys.Initial(UsualDatabase) : Parse();
    }

    /// <summary>The config that a first run writes when the database is at its default path, byte for byte.</summary>
    public static ReadOnlySpan<byte> Unedited =>
        """
        {
          "xattr_tag": "user.xdg.comment",
          "database": "~/.local/share/dirnotes/dirnotes.db",
          "start_mode": "xattr"
        }

        """u8;

    public BytePath Path { get; }

    public ConfigKeys Keys { get; }

    public static ConfigFile Read(OpenFile file) =>
        new(
            file.Path,
            file.ReadToEnd(MaxBytes) ?? throw new Failure(file.Path, "a config cannot be larger than 1 MiB")
        );

    public static byte[] Serialize(ConfigKeys keys) =>
        [.. JsonSerializer.SerializeToUtf8Bytes(keys, ConfigJson.Default.ConfigKeys), (byte)'\n'];

    /// <summary>The failure for a key whose value makes no sense.</summary>
    public Failure Invalid(string key, string cause) => At(LineOf(key), $"{key} {cause}");

    /// <summary>Says what a key needs, from the type of its property.</summary>
    /// <param name="place">As the serializer spells it, such as <c>$.exclude[1]</c>.</param>
    private static string Needs(string place)
    {
        string what = place.TrimStart('$', '.');
        Type? type = ConfigJson
            .Default.ConfigKeys.Properties.FirstOrDefault(key =>
                key.Name.Equals(what, StringComparison.OrdinalIgnoreCase)
            )
            ?.PropertyType;
        return what switch
        {
            "" => "the config must be a JSON object, in { }",
            _ when type == typeof(int?) => $"{what} must be a whole number",
            _ when type == typeof(bool?) => $"{what} must be true or false",
            _ when type == typeof(List<string?>) => $"{what} must be a list of texts in double quotes, in [ ]",
            _ => $"{what} must be text in double quotes",
        };
    }

    private ConfigKeys Parse()
    {
        if (json.AsSpan().Trim(" \t\r\n"u8).IsEmpty)
        {
            return new ConfigKeys();
        }

        try
        {
            return JsonSerializer.Deserialize(json, ConfigJson.Default.ConfigKeys) ?? new ConfigKeys();
        }
        catch (JsonException broken)
        {
            // The serializer wraps its reader's exception when the syntax is wrong. Any other is about a value's type.
            string cause = broken.InnerException is JsonException syntax
                ? $"not valid JSON: {syntax.Message.Split(" LineNumber: ")[0]}"
                : Needs(broken.Path ?? "");
            throw At((broken.LineNumber ?? 0) + 1, cause);
        }
    }

    /// <summary>
    /// The line of a key's last occurrence. The JSON is scanned again, because the serializer keeps no positions.
    /// </summary>
    private long LineOf(string key)
    {
        Utf8JsonReader reader = new(
            json,
            new JsonReaderOptions { CommentHandling = JsonCommentHandling.Skip, AllowTrailingCommas = true }
        );
        long offset = 0;
        while (reader.Read())
        {
            bool isTopKey = reader is { TokenType: JsonTokenType.PropertyName, CurrentDepth: 1 };
            if (isTopKey && Ascii.EqualsIgnoreCase(reader.ValueSpan, key))
            {
                offset = reader.TokenStartIndex;
            }
        }

        return UnicodeText.LineAt(json, offset);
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

        // The JSON reader does not accept # comments, does not take a lone CR as a line end, and would read an invalid
        // byte as U+FFFD. So comment lines are blanked, lone CRs become LFs, and invalid UTF-8 is reported here.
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
