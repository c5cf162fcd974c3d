namespace Dirnotes.Exchange.Formats;

/// <summary>A table's header row, and which of its columns hold what. -1 stands for one that it lacks.</summary>
/// <param name="Line">Counting from 1.</param>
/// <param name="Folder">For a table whose path column has bare names.</param>
internal sealed record CsvHeader(
    int Line,
    char Separator,
    int Path,
    int Folder,
    int Note,
    int Author,
    int Date,
    int Tags
)
{
    // The likeliest first. They are compared without case, spaces, punctuation and a plural's s.
    private const string WholePaths = "path filepath fullpath relativepath pathname sourcefile pfad chemin ruta";
    private const string Names = "file filename fullname name document datei dateiname fichier archivo";
    private const string Folders = "folder directory dir folderpath ordner";
    private const string Notes =
        "note comment description filenote filecomment filedescription remark annotation caption summary text notiz "
        + "notizen kommentar beschreibung commentaire nota comentario";
    private const string TagLists = "tag keyword schlagwort schlagwörter etiqueta";
    private const string Authors = "author commentauthor noteauthor writtenby createdby by user username autor auteur";
    private const string Dates =
        "commentdate notedate date datetime timestamp dateadded added written created time datum fecha";

    public bool Uses(int column) => ((int[])[Path, Folder, Note, Author, Date, Tags]).Contains(column);

    /// <summary>Null when a line is no header.</summary>
    /// <param name="needsNotes">
    /// False when the user has named other columns to import, so that a path column is enough.
    /// </param>
    public static CsvHeader? In(string line, int number, bool needsNotes)
    {
        foreach (char separator in ",;\t|")
        {
            List<string> cells =
            [
                .. Split(line, separator).Select(cell => string.Concat(cell.Where(char.IsLetter)).ToLowerInvariant()),
            ];
            int Column(string names) =>
                names
                    .Split(' ')
                    .Select(name => cells.FindIndex(cell => cell == name || cell == $"{name}s"))
                    .FirstOrDefault(index => index >= 0, -1);
            (int whole, int name, int note) = (Column(WholePaths), Column(Names), Column(Notes));
            if (
                Math.Max(whole, name) >= 0
                && (Math.Max(note, Column(TagLists)) >= 0 || (!needsNotes && cells.Count > 1))
            )
            {
                return new CsvHeader(
                    number,
                    separator,
                    whole >= 0 ? whole : name,
                    whole >= 0 ? -1 : Column(Folders),
                    note,
                    Column(Authors),
                    Column(Dates),
                    Column(TagLists)
                );
            }
        }

        return null;
    }

    /// <summary>A separator within double quotes, as in <c>"Size, bytes"</c>, is part of its cell.</summary>
    private static List<string> Split(string line, char separator)
    {
        List<string> cells = [];
        bool isInQuotes = false;
        foreach (string piece in line.Split(separator))
        {
            if (isInQuotes)
            {
                cells[^1] += piece;
            }
            else
            {
                cells.Add(piece);
            }

            isInQuotes = cells[^1].AsSpan().TrimStart(' ') is ['"', ..] && cells[^1].Count(c => c == '"') % 2 == 1;
        }

        return cells;
    }
}
