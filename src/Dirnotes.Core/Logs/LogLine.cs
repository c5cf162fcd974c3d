using System.Globalization;
using System.Text.Json;
using Dirnotes.Core.Values;
using Dirnotes.Platform.Text;
using Dirnotes.Platform.Values;
using Dirnotes.Xattr;

namespace Dirnotes.Core.Logs;

/// <summary>Who has added to a log, and when.</summary>
/// <param name="Machine">As <c>user@host</c>.</param>
internal sealed record Sender(string Machine, Instant Time);

/// <summary>
/// One line of a folder's log: an entry or its stub, a move, or another id of the file. Each is also a line of an
/// export, which an import reads or passes over.
/// </summary>
/// <param name="Path">Within the folder.</param>
internal sealed record LogLine(long Uid, BytePath Path)
{
    public const int Version = 1;

    public Entry? Entry { get; init; }

    /// <summary>Set for a move to <see cref="Path"/>, or out of the folder.</summary>
    public long Step { get; init; }

    public bool HasLeft { get; init; }

    /// <summary>Another id that the file has, because two machines have noted it independently.</summary>
    public long? Same { get; init; }

    /// <summary>A hash of the file's content at the time.</summary>
    public long? Sample { get; init; }

    /// <summary>Set on the last of the lines that a machine has added at one time.</summary>
    public Sender? Sender { get; init; }

    /// <summary>Where the line says that the file is.</summary>
    public LoggedPlace PlaceIn(long folder) => new(folder, LogFolder.PlaceOf(Path), Step, HasLeft, Sample);

    /// <summary>Null for a line that is damaged, or is for a later release.</summary>
    public static LogLine? Parse(ReadOnlySpan<byte> line, out bool isNewer)
    {
        isNewer = false;
        try
        {
            Keys keys = new(line.StartsWith("\uFEFF"u8) ? line[3..] : line);
            isNewer = keys.Number("v") > Version;
            return isNewer ? null : From(keys);
        }
        catch (Exception wrong) when (wrong is JsonException or InvalidOperationException or FormatException)
        {
            return null;
        }
    }

    public string Spell()
    {
        JsonLine json = this switch
        {
            { Same: long other } => Stub(new EntryId(other), []).Add("same", HexNumber.Spell(other)),
            { Entry: null } => new JsonLine(Path, null).Add("field", HasLeft ? "left" : "place").Add("step", Step),
            _ when Entry.Is(EntryState.Stub) => Stub(Entry.Id, Entry.Parents),
            _ => JsonLine.Of(Path, Entry.Field, Entry.AsWritten).Add(Entry).Add("content", Hex(Entry.Content)),
        };
        if (Sender is not null)
        {
            json.Add("machine", Sender.Machine).Add("sent", new Moment(Sender.Time, 0).UtcText);
        }

        return json.Add("file", Hex(Uid)).Add("sample", Hex(Sample)).Add("v", Version).ToString();
    }

    private static string? Hex(long? number) => number is long value ? HexNumber.Spell(value) : null;

    private static LogLine? From(Keys keys)
    {
        string? path = keys.Text("path_base64") is { } exact
            ? LosslessUtf8.Decode(Convert.FromBase64String(exact))
            : keys.Text("path");
        if (keys.Hex("file") is not long uid || path is null || path.Contains('\0'))
        {
            return null;
        }

        LogLine line = new(uid, new BytePath(path))
        {
            Sample = keys.Hex("sample"),
            Sender =
                keys.Text("machine") is { } machine && Moment.Parse(keys.Text("sent"), "+00:00") is { } sent
                    ? new Sender(machine, sent.Utc)
                    : null,
        };
        EntryId[] parents = [.. keys.Parents.Select(parent => EntryId.Parse(parent) ?? throw new FormatException())];
        LogLine WithEntry(EntryId id, Field kind, string text) =>
            line with
            {
                Entry = new Entry(
                    id,
                    text,
                    keys.Text("author"),
                    keys.Text("date"),
                    Moment.Parse(keys.Text("utc"), keys.Text("offset")) ?? Moment.Epoch,
                    parents
                )
                {
                    Field = kind,
                    Content = keys.Hex("content"),
                    State = EntryState.Public | EntryState.Logged,
                },
            };

        return (keys.Text("field"), EntryId.Parse(keys.Text("id"))) switch
        {
            ("place" or "left", _) => line with
            {
                Step = Math.Clamp(keys.Number("step"), 1, int.MaxValue),
                HasLeft = keys.Text("field") == "left",
            },
            ("dropped", _) when keys.Hex("same") is long same => line with { Same = same },
            ("dropped", { } id) => line with { Entry = Entry.StubOf(id, parents, EntryState.Stub | EntryState.Logged) },
            ("tags", { } id) => WithEntry(id, Field.Tags, TagSet.Normal(string.Join(',', keys.Tags))),
            ("note" or null, { } id) when keys.Text("note") is { } text => WithEntry(id, Field.Note, text),
            _ => null,
        };
    }

    private JsonLine Stub(EntryId id, EntryId[] parents) =>
        new JsonLine(Path, null).Add("field", "dropped").Add("id", id.ToString()).Add("parents", parents);

    /// <summary>The values of one JSON object.</summary>
    private sealed class Keys
    {
        private readonly Dictionary<string, string> texts = new(16);

        public Keys(ReadOnlySpan<byte> json)
        {
            Utf8JsonReader reader = new(json);
            for (string key = ""; reader.Read(); )
            {
                if (reader is { TokenType: JsonTokenType.PropertyName, CurrentDepth: 1 })
                {
                    key = reader.GetString()!;
                }
                else if (reader.TokenType is JsonTokenType.String or JsonTokenType.Number)
                {
                    // The framework would refuse the lone surrogates that stand for bytes that are not UTF-8.
                    string text = reader.ValueIsEscaped
                        ? JsonText.Unescape(reader.ValueSpan)
                        : LosslessUtf8.Decode(reader.ValueSpan);
                    texts[key] = text;
                    (
                        key == "tags" ? Tags
                        : key == "parents" ? Parents
                        : null
                    )?.Add(text);
                }
            }
        }

        public List<string> Tags { get; } = [];

        public List<string> Parents { get; } = [];

        public string? Text(string key) => texts.GetValueOrDefault(key);

        public long? Hex(string key) => HexNumber.Parse(Text(key));

        public long Number(string key) =>
            long.TryParse(Text(key), CultureInfo.InvariantCulture, out long number) ? number : 0;
    }
}
