using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Formats;

/// <summary>Another dirnotes database, ours or the Python one's. Its paths are absolute.</summary>
internal sealed class DirnotesDatabase : IFormat
{
    public string Name => "db";

    public FormatKind Kind => FormatKind.History;

    public bool HasMagic(ReadOnlySpan<byte> start) => start.StartsWith("SQLite format 3\0"u8);

    public List<ForeignNote> Read(Source source)
    {
        // A name that begins with "file:" would be a URI to SQLite, and a view could compute for ever.
        using Connection connection = new(BytePath.Current.Combine(source.Path)) { IsForeign = true };
        connection.WaitForLocks(TimeSpan.FromSeconds(10));
        return connection
            .Query("SELECT 1 FROM sqlite_master WHERE type = 'table' AND name = 'dirnotes'")
            .First(_ => true)
            ? new HistoryTable(connection)
                .Everything()
                .ConvertAll(row => new ForeignNote(
                    row.Name.ToString(),
                    new Note(row.Entry.Text ?? "", row.Entry.Author, row.Entry.Date)
                ))
            : throw source.Broken("this database has no dirnotes table");
    }
}
