using System.Diagnostics.CodeAnalysis;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Storage;

/// <summary>
/// Reads versions and entries in the current format. Other programs' changes to the <c>dirnotes</c> table are applied
/// to the results in memory, until a write stores those changes.
/// </summary>
internal sealed class Catalog(Connection connection, RowOwners owners) : ICatalog
{
    /// <summary>Every column of a version but its id and its name.</summary>
    public const string Columns =
        "file, position, state, volume, inode, birth, folder, kind, links, size, modified, sample, first_noted, "
        + "newest, held, answer, agreed, tags_held, tags_answer, tags_agreed";

    public const string Select = $"SELECT id, name, {Columns} FROM dirnotes_versions";

    /// <summary>The column <c>file</c> of an entry holds the id of a version.</summary>
    private const string WithEntries = $"""
        SELECT version.id, name, version.file, position, state, volume, inode, birth, folder, kind, links, size, modified,
            sample, first_noted, newest, held, answer, agreed, tags_held, tags_answer, tags_agreed,
            entry.id, value, author, date, utc, offset, parents, operation, row_date, field, content
        FROM dirnotes_versions AS version LEFT JOIN dirnotes_entries AS entry ON entry.file = version.id
        """;

    private const int FirstEntryColumn = 22;

    private bool? anyChanged;

    public IReadOnlyCollection<Volume> Volumes => VolumesById.Values;

    public Dictionary<long, Volume> VolumesById =>
        field ??= connection
            .Query("SELECT id, uuid, fsid, mount, root FROM dirnotes_volumes")
            .All(row =>
                Tuple.Create(
                    row.Number(0),
                    new Volume(
                        Volume.Canonical(row.Text(1)),
                        (ulong)row.Number(2),
                        row.Path(3),
                        row.IsNull(4) ? null : row.Path(4)
                    )
                )
            )
            .ToDictionary(pair => pair.Item1, pair => pair.Item2);

    private bool AnyChanged => anyChanged ??= connection.Query("SELECT 1 FROM dirnotes_changed").First(_ => true);

    public List<FileVersion> At(BytePath name) => IsChanged(name) ? WithForeignRows(name, Stored(name)) : Stored(name);

    public List<FileVersion> WithForeignRows(BytePath name, List<FileVersion> stored)
    {
        List<SharedRow> rows = new SharedTable(connection).Of(name);
        return ForeignRows.Apply(name, stored, rows, owners.Find(name, stored, rows), IsIdTaken);
    }

    /// <summary>
    /// The last known path of a file. A file's id is normally the id of its first version, but that version may have
    /// been deleted. The query has one condition for each case, and each condition uses an index.
    /// </summary>
    public BytePath? NameOf(FileId file) =>
        connection
            .Query("SELECT name FROM dirnotes_versions WHERE id = ?1 AND file = ?1 OR file = ?1 AND file != id")
            .With(file.Value)
            .First(row => row.Path(0));

    public bool IsChanged(BytePath name) =>
        AnyChanged && connection.Query("SELECT 1 FROM dirnotes_changed WHERE name = ?").With(name).First(_ => true);

    public List<FileVersion> Stored(BytePath name) => Load($"{WithEntries} WHERE name = ?", name);

    public FileVersion? Briefly(BytePath name) =>
        !IsChanged(name)
        && Load($"{WithEntries} AND entry.id = newest WHERE name = ? AND state != 2", name) is [var only]
            ? only
            : null;

    /// <summary>Reads a row of <see cref="Select"/>, without its entries.</summary>
    public FileVersion ReadVersion(Statement row) => ReadVersion(row, row.Path(1), []);

    public List<BytePath> NamesOf(ulong inode) =>
        connection
            .Query("SELECT name FROM dirnotes_versions WHERE inode = ?")
            .With((long)inode)
            .All(row => row.Path(0));

    public List<BytePath> NamesOfFolder(FolderId folder) =>
        connection
            .Query("SELECT name FROM dirnotes_folders WHERE folder = ?")
            .With(folder.Value)
            .All(row => row.Path(0));

    /// <summary>The names whose rows another program has changed since they were last stored as entries.</summary>
    public List<BytePath> ChangedNames() =>
        connection.Query("SELECT name FROM dirnotes_changed").All(row => row.Path(0));

    public List<FileVersion> AllVersions()
    {
        HashSet<BytePath> changed = [.. ChangedNames()];
        List<FileVersion> versions = connection.Query(Select).All(ReadVersion);
        versions.RemoveAll(version => changed.Contains(version.Name));
        versions.AddRange(changed.SelectMany(At));
        return versions;
    }

    public List<BytePath> NamesWithin(BytePath root) =>
        connection
            .Query(
                $"SELECT name FROM dirnotes_versions WHERE {NameRange.Within} UNION SELECT name FROM dirnotes_changed "
                    + $"WHERE {NameRange.Within}"
            )
            .WithTree(root)
            .WithTree(root)
            .All(row => row.Path(0));

    public IEnumerable<FileVersion> VersionsWithin(BytePath root) => NamesWithin(root).SelectMany(At);

    public void ScanVersions(BytePath directory, VersionVisitor visit)
    {
        Statement row = connection.Query(
            $"SELECT name, inode, agreed, tags_agreed FROM dirnotes_versions WHERE {NameRange.Between}"
        );
        NameRange.Scan(row, directory, name => visit(name, (ulong?)row.NumberOrNull(1), row.Number(2), row.Number(3)));
    }

    public List<BytePath> TaggedNames(BytePath root) =>
        connection
            .Query(
                $"""
                SELECT DISTINCT name FROM dirnotes_versions AS version WHERE {NameRange.Within}
                    AND EXISTS (SELECT 1 FROM dirnotes_entries AS entry WHERE entry.file = version.id AND field = 1)
                """
            )
            .WithTree(root)
            .All(row => row.Path(0));

    public IEnumerable<(BytePath Name, Instant? Time)> LatestChanges()
    {
        // Other programs' rows have no entries yet, and may be of any age.
        foreach (BytePath name in ChangedNames())
        {
            yield return (name, null);
        }

        using Statement row = connection.Query(
            $"""
            SELECT name, {Schema.ListedUtc} FROM dirnotes_entries AS entry
            CROSS JOIN dirnotes_versions AS version ON version.id = entry.file
            ORDER BY {Schema.ListedUtc} DESC
            """
        );
        while (row.Next())
        {
            yield return (row.Path(0), row.Utc(1));
        }
    }

    public void ScanChangedNames(BytePath directory, Action<ReadOnlySpan<byte>> visit) =>
        NameRange.Scan(
            connection.Query($"SELECT name FROM dirnotes_changed WHERE {NameRange.Between}"),
            directory,
            visit
        );

    /// <summary>
    /// The inode numbers of one directory are mostly close together, so this scan steps through the index in order, and
    /// starts a new query only to jump over a gap. With a query for each inode, <c>ls</c> of 100,000 files takes 15%
    /// longer, which is over its limit against release 1.1.0.
    /// </summary>
    public void ScanInodes(long[] inodes, Action<int> visit)
    {
        const int StepsPerSeek = 8;
        for (int next = 0; next < inodes.Length; )
        {
            using Statement row = connection
                .Query("SELECT inode FROM dirnotes_versions WHERE inode >= ? ORDER BY inode")
                .With(inodes[next]);
            for (int strays = 0; strays < StepsPerSeek && next < inodes.Length; )
            {
                if (!row.Next())
                {
                    return;
                }

                long inode = row.Number(0);
                while (next < inodes.Length && inodes[next] < inode)
                {
                    next++;
                }

                // With hard links, the same inode number appears several times in the list.
                strays++;
                for (int link = next; link < inodes.Length && inodes[link] == inode; link++)
                {
                    strays = 0;
                    visit(link);
                }
            }
        }
    }

    private static Entry ReadEntry(Statement row, EntryId id)
    {
        const int At = FirstEntryColumn;
        string? date = row.Text(At + 3);
        return new Entry(
            id,
            row.Text(At + 1),
            row.Text(At + 2),
            date,
            row.Moment(At + 4),
            EntryId.ParseAll(row.Bytes(At + 6))
        )
        {
            Field = (Field)row.Number(At + 9),
            Operation = row.NumberOrNull(At + 7) is long operation ? new OperationId(operation) : null,
            RowDate = row.Text(At + 8) ?? date,
            Content = row.NumberOrNull(At + 10),
        };
    }

    private static Standing ReadStanding(Statement row, int at) =>
        new(row.Number(at), (AttributeAnswer)row.Number(at + 1), row.Number(at + 2));

    private bool IsIdTaken(VersionId id) =>
        NameOf(new FileId(id.Value)) is not null
        || connection.Query("SELECT 1 FROM dirnotes_versions WHERE id = ?").With(id.Value).First(_ => true);

    private List<FileVersion> Load([ConstantExpected] string query, BytePath name)
    {
        List<FileVersion> versions = [];
        List<Entry> entries = [];
        using Statement row = connection.Query(query).With(name);
        while (row.Next())
        {
            if (versions.Count == 0 || versions[^1].Id.Value != row.Number(0))
            {
                entries = [];
                versions.Add(ReadVersion(row, name, entries));
            }

            if (row.NumberOrNull(FirstEntryColumn) is long id)
            {
                entries.Add(ReadEntry(row, new EntryId(id)));
            }
        }

        return versions;
    }

    private FileVersion ReadVersion(Statement row, BytePath name, IReadOnlyList<Entry> entries) =>
        new(new VersionId(row.Number(0)), new FileId(row.Number(2)), name)
        {
            Position = (int)row.Number(3),
            State = (VersionState)row.Number(4),
            Volume = row.NumberOrNull(5) is long volume ? VolumesById.GetValueOrDefault(volume) : null,
            Inode = (ulong?)row.NumberOrNull(6),
            Birth = row.FileTime(7),
            Folder = row.NumberOrNull(8) is long folder ? new FolderId(folder) : null,
            Kind = (FileKind)row.Number(9),
            Links = (ulong)row.Number(10),
            Size = row.NumberOrNull(11),
            Modified = row.FileTime(12),
            Sample = row.NumberOrNull(13),
            FirstNoted = row.FileTime(14),
            Newest = row.NumberOrNull(15) is long newest ? new EntryId(newest) : null,
            OfNote = ReadStanding(row, 16),
            OfTags = ReadStanding(row, 19),
            Entries = entries,
        };
}
