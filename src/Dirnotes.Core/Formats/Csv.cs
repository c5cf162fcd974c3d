using System.Text;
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

    /// <param name="tags">Null in a table without that column.</param>
    public static string Row(string path, Note? note, string? tags = null) =>
        $"{Cell(path)},{Cell(note?.Text ?? "")},{Cell(note?.Author ?? "")},{Cell(note?.Date ?? "")}"
        + (tags is null ? "" : $",{Cell(tags)}");

    public bool HasName(string fileName) => Path.GetExtension(fileName).ToLowerInvariant() is ".csv" or ".tsv";

    public IEnumerable<ForeignNote> Read(Source source)
    {
        // A zip file, as .xlsx and .ods are, or an older Office file.
        if (source.Bytes is [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..])
        {
            throw source.Broken(
                "this is a spreadsheet or an archive, not text; save its sheet as CSV, and import that"
            );
        }

        SavedText saved = new(source);
        CsvHeader header = saved
            .Lines.Take(HeaderRows)
            .Select(line => CsvHeader.In(saved.Decode(line), line.Number))
            .FirstOrDefault(found => found is not null)
            ?? throw source.Broken(
                "no header row with a path column (path, file or name) and a note column (note, comment or description); "
                    + "for another kind of file, give --format"
            );
        DateColumn dates = new(source.DateOrder);
        foreach (ForeignNote note in header.Date < 0 ? [] : Notes(source, saved, header))
        {
            dates.Observe(note.Note.Date);
        }

        return Notes(source, saved, header).Select(dates.Dated);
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

    private static IEnumerable<ForeignNote> Notes(Source source, SavedText saved, CsvHeader header)
    {
        // Where no cell begins with a quote, as in most files with tabs, a quote is only an inch sign.
        IEnumerable<SavedLine> lines = saved.Lines.Skip(header.Line - 1);
        bool isLiteral =
            !saved.Content.Span.Contains((byte)'"')
            || !lines.Any(line =>
                Array.Exists(saved.Decode(line).Split(header.Separator), cell =>
                    cell.AsSpan().TrimStart(' ') is ['"', ..]
                )
            );
        using SepReader reader = new Sep(header.Separator)
            .Reader(options =>
                options with
                {
                    HasHeader = false,
                    DisableColCountCheck = true,
                    DisableQuotesParsing = isLiteral,
                }
            )
            .From(new TextOfLines(saved, lines));
        int? columns = null;
        for (int line = header.Line; NextRow(reader, source, header, isLiteral, ref line) is { } cells; )
        {
            // Cells beyond the header mean that a separator in some text was not quoted, and the note would be cut short.
            if (cells.Skip(columns ?? cells.Count).Any(cell => cell != ""))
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
            string path =
                (At(header.Folder), At(header.Path)) is ({ } folder, { } name) && !name.Contains('/')
                    ? $"{folder}/{name}"
                    : At(header.Path) ?? "";
            bool isBelowHeader = columns is not null;
            if (isBelowHeader && At(header.Note) is { } text)
            {
                yield return new ForeignNote(path, new Note(text, At(header.Author), At(header.Date))) { Line = line };
            }

            foreach (
                ForeignNote tags in isBelowHeader && At(header.Tags) is { } list
                    ? ForeignNote.Tags(path, TagSet.Names(list), line)
                    : []
            )
            {
                yield return tags;
            }

            columns ??= cells.Count;
        }
    }

    /// <param name="line">Where the last row began, and afterwards where this one does.</param>
    private static List<string>? NextRow(
        SepReader reader,
        Source source,
        CsvHeader header,
        bool isLiteral,
        ref int line
    )
    {
        try
        {
            if (!reader.MoveNext())
            {
                return null;
            }
        }
        catch (NotSupportedException)
        {
            throw source.Broken(line + 1, "a row is too long; a quote may never be closed");
        }

        SepReader.Row row = reader.Current;
        line = header.Line - 1 + row.LineNumberFrom;
        List<string> cells = new(row.ColCount);
        for (int column = 0; column < row.ColCount; column++)
        {
            // Sep takes any quote to open a text, so a stray one would swallow the rows after it unnoticed.
            ReadOnlySpan<char> cell = row[column].Span.Trim(' ');
            cells.Add(
                cell is ['"', .. var quoted, '"'] && quoted.Count('"') % 2 == 0
                    ? quoted.ToString().Replace("\"\"", "\"")
                : isLiteral || (cell.Count('"') % 2 == 0 && !cell.ContainsAny('\n', header.Separator)) ? cell.ToString()
                : throw source.Broken(
                    line,
                    "a quote is never closed; a text that holds one must be in double quotes, with its own doubled"
                )
            );
        }

        return cells;
    }

    /// <summary>Decodes a line at a time. We end rows with LF; where a tool has changed that, it has changed the breaks inside cells too.</summary>
    private sealed class TextOfLines(SavedText saved, IEnumerable<SavedLine> lines) : TextReader
    {
        private readonly IEnumerator<SavedLine> next = lines.GetEnumerator();
        private ReadOnlyMemory<char> rest;

        public override int Read(Span<char> buffer)
        {
            int length = 0;
            while (length < buffer.Length && (!rest.IsEmpty || Advance()))
            {
                int count = Math.Min(rest.Length, buffer.Length - length);
                rest.Span[..count].CopyTo(buffer[length..]);
                (rest, length) = (rest[count..], length + count);
            }

            return length;
        }

        public override int Read(char[] buffer, int index, int count) => Read(buffer.AsSpan(index, count));

        private bool Advance()
        {
            if (!next.MoveNext())
            {
                return false;
            }

            bool isConverted = saved.NewLine is [(byte)'\r', ..] && next.Current.End.Span is [(byte)'\r', ..];
            rest = (
                saved.Decode(next.Current) + (isConverted ? "\n" : Encoding.ASCII.GetString(next.Current.End.Span))
            ).AsMemory();
            return true;
        }
    }
}
