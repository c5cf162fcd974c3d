using System.Text;
using Dirnotes.Core.Values;
using Dirnotes.Platform.Interop;

namespace Dirnotes.Exchange.Formats;

/// <summary>descript.ion and files.bbs, as 4DOS, Total Commander, Double Commander and Far write them.</summary>
internal sealed class DescriptIon : ISidecarFormat
{
    public string Name => "descript.ion";

    public FormatKind Kind => FormatKind.Sidecar;

    public string FileName => Name;

    public static string Storable(string text) =>
        text.Replace("\r\n", "\n").Replace('\r', '\n').Replace('\x04', ' ').Replace('\x1a', ' ').Trim(' ', '\t', '\n');

    public bool HasName(string fileName) => fileName.ToLowerInvariant() is "descript.ion" or "files.bbs";

    public IEnumerable<ForeignNote> Read(Source source) => DescriptIonFile.Read(source);

    public string AsStored(string text) => Storable(text);

    public ISidecar Open(Source source) => new DescriptIonFile(source);
}

/// <summary>One such file, parsed so that it can be written back with only the changed entries touched.</summary>
internal sealed class DescriptIonFile : ISidecar
{
    /// <summary>Begins each trailer: an id byte and data, which belong to the program with that id.</summary>
    private const byte TrailerMark = 0x04;

    private readonly Source source;
    private readonly SavedText saved;
    private readonly List<Entry> entries = [];
    private readonly Dictionary<string, Entry> byFile = [];

    public DescriptIonFile(Source source)
    {
        (this.source, saved) = (source, new SavedText(source, TrailerMark));
        foreach (Entry entry in Parse(source, saved))
        {
            entries.Add(entry);
            if (entry.Name is null || source.Names.Spelling(source.Directory, entry.Name) is not { } file)
            {
                continue;
            }

            // Of several lines for one file the last wins, except that a name in another case never beats the exact
            // name.
            Entry? earlier = byFile.GetValueOrDefault(file);
            Entry winner = earlier?.Name == file && entry.Name != file ? earlier : entry;
            winner.HidesAnother = earlier is not null;
            byFile[file] = winner;
        }
    }

    /// <summary>
    /// Entries with an empty text are returned too, because such an entry cancels an earlier line for the same file.
    /// </summary>
    public static IEnumerable<ForeignNote> Read(Source source) =>
        Parse(source, new SavedText(source, TrailerMark))
            .Where(entry => entry.Name is not null)
            .Select(entry => new ForeignNote(entry.Name!, new Note(entry.Text)));

    public string? Find(string name) => byFile.GetValueOrDefault(name)?.Text is { Length: > 0 } text ? text : null;

    public string? Set(string name, string? text)
    {
        text = DescriptIon.Storable(text ?? "");
        if (text == (Find(name) ?? ""))
        {
            return null;
        }

        // Total Commander's marker is also written where a text would otherwise be misread: a no-break space as Double
        // Commander's line break, or a leading number as Far's file size.
        string quoted = name.AsSpan().ContainsAny(' ', '\t') ? $"\"{name}\"" : name;
        bool escape = text.AsSpan().ContainsAny('\n', '\u00a0') || WithoutSize(source, name, text) != text;
        byte[]? head = saved.Encode($"{quoted} {(escape ? text.Replace(@"\", @"\\").Replace("\n", @"\n") : text)}");
        if (head is null || name.Any(c => c is '\r' or '\n' or '\x1a' or '\x04' or '"' or '\uFEFF'))
        {
            return $"descript.ion cannot hold this name{(saved.IsUtf8 ? "" : " or text")}";
        }

        if (!byFile.TryGetValue(name, out Entry? entry))
        {
            entries.Add(byFile[name] = entry = new Entry(name));
        }

        // Without a BOM, the Windows programs would take UTF-8 for their code page. An empty first line hides the BOM
        // from older ones.
        if (saved is { IsUtf8: true, Bom: [] } && !Ascii.IsValid(head) && Ascii.IsValid(saved.Content.Span))
        {
            saved.Bom = [0xEF, 0xBB, 0xBF];
            entries.Insert(0, new Entry(null) { Lines = { Array.Empty<byte>() } });
        }

        byte[] marker =
            !escape ? []
            : saved.Encode("Â") is [0xC3, 0x82] ? [TrailerMark, 0xC3, 0x82]
            : [TrailerMark, 0xC2];

        // If an earlier line describes the same file, a line with only the name is kept. Otherwise the earlier
        // description would apply again.
        bool needsLine = text != "" || entry.Trailers.Count > 0 || entry.HidesAnother;
        byte[] line = [.. head, .. entry.Trailers, .. marker];
        (entry.Parts, entry.Lines) = ([text], needsLine ? [line] : []);
        return null;
    }

    public byte[] ToBytes() => saved.Assemble(entries.SelectMany(entry => entry.Lines), "\r\n"u8);

    /// <summary>A line that begins with a blank continues the entry above.</summary>
    private static IEnumerable<Entry> Parse(Source source, SavedText saved)
    {
        bool isBoardList = source.Path.NameText.Equals("files.bbs", StringComparison.OrdinalIgnoreCase);
        Entry? above = null;
        foreach (SavedLine each in saved.Lines)
        {
            byte[] line = each.Bytes.ToArray();
            (byte[] head, byte[] trailers, bool escaped) = CutTrailers(line);
            string text = saved.Decode(head, each.Number);
            if (text is [' ' or '\t', ..] && above?.Name is not null && !string.IsNullOrWhiteSpace(text))
            {
                above.Parts.Add(Unescape(isBoardList ? BoardColumns.WithoutMargin(text) : text, escaped));
                above.Lines.Add(line);
                above.Trailers.AddRange(trailers);
                continue;
            }

            if (above is not null)
            {
                yield return above;
            }

            (string? name, string rest) = SplitName(text.TrimStart(' ', '\t'));
            rest =
                escaped || name is null
                    ? rest
                    : (isBoardList ? BoardColumns.Description(rest) : null) ?? WithoutSize(source, name, rest);
            above = new Entry(name)
            {
                Lines = { line },
                Trailers = [.. trailers],
                Parts = { Unescape(rest, escaped) },
            };
        }

        if (above is not null)
        {
            yield return above;
        }
    }

    /// <summary>
    /// Splits a line into its text and its trailers. Total Commander's trailer means that the text has backslash
    /// escapes. Its id is C2 in ANSI, C3 82 in UTF-8, and U+FFFD after a bad conversion.
    /// </summary>
    private static (byte[] Head, byte[] Trailers, bool Escaped) CutTrailers(byte[] line)
    {
        int start = Array.IndexOf(line, TrailerMark);
        List<byte> others = [];
        bool escaped = false;
        for (ReadOnlySpan<byte> rest = start < 0 ? [] : line.AsSpan(start); !rest.IsEmpty; )
        {
            ReadOnlySpan<byte> trailer = rest[1..].IndexOf(TrailerMark) is int next and >= 0
                ? rest[..(next + 1)]
                : rest;
            if (trailer[1..].TrimEnd((byte)' ') is [0xC2] or [0xC3, 0x82] or [0xEF, 0xBF, 0xBD])
            {
                escaped = true;
            }
            else
            {
                others.AddRange(trailer);
            }

            rest = rest[trailer.Length..];
        }

        return (start < 0 ? line : line[..start], [.. others], escaped);
    }

    private static (string? Name, string Text) SplitName(string line)
    {
        int end = line.StartsWith('"') ? line.IndexOf('"', 1) : -1;
        return end > 0 ? (end > 1 ? line[1..end] : null, line[(end + 1)..])
            : line.AsSpan().IndexOfAny(' ', '\t') is int blank and > 0 ? (line[..blank], line[blank..])
            : (line.Length > 0 ? line : null, "");
    }

    /// <summary>
    /// Without the marker, a backslash is just that, and Double Commander's no-break space is a line break.
    /// </summary>
    private static string Unescape(string text, bool escaped) =>
        (
            escaped
                ? string.Join('\\', text.Split(@"\\").Select(part => part.Replace(@"\n", "\n")))
                : text.Replace('\u00a0', '\n')
        ).Trim(' ', '\t');

    /// <summary>Far may put the file's size before the text.</summary>
    private static string WithoutSize(Source source, string name, string text) =>
        text.TrimStart(' ', '\t').Split([' ', '\t'], 2) is [[>= '0' and <= '9', ..] number, string rest]
        && !string.IsNullOrWhiteSpace(rest)
        && source.Names.Find(source.Directory, name) is { } file
        && number == $"{FileSystem.Find(file)?.Size}"
            ? rest
            : text;

    /// <summary>One without a name is a line that is no entry, and is kept as it is.</summary>
    private sealed class Entry(string? name)
    {
        public string? Name => name;

        public List<byte[]> Lines { get; set; } = [];

        public List<string> Parts { get; set; } = [];

        /// <summary>Whether an earlier line speaks of the same file.</summary>
        public bool HidesAnother { get; set; }

        /// <summary>Other programs' data, which a rewrite keeps.</summary>
        public List<byte> Trailers { get; init; } = [];

        public string Text => string.Join('\n', Parts).Trim('\n');
    }
}
