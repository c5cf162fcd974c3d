using System.Text;
using System.Text.Json;
using System.Text.Unicode;
using Dirnotes.Core.Interop;
using Dirnotes.Core.Text;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Config;

/// <summary>One config file, read as people save it, that can point to the line of any key.</summary>
internal sealed class ConfigFile
{
    private const int MaxBytes = 1 << 20;

    private readonly byte[] json;

    public ConfigFile(BytePath path, byte[] content)
    {
        Path = path;
        json = ToPlainUtf8(content);
        try
        {
            Keys = json.AsSpan().Trim(" \t\r\n"u8).IsEmpty ? new() : new ConfigReader(json).ReadKeys();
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
        [.. JsonSerializer.SerializeToUtf8Bytes(keys, ConfigJson.Default.ConfigKeys), (byte)'\n'];

    /// <summary>The failure for a key whose value makes no sense.</summary>
    public Failure Invalid(string key, string cause) => At(new ConfigReader(json).LineOf(key), $"{key} {cause}");

    private static string Cause(JsonException broken) =>
        broken is WrongValue ? broken.Message : $"not valid JSON: {broken.Message.Split(" LineNumber: ")[0]}";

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
