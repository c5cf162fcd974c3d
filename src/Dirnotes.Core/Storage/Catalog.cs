using System.Diagnostics.CodeAnalysis;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Storage;

/// <summary>Reads the current format. Other programs' rows are laid over what is stored, until a write takes them in.</summary>
internal sealed class Catalog(Connection connection, RowClaims claims) : ICatalog
{
    public const string Columns =
        "name, volume, inode, birth, folder, kind, links, size, modified, sample, since, held, answer, agreed, continued_by, has_left, newest, tags_held, tags_answer, tags_agreed";

    private const string Joined = $"""
        SELECT known.id, {Columns}, entry.id, value, author, date, utc, offset, parents, operation, row_date, field
        FROM dirnotes_known AS known LEFT JOIN dirnotes_entries AS entry ON file = known.id
        """;

    private const int FirstEntryColumn = 21;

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

    public List<KnownFile> At(BytePath name) => IsChanged(name) ? WithForeignRows(name, Stored(name)) : Stored(name);

    public List<KnownFile> WithForeignRows(BytePath name, List<KnownFile> stored)
    {
        List<SharedRow> rows = new SharedTable(connection).Of(name);
        return ForeignRows.Apply(name, stored, rows, claims.On(name, stored, rows));
    }

    public bool IsChanged(BytePath name) =>
        AnyChanged && connection.Query("SELECT 1 FROM dirnotes_changed WHERE name = ?").With(name).First(_ => true);

    public List<KnownFile> Stored(BytePath name) => Load($"{Joined} WHERE name = ?", name);

    public List<KnownFile>? Briefly(BytePath name) =>
        IsChanged(name) ? null : Load($"{Joined} AND entry.id = newest WHERE name = ?", name);

    private List<KnownFile> Load([ConstantExpected] string query, BytePath name)
    {
        List<KnownFile> records = [];
        List<Entry> entries = [];
        using Statement row = connection.Query(query).With(name);
        while (row.Next())
        {
            if (records.Count == 0 || records[^1].Id != row.Number(0))
            {
                records.Add(ReadRecord(row, name, entries = []));
            }

            if (row.NumberOrNull(FirstEntryColumn) is long id)
            {
                entries.Add(ReadEntry(row, id));
            }
        }

        return records;
    }

    public List<BytePath> NamesOf(ulong inode) =>
        connection.Query("SELECT name FROM dirnotes_known WHERE inode = ?").With((long)inode).All(row => row.Path(0));

    /// <summary>The records that have any of some contents. Their entries are left out.</summary>
    public List<KnownFile> WithContent(IReadOnlyCollection<(long Size, long Sample)> contents) =>
        contents.Count == 0
            ? []
            : connection
                .Query(
                    $"""
                    SELECT id, {Columns} FROM dirnotes_known WHERE sample NOTNULL
                    AND (size, sample) IN (SELECT value ->> 0, value ->> 1 FROM json_each(?))
                    """
                )
                .With($"[{string.Join(',', contents.Select(content => $"[{content.Size},{content.Sample}]"))}]")
                .All(row => ReadRecord(row, row.Path(1), []));

    /// <summary>How many entries have ever been stored, which stands in for the records. To count those would read them all.</summary>
    public long RoughCount() => connection.Query("SELECT max(rowid) FROM dirnotes_entries").First(row => row.Number(0));

    public List<BytePath> NamesOfFolder(long folder) =>
        connection.Query("SELECT name FROM dirnotes_folders WHERE folder = ?").With(folder).All(row => row.Path(0));

    public List<KnownFile> Records(BytePath root)
    {
        HashSet<BytePath> changed =
        [
            .. connection
                .Query($"SELECT name FROM dirnotes_changed WHERE {NameRange.Within}")
                .WithTree(root)
                .All(row => row.Path(0)),
        ];
        List<KnownFile> records = connection
            .Query(
                $"SELECT id, {Columns} FROM dirnotes_known NOT INDEXED WHERE volume IS NOT NULL OR {NameRange.Within}"
            )
            .WithTree(root)
            .All(row => ReadRecord(row, row.Path(1), []));
        records.RemoveAll(record => changed.Contains(record.Name));
        records.AddRange(changed.SelectMany(At));
        return records;
    }

    public List<BytePath> NamesWithin(BytePath root) =>
        connection
            .Query(
                $"SELECT name FROM dirnotes_known WHERE {NameRange.Within} UNION SELECT name FROM dirnotes_changed WHERE {NameRange.Within}"
            )
            .WithTree(root)
            .WithTree(root)
            .All(row => row.Path(0));

    public IEnumerable<KnownFile> RecordsWithin(BytePath root) => NamesWithin(root).SelectMany(At);

    public void ScanRecords(BytePath directory, RecordVisitor visit)
    {
        Statement row = connection.Query(
            $"SELECT name, inode, agreed, tags_agreed FROM dirnotes_known WHERE {NameRange.Between}"
        );
        NameRange.Scan(row, directory, name => visit(name, (ulong)row.Number(1), row.Number(2), row.Number(3)));
    }

    public List<BytePath> TaggedNames(BytePath root) =>
        connection
            .Query(
                $"""
                SELECT DISTINCT name FROM dirnotes_known AS known WHERE {NameRange.Within}
                AND EXISTS (SELECT 1 FROM dirnotes_entries WHERE file = known.id AND field = 1)
                """
            )
            .WithTree(root)
            .All(row => row.Path(0));

    public IEnumerable<(BytePath Name, long Utc)> LatestChanges()
    {
        // Other programs' rows have no entries yet, and may be of any age.
        foreach (BytePath name in connection.Query("SELECT name FROM dirnotes_changed").All(row => row.Path(0)))
        {
            yield return (name, long.MaxValue);
        }

        using Statement row = connection.Query(
            $"""
            SELECT name, {Schema.ListedUtc} FROM dirnotes_entries CROSS JOIN dirnotes_known AS known ON known.id = file
            ORDER BY {Schema.ListedUtc} DESC
            """
        );
        while (row.Next())
        {
            yield return (row.Path(0), row.Number(1));
        }
    }

    public void ScanChangedNames(BytePath directory, Action<ReadOnlySpan<byte>> visit) =>
        NameRange.Scan(
            connection.Query($"SELECT name FROM dirnotes_changed WHERE {NameRange.Between}"),
            directory,
            visit
        );

    /// <summary>A directory's inodes mostly lie together, so this steps through the index, and seeks only over a gap.</summary>
    public void ScanInodes(long[] inodes, Action<int> visit)
    {
        const int StepsPerSeek = 8;
        for (int next = 0; next < inodes.Length; )
        {
            using Statement row = connection
                .Query("SELECT inode FROM dirnotes_known WHERE inode >= ? ORDER BY inode")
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

                // Hard links give an inode several times.
                strays++;
                for (int link = next; link < inodes.Length && inodes[link] == inode; link++)
                {
                    strays = 0;
                    visit(link);
                }
            }
        }
    }

    private static Entry ReadEntry(Statement row, long id)
    {
        const int At = FirstEntryColumn;
        string? date = row.Text(At + 3);
        Moment written = new(row.Number(At + 4), (int)row.Number(At + 5));
        return new Entry(id, row.Text(At + 1), row.Text(At + 2), date, written, Entry.ParseIds(row.Bytes(At + 6)))
        {
            Field = (Field)row.Number(At + 9),
            Operation = row.NumberOrNull(At + 7),
            RowDate = row.Text(At + 8) ?? date,
        };
    }

    private static Standing ReadStanding(Statement row, int at) =>
        new(row.Number(at), (AttributeAnswer)row.Number(at + 1), row.Number(at + 2));

    private KnownFile ReadRecord(Statement row, BytePath name, IReadOnlyList<Entry> entries) =>
        new(row.Number(0), name)
        {
            Volume = row.Number(2) is long volume and not 0 ? VolumesById.GetValueOrDefault(volume) : null,
            Inode = (ulong)row.Number(3),
            Birth = row.Number(4),
            Folder = row.Number(5),
            Kind = (FileKind)row.Number(6),
            Links = (ulong)row.Number(7),
            Size = row.NumberOrNull(8),
            Modified = row.NumberOrNull(9),
            Sample = row.NumberOrNull(10),
            Since = row.Number(11),
            OfNote = ReadStanding(row, 12),
            OfTags = ReadStanding(row, 18),
            ContinuedBy = row.NumberOrNull(15),
            HasLeft = row.Number(16) != 0,
            Newest = row.NumberOrNull(17),
            Entries = entries,
        };
}
