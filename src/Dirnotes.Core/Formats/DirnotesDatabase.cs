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
        // A name that begins with "file:" would be a URI to SQLite, and a view could compute for ever.
        using Connection connection = new(BytePath.Current.Combine(source.Path)) { IsForeign = true };
        connection.WaitForLocks(TimeSpan.FromSeconds(10));
        if (!connection.HasTable("dirnotes"))
        {
            throw source.Broken("this database has no dirnotes table");
        }

        connection.Execute("BEGIN");
        using Transaction tables = new(
            connection,
            new AttributeHome(Settings.DefaultAttribute),
            Schema.VersionOf(connection),
            isWrite: false
        );
        DateColumn dates = new(source.DateOrder);
        foreach ((BytePath name, List<SharedRow> rows) in tables.Rows.ByName())
        {
            foreach (
                ForeignNote note in tables.IsCurrent
                    ? Entries(name, tables.RecordsAt(name))
                    : Rows(name, rows).Select(dates.Dated)
            )
            {
                yield return note;
            }
        }
    }

    private static IEnumerable<ForeignNote> Rows(BytePath name, List<SharedRow> rows) =>
        rows.Select(row => new ForeignNote(name.ToString(), new Note(row.Text ?? "", row.Author, row.Date)));

    /// <summary>Of the file that has the name, and not of those that had it before.</summary>
    private static IEnumerable<ForeignNote> Entries(BytePath name, List<KnownFile> records) =>
        KnownFile
            .HistoryOf([
                .. records
                    .Where(record => record is { ContinuedBy: null, HasLeft: false })
                    .SelectMany(record => record.Line(records)),
            ])
            .Entries.Select(entry => new ForeignNote(name.ToString(), entry.AsWritten)
            {
                Origin = new Origin(entry.Id, entry.Parents, entry.Written),
            });
}
