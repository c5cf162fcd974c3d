using Dirnotes.Core.Config;
using Dirnotes.Core.Values;
using Dirnotes.Platform.Interop;

namespace Dirnotes.Exchange.Formats;

/// <summary>The file of the <c>list</c> tool: <c>name~text</c>, one a line, the first for the file itself.</summary>
internal sealed class Descriptions(ListSettings settings) : ISidecarFormat
{
    public string Name => "descriptions";

    public FormatKind Kind => FormatKind.Sidecar;

    public string FileName => settings.FileName;

    public static string OneLine(string text) =>
        string.Join(' ', text.Split(['\r', '\n', '\x1a'], StringSplitOptions.RemoveEmptyEntries)).Trim(' ', '\t');

    public bool HasName(string fileName) => fileName.Equals(FileName, StringComparison.OrdinalIgnoreCase);

    public IEnumerable<ForeignNote> Read(Source source)
    {
        foreach ((int i, string line) in new SavedText(source).Lines.Index())
        {
            (string? name, string text) = DescriptionsFile.Parse(line, source, settings);
            if (name is null && line.Trim() != "")
            {
                source.Reporter.Warn(
                    $"{source.Path}:{i + 1}: left out, since it has no '{settings.Separator}' after a name",
                    "no separator"
                );
            }
            else if (text is not ("" or DescriptionsFile.AboutItself))
            {
                // The line `a~~old` probably describes a deleted backup `a~`, but it parses as the file `a` with the
                // text `~old`. Any other line for `a` therefore ranks higher.
                yield return new ForeignNote(name!, new Note(text))
                {
                    Rank = text.StartsWith(settings.Separator, StringComparison.Ordinal) ? 0 : 1,
                };
            }
        }
    }

    public string AsStored(string text) => OneLine(text);

    public ISidecar Open(Source source) => new DescriptionsFile(source, settings);
}

/// <summary>One such file, parsed so that it can be written back with only the changed entries touched.</summary>
internal sealed class DescriptionsFile : ISidecar
{
    public const string AboutItself = "Descriptions of the files in this directory";

    private readonly Source source;
    private readonly ListSettings settings;
    private readonly SavedText saved;
    private readonly List<Line> lines = [];
    private readonly Dictionary<string, List<Line>> byFile = [];

    /// <param name="lenient">
    /// For the list tool, which like its original takes bytes as they come, and names exactly.
    /// </param>
    public DescriptionsFile(Source source, ListSettings settings, bool lenient = false)
    {
        (this.source, this.settings, saved) = (source, settings, new SavedText(source) { IsLenient = lenient });
        foreach ((string raw, string line) in saved.RawLines.Zip(saved.Lines))
        {
            (string? name, string text) = Parse(line, source, settings);
            lines.Add(new Line(name, text, raw));
            if (name is not null)
            {
                LinesOf(lenient ? name : source.Names.Spelling(source.Directory, name)).Add(lines[^1]);
            }
        }
    }

    /// <summary>A line without a name is no entry.</summary>
    public static (string? Name, string Text) Parse(string line, Source source, ListSettings settings)
    {
        (string? name, string text) = Split(line, source, settings);
        return (name, name == settings.FileName ? Embedded.Find(text, settings) ?? text : text);
    }

    public string? Find(string name) => Best(name)?.Text is { Length: > 0 } text ? text : null;

    public string? Set(string name, string? text)
    {
        text = Descriptions.OneLine(text ?? "");
        if (text == (Find(name) ?? ""))
        {
            return null;
        }

        // A space keeps a text that begins with the separator from reading as part of a longer name.
        bool ReadsBack(string spelled) =>
            !spelled.StartsWith(settings.Separator, StringComparison.Ordinal)
            && Split(name + settings.Separator + spelled, source, settings) == (name, text);
        bool fits = !name.AsSpan().ContainsAny('\r', '\n', '\x1a') && !name.StartsWith('\uFEFF');
        string? written = Array.Find([text, $" {text}"], ReadsBack);
        string? bytes = fits && written is not null ? saved.Encode(name + settings.Separator + written) : null;
        if (bytes is null && text != "")
        {
            return $"{settings.FileName} cannot hold this name{(saved.IsUtf8 ? "" : " or text")}";
        }

        Line? line = Best(name);
        LinesOf(name)
            .FindAll(other => other != line || text == "")
            .ForEach(other => (other.Bytes, other.Text) = (null, ""));
        if (line is null)
        {
            lines.Add(line = new Line(name, text, bytes));
            LinesOf(name).Add(line);
        }

        (line.Text, line.Bytes) = (text, text == "" ? null : bytes);
        return null;
    }

    /// <summary>Drops the entries whose files are surely gone.</summary>
    public void Purge() =>
        lines
            .FindAll(line =>
                line.Name is { } name && name != settings.FileName && FileSystem.IsMissing(source.Directory.Join(name))
            )
            .ForEach(line => (line.Bytes, line.Text) = (null, ""));

    public byte[] ToBytes()
    {
        Line? own = Best(settings.FileName);
        List<string> rest = [.. lines.Where(line => line != own).Select(line => line.Bytes).OfType<string>()];
        string first = own?.Bytes
            ?? saved.Encode(
                $"{settings.FileName}{settings.Separator}{settings.BeginMarker}{AboutItself}{settings.EndMarker}"
            )
            ?? "";
        return source.Bytes.Length == 0 && rest.Count == 0 && own is null ? [] : saved.Assemble([first, .. rest], "\n");
    }

    private List<Line> LinesOf(string name) =>
        byFile.TryGetValue(name, out List<Line>? found) ? found : byFile[name] = [];

    private Line? Best(string name) =>
        byFile.GetValueOrDefault(name)?.FindAll(line => line.Bytes is not null) is [_, ..] all
            ? all.FindLast(line =>
                line.Name == name && !line.Text.StartsWith(settings.Separator, StringComparison.Ordinal)
            ) ?? all[^1]
            : null;

    /// <summary>
    /// Both the name and the text may hold the separator. The longest name that exists wins, and failing that the
    /// shortest.
    /// </summary>
    private static (string? Name, string Text) Split(string line, Source source, ListSettings settings)
    {
        const int LongestName = 1024;
        List<int> cuts = [];
        for (
            int at = 0;
            at + 1 < line.Length
                && (at = line.IndexOf(settings.Separator, at + 1, StringComparison.Ordinal)) is > 0 and < LongestName;

        )
        {
            cuts.Add(at);
        }

        if (cuts.Count == 0)
        {
            return (null, "");
        }

        bool Exists(string name) => source.Names.Find(source.Directory, name) is not null;
        int cut = cuts.Count > 1 && cuts.FindLast(at => Exists(line[..at])) is int found and > 0 ? found : cuts[0];
        string name = line[..cut];
        name = name.Trim() is { Length: > 0 } trimmed && trimmed != name && !Exists(name) ? trimmed : name;
        return (name, line[(cut + settings.Separator.Length)..].Trim(' ', '\t'));
    }

    /// <summary>A line without a name is no entry, and is kept as it is. One without bytes has been removed.</summary>
    private sealed class Line(string? name, string text, string? bytes)
    {
        public string? Name => name;

        public string Text { get; set; } = text;

        public string? Bytes { get; set; } = bytes;
    }
}
