using Dirnotes.Platform.Values;
using Microsoft.Data.Sqlite;

namespace Dirnotes.Exchange.Formats;

/// <summary>
/// The tags that TMSU keeps in <c>.tmsu/db</c>. A tag with a value becomes <c>name=value</c>, and implied tags come
/// too.
/// </summary>
internal sealed class TmsuDatabase : IFormat
{
    public const string Folder = ".tmsu";

    public string Name => "tmsu";

    public FormatKind Kind => FormatKind.Sidecar;

    /// <summary><c>default.db</c> is TMSU's database for a whole home.</summary>
    public bool IsAt(BytePath path) => path.Parent.NameText == Folder && path.NameText is "db" or "default.db";

    public BytePath Described(BytePath directory) => directory.NameText == Folder ? directory.Parent : directory;

    public IEnumerable<ForeignNote> Read(Source source)
    {
        List<(string Path, string Tag)> rows = AdoNet.With(
            source.Path,
            database => ReadTags(database, source),
            isForeign: true
        );
        return rows.GroupBy(row => row.Path, row => row.Tag).SelectMany(file => source.Tags(file.Key, file));
    }

    private static List<(string Path, string Tag)> ReadTags(SqliteConnection database, Source source)
    {
        // Only tables count, since a view could compute for ever.
        List<string> tables = database.Rows("SELECT name FROM sqlite_master WHERE type = 'table'", row =>
            row.GetString(0)
        );
        if (!Array.TrueForAll(["file", "tag", "value", "file_tag"], tables.Contains))
        {
            throw source.Broken("this database lacks TMSU's tables");
        }

        // A value's id of 0 stands for no value, and on the left of an implication for any. UNION ends a cycle of
        // implications.
        string query = $"""
            WITH RECURSIVE implies(tag, value, implied_tag, implied_value) AS ({Implications(database, tables)}),
                had(file_id, tag_id, value_id) AS (
                    SELECT file_id, tag_id, value_id FROM file_tag
                    UNION SELECT file_id, implied_tag, implied_value FROM had JOIN implies ON tag = tag_id AND value IN (0, value_id))
            SELECT directory, file.name, tag.name, value.name FROM had
            JOIN file ON file.id = file_id JOIN tag ON tag.id = tag_id LEFT JOIN value ON value.id = value_id ORDER BY file.id
            """;
        return database.Rows(query, row =>
        {
            BytePath path = new BytePath(row.LosslessText(0)).Join(row.LosslessText(1));
            (string name, string value) = (row.LosslessText(2), row.LosslessText(3));
            return (path.ToString(), value == "" ? name : $"{name}={value}");
        });
    }

    /// <summary>
    /// A query for the implications. In older databases they have no values, or there is no such table.
    /// </summary>
    private static string Implications(SqliteConnection database, List<string> tables)
    {
        if (!tables.Contains("implication"))
        {
            return "SELECT 0, 0, 0, 0 WHERE false";
        }

        List<string> columns = database.Rows("SELECT name FROM pragma_table_info('implication')", row =>
            row.GetString(0)
        );
        return columns.Contains("value_id")
            ? "SELECT tag_id, value_id, implied_tag_id, implied_value_id FROM implication"
            : "SELECT tag_id, 0, implied_tag_id, 0 FROM implication";
    }
}
