using System.Text;
using System.Text.Json;
using System.Text.Unicode;
using Dirnotes.Platform;
using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Text;
using Dirnotes.Platform.Values;

namespace Dirnotes.Core.Config;

/// <summary>One config file. It accepts the encodings, line ends and comments that people save.</summary>
internal sealed class ConfigFile
{
    private const string UsualDatabase = "~/.local/share/dirnotes/dirnotes.db";

    public ConfigFile(BytePath path, byte[] content)
    {
        Path = path;

        // Setting up the serializer costs a tenth of a `get`, and most users never edit their config.
        Keys = content.AsSpan().SequenceEqual(Unedited)
            ? ConfigKeys.Initial(UsualDatabase)
            : Parse(ByteOrderMark.ToUtf8(content, path));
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

    public static ConfigFile Read(OpenFile file) => new(file.Path, file.ReadAll(mostMebibytes: 1));

    public static byte[] Serialize(ConfigKeys keys) =>
        [.. JsonSerializer.SerializeToUtf8Bytes(keys, ConfigJson.Default.ConfigKeys), (byte)'\n'];

    /// <summary>The failure for a key whose value makes no sense.</summary>
    public Failure Invalid(string key, string cause) => new(Path, $"{key} {cause}");

    private ConfigKeys Parse(byte[] utf8)
    {
        // The serializer knows neither # comments nor a lone CR as a line end.
        string text =
            Utf8.IsValid(utf8) && !utf8.Contains((byte)0)
                ? Encoding.UTF8.GetString(utf8)
                : throw new Failure(Path, "the text is not UTF-8, nor UTF-16 with a BOM");
        string json = string.Join(
            '\n',
            text.ReplaceLineEndings("\n").Split('\n').Select(line => line.TrimStart() is ['#', ..] ? "" : line)
        );
        try
        {
            return JsonSerializer.Deserialize(json.Trim() == "" ? "{}" : json, ConfigJson.Default.ConfigKeys)
                ?? new ConfigKeys();
        }
        catch (JsonException broken)
        {
            throw new Failure($"{Path}:{broken.LineNumber + 1}: {LosslessJson.CauseOf(broken)}");
        }
    }
}
