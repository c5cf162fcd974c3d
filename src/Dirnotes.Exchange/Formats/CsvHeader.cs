using Dirnotes.Core.Values;

namespace Dirnotes.Exchange.Formats;

/// <summary>Which of a table's columns hold what. -1 stands for one that it lacks.</summary>
internal sealed class CsvHeader(List<string> titles)
{
    /// <summary>The title of an export's last column, before the names of the columns that hold tags' values.</summary>
    public const string StateTitle = "dirnotes state";

    // The likeliest first. They are compared without case, spaces, punctuation and a plural's s.
    private const string Places =
        "path filepath fullpath relativepath pathname sourcefile pfad chemin ruta folder directory dir folderpath directoryname dirname location parent parentfolder infolder ordner verzeichnis dossier carpeta";
    private const string Names = "file filename fullname name document datei dateiname fichier archivo";
    private const string Notes =
        "note comment description filenote filecomment filedescription remark annotation caption summary text notiz notizen kommentar beschreibung commentaire nota comentario";
    private const string TagLists = "tag keyword schlagwort schlagwörter etiqueta";
    private const string Authors = "author commentauthor noteauthor writtenby createdby by user username autor auteur";
    private const string Dates =
        "commentdate notedate date datetime timestamp dateadded added written created time datum fecha";

    /// <summary>The file's path, or that of its folder.</summary>
    public int Place { get; } = Find(titles, Places);

    /// <summary>An export has only paths, and may have the values of a tag called <c>name</c>.</summary>
    public int Name { get; } = titles.Exists(IsState) ? -1 : Find(titles, Names);

    public int Note { get; } = Find(titles, Notes);

    public int Author { get; } = Find(titles, Authors);

    public int Date { get; set; } = Find(titles, Dates);

    public int Tags { get; } = Find(titles, TagLists);

    public int State { get; } = titles.FindIndex(IsState);

    /// <summary>The names whose values the export has given columns of their own.</summary>
    public string[] ExportedNames => State < 0 ? [] : TagSet.Names(titles[State][StateTitle.Length..].TrimStart(':'));

    public bool HasPaths => Place >= 0 || Name >= 0;

    public bool HasNotesOrTags => Note >= 0 || Tags >= 0 || State >= 0;

    public bool Uses(int column) => ((int[])[Place, Name, Note, Author, Date, Tags, State]).Contains(column);

    private static bool IsState(string title) => title.StartsWith(StateTitle, StringComparison.Ordinal);

    private static int Find(List<string> titles, string names)
    {
        List<string> plain = titles.ConvertAll(title => string.Concat(title.Where(char.IsLetter)).ToLowerInvariant());
        return names
            .Split(' ')
            .Select(name => plain.FindIndex(title => title == name || title == $"{name}s"))
            .FirstOrDefault(index => index >= 0, -1);
    }
}
