using System.Text.Json.Serialization;

namespace Dirnotes.Core.Config;

/// <summary>The keys of dirnotes.conf. Others are ignored.</summary>
internal sealed class ConfigKeys
{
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
}

/// <summary>For writing only. Setting up the serializer takes reflection, which a read on every call cannot afford.</summary>
[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    WriteIndented = true
)]
[JsonSerializable(typeof(ConfigKeys))]
internal sealed partial class ConfigJson : JsonSerializerContext;
