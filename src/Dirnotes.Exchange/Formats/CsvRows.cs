using System.Text;
using nietras.SeparatedValues;

namespace Dirnotes.Exchange.Formats;

/// <param name="Line">The line on which it begins.</param>
internal sealed record CsvRow(int Line, List<string> Cells);

/// <summary>Splits a table into rows and cells.</summary>
internal sealed class CsvRows(Source source, SavedText saved, byte[] text, char separator)
{
    /// <summary>
    /// If no cell begins with a quote, as in most files with tabs, a quote is an ordinary character, such as an inch
    /// sign.
    /// </summary>
    private readonly bool hasQuoting =
        text is [(byte)'"', ..]
        || Array.Exists([$"{separator}\"", $"{separator} \"", "\n\"", "\r\""], start =>
            text.AsSpan().IndexOf(Encoding.ASCII.GetBytes(start)) >= 0
        );

    /// <summary>
    /// An export ends its rows with LF. A tool that has turned those into CRLF has done the same within cells.
    /// </summary>
    private readonly string newLine = saved.NewLine ?? "\n";

    /// <summary>The rows after some lines of a title. Each call reads the text again.</summary>
    public IEnumerable<CsvRow> After(int title)
    {
        using StreamReader lines = new(new MemoryStream(text));
        for (int i = 0; i < title; i++)
        {
            lines.ReadLine();
        }

        using SepReader reader = new Sep(separator)
            .Reader(options =>
                options with
                {
                    HasHeader = false,
                    DisableColCountCheck = true,
                    DisableQuotesParsing = !hasQuoting,
                }
            )
            .From(lines);
        while (Next(reader, title) is { } row)
        {
            yield return row;
        }
    }

    private CsvRow? Next(SepReader reader, int title)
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
            throw source.Broken("a row is too long; a quote may never be closed");
        }

        // Sep gives the first row the line number of the second.
        int line = title + (reader.Current.RowIndex == 0 ? 1 : reader.Current.LineNumberFrom);
        return new CsvRow(
            line,
            [
                .. Enumerable
                    .Range(0, reader.Current.ColCount)
                    .Select(column => Unquoted(reader.Current[column].Span.Trim(' '), line)),
            ]
        );
    }

    /// <summary>
    /// Sep takes any quote as the start of a quoted text, so a stray one would swallow the rows after it unnoticed.
    /// </summary>
    private string Unquoted(ReadOnlySpan<char> cell, int line) =>
        cell is ['"', .. var quoted, '"'] && quoted.Count('"') % 2 == 0
            ? quoted.ToString().Replace("\"\"", "\"").Replace(newLine, "\n")
        : hasQuoting && (cell.Count('"') % 2 == 1 || cell.ContainsAny('\n', separator))
            ? throw source.Broken(
                line,
                "a quote is never closed; a text that holds one must be in double quotes, with its own doubled"
            )
        : cell.ToString();
}
