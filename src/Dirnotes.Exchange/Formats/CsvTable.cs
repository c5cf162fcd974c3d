using Dirnotes.Core.Values;
using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Text;
using Dirnotes.Platform.Values;

namespace Dirnotes.Exchange.Formats;

/// <summary>Finds a table's header, and reads its rows as notes and tags.</summary>
internal sealed class CsvTable
{
    /// <summary>How far down the header may be, below a title.</summary>
    private const int MostTitleLines = 20;

    private readonly Source source;
    private readonly IEnumerable<CsvRow> rows;
    private readonly List<string> titles;
    private readonly CsvHeader header;
    private readonly List<(string Name, int Column)> valueColumns;
    private readonly char separator;

    public CsvTable(Source source)
    {
        this.source = source;
        (IEnumerable<CsvRow> all, separator) = FromHeader();
        (titles, rows) = (all.First().Cells, all.Skip(1));
        header = new CsvHeader(titles);
        string[] asked = source.Cells.ValueNames;
        string[] names = [.. asked.Union(header.ExportedNames)];
        valueColumns =
        [
            .. names.Select(name =>
                (
                    Name: name,
                    Column: titles.FindIndex(title =>
                        CsvCell.Unguarded(title).Trim().Equals(name, StringComparison.OrdinalIgnoreCase)
                    )
                )
            ),
        ];
        if (valueColumns.Find(each => each.Column < 0 && asked.Contains(each.Name)).Name is { } lacking)
        {
            throw source.Broken(all.First().Line, $"there is no column named '{lacking}'");
        }

        valueColumns.RemoveAll(each => each.Column < 0);
        source.Cells = new TagCells(
            names,
            [.. valueColumns.Select(each => each.Name), .. header.Tags < 0 ? Array.Empty<string>() : [TagCells.Rest]]
        );

        // A column such as Time may hold durations.
        List<string> dates = [.. rows.Take(1_000).Select(row => TextAt(row, header.Date)).OfType<string>()];
        bool IsWholeDate(string text) => DateText.Readings(text, source.DateOrder) is [{ Length: >= 10 }, ..];
        if (dates.Count > 0 && !dates.Exists(IsWholeDate))
        {
            header.Date = -1;
        }
        WarnOfUnread(asked);
    }

    public IEnumerable<ForeignNote> Notes => rows.SelectMany(NotesOf);

    /// <summary>Null for an empty cell, and for a column that the table lacks.</summary>
    private static string? TextAt(CsvRow row, int column) =>
        row.Cells.ElementAtOrDefault(column) is { Length: > 0 } cell ? CsvCell.Unguarded(cell) : null;

    /// <summary>
    /// The header is the first line that has a column of paths, and one of notes, of tags or of values.
    /// </summary>
    private (IEnumerable<CsvRow> Rows, char Separator) FromHeader()
    {
        SavedText saved = new(source);
        byte[] text = saved.ToUtf8();
        using StreamReader lines = new(new MemoryStream(text));
        for (int above = 0; above < MostTitleLines && lines.ReadLine() is { } line; above++)
        {
            foreach (char sign in ",;\t|")
            {
                CsvHeader tried = new([.. line.Split(sign).Select(cell => cell.Trim('"', ' '))]);
                bool mayHaveValues = source.Cells.ValueNames.Length > 0 && line.Contains(sign);
                if (tried.HasPaths && (tried.HasNotesOrTags || mayHaveValues))
                {
                    return (new CsvRows(source, saved, text, sign).After(above), sign);
                }
            }
        }

        throw source.Broken(
            "no header row with a path column (path, file or name) and a note column (note, comment or description); for another kind of file, give --format"
        );
    }

    private void WarnOfUnread(string[] asked)
    {
        string[] unread =
        [
            .. titles
                .Where(
                    (title, column) =>
                        title.Trim() != ""
                        && !header.Uses(column)
                        && !valueColumns.Exists(each => each.Column == column)
                )
                .Select(title => title.Trim()),
        ];
        if (unread.Length > 0)
        {
            string option = ShellWord.For(new BytePath(string.Join(',', [.. asked, .. unread])));
            source.Reporter.Warn(
                $"{source.Path}: columns not imported: {string.Join(", ", unread)}; --tag-columns {option} makes tags of them"
            );
        }
    }

    /// <summary>Beside a column of names, a column such as Path may hold the whole path, or only the folder.</summary>
    private string PathOf(CsvRow row)
    {
        (string? place, string? name) = (TextAt(row, header.Place), TextAt(row, header.Name));
        if (place is null || name is null || name.Contains('/'))
        {
            return name ?? place ?? "";
        }

        BytePath? Find(string path) =>
            source.Names.Find(source.Directory, path)
            ?? source.Names.Find(source.Directory, EntryMatcher.FromWindows(path));
        bool isWhole =
            place.TrimEnd('/').Split('/', '\\')[^1] == name
            || (Find(place) is { } file && !FileSystem.IsDirectory(file));
        return isWhole && Find($"{place}/{name}") is null ? place : $"{place}/{name}";
    }

    private List<ForeignNote> NotesOf(CsvRow row)
    {
        // Cells beyond the header mean that a separator in some text was not quoted, and the note would be cut short.
        if (row.Cells.Skip(titles.Count).Any(cell => cell != ""))
        {
            throw source.Broken(
                row.Line,
                "this row has more cells than the header; put text that holds the separator in double quotes"
            );
        }

        string path = PathOf(row);
        Note note = new(TextAt(row, header.Note) ?? "", TextAt(row, header.Author), TextAt(row, header.Date));
        List<ForeignNote> tags = source.Tags(path, [.. TagsOf(row)], row.Line);
        // A row of an export ends with n, the note's fingerprint, t, and the tags' fingerprint. Both are hexadecimal.
        if (TextAt(row, header.State)?.Split('n', 't') is not ["", string ofNote, string ofTags])
        {
            return note.Text == "" ? tags : [source.Dated(path, note) with { Line = row.Line }, .. tags];
        }

        // An empty cell of an export may have been emptied. Its date may have been respelled beyond telling.
        return
        [
            .. header.Note < 0
                ? Array.Empty<ForeignNote>()
                : [source.Dated(path, note) with { Line = row.Line, Flaw = null, Exported = HexNumber.Parse(ofNote) }],
            .. tags.DefaultIfEmpty(new ForeignNote(path, new Note(""), Field.Tags))
                .Select(each => each with { Exported = HexNumber.Parse(ofTags) }),
        ];
    }

    /// <summary>A tag of ours may hold a semicolon, which in other tables stands between tags.</summary>
    private IEnumerable<string> TagsOf(CsvRow row)
    {
        bool isOurs = header.State >= 0 || titles.SequenceEqual(Csv.Titles);
        return TagSet
            .Names(TextAt(row, header.Tags)?.Replace(isOurs ? ',' : ';', ','))
            .Concat(
                valueColumns.SelectMany(each =>
                    ValuesIn(TextAt(row, each.Column), row.Line).Select(value => $"{each.Name}={value}")
                )
            );
    }

    /// <summary>A comma stands between values, except in a number.</summary>
    private string[] ValuesIn(string? cell, int line)
    {
        if (cell is null || CsvCell.Number(cell) is null)
        {
            return TagSet.Names(cell);
        }

        // Semicolons separate the cells where the comma is the decimal sign.
        string number = cell.Replace(',', '.').Trim();
        if (separator != ';' && cell.Split(',') is [[not '0', ..] and { Length: <= 3 }, { Length: 3 }])
        {
            source.Reporter.Warn(
                $"{source.Path}:{line}: {cell} is read as {number}; for thousands, write {cell.Replace(",", "")}",
                "a comma in a number"
            );
        }

        return [number];
    }
}
