using System.Text;
using nietras.SeparatedValues;

namespace Dirnotes.Exchange.Formats;

/// <param name="Line">The line on which it begins.</param>
internal sealed record CsvRow(int Line, List<string> Cells);

/// <summary>Splits a table into rows and cells, from its header on.</summary>
internal sealed class CsvRows(Source source, SavedText saved, CsvHeader header)
{
    /// <summary>The header comes first. Each call reads the text again.</summary>
    public IEnumerable<CsvRow> All()
    {
        IEnumerable<SavedLine> lines = saved.Lines.Skip(header.Line - 1);
        bool hasQuoting = HasQuoting(lines);
        using SepReader reader = new Sep(header.Separator)
            .Reader(options =>
                options with
                {
                    HasHeader = false,
                    DisableColCountCheck = true,
                    DisableQuotesParsing = !hasQuoting,
                }
            )
            .From(new TextOfLines(saved, lines));
        int? columns = null;
        int line = header.Line;
        while (Next(reader, hasQuoting, line) is { } row)
        {
            line = row.Line;
            columns ??= row.Cells.Count;

            // Cells beyond the header mean that a separator in some text was not quoted, and the note would be cut
            // short.
            if (row.Cells.Skip(columns.Value).Any(cell => cell != ""))
            {
                throw source.Broken(
                    line,
                    "this row has more cells than the header; put text that holds the separator in double quotes"
                );
            }

            yield return row;
        }
    }

    /// <summary>
    /// If no cell begins with a quote, as in most files with tabs, a quote is an ordinary character, such as an inch
    /// sign.
    /// </summary>
    private bool HasQuoting(IEnumerable<SavedLine> lines) =>
        saved.Content.Span.Contains((byte)'"')
        && lines.Any(line =>
            Array.Exists(saved.Decode(line).Split(header.Separator), cell => cell.AsSpan().TrimStart(' ') is ['"', ..])
        );

    private CsvRow? Next(SepReader reader, bool hasQuoting, int lastLine)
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
            throw source.Broken(lastLine + 1, "a row is too long; a quote may never be closed");
        }

        SepReader.Row row = reader.Current;
        int line = header.Line - 1 + row.LineNumberFrom;
        List<string> cells = new(row.ColCount);
        for (int column = 0; column < row.ColCount; column++)
        {
            cells.Add(Unquoted(row[column].Span.Trim(' '), hasQuoting, line));
        }

        return new CsvRow(line, cells);
    }

    private string Unquoted(ReadOnlySpan<char> cell, bool hasQuoting, int line)
    {
        if (cell is ['"', .. var quoted, '"'] && quoted.Count('"') % 2 == 0)
        {
            return quoted.ToString().Replace("\"\"", "\"");
        }

        // Sep takes any quote as the start of a quoted text, so a stray one would swallow the rows after it unnoticed.
        if (hasQuoting && (cell.Count('"') % 2 == 1 || cell.ContainsAny('\n', header.Separator)))
        {
            throw source.Broken(
                line,
                "a quote is never closed; a text that holds one must be in double quotes, with its own doubled"
            );
        }

        return cell.ToString();
    }

    /// <summary>
    /// Decodes a line at a time. An export ends its rows with LF. A tool that has turned those into CRLF has done the
    /// same to the line breaks inside cells, which this undoes.
    /// </summary>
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
