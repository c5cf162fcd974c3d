using System.Text;
using Dirnotes.Core.Values;
using Dirnotes.Platform.Text;
using Dirnotes.Platform.Values;

namespace Dirnotes.Exchange.Formats;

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
            .Select(line => CsvHeader.In(saved.Decode(line), line.Number, needsNotes: source.TagColumns.Length == 0))
            .FirstOrDefault(found => found is not null)
            ?? throw source.Broken(
                "no header row with a path column (path, file or name) and a note column (note, comment or "
                    + "description); "
                    + "for another kind of file, give --format"
            );
        CsvRows rows = new(source, saved, header);
        List<(string Name, int Column)> valueColumns = ValueColumns(source, header, rows.All().First().Cells);
        IEnumerable<ForeignNote> notes = rows.All().Skip(1).SelectMany(row => NotesOf(row, header, valueColumns));
        DateColumn dates = new(source.DateOrder);
        if (header.Date >= 0)
        {
            foreach (ForeignNote note in notes)
            {
                dates.Observe(note.Note.Date);
            }
        }

        return notes.Select(dates.Dated);
    }

    /// <summary>
    /// A spreadsheet may run a cell that begins with one of these characters as a formula, so an export adds an
    /// apostrophe. <c>'=x</c> becomes <c>''=x</c>, so that an import can always remove exactly one.
    /// </summary>
    /// <remarks>
    /// A spreadsheet that splits at semicolons or tabs does not see our quotes as quotes, so for it a cell also begins
    /// after each of those characters, and after a line break, as in <c>x;=1+1</c>.
    /// </remarks>
    private static bool NeedsGuard(string cell, int at) =>
        (at == 0 || cell[at - 1] is ';' or '\t' or '\r' or '\n')
        && cell.AsSpan(at).TrimStart("'\"") is [char first, ..]
        && (first is '=' or '+' or '-' or '@' || (at == 0 && first is '\t' or '\r'));

    private static string Cell(string text)
    {
        StringBuilder guarded = new(text.Length);
        for (int i = 0; i < text.Length; i++)
        {
            guarded.Append(NeedsGuard(text, i) ? "'" : "").Append(text[i]);
        }

        text = guarded.ToString();
        return text.Any(c => c is ',' or ';' or '"' or < ' ') || text.Trim() != text
            ? $"\"{text.Replace("\"", "\"\"")}\""
            : text;
    }

    /// <summary>Null for an empty cell, and for a column that the table lacks.</summary>
    private static string? TextAt(CsvRow row, int column)
    {
        string cell = row.Cells.ElementAtOrDefault(column) ?? "";
        if (cell == "")
        {
            return null;
        }

        return cell.Contains('\'') ? new string([.. cell.Where((c, at) => c != '\'' || !NeedsGuard(cell, at))]) : cell;
    }

    /// <summary>
    /// Finds the columns that the user wants as tags, and warns of the columns that nothing is made of.
    /// </summary>
    private static List<(string Name, int Column)> ValueColumns(Source source, CsvHeader header, List<string> titles)
    {
        List<(string Name, int Column)> wanted = [];
        foreach (string name in source.TagColumns)
        {
            int column = titles.FindIndex(title => title.Trim().Equals(name, StringComparison.OrdinalIgnoreCase));
            wanted.Add(
                (name, column >= 0 ? column : throw source.Broken(header.Line, $"there is no column named '{name}'"))
            );
        }

        IEnumerable<string> unused = titles
            .Where(
                (title, column) =>
                    title.Trim() != "" && !header.Uses(column) && !wanted.Exists(each => each.Column == column)
            )
            .Select(title => title.Trim());
        if (unused.Any())
        {
            string option = ShellWord.For(new BytePath(string.Join(',', source.TagColumns.Concat(unused))));
            source.Reporter.Warn(
                $"{source.Path}: columns not imported: {string.Join(", ", unused)}; "
                    + $"--tag-columns {option} makes tags of them"
            );
        }

        return wanted;
    }

    private static List<ForeignNote> NotesOf(CsvRow row, CsvHeader header, List<(string Name, int Column)> valueColumns)
    {
        string path = TextAt(row, header.Path) ?? "";
        if (TextAt(row, header.Folder) is { } folder && path != "" && !path.Contains('/'))
        {
            path = $"{folder}/{path}";
        }

        List<ForeignNote> notes = [];
        if (TextAt(row, header.Note) is { } text)
        {
            notes.Add(
                new ForeignNote(path, new Note(text, TextAt(row, header.Author), TextAt(row, header.Date)))
                {
                    Line = row.Line,
                }
            );
        }

        List<string> tags = [.. TagSet.Names(TextAt(row, header.Tags))];
        foreach ((string name, int column) in valueColumns)
        {
            if (TextAt(row, column)?.Trim() is { Length: > 0 } value)
            {
                tags.Add($"{name}={value}");
            }
        }

        return tags.Count == 0 ? notes : [.. notes, .. ForeignNote.Tags(path, tags, row.Line)];
    }
}
