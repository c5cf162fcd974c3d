using Dirnotes.Core.Values;
using Dirnotes.Platform.Files;
using Dirnotes.Platform.Values;

namespace Dirnotes.Core.Storage;

/// <summary>
/// A directory in which files are recorded. One path has several rows if its directory has been replaced.
/// </summary>
internal sealed record DirectoryRow(long Id, BytePath Path, Volume? Volume, FolderId? Folder);

/// <summary>The directories and the volumes of the known files. Rows are cached for one transaction.</summary>
internal sealed class DirectoryTable(Connection connection)
{
    /// <summary>
    /// The condition for a directory and all beneath it, as a range of the index. LIKE would scan the table, ignore
    /// case, and take % in a name for a wildcard. The character after the slash is '0'.
    /// </summary>
    public const string Within = "(path = ?1 OR path >= rtrim(?1, '/') || '/' AND path < rtrim(?1, '/') || '0')";

    private const string Select = "SELECT id, path, volume, inode FROM dirnotes_dirs";

    private readonly Dictionary<long, DirectoryRow> byId = [];
    private readonly Dictionary<BytePath, List<DirectoryRow>> byPath = [];

    public Dictionary<long, Volume> Volumes =>
        field ??= connection
            .Query("SELECT id, uuid, fsid, mount, root FROM dirnotes_volumes")
            .All(row =>
                Tuple.Create(
                    row.Number(0),
                    new Volume(Volume.Canonical(row.Text(1)), (ulong)row.Number(2), row.Path(3), row.PathOrNull(4))
                )
            )
            .ToDictionary(pair => pair.Item1, pair => pair.Item2);

    public DirectoryRow Get(long id) =>
        byId.GetValueOrDefault(id)
        ?? connection.Query($"{Select} WHERE id = ?").With(id).First(Read)
        ?? throw Connection.Damaged(connection.Path, "a directory is missing");

    public List<DirectoryRow> At(BytePath path) =>
        byPath.GetValueOrDefault(path)
        ?? (byPath[path] = connection.Query($"{Select} WHERE path = ?").With(path).All(Read));

    /// <summary>The rows of one directory, under whatever paths it has had.</summary>
    public List<DirectoryRow> Of(FolderId folder) =>
        connection.Query($"{Select} WHERE inode = ?").With(folder.Value).All(Read);

    public bool HasAnyWithin(BytePath root) => connection.Query($"{Select} WHERE {Within}").With(root).Any();

    /// <summary>The id of the directory of a sighting, which gets a row if it has none.</summary>
    public long IdFor(Sighting seen)
    {
        BytePath path = seen.Path.Parent;
        if (At(path).Find(row => row.Folder == seen.Folder && row.Volume == seen.Volume) is { } known)
        {
            return known.Id;
        }

        long? volume = seen.Volume is null ? null : IdFor(seen.Volume);
        byPath.Remove(path);
        return connection
            .Query("INSERT INTO dirnotes_dirs VALUES (NULL, ?, ?, ?)")
            .With(path)
            .With(volume)
            .With(seen.Folder?.Value)
            .Insert();
    }

    /// <summary>Deletes the rows of a path that no file is recorded in any more.</summary>
    public void Tidy(BytePath path)
    {
        connection
            .Query(
                "DELETE FROM dirnotes_dirs WHERE path = ? AND NOT EXISTS (SELECT 1 FROM dirnotes_files "
                    + "WHERE dir = +dirnotes_dirs.id)"
            )
            .With(path)
            .Run();
        byPath.Remove(path);
    }

    private long IdFor(Volume volume)
    {
        if (Volumes.FirstOrDefault(pair => pair.Value == volume) is { Value: not null } known)
        {
            return known.Key;
        }

        long id = connection
            .Query("INSERT INTO dirnotes_volumes VALUES (NULL, ?, ?, ?, ?)")
            .With(volume.Uuid)
            .With((long)volume.Fsid)
            .With(volume.MountPoint)
            .With(volume.Root)
            .Insert();
        Volumes[id] = volume;
        return id;
    }

    private DirectoryRow Read(Statement row) =>
        byId[row.Number(0)] = new(
            row.Number(0),
            row.Path(1),
            Volumes.GetValueOrDefault(row.Number(2)),
            row.FolderId(3)
        );
}
