using Dirnotes.Core.Files;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Storage;

/// <summary>The <c>dirnotes_files</c> table: one <see cref="FileRecord"/> for each path that we wrote a note for.</summary>
internal sealed class FileTable(Connection connection, bool exists)
{
    private const string Columns =
        "name, device, inode, birth, kind, size, modified, sample, mount, volume, since, attribute, answer";

    private Volume? lastVolume;

    public FileRecord? Find(BytePath name) =>
        exists ? connection.Query($"SELECT {Columns} FROM dirnotes_files WHERE name = ?").With(name).First(Read) : null;

    public List<FileRecord> All() => exists ? connection.Query($"SELECT {Columns} FROM dirnotes_files").All(Read) : [];

    public void Put(FileRecord file) =>
        connection
            .Query($"INSERT OR REPLACE INTO dirnotes_files ({Columns}) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)")
            .With(file.Name)
            .With((long)file.Id.Device)
            .With((long)file.Id.Inode)
            .With(file.Birth)
            .With((long)file.Kind)
            .With(file.Size)
            .With(file.Modified)
            .With(file.Sample)
            .With(file.Volume.MountPoint)
            .With((long)file.Volume.Id)
            .With(file.Since)
            .With(file.Attribute)
            .With((long)file.Answer)
            .Run();

    public void Remove(BytePath name) => connection.Query("DELETE FROM dirnotes_files WHERE name = ?").With(name).Run();

    /// <summary>Lets the records of paths' earlier files follow the histories that hold their entries.</summary>
    /// <param name="newPath">Where a path's history has gone, or null when it has not moved.</param>
    public void MoveTenancies(Func<BytePath, BytePath?> newPath)
    {
        // Their names begin with a digit, and paths with a slash.
        foreach (
            FileRecord record in connection.Query($"SELECT {Columns} FROM dirnotes_files WHERE name >= '0'").All(Read)
        )
        {
            if (Tenancy.Named(record.Name) is { } tenancy && newPath(tenancy.Path) is { } path)
            {
                Remove(record.Name);
                Put(record with { Name = (tenancy with { Path = path }).RecordName });
            }
        }
    }

    private FileRecord Read(Statement row)
    {
        if (lastVolume?.Id != (ulong)row.Number(9) || !row.Bytes(8).SequenceEqual(lastVolume.MountPoint.Bytes))
        {
            lastVolume = new Volume(row.Path(8), (ulong)row.Number(9));
        }

        return new FileRecord(
            row.Path(0),
            new FileId((ulong)row.Number(1), (ulong)row.Number(2)),
            row.Number(3),
            (FileKind)row.Number(4),
            row.Number(5),
            row.Number(6),
            row.IsNull(7) ? null : row.Number(7),
            lastVolume,
            row.Number(10),
            row.Number(11),
            (AttributeAnswer)row.Number(12)
        );
    }
}
