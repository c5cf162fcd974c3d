using System.Text;
using Dirnotes.Core.Files;
using Dirnotes.Core.Interop;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Storage;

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

    /// <summary>A drive that is mounted elsewhere is known by its files' inodes alone.</summary>
    public IReadOnlyCollection<Volume> Volumes => [];

    public List<KnownFile> At(BytePath name) => RecordsFor(name, shared.Of(name));

    public List<KnownFile>? Briefly(BytePath name) => null;

    /// <summary>Divides a path's rows among the files that have had it. Each continues the one before, as it was shown.</summary>
    public List<KnownFile> RecordsFor(BytePath name, List<SharedRow> rows)
    {
        List<Entry> entries = ForeignRows.EntriesFor(rows);
        List<KnownFile> records = [];
        int first = 0;
        for (int index = 0; hasRecords && index < rows.Count - 1; index++)
        {
            if (Stored(ParkedName(rows[index].Id, name)) is { } earlier)
            {
                long next = ForeignRows.UnstoredId(name, records.Count + 1);
                records.Add(
                    earlier with
                    {
                        Name = name,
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
            KnownFile last = (hasRecords ? Stored(name) : null)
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

    public List<BytePath> NamesOf(ulong inode) =>
        hasRecords ? connection.OldInodes.NamesOf((long)inode).ConvertAll(PathOf) : [];

    public List<BytePath> NamesOfFolder(long folder) => [];

    public List<KnownFile> Records(BytePath root)
    {
        List<BytePath> recorded = hasRecords
            ? connection.Query("SELECT name FROM dirnotes_files").All(row => PathOf(row.Path(0)))
            : [];
        return [.. shared.NamesWithin(root).Union(recorded).SelectMany(At)];
    }

    public IEnumerable<KnownFile> RecordsWithin(BytePath root) => shared.NamesWithin(root).SelectMany(At);

    public void ScanRecords(BytePath directory, RecordVisitor visit) { }

    public void ScanChangedNames(BytePath directory, Action<ReadOnlySpan<byte>> visit) =>
        NameRange.Scan(connection.Query($"SELECT name FROM dirnotes WHERE {NameRange.Between}"), directory, visit);

    public void ScanInodes(long[] inodes, Action<int> visit)
    {
        long[] recorded = hasRecords ? connection.OldInodes.All() : [];
        for (int i = 0; i < inodes.Length; i++)
        {
            if (Array.BinarySearch(recorded, inodes[i]) >= 0)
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

    /// <summary>That of a file that had left a path when the row after some row was written: <c>ROWID:PATH</c>.</summary>
    private static BytePath ParkedName(long lastRow, BytePath path) =>
        new([.. Encoding.ASCII.GetBytes($"{lastRow}:"), .. path.Bytes]);

    /// <summary>The path in a record's name, parked or not.</summary>
    private static BytePath PathOf(BytePath name) =>
        name.IsAbsolute ? name : new(name.Bytes[(name.Bytes.IndexOf((byte)':') + 1)..]);

    private KnownFile? Stored(BytePath name) => connection.Query($"{Select} WHERE name = ?").With(name).First(Read);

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
}
