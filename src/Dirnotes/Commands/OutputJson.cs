using System.Text.Json;
using System.Text.Json.Serialization;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Values;
using Dirnotes.Platform.Text;

namespace Dirnotes.Commands;

/// <summary>A line of <c>--json</c>. Each command fills in its own keys, and the others are left out.</summary>
internal sealed record OutputLine : JsonLine
{
    public OutputLine(JsonLine line)
        : base(line) { }

    public OutputLine(ListedFile file)
        : base(Of(file.Key, file.Note) with { Tags = TagSet.Names(file.Tags.Shown?.Text) }) { }

    [JsonPropertyOrder(1)]
    public string? Type { get; init; }

    [JsonPropertyOrder(1)]
    public long? Size { get; init; }

    [JsonPropertyOrder(1)]
    public string? Modified { get; init; }

    [JsonPropertyOrder(1)]
    public bool? Differs { get; init; }

    [JsonPropertyOrder(1)]
    public bool? Missing { get; init; }

    [JsonPropertyOrder(1)]
    public bool? Trashed { get; init; }

    [JsonPropertyOrder(3)]
    public bool? Concurrent { get; init; }

    [JsonPropertyOrder(3)]
    public string? Status { get; init; }

    [JsonPropertyOrder(3)]
    public string? Remedy { get; init; }

    [JsonPropertyOrder(3)]
    public bool? Certain { get; init; }

    [JsonPropertyOrder(3)]
    public string? Command { get; init; }

    [JsonPropertyOrder(3)]
    public string? From { get; init; }

    [JsonPropertyOrder(3)]
    public byte[]? FromBase64 { get; init; }

    public override string ToString() => JsonSerializer.Serialize(this, OutputJson.Default.OutputLine);
}

/// <summary>A line of <c>tags --json</c>: the tags of one file, or the count of one tag.</summary>
internal sealed record TagsLine(
    string? Path = null,
    byte[]? PathBase64 = null,
    string[]? Tags = null,
    string? Tag = null,
    int? Count = null
)
{
    public override string ToString() => JsonSerializer.Serialize(this, OutputJson.Default.TagsLine);
}

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    Converters = [typeof(LosslessJson)],
    GenerationMode = JsonSourceGenerationMode.Metadata
)]
[JsonSerializable(typeof(OutputLine))]
[JsonSerializable(typeof(TagsLine))]
internal sealed partial class OutputJson : JsonSerializerContext;
