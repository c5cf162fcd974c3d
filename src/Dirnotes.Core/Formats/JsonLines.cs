using Dirnotes.Core.Values;

namespace Dirnotes.Core.Formats;

/// <summary>Our own export, and the <c>--json</c> output of any command: an object a line, each path's oldest entry first.</summary>
internal sealed class JsonLines : IFormat
{
    public string Name => "jsonl";

    public FormatKind Kind => FormatKind.History;

    public bool HasName(string fileName) =>
        Path.GetExtension(fileName).ToLowerInvariant() is ".jsonl" or ".ndjson" or ".json";

    /// <summary>An export of no notes is empty.</summary>
    public bool HasMagic(ReadOnlySpan<byte> start) =>
        start.IsEmpty || start.TrimStart<byte>([0xEF, 0xBB, 0xBF, 0xFF, 0xFE, 0, 0x20, 0x0D, 0x0A]) is [(byte)'{', ..];

    public IEnumerable<ForeignNote> Read(Source source)
    {
        SavedText saved = new(source);
        IEnumerable<ForeignNote> notes = saved.Lines.SelectMany(line => Read(source, saved.Decode(line), line.Number));

        // Most files have only our own dates, and need not be read twice.
        DateColumn? dates = null;
        DateColumn Settled()
        {
            DateColumn column = new(source.DateOrder);
            foreach (ForeignNote note in notes)
            {
                column.Observe(note.Note.Date);
            }

            return column;
        }

        return notes.Select(note =>
            note.Origin is not null || note.Field == Field.Tags || Moment.Seconds(note.Note.Date ?? "") is not null
                ? note
                : (dates ??= Settled()).Dated(note)
        );
    }

    private static List<ForeignNote> Read(Source source, string json, int line) =>
        string.IsNullOrWhiteSpace(json)
            ? []
            : JsonRecord.Parse(json)?.Notes(line)
                ?? throw source.Broken(line, "expected one JSON object with \"path\" and \"note\" as strings");
}
