using System.Text;
using Dirnotes.Core.Files;
using Dirnotes.Core.Interop;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Storage;

/// <summary>
/// Reads formats 0 to 2, which kept a history for each path, and returns the versions that a migration would store. In
/// a database from a later release, this class reads only the <c>dirnotes</c> table.
/// </summary>
internal sealed class OldCatalog(Connection connection, int format) : ICatalog
{
    private const string Select = """
        SELECT name, nullif(inode, 0), nullif(birth, 0), kind, size, modified, sample, mount, volume, nullif(since, 0), attribute, answer
        FROM dirnotes_files
        """;

    private readonly SharedTable shared = new(connection);
    private readonly Folders folders = new();
    private readonly bool hasRecords = format < Schema.Current && connection.HasTable("dirnotes_files");

    /// <summary>
    /// These formats have no table of volumes, so a drive that is now mounted elsewhere is recognized only by its
    /// files' inodes.
    /// </summary>
    public IReadOnlyCollection<Volume> Volumes => [];

    public List<FileVersion> At(BytePath name) => VersionsOf(name, shared.Of(name));

    public FileVersion? Briefly(BytePath name) => null;

    /// <summary>
    /// Divides a path's rows among the inodes that have had the path. They become versions of one file, as those
    /// formats showed them. A version's id is the rowid of its first row, so it is the same before and after the
    /// migration.
    /// </summary>
    public List<FileVersion> VersionsOf(BytePath name, List<SharedRow> rows, bool withEntries = true)
    {
        List<Entry>? entries = withEntries ? ForeignRows.EntriesFor(rows) : null;
        List<FileVersion> versions = [];
        int first = 0;
        for (int last = 0; last < rows.Count; last++)
        {
            bool isLatest = last == rows.Count - 1;
            FileVersion version = new(new VersionId(rows[first].Id), new FileId(rows[0].Id), name);
            FileVersion? recorded = Recorded(version, isLatest ? name : ParkedName(rows[last].Id, name));
            if (recorded is null && !isLatest)
            {
                continue;
            }

            version = recorded ?? ForeignRows.Describe(version, rows[last]);
            long note = Fingerprint.Of(rows[last].Text);
            bool isAgreed = isLatest && version.OfNote.Held == note;
            versions.Add(
                version with
                {
                    Position = versions.Count,
                    State = isLatest ? VersionState.Current : VersionState.Replaced,
                    Entries = entries is null ? version.Entries : entries[first..(last + 1)],
                    OfNote = isAgreed ? version.OfNote with { Agreed = note } : version.OfNote,
                }
            );
            first = last + 1;
        }

        return versions;
    }

    public List<BytePath> NamesOf(ulong inode) =>
        hasRecords ? connection.OldInodes.NamesOf((long)inode).ConvertAll(PathOf) : [];

    public List<BytePath> NamesOfFolder(FolderId folder) => [];

    public List<FileVersion> AllVersions() =>
        [.. shared.ByName().SelectMany(named => VersionsOf(named.Name, named.Rows, withEntries: false))];

    public IEnumerable<FileVersion> VersionsWithin(BytePath root) => shared.NamesWithin(root).SelectMany(At);

    public void ScanVersions(BytePath directory, VersionVisitor visit) { }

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

    public IEnumerable<(BytePath Name, Instant? Time)> LatestChanges()
    {
        using Statement row = connection.Query(
            "SELECT name, max(comment_date) AS latest FROM dirnotes WHERE name NOTNULL GROUP BY name ORDER BY latest "
                + "DESC"
        );
        while (row.Next())
        {
            yield return (row.Path(0), LocalTime.Parse(row.Text(1))?.Latest);
        }
    }

    /// <summary>
    /// When an inode had left its path, format 2 "parked" its record under the name <c>ROWID:PATH</c>, where ROWID is
    /// the id of that inode's last row.
    /// </summary>
    private static BytePath ParkedName(long lastRow, BytePath path) =>
        new([.. Encoding.ASCII.GetBytes($"{lastRow}:"), .. path.Bytes]);

    /// <summary>The path in a record's name, parked or not.</summary>
    private static BytePath PathOf(BytePath name) =>
        name.IsAbsolute ? name : new(name.Bytes[(name.Bytes.IndexOf((byte)':') + 1)..]);

    /// <summary>Fills in what formats 1 and 2 recorded of an inode under a name. Null when they have nothing.</summary>
    private FileVersion? Recorded(FileVersion version, BytePath name) =>
        hasRecords ? connection.Query($"{Select} WHERE name = ?").With(name).First(row => Read(version, row)) : null;

    private FileVersion Read(FileVersion blank, Statement row)
    {
        FileVersion record = blank with
        {
            Inode = (ulong?)row.NumberOrNull(1),
            Birth = row.FileTime(2),
            Kind = (FileKind)row.Number(3),
            Size = row.Number(4),
            Modified = row.FileTime(5),
            Sample = row.NumberOrNull(6),
            FirstNoted = row.FileTime(9),
            OfNote = new Standing(row.Number(10), (AttributeAnswer)row.Number(11), Agreed: 0),
        };
        return record with { Volume = VolumeOf(record, new Volume(null, (ulong)row.Number(8), row.Path(7), null)) };
    }

    /// <summary>
    /// Completes a recorded volume. If the volume is still mounted at the same place, its UUID can be read now. The old
    /// formats recorded a mount point on its parent's volume, so a mount point gets its own volume here.
    /// </summary>
    private Volume VolumeOf(FileVersion record, Volume recorded)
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
