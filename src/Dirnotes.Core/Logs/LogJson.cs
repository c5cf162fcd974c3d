using System.Text.Json.Serialization;
using Dirnotes.Core.Values;
using Dirnotes.Platform.Text;

namespace Dirnotes.Core.Logs;

/// <summary>
/// A <see cref="LogLine"/> as it is stored. <see cref="ReceivedFolder"/> counts on <c>path</c> being the first key, and
/// <c>v</c> the last.
/// </summary>
internal sealed record LogJson : JsonLine
{
    public LogJson() { }

    public LogJson(JsonLine line)
        : base(line) { }

    [JsonPropertyOrder(3)]
    public string? Content { get; init; }

    [JsonPropertyOrder(3)]
    public long? Step { get; init; }

    [JsonPropertyOrder(3)]
    public string? Same { get; init; }

    [JsonPropertyOrder(3)]
    public string? Machine { get; init; }

    [JsonPropertyOrder(3)]
    public string? Sent { get; init; }

    [JsonPropertyOrder(3)]
    public string? File { get; init; }

    [JsonPropertyOrder(3)]
    public string? Sample { get; init; }

    [JsonPropertyOrder(4)]
    public int V { get; init; }
}

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    Converters = [typeof(LosslessJson)],
    GenerationMode = JsonSourceGenerationMode.Metadata
)]
[JsonSerializable(typeof(LogJson))]
internal sealed partial class LogJsonContext : JsonSerializerContext;
