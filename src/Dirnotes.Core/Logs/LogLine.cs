using Dirnotes.Core.Formats;
using Dirnotes.Core.Text;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Logs;

/// <summary>Who has added to a log, and when.</summary>
/// <param name="Machine">As <c>user@host</c>.</param>
internal sealed record Sender(string Machine, Instant Time);

/// <summary>One line of a folder's log. Each is also a line of an export, which import reads or passes over.</summary>
/// <param name="File">The id that the file has in every log of the folder, wherever it moves.</param>
/// <param name="Path">Within the folder.</param>
internal abstract record LogLine(SharedFileId File, BytePath Path)
{
    public const int Version = 1;

    /// <summary>The file's <see cref="FileVersion.Sample"/> at the time.</summary>
    public long? Sample { get; init; }

    /// <summary>Set on the last of the lines that a machine has added at one time.</summary>
    public Sender? Sender { get; init; }

    /// <summary>Null for a line that is not ours, or not whole.</summary>
    public static LogLine? Parse(JsonRecord json)
    {
        if (HexNumber.Parse(json.Text("file")) is not long id || json.Path.Contains('\0'))
        {
            return null;
        }

        SharedFileId file = new(id);
        BytePath path = new(json.Path);
        LogLine? line = (json.Text("field") ?? Field.Note.Name(), json.Origin) switch
        {
            ("place", _) => new MoveLine(file, path, json.Number("step") ?? 0, HasLeft: false),
            ("left", _) => new MoveLine(file, path, json.Number("step") ?? 0, HasLeft: true),
            ("dropped", _) when HexNumber.Parse(json.Text("same")) is long same => new SameLine(
                file,
                path,
                new SharedFileId(same)
            ),
            ("dropped", { } origin) => new DroppedLine(file, path, origin.Id, origin.Parents),
            ("note" or "tags", { } origin) when json.Notes(0) is [{ Origin: not null } entry, ..] => new EntryLine(
                file,
                path,
                entry.AsEntry(origin) with
                {
                    Content = HexNumber.Parse(json.Text("content")),
                }
            )
            {
                IsStamped = json.IsStamped,
            },
            _ => null,
        };
        Sender? sender =
            json.Text("machine") is { } machine && Moment.Parse(json.Text("sent"), "+00:00") is { } sent
                ? new Sender(machine, sent.Utc)
                : null;
        return line is null ? null : line with { Sample = HexNumber.Parse(json.Text("sample")), Sender = sender };
    }

    /// <summary><see cref="LineScanner"/> relies on the order of the first key and the last three.</summary>
    public string Spell()
    {
        JsonLine json = Json();
        if (Sender is not null)
        {
            json.Add("machine", Sender.Machine).Add("sent", new Moment(Sender.Time, 0).UtcText);
        }

        return json.Add("file", HexNumber.Spell(File.Value))
            .Add("sample", Sample is long sample ? HexNumber.Spell(sample) : null)
            .Add("v", Version)
            .ToString();
    }

    protected abstract JsonLine Json();
}

internal sealed record EntryLine(SharedFileId File, BytePath Path, Entry Entry) : LogLine(File, Path)
{
    /// <summary>Whether its writer gives values a <see cref="Stamp"/>. Release 1.1.0 does not.</summary>
    public bool IsStamped { get; init; } = true;

    protected override JsonLine Json()
    {
        JsonLine line = JsonLine.Of(Path, Entry.Field, Entry.AsWritten).Add(Entry);
        if (Entry.Content is long content)
        {
            line.Add("content", HexNumber.Spell(content));
        }

        return IsStamped ? line.Add("stamped", true) : line;
    }
}

/// <summary>The file has a new path, or has left the folder or been overwritten.</summary>
/// <param name="Step">One more than that of any move that its writer had seen.</param>
internal sealed record MoveLine(SharedFileId File, BytePath Path, long Step, bool HasLeft) : LogLine(File, Path)
{
    protected override JsonLine Json() =>
        new JsonLine(Path, null).Add("field", HasLeft ? "left" : "place").Add("step", Step);
}

/// <summary>
/// Two machines have given one file two ids. The line is spelled as a deleted entry that nothing follows, because
/// release 1.1.0 passes over that in silence, and would warn of a new kind of line.
/// </summary>
internal sealed record SameLine(SharedFileId File, BytePath Path, SharedFileId Other) : LogLine(File, Path)
{
    protected override JsonLine Json() =>
        new JsonLine(Path, null)
            .Add("field", "dropped")
            .Add("id", HexNumber.Spell(Other.Value))
            .Add("parents", Array.Empty<EntryId>())
            .Add("same", HexNumber.Spell(Other.Value));
}

/// <summary>What is left of a deleted entry: its place among the others.</summary>
internal sealed record DroppedLine(SharedFileId File, BytePath Path, EntryId Id, EntryId[] Parents)
    : LogLine(File, Path)
{
    protected override JsonLine Json() =>
        new JsonLine(Path, null).Add("field", "dropped").Add("id", Id.ToString()).Add("parents", Parents);
}
