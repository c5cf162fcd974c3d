using Dirnotes.Core.Files;

namespace Dirnotes.Core.Storage;

/// <summary>The file that a path's note was written for, so that it can be known again after a move or a copy.</summary>
/// <param name="Sample">A hash of a regular file's content. Null when it is empty or could not be read.</param>
/// <param name="Since">When the file first had a note, in nanoseconds. A copy of it cannot have been born earlier.</param>
/// <param name="InAttributes">Whether this file's attributes held the note.</param>
/// <param name="Superseded">The text that the attribute kept when a newer note could not replace it.</param>
internal sealed record FileRecord(
    BytePath Name, FileId Id, long Birth, FileKind Kind, long Size, long? Sample, Volume Volume, long Since, bool InAttributes, string? Superseded);

internal sealed class FileTable(Connection connection, bool exists)
{
    private const string Columns = "name, device, inode, birth, kind, size, sample, mount, volume, since, in_attributes, superseded";

    public FileRecord? Find(BytePath name) => exists ? connection.Query($"SELECT {Columns} FROM dirnotes_files WHERE name = ?").With(name).First(Read) : null;

    public void Put(FileRecord file) => connection.Query($"INSERT OR REPLACE INTO dirnotes_files ({Columns}) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)")
        .With(file.Name).With((long)file.Id.Device).With((long)file.Id.Inode).With(file.Birth).With((long)file.Kind).With(file.Size).With(file.Sample)
        .With(file.Volume.MountPoint).With((long)file.Volume.Id).With(file.Since).With(file.InAttributes ? 1 : 0).With(file.Superseded).Run();

    public void Remove(BytePath name) => connection.Query("DELETE FROM dirnotes_files WHERE name = ?").With(name).Run();

    private static FileRecord Read(Statement row) => new(
        row.Path(0), new FileId((ulong)row.Number(1), (ulong)row.Number(2)), row.Number(3), (FileKind)row.Number(4), row.Number(5),
        row.IsNull(6) ? null : row.Number(6), new Volume(row.Path(7), (ulong)row.Number(8)), row.Number(9), row.Number(10) != 0, row.Text(11));
}
