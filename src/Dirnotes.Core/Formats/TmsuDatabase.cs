using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Formats;

/// <summary>The tags that TMSU keeps in <c>.tmsu/db</c>. One with a value becomes <c>name=value</c>.</summary>
internal sealed class TmsuDatabase : IFormat
{
    public const string Folder = ".tmsu";

    public string Name => "tmsu";

    public FormatKind Kind => FormatKind.Sidecar;

    /// <summary>The second is the one for the whole home.</summary>
    public bool IsAt(BytePath path) => path.Parent.NameText == Folder && path.NameText is "db" or "default.db";

    public BytePath Described(BytePath directory) => directory.NameText == Folder ? directory.Parent : directory;

    public IEnumerable<ForeignNote> Read(Source source)
    {
        using Connection connection = Connection.Foreign(source.Path);
        if (!Array.TrueForAll(["file", "tag", "value", "file_tag"], connection.HasTable))
        {
            throw source.Broken("this database lacks TMSU's tables");
        }

        using Statement row = connection.Query(
            """
            SELECT file.id, directory, file.name, tag.name, value.name FROM file_tag
            JOIN file ON file.id = file_id JOIN tag ON tag.id = tag_id LEFT JOIN value ON value.id = value_id ORDER BY file.id
            """
        );
        for (bool more = row.Next(); more; )
        {
            (long file, BytePath path, List<string> tags) = (row.Number(0), row.Path(1).Join(row.Bytes(2)), []);
            for (; more && row.Number(0) == file; more = row.Next())
            {
                tags.Add(row.Text(4) is { Length: > 0 } value ? $"{row.Text(3)}={value}" : row.Text(3) ?? "");
            }

            foreach (ForeignNote note in ForeignNote.Tags(path.ToString(), tags))
            {
                yield return note;
            }
        }
    }
}
