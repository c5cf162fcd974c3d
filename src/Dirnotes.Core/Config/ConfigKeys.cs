using System.Text.Json;
using System.Text.Json.Serialization;

namespace Dirnotes.Core.Config;

/// <summary>The keys of dirnotes.conf.</summary>
internal sealed class ConfigKeys
{
    /// <summary>What a first run writes.</summary>
    public static ConfigKeys Initial(string database) =>
        new()
        {
            XattrTag = Settings.DefaultAttribute,
            Database = database,
            StartMode = "xattr",
        };

    public string? XattrTag { get; set; }

    public string? Database { get; set; }

    public string? StartMode { get; set; }

    public string? Theme { get; set; }

    public List<string?>? Exclude { get; set; }

    public List<string?>? Watch { get; set; }

    public string? ListFile { get; set; }

    public string? ListSeparator { get; set; }

    public int? ListNameWidth { get; set; }

    public string? ListBeginMarker { get; set; }

    public string? ListEndMarker { get; set; }

    public bool? ListAutopurge { get; set; }

    public Dictionary<string, string[]>? TagImplies { get; set; }

    [JsonExtensionData]
    public Dictionary<string, System.Text.Json.JsonElement>? Unknown { get; set; }
}

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    PropertyNameCaseInsensitive = true,
    ReadCommentHandling = JsonCommentHandling.Skip,
    AllowTrailingCommas = true,
    WriteIndented = true
)]
[JsonSerializable(typeof(ConfigKeys))]
internal sealed partial class ConfigJson : JsonSerializerContext;
