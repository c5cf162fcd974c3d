using Dirnotes.Core.Identification;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;
using Dirnotes.Platform;
using Dirnotes.Platform.Values;

namespace Dirnotes.Exchange.Formats;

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

        foreach (
            ForeignNote note in Schema.VersionOf(connection) is >= 3 and <= Schema.Current
                ? Entries(connection)
                : Rows(connection, source)
        )
        {
            yield return note;
        }
    }

    private static IEnumerable<ForeignNote> Rows(Connection connection, Source source) =>
        connection
            .Query(
                "SELECT name, comment, author, comment_date FROM dirnotes WHERE name NOTNULL ORDER BY name, "
                    + "comment_date, rowid"
            )
            .Each(row => source.Dated(row.Path(0).ToString(), new Note(row.Text(1) ?? "", row.Text(2), row.Text(3))));

    /// <summary>The history of the file that has each name now. Files that had the name earlier are left out.</summary>
    private static IEnumerable<ForeignNote> Entries(Connection connection)
    {
        using Tables tables = new(Migration.InCopy(connection, Reporting.Nowhere), path: null)
        {
            OwnsConnection = true,
        };
        new Inbox(tables, identify: _ => null).Empty(Reporting.Nowhere);
        foreach (long[] page in tables.Files.Within(BytePath.Root).Chunk(1_000))
        {
            foreach (KnownFile file in tables.Files.Get(page).Where(file => !file.Has(Marks.Displaced | Marks.Lent)))
            {
                foreach (Entry entry in file.CopyOfHistory())
                {
                    yield return new ForeignNote(file.Seen!.Path.ToString(), entry with { Content = null });
                }
            }

            tables.Files.Flush();
        }
    }
}
