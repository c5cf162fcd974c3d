using System.Text;
using Dirnotes.Core.Values;

namespace Dirnotes.Exchange.Formats;

/// <summary>descript.ion and files.bbs, as 4DOS, Total Commander, Double Commander and Far write them.</summary>
internal sealed class DescriptIon : ISidecarFormat
{
    public string Name => "descript.ion";

    public FormatKind Kind => FormatKind.Sidecar;

    public string FileName => Name;

    public bool HasName(string fileName) => fileName.ToLowerInvariant() is "descript.ion" or "files.bbs";

    public IEnumerable<ForeignNote> Read(Source source) => new DescriptIonFile(source).Notes;

    public string AsStored(string text) =>
        text.Replace("\r\n", "\n").Replace('\r', '\n').Replace('\x04', ' ').Replace('\x1a', ' ').Trim(' ', '\t', '\n');

    public ISidecar Open(Source source) => new DescriptIonFile(source);
}

/// <summary>One such file, parsed so that it can be written back with only the changed entries touched.</summary>
internal sealed class DescriptIonFile : ISidecar
{
    /// <summary>Begins each trailer: an id byte and data, which belong to the program with that id.</summary>
    private const char TrailerMark = '\x04';

    private readonly Source source;
    private readonly SavedText saved;
    private readonly List<Described> entries = [];

    public DescriptIonFile(Source source)
    {
        (this.source, saved) = (source, new SavedText(source));
        bool isBoardList = source.Path.NameText.Equals("files.bbs", StringComparison.OrdinalIgnoreCase);
        foreach ((int i, string raw) in saved.RawLines.Index())
        {
            string[] parts = raw.Split(TrailerMark);
            string line = saved.Decode(parts[0], i + 1);

            // A line that begins with a blank continues the entry above.
            if (line is [' ' or '\t', ..] && entries is [.., { Name: not null }] && !string.IsNullOrWhiteSpace(line))
            {
                line = isBoardList ? BoardColumns.WithoutMargin(line) : line;
            }
            else
            {
                (string? name, line) = SplitName(line.TrimStart(' ', '\t'));
                line = (isBoardList ? BoardColumns.Description(line) : null) ?? line;
                entries.Add(new Described(name));
            }

            entries[^1].Lines.Add(raw);
            entries[^1].Trailers += string.Concat(
                parts.Skip(1).Where(trailer => !MeansEscapes(trailer)).Select(trailer => TrailerMark + trailer)
            );
            entries[^1].Text = $"{entries[^1].Text}\n{Unescape(line, parts.Skip(1).Any(MeansEscapes))}".TrimStart('\n');
        }
    }

    /// <summary>
    /// Entries with an empty text are here too, because such an entry cancels an earlier line for the same file.
    /// </summary>
    public IEnumerable<ForeignNote> Notes =>
        entries
            .Where(entry => entry.Name is not null)
            .Select(entry => new ForeignNote(entry.Name!, new Note(entry.Text.TrimEnd('\n'))));

    /// <summary>By a file's name as its directory spells it, the entries for it.</summary>
    private ILookup<string, Described> ByFile =>
        field ??= entries
            .Where(entry => entry.Name is not null)
            .ToLookup(entry => source.Names.Spelling(source.Directory, entry.Name!));

    public string? Find(string name) => Winner(name)?.Text.TrimEnd('\n') is { Length: > 0 } text ? text : null;

    public string? Set(string name, string? text)
    {
        // Total Commander's marker is also written where a no-break space would be misread as Double Commander's line
        // break.
        text ??= "";
        bool escapes = text.AsSpan().ContainsAny('\n', '\u00a0');
        string quoted = name.AsSpan().ContainsAny(' ', '\t') ? $"\"{name}\"" : name;
        string? head = saved.Encode($"{quoted} {(escapes ? text.Replace(@"\", @"\\").Replace("\n", @"\n") : text)}");
        if (head is null || name.Any("\r\n\x1a\x04\"\uFEFF".Contains))
        {
            return $"descript.ion cannot hold this name{(saved.IsUtf8 ? "" : " or text")}";
        }

        Described entry = Winner(name) ?? new Described(name);
        entries.AddRange(ByFile.Contains(name) ? [] : [entry]);

        // If an earlier line describes the same file, a line with only the name is kept. Otherwise the earlier
        // description would apply again.
        string marker =
            !escapes ? ""
            : saved.Encode("Â") == "\xC3\x82" ? "\x04\xC3\x82"
            : "\x04\xC2";
        (entry.Text, entry.Lines) = (
            text,
            text + entry.Trailers != "" || ByFile[name].Count() > 1 ? [head + entry.Trailers + marker] : []
        );
        return null;
    }

    public byte[] ToBytes()
    {
        // Without a BOM, the Windows programs would take UTF-8 for their code page. An empty first line hides the BOM
        // from older ones.
        List<string> lines = [.. entries.SelectMany(entry => entry.Lines)];
        return saved.Assemble(
            saved.IsAscii && !lines.TrueForAll(line => Ascii.IsValid(line.Split(TrailerMark)[0]))
                ? ["\xEF\xBB\xBF", .. lines]
                : lines,
            "\r\n"
        );
    }

    /// <summary>
    /// Total Commander's trailer means that the text has backslash escapes. Its id is C2 in ANSI, C3 82 in UTF-8, and
    /// U+FFFD after a bad conversion.
    /// </summary>
    private static bool MeansEscapes(string trailer) => trailer.TrimEnd(' ') is "\xC2" or "\xC3\x82" or "\xEF\xBF\xBD";

    /// <summary>
    /// Without the marker, a backslash is just that, and Double Commander's no-break space is a line break.
    /// </summary>
    private static string Unescape(string text, bool isEscaped) =>
        (
            isEscaped
                ? string.Join('\\', text.Split(@"\\").Select(part => part.Replace(@"\n", "\n")))
                : text.Replace('\u00a0', '\n')
        ).Trim(' ', '\t');

    /// <summary>
    /// Of several lines for one file the last wins, except that a name in another case never beats the exact name.
    /// </summary>
    private Described? Winner(string name) =>
        ByFile[name].LastOrDefault(entry => entry.Name == name) ?? ByFile[name].LastOrDefault();

    /// <summary>
    /// There is no escape for a quote in a quoted name. The longest name that exists wins, and failing that the
    /// shortest.
    /// </summary>
    private (string? Name, string Text) SplitName(string line)
    {
        const int LongestName = 1024;
        List<int> ends = line.StartsWith('"')
            ? [.. Enumerable.Range(1, Math.Min(line.Length - 1, LongestName)).Where(i => line[i] == '"')]
            : [];
        int end =
            ends.Count > 1
                ? ends.LastOrDefault(at => source.Names.Find(source.Directory, line[1..at]) is not null, ends[0])
                : ends.FirstOrDefault();
        return end > 0 ? (end > 1 ? line[1..end] : null, line[(end + 1)..])
            : line.AsSpan().IndexOfAny(' ', '\t') is int blank and > 0 ? (line[..blank], line[blank..])
            : (line.Length > 0 ? line : null, "");
    }

    /// <param name="name">Null for a line that is no entry, and is kept as it is.</param>
    private sealed class Described(string? name)
    {
        public string? Name => name;

        public List<string> Lines { get; set; } = [];

        public string Text { get; set; } = "";

        /// <summary>Other programs' data, which a rewrite keeps.</summary>
        public string Trailers { get; set; } = "";
    }
}
