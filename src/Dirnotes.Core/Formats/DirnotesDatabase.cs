using Dirnotes.Core.Config;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Formats;

/// <summary>Another dirnotes database, ours or the Python one's. Its paths are absolute.</summary>
internal sealed class DirnotesDatabase : IFormat
{
    public string Name => "db";

    public FormatKind Kind => FormatKind.History;

    public bool HasMagic(ReadOnlySpan<byte> start) => start.StartsWith("SQLite format 3\0"u8);

    public IEnumerable<ForeignNote> Read(Source source)
    {
        // It must be a table, since a view could compute for ever.
        using Connection connection = Connection.Foreign(source.Path);
        if (!connection.HasTable("dirnotes"))
        {
            throw source.Broken(
                connection.HasTable("file_tag")
                    ? "this is a database of TMSU; give --format tmsu"
                    : "this database has no dirnotes table"
            );
        }

        connection.Execute("BEGIN");
        using Transaction tables = new(
            connection,
            new RowOwners(new AttributeHome(Settings.DefaultAttribute), _ => null),
            Schema.VersionOf(connection),
            isWrite: false
        );
        DateColumn dates = new(source.DateOrder);
        foreach ((BytePath name, List<SharedRow> rows) in tables.Rows.ByName())
        {
            foreach (
                ForeignNote note in tables.HasEntries
                    ? Entries(name, tables.FilesAt(name), Field.Note)
                    : Rows(name, rows).Select(dates.Dated)
            )
            {
                yield return note;
            }
        }

        foreach (
            ForeignNote note in tables
                .Catalog.TaggedNames(BytePath.Root)
                .SelectMany(name => Entries(name, tables.FilesAt(name), Field.Tags))
        )
        {
            yield return note;
        }
    }

    private static IEnumerable<ForeignNote> Rows(BytePath name, List<SharedRow> rows) =>
        rows.Select(row => new ForeignNote(name.ToString(), new Note(row.Text ?? "", row.Author, row.Date)));

    /// <summary>The history of the file that has this name now. Files that had the name earlier are left out.</summary>
    private static IEnumerable<ForeignNote> Entries(BytePath name, List<KnownFile> files, Field kind) =>
        KnownFile
            .HistoryOf([.. files.Where(file => file.HasItsName).SelectMany(file => file.Versions)], kind)
            .Entries.Select(entry => ForeignNote.Of(name.ToString(), entry));
}
