using System.Text.Json;

namespace Dirnotes.Tests.Harness;

/// <summary>The output of <c>export --history --format jsonl</c>.</summary>
public sealed class ExportedHistory(string jsonLines)
{
    public const string Command = "dirnotes export -R --history --format jsonl";

    private readonly JsonElement[] lines =
    [
        .. jsonLines.Split('\n')[..^1].Select(line => JsonSerializer.Deserialize<JsonElement>(line)),
    ];

    /// <summary>The texts of a file's notes, oldest first, with bars between.</summary>
    public string Notes(string path) =>
        string.Join('|', Of(path, isTags: false).Select(line => line.GetProperty("note").GetString()));

    /// <summary>The same for its tags, each entry's with commas between.</summary>
    public string Tags(string path) =>
        string.Join(
            '|',
            Of(path, isTags: true).Select(line => string.Join(',', line.GetProperty("tags").EnumerateArray()))
        );

    private IEnumerable<JsonElement> Of(string path, bool isTags) =>
        lines.Where(line =>
            line.GetProperty("path").GetString() == path && line.TryGetProperty("tags", out _) == isTags
        );
}
