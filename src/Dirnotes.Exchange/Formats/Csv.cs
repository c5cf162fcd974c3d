using Dirnotes.Core.Notes;
using Dirnotes.Core.Values;
using Dirnotes.Platform.Values;
using Dirnotes.Search;

namespace Dirnotes.Exchange.Formats;

/// <summary>A table with a path and a note column, as spreadsheets save it.</summary>
internal sealed class Csv : IFormat
{
    public static string[] Titles => ["path", "note", "author", "date", "tags"];

    public string Name => "csv";

    public FormatKind Kind => FormatKind.Table;

    public static string Header(string[] valueNames) =>
        Line([
            .. Titles,
            .. valueNames,
            valueNames.Length == 0 ? CsvHeader.StateTitle : $"{CsvHeader.StateTitle}: {string.Join(',', valueNames)}",
        ]);

    /// <summary>
    /// The last cell has the fingerprints of the note and the tags, by which an import tells what was edited.
    /// </summary>
    public static string Row(string path, ListedFile file, string[] valueNames)
    {
        (Note? note, string? tags) = (file.Note, file.Tags.Shown?.Text);
        ILookup<string, string> cells = new TagCells(valueNames, []).Divide(tags);

        // A spreadsheet would respell a name such as 007 or 2025-06-30, so that gets ./ before it. A number such as -1
        // is no formula, and gets no apostrophe.
        string Values(string name) => string.Join(", ", cells[name].Select(tag => TagValue.Split(tag).Value));
        return string.Join(
            ',',
            [
                Line([
                    path.Any(char.IsLetter) || path == "." ? path : $"./{path}",
                    note?.Text ?? "",
                    note?.Author ?? "",
                    note?.Date ?? "",
                    string.Join(',', cells[TagCells.Rest]),
                ]),
                .. valueNames
                    .Select(Values)
                    .Select(value =>
                        !value.Contains(',') && CsvCell.Number(value) is not null ? value : CsvCell.Spell(value)
                    ),
                $"n{Fingerprint.Of(note?.Text):x}t{Fingerprint.Of(tags):x}",
            ]
        );
    }

    public bool HasName(string fileName) => Path.GetExtension(fileName).ToLowerInvariant() is ".csv" or ".tsv";

    public IEnumerable<ForeignNote> Read(Source source) =>
        // A zip file, as .xlsx and .ods are, or an older Office file.
        source.Bytes
            is [(byte)'P', (byte)'K', 3, 4, ..]
                or [0xD0, 0xCF, 0x11, 0xE0, ..]
            ? throw source.Broken(
                "this is a spreadsheet or an archive, not text; save its sheet as CSV, and import that"
            )
            : new CsvTable(source).Notes;

    private static string Line(string[] cells) => string.Join(',', cells.Select(CsvCell.Spell));
}
