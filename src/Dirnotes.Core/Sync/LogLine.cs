using Dirnotes.Core.Formats;
using Dirnotes.Core.Text;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Sync;

/// <summary>One line of a folder's log. Each is also a line of an export, which import reads or passes over.</summary>
/// <param name="File">The id that the file has in every log of the folder, wherever it moves.</param>
/// <param name="Path">Within the folder.</param>
internal abstract record LogLine(SharedFileId File, BytePath Path)
{
    public const int Version = 1;

    /// <summary>The file's <see cref="FileVersion.Sample"/> at the time.</summary>
    public long? Sample { get; init; }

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
            ("dropped", { } origin) => new DroppedLine(file, path, origin.Id, origin.Parents),
            ("note" or "tags", { } origin) when json.Notes(0) is [{ Origin: not null } entry, ..] => new EntryLine(
                file,
                path,
                entry.AsEntry(origin)
            )
            {
                IsStamped = json.IsStamped,
            },
            _ => null,
        };
        return line is null ? null : line with { Sample = HexNumber.Parse(json.Text("sample")) };
    }

    public string Spell() =>
        Json()
            .Add("file", HexNumber.Spell(File.Value))
            .Add("sample", Sample is long sample ? HexNumber.Spell(sample) : null)
            .Add("v", Version)
            .ToString();

    protected abstract JsonLine Json();
}

internal sealed record EntryLine(SharedFileId File, BytePath Path, Entry Entry) : LogLine(File, Path)
{
    /// <summary>Whether its writer gives values a <see cref="Stamp"/>. Release 1.1.0 does not.</summary>
    public bool IsStamped { get; init; } = true;

    protected override JsonLine Json()
    {
        JsonLine line = JsonLine.Of(Path, Entry.Field, Entry.AsWritten).Add(Entry);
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

/// <summary>What is left of a deleted entry: its place among the others.</summary>
internal sealed record DroppedLine(SharedFileId File, BytePath Path, EntryId Id, EntryId[] Parents)
    : LogLine(File, Path)
{
    protected override JsonLine Json() =>
        new JsonLine(Path, null).Add("field", "dropped").Add("id", Id.ToString()).Add("parents", Parents);
}
