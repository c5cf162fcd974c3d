using Dirnotes.Core.Values;
using nietras.SeparatedValues;

namespace Dirnotes.Core.Formats;

/// <summary>A table with a path and a note column, as spreadsheets save it.</summary>
internal sealed class Csv : IFormat
{
    public const string Header = "path,note,author,date";

    /// <summary>How far down the header may be, below a title.</summary>
    private const int HeaderRows = 20;

    public string Name => "csv";

    public FormatKind Kind => FormatKind.Table;

    public static string Row(string path, Note note) =>
        $"{Cell(path)},{Cell(note.Text)},{Cell(note.Author ?? "")},{Cell(note.Date ?? "")}";

    public bool HasName(string fileName) => Path.GetExtension(fileName).ToLowerInvariant() is ".csv" or ".tsv";

    public List<ForeignNote> Read(Source source)
    {
        SavedText saved = new(source);
        string text = saved.DecodeAll();

        // We end rows with LF. Where a tool has changed that, it has changed the breaks inside cells too.
        text = saved.NewLine is [(byte)'\r', ..] ? text.Replace("\r\n", "\n").Replace('\r', '\n') : text;
        foreach (
            (int skipped, int start) in text.Index()
                .Where(c => c.Item == '\n')
                .Select(c => c.Index + 1)
                .Prepend(0)
                .Take(HeaderRows)
                .Index()
        )
        {
            string line = text[start..(text.IndexOf('\n', start) is int end and >= 0 ? end : text.Length)];
            foreach (char separator in ",;\t|")
            {
                List<string> header =
                [
                    .. line.Split(separator).Select(cell => cell.Trim().Trim('"').Trim().ToLowerInvariant()),
                ];
                int Column(params string[] names) =>
                    names.Select(name => header.IndexOf(name)).FirstOrDefault(index => index >= 0, -1);
                if (
                    (Column("path", "file", "filename", "name"), Column("note", "comment", "description")) is
                    (int path and >= 0, int note and >= 0)
                )
                {
                    return Notes(
                        Rows(source, text[start..], skipped, separator),
                        (path, note, Column("author"), Column("date")),
                        source
                    );
                }
            }
        }

        throw source.Broken(
            "no header row with a path column (path, file or name) and a note column (note, comment or description); "
                + "for another kind of file, give --format"
        );
    }

    /// <summary>Spreadsheets run a cell that begins with one of these. An apostrophe makes it text, and one that was there already gets another.</summary>
    private static bool NeedsGuard(string cell) =>
        cell.AsSpan().TrimStart('\'') is ['=' or '+' or '-' or '@' or '\t' or '\r', ..];

    private static string Cell(string text)
    {
        text = NeedsGuard(text) ? $"'{text}" : text;
        return text.Any(c => c is ',' or ';' or '"' or < ' ') || text.Trim() != text
            ? $"\"{text.Replace("\"", "\"\"")}\""
            : text;
    }

    private static List<ForeignNote> Notes(
        List<(int Line, List<string> Cells)> rows,
        (int Path, int Note, int Author, int Date) columns,
        Source source
    )
    {
        List<ForeignNote> notes = [];
        foreach ((int line, List<string> cells) in rows.Skip(1))
        {
            // Cells beyond the header mean that a separator in some text was not quoted, and the note would be cut short.
            if (cells.Skip(rows[0].Cells.Count).Any(cell => cell != ""))
            {
                throw source.Broken(
                    line,
                    "this row has more cells than the header; put text that holds the separator in double quotes"
                );
            }

            string? At(int column) =>
                cells.ElementAtOrDefault(column) is { Length: > 0 } cell
                    ? (cell[0] == '\'' && NeedsGuard(cell) ? cell[1..] : cell)
                    : null;
            if (At(columns.Path) is { } path && At(columns.Note) is { } text)
            {
                notes.Add(new ForeignNote(path, new Note(text, At(columns.Author), At(columns.Date))));
            }
        }

        return notes;
    }

    private static List<(int Line, List<string> Cells)> Rows(
        Source source,
        string text,
        int skippedLines,
        char separator
    )
    {
        List<(int Line, List<string> Cells)> rows = [];

        // Where no cell begins with a quote, as in most files with tabs, a quote is only an inch sign.
        bool literal = !text.Split('\n', separator).Any(cell => cell.AsSpan().TrimStart(' ') is ['"', ..]);
        using SepReader reader = new Sep(separator)
            .Reader(options =>
                options with
                {
                    HasHeader = false,
                    DisableColCountCheck = true,
                    DisableQuotesParsing = literal,
                }
            )
            .FromText(text);
        try
        {
            foreach (SepReader.Row row in reader)
            {
                rows.Add((skippedLines + row.LineNumberFrom, []));
                for (int column = 0; column < row.ColCount; column++)
                {
                    // Sep takes any quote to open a text, so a stray one would swallow the rows after it unnoticed.
                    ReadOnlySpan<char> cell = row[column].Span.Trim(' ');
                    rows[^1]
                        .Cells.Add(
                            cell is ['"', .. var quoted, '"'] && quoted.Count('"') % 2 == 0
                                ? quoted.ToString().Replace("\"\"", "\"")
                            : literal || (cell.Count('"') % 2 == 0 && !cell.ContainsAny('\n', separator))
                                ? cell.ToString()
                            : throw source.Broken(
                                rows[^1].Line,
                                "a quote is never closed; a text that holds one must be in double quotes, with its own doubled"
                            )
                        );
                }
            }
        }
        catch (NotSupportedException)
        {
            throw source.Broken(skippedLines + rows.Count + 1, "a row is too long; a quote may never be closed");
        }

        return rows;
    }
}
