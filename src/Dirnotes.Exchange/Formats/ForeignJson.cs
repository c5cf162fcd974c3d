using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using Dirnotes.Core.Values;
using Dirnotes.Platform.Text;

namespace Dirnotes.Exchange.Formats;

/// <summary>Reads the JSON that other programs and people have written.</summary>
[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    PropertyNameCaseInsensitive = true,
    AllowTrailingCommas = true,
    Converters = [typeof(LosslessJson)],
    GenerationMode = JsonSourceGenerationMode.Metadata
)]
[JsonSerializable(typeof(List<JsonLine>))]
[JsonSerializable(typeof(TagSpaces.Meta))]
[JsonSerializable(typeof(List<Xmp.Fields>))]
[JsonSerializable(typeof(ViewRecipe))]
internal sealed partial class ForeignJson : JsonSerializerContext
{
    /// <param name="linesBefore">How many lines of the source come before the text.</param>
    public static T Parse<T>(Source source, byte[] text, JsonTypeInfo<T> type, int linesBefore = 0)
    {
        try
        {
            return JsonSerializer.Deserialize(text, type) ?? throw new JsonException();
        }
        catch (JsonException broken)
        {
            throw source.Broken(linesBefore + (int)(broken.LineNumber ?? 0) + 1, LosslessJson.CauseOf(broken));
        }
    }
}
