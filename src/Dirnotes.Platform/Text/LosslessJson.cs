using System.Text.Json;
using System.Text.Json.Serialization;

namespace Dirnotes.Platform.Text;

/// <summary>
/// Has the serializer read and write strings through <see cref="JsonText"/>, so that no byte is lost.
/// </summary>
internal sealed class LosslessJson : JsonConverter<string>
{
    /// <summary>A number is read as its text, because other programs write a tag such as 2025 as a number.</summary>
    public override string Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        reader.TokenType is JsonTokenType.StartArray or JsonTokenType.StartObject
            ? throw new JsonException()
            : JsonText.Unescape(reader.ValueSpan);

    public override void Write(Utf8JsonWriter writer, string value, JsonSerializerOptions options) =>
        writer.WriteRawValue(JsonText.Readable(value), skipInputValidation: true);

    /// <summary>What is wrong with a text that the serializer has refused.</summary>
    public static string CauseOf(JsonException broken) =>
        // The serializer wraps its reader's exception when the syntax is wrong. Any other is about a value's type.
        broken.InnerException
            is JsonException syntax
            ? $"not valid JSON: {syntax.Message.Split(" LineNumber: ")[0]}"
        : broken.Path?.Split('.', 2) is [_, string key] ? $"{key} has the wrong type of value"
        : "expected one JSON object, in { }";
}
