using System.Text;
using System.Text.Unicode;
using Dirnotes.Platform.Text;
using Dirnotes.Platform.Values;

namespace Dirnotes.Core.Values;

/// <summary>One object of JSON Lines about a file and its note, to which a command adds its own fields.</summary>
internal sealed class JsonLine
{
    private readonly StringBuilder json = new();

    public JsonLine() { }

    public JsonLine(BytePath path, Note? note)
        : this(path, note?.Text, note) { }

    private JsonLine(BytePath path, string? text, Note? signed) =>
        Add("path", path).Add("note", text).Add("author", signed?.Author).Add("date", signed?.Date);

    /// <summary>
    /// A line about one field. In a line about tags, <c>note</c> is null.
    /// </summary>
    public static JsonLine Of(BytePath path, Field kind, Note? value) =>
        kind == Field.Note
            ? new JsonLine(path, value)
            : new JsonLine(path, text: null, value).Add("field", kind.Name()).AddTags(value);

    public JsonLine AddTags(Note? tags) => Add("tags", TagSet.Names(tags?.Text));

    /// <summary>Adds what lets another machine merge an entry.</summary>
    public JsonLine Add(Entry entry)
    {
        bool isDated = entry.Written != Moment.Epoch;
        return Add("id", entry.Id.ToString())
            .Add("parents", entry.Parents)
            .Add("utc", isDated ? entry.Written.UtcText : null)
            .Add("offset", isDated ? entry.Written.OffsetText : null);
    }

    public JsonLine Add(string key, EntryId[] ids) => Add(key, Array.ConvertAll(ids, id => id.ToString()));

    public JsonLine Add(string key, string[] texts) =>
        AddRaw(key, $"[{string.Join(',', Array.ConvertAll(texts, JsonText.Readable))}]");

    public JsonLine Add(string key, string? text) => AddRaw(key, JsonText.Readable(text));

    public JsonLine Add(string key, long number) => AddRaw(key, $"{number}");

    public JsonLine Add(string key, bool flag) => AddRaw(key, flag ? "true" : "false");

    /// <summary>JSON cannot hold a path that is not UTF-8, so its bytes come along in a second field.</summary>
    public JsonLine Add(string key, BytePath path)
    {
        Add(key, Encoding.UTF8.GetString(path.Bytes));
        return Utf8.IsValid(path.Bytes) ? this : Add($"{key}_base64", Convert.ToBase64String(path.Bytes));
    }

    public override string ToString() => $"{json}}}";

    private JsonLine AddRaw(string key, string value)
    {
        json.Append(json.Length == 0 ? "{\"" : ",\"").Append(key).Append("\":").Append(value);
        return this;
    }
}
