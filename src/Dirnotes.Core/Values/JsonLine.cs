using System.Text;
using System.Text.Json.Serialization;
using System.Text.Unicode;
using Dirnotes.Platform.Values;
using Dirnotes.Xattr;

namespace Dirnotes.Core.Values;

/// <summary>
/// One object of JSON Lines about a file: a line of a log, of an export, or of a command's <c>--json</c>. The keys are
/// written in the order of the properties, and those that are null are left out, except for the note's three.
/// </summary>
internal record JsonLine
{
    public string? Path { get; init; }

    /// <summary>JSON cannot hold a path that is not UTF-8, so its bytes come along in a second key.</summary>
    public byte[]? PathBase64 { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.Never)]
    public string? Note { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.Never)]
    public string? Author { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.Never)]
    public string? Date { get; init; }

    public string? Field { get; init; }

    /// <summary>The entry's place in its history, as <c>dirnotes history</c> counts.</summary>
    public int? Number { get; init; }

    // With these four, another machine can merge the entry.
    public string? Id { get; init; }
    public string[]? Parents { get; init; }
    public string? Utc { get; init; }
    public string? Offset { get; init; }

    [JsonPropertyOrder(2)]
    public string[]? Tags { get; init; }

    /// <summary>A line about one field. In a line about tags, <c>note</c> is null.</summary>
    public static JsonLine Of(BytePath path, Note? value, Field kind = Values.Field.Note) =>
        new()
        {
            Path = Encoding.UTF8.GetString(path.Bytes),
            PathBase64 = Utf8.IsValid(path.Bytes) ? null : path.Bytes.ToArray(),
            Note = kind == Values.Field.Note ? value?.Text : null,
            Author = value?.Author,
            Date = value?.Date,
            Field = kind == Values.Field.Note ? null : kind.Name(),
            Tags = kind == Values.Field.Note ? null : TagSet.Names(value?.Text),
        };

    public static JsonLine Of(BytePath path, Entry entry) =>
        Of(path, entry.AsWritten, entry.Field) with
        {
            Id = entry.Id.ToString(),
            Parents = Array.ConvertAll(entry.Parents, id => id.ToString()),
            Utc = entry.Written == Moment.Epoch ? null : entry.Written.UtcText,
            Offset = entry.Written == Moment.Epoch ? null : entry.Written.OffsetText,
        };

    /// <summary>Null for a line without a path.</summary>
    public string? ExactPath() => PathBase64 is null ? Path : LosslessUtf8.Decode(PathBase64);

    /// <summary>Null unless the line has a valid id and parents.</summary>
    public Entry? AsEntry()
    {
        EntryId[] parents = [.. (Parents ?? []).Select(parent => EntryId.Parse(parent)).OfType<EntryId>()];
        bool isTags = Field == Values.Field.Tags.Name();
        return EntryId.Parse(Id) is { } id && parents.Length == Parents?.Length
            ? new Entry(
                id,
                isTags ? TagSet.Normal(string.Join(',', Tags ?? [])) : Note,
                Author,
                Date,
                Moment.Parse(Utc, Offset) ?? Moment.Epoch,
                parents
            )
            {
                Field = isTags ? Values.Field.Tags : Values.Field.Note,
            }
            : null;
    }
}
