using System.Text.Json;
using Dirnotes.Core.Values;
using Dirnotes.Platform.Values;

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
            LogJson? json = JsonSerializer.Deserialize(
                line.StartsWith("\uFEFF"u8) ? line[3..] : line,
                LogJsonContext.Default.LogJson
            );
            isNewer = json?.V > Version;
            return json is null || isNewer ? null : From(json);
        }
        catch (JsonException)
        {
            return null;
        }
    }

    public byte[] Spell()
    {
        JsonLine Stub(Entry entry) =>
            JsonLine.Of(Path, Entry.StubOf(entry.Id, entry.Parents)) with
            {
                Note = null,
                Field = "dropped",
            };
        JsonLine line = this switch
        {
            { Same: long other } => Stub(Entry.StubOf(new EntryId(other), [])),
            { Entry: null } => JsonLine.Of(Path, value: null) with { Field = HasLeft ? "left" : "place" },
            _ => Entry.Is(EntryState.Stub) ? Stub(Entry) : JsonLine.Of(Path, Entry),
        };
        LogJson json = new(line)
        {
            Content = Hex(Entry?.Content),
            Step = Step == 0 ? null : Step,
            Same = Hex(Same),
            Machine = Sender?.Machine,
            Sent = Sender is null ? null : new Moment(Sender.Time, 0).UtcText,
            File = Hex(Uid),
            Sample = Hex(Sample),
            V = Version,
        };
        return JsonSerializer.SerializeToUtf8Bytes(json, LogJsonContext.Default.LogJson);
    }

    private static string? Hex(long? number) => number is long value ? HexNumber.Spell(value) : null;

    private static LogLine? From(LogJson json)
    {
        if (HexNumber.Parse(json.File) is not long uid || json.ExactPath() is not { } path || path.Contains('\0'))
        {
            return null;
        }

        LogLine line = new(uid, new BytePath(path))
        {
            Sample = HexNumber.Parse(json.Sample),
            Sender =
                json.Machine is { } machine && Moment.Parse(json.Sent, "00:00") is { } sent
                    ? new Sender(machine, sent.Utc)
                    : null,
        };
        return (json.Field, json.AsEntry()) switch
        {
            ("place" or "left", _) => line with
            {
                Step = Math.Clamp(json.Step ?? 0, 1, int.MaxValue),
                HasLeft = json.Field == "left",
            },
            ("dropped", _) when HexNumber.Parse(json.Same) is long same => line with { Same = same },
            ("dropped", { } entry) => line with
            {
                Entry = Entry.StubOf(entry.Id, entry.Parents, EntryState.Stub | EntryState.Logged),
            },
            ("note" or "tags" or null, { Text: not null } entry) => line with
            {
                Entry = entry with
                {
                    Content = HexNumber.Parse(json.Content),
                    State = EntryState.Public | EntryState.Logged,
                },
            },
            _ => null,
        };
    }
}
