using System.Globalization;
using Dirnotes.Core.Basics.Files;
using Dirnotes.Core.Basics.Interop;
using Dirnotes.Core.Basics.Values;

namespace Dirnotes.Core.Keeping.Storage;

/// <summary>
/// Reads formats 0 to 2, where history went by path, as the records that a migration stores. Of a later release's
/// database it reads the <c>dirnotes</c> table alone.
/// </summary>
internal sealed class OldCatalog(Connection connection, int version) : ICatalog
{
    private const string Select =
        "SELECT name, inode, birth, kind, size, modified, sample, mount, volume, since, attribute, answer FROM dirnotes_files";

    private readonly SharedTable shared = new(connection);
    private readonly Folders folders = new();
    private readonly bool hasRecords = version < Schema.Current && connection.HasTable("dirnotes_files");
    private ILookup<long, BytePath>? byInode;
    private bool wasAsked;

    /// <summary>A drive that is mounted elsewhere is known by its files' inodes alone.</summary>
    public IReadOnlyCollection<Volume> Volumes => [];

    /// <summary>Under the name <c>ROWID:PATH</c>: a file that had left a path when the row after that one was written.</summary>
    private ILookup<BytePath, Tenancy> Tenancies =>
        field ??= (hasRecords ? connection.Query($"{Select} WHERE name >= '0'").All(Read) : [])
            .Select(Tenancy.Of)
            .OfType<Tenancy>()
            .ToLookup(tenancy => tenancy.Record.Name);

    private ILookup<long, BytePath> ByInode =>
        byInode ??= (
            hasRecords
                ? connection
                    .Query("SELECT inode, name FROM dirnotes_files")
                    .All(row => Tuple.Create(row.Number(0), row.Path(1)))
                : []
        ).ToLookup(pair => pair.Item1, pair => PathOf(pair.Item2));

    public List<KnownFile> At(BytePath name) => RecordsFor(name, shared.Of(name));

    public List<KnownFile>? Briefly(BytePath name) => null;

    /// <summary>Divides a path's rows among the files that have had it. Each continues the one before, as it was shown.</summary>
    public List<KnownFile> RecordsFor(BytePath name, List<SharedRow> rows)
    {
        List<Entry> entries = ForeignRows.EntriesFor(rows);
        List<KnownFile> records = [];
        int first = 0;
        foreach (int index in Tenancies.Contains(name) ? Enumerable.Range(0, rows.Count - 1) : [])
        {
            if (Tenancies[name].FirstOrDefault(tenancy => tenancy.LastRow == rows[index].Id) is { } earlier)
            {
                long next = ForeignRows.UnstoredId(name, records.Count + 1);
                records.Add(
                    earlier.Record with
                    {
                        Id = ForeignRows.UnstoredId(name, records.Count),
                        ContinuedBy = next,
                        Entries = entries[first..(index + 1)],
                    }
                );
                first = index + 1;
            }
        }

        if (rows.Count > 0)
        {
            KnownFile last = (hasRecords ? connection.Query($"{Select} WHERE name = ?").With(name).First(Read) : null)
                ?? ForeignRows.Describe(new KnownFile(0, name), rows[^1]);
            long note = Fingerprint.Of(rows[^1].Text);
            records.Add(
                last with
                {
                    Id = ForeignRows.UnstoredId(name, records.Count),
                    Entries = entries[first..],
                    OfNote = last.OfNote with { Agreed = last.OfNote.Held == note && note != 0 ? note : 0 },
                }
            );
        }

        return records;
    }

    /// <summary>There is no index. One question is answered sooner by a scan, and many by a table in memory.</summary>
    public List<BytePath> NamesOf(ulong inode)
    {
        if (wasAsked || !hasRecords)
        {
            return [.. ByInode[(long)inode]];
        }

        wasAsked = true;
        return connection
            .Query("SELECT name FROM dirnotes_files WHERE inode = ?")
            .With((long)inode)
            .All(row => PathOf(row.Path(0)));
    }

    public List<BytePath> NamesOfFolder(long folder) => [];

    public List<KnownFile> Records(BytePath root) =>
        [.. shared.NamesWithin(root).Union(ByInode.SelectMany(names => names)).SelectMany(At)];

    public IEnumerable<KnownFile> RecordsWithin(BytePath root) => shared.NamesWithin(root).SelectMany(At);

    public void ScanRecords(BytePath directory, RecordVisitor visit) { }

    public void ScanChangedNames(BytePath directory, Action<ReadOnlySpan<byte>> visit) =>
        NameRange.Scan(connection.Query($"SELECT name FROM dirnotes WHERE {NameRange.Between}"), directory, visit);

    public void ScanInodes(long[] inodes, Action<int> visit)
    {
        for (int i = 0; i < inodes.Length; i++)
        {
            if (ByInode.Contains(inodes[i]))
            {
                visit(i);
            }
        }
    }

    public List<BytePath> TaggedNames(BytePath root) => [];

    public IEnumerable<(BytePath Name, long Utc)> LatestChanges()
    {
        using Statement row = connection.Query(
            "SELECT name, max(comment_date) AS latest FROM dirnotes WHERE name NOTNULL GROUP BY name ORDER BY latest DESC"
        );
        while (row.Next())
        {
            yield return (row.Path(0), LocalTime.Parse(row.Text(1))?.Latest ?? long.MaxValue);
        }
    }

    private static BytePath PathOf(BytePath name) => Tenancy.Of(new KnownFile(0, name))?.Record.Name ?? name;

    private KnownFile Read(Statement row)
    {
        KnownFile record = new(0, row.Path(0))
        {
            Inode = (ulong)row.Number(1),
            Birth = row.Number(2),
            Kind = (FileKind)row.Number(3),
            Size = row.Number(4),
            Modified = row.Number(5),
            Sample = row.NumberOrNull(6),
            Since = row.Number(9),
            OfNote = new Standing(row.Number(10), (AttributeAnswer)row.Number(11), Agreed: 0),
        };
        return record with { Volume = VolumeOf(record, new Volume(null, (ulong)row.Number(8), row.Path(7), null)) };
    }

    /// <summary>A volume that is mounted where it was can tell its UUID. A mount point was recorded on its parent's.</summary>
    private Volume VolumeOf(KnownFile record, Volume recorded)
    {
        if (
            record.Kind == FileKind.Directory
            && record.Name.IsAbsolute
            && folders.At(record.Name) is { } own
            && own.Status.Id.Inode == record.Inode
            && own.Status.Birth == record.Birth
            && own.Volume.MountPoint == record.Name
        )
        {
            return own.Volume;
        }

        return
            recorded.HasLastingFsid
            && folders.At(recorded.MountPoint)?.Volume is { } mounted
            && mounted.Fsid == recorded.Fsid
            ? mounted
            : recorded;
    }

    private sealed record Tenancy(long LastRow, KnownFile Record)
    {
        public static Tenancy? Of(KnownFile record) =>
            !record.Name.IsAbsolute
            && record.Name.ToString().Split(':', 2) is [string id, string path]
            && long.TryParse(id, CultureInfo.InvariantCulture, out long row)
                ? new Tenancy(row, record with { Name = new BytePath(path) })
                : null;
    }
}
