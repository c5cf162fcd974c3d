using Dirnotes.Core.Values;

namespace Dirnotes.Core.Storage;

/// <summary>
/// Stores versions and entries. <see cref="CatalogWriter"/> keeps the other tables in step with them.
/// </summary>
internal sealed class VersionTables(Connection connection, Catalog catalog)
{
    private const string Values = "?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?";

    private (Volume? Volume, long? Id) lastVolume;

    /// <summary>Stores a new version, but not its entries.</summary>
    public void Insert(FileVersion version)
    {
        long? volume = IdOf(version.Volume);
        Statement insert = connection.Query(
            $"INSERT INTO dirnotes_versions (name, {Catalog.Columns}, id) VALUES (?, {Values}, ?)"
        );
        Run(insert.With(version.Name), version, volume);
    }

    public void Rename(FileVersion version, BytePath name) =>
        connection.Query("UPDATE dirnotes_versions SET name = ? WHERE id = ?").With(name).With(version.Id.Value).Run();

    /// <summary>
    /// Stores every column but the name. SQLite rewrites the index of each column that a statement sets, changed or
    /// not, and the index of names is the largest.
    /// </summary>
    public void Update(FileVersion version)
    {
        long? volume = IdOf(version.Volume);
        Run(
            connection.Query($"UPDATE dirnotes_versions SET ({Catalog.Columns}) = ({Values}) WHERE id = ?"),
            version,
            volume
        );
    }

    /// <summary>
    /// Stores only the columns that a new note changes. That is quicker than <see cref="Update"/>, as no index has
    /// them.
    /// </summary>
    public void UpdateUnindexed(FileVersion version) =>
        connection
            .Query(
                """
                UPDATE dirnotes_versions SET (links, modified, newest, held, answer, agreed, tags_held, tags_answer, tags_agreed)
                    = (?, ?, ?, ?, ?, ?, ?, ?, ?) WHERE id = ?
                """
            )
            .With((long)version.Links)
            .WithFileTime(version.Modified)
            .With(version.Newest?.Value)
            .With(version.OfNote)
            .With(version.OfTags)
            .With(version.Id.Value)
            .Run();

    public void Delete(FileVersion version) =>
        connection.Query("DELETE FROM dirnotes_versions WHERE id = ?").With(version.Id.Value).Run();

    public void Put(FileVersion version, Entry entry) =>
        connection
            .Query("INSERT OR REPLACE INTO dirnotes_entries VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)")
            .With(version.Id.Value)
            .With(entry.Id.Value)
            .With((long)entry.Field)
            .With(entry.Operation?.Value)
            .With(entry.Written.Utc.InMicroseconds)
            .With(entry.Written.Offset)
            .With(entry.Parents.Length == 0 ? null : EntryId.Spell(entry.Parents))
            .With(entry.Author)
            .With(entry.Date)
            .With(entry.RowDate == entry.Date ? null : entry.RowDate)
            .With(entry.Text)
            .With(entry.Content)
            .Run();

    public void Delete(FileVersion version, Entry entry) =>
        connection
            .Query("DELETE FROM dirnotes_entries WHERE file = ? AND id = ?")
            .With(version.Id.Value)
            .With(entry.Id.Value)
            .Run();

    /// <summary>Binds <see cref="Catalog.Columns"/> and then the id.</summary>
    private static void Run(Statement statement, FileVersion version, long? volume) =>
        statement
            .With(version.File.Value)
            .With(version.Position)
            .With((long)version.State)
            .With(volume)
            .With((long?)version.Inode)
            .WithFileTime(version.Birth)
            .With(version.Folder?.Value)
            .With((long)version.Kind)
            .With((long)version.Links)
            .With(version.Size)
            .WithFileTime(version.Modified)
            .With(version.Sample)
            .WithFileTime(version.FirstNoted)
            .With(version.Newest?.Value)
            .With(version.OfNote)
            .With(version.OfTags)
            .With(version.Id.Value)
            .Run();

    private long? IdOf(Volume? volume)
    {
        if (volume is null)
        {
            return null;
        }

        if (!ReferenceEquals(volume, lastVolume.Volume))
        {
            lastVolume = (volume, Find(volume) ?? Insert(volume));
        }

        return lastVolume.Id;
    }

    private long? Find(Volume volume)
    {
        foreach ((long id, Volume stored) in catalog.VolumesById)
        {
            if (stored == volume)
            {
                return id;
            }
        }

        return null;
    }

    private long Insert(Volume volume)
    {
        connection
            .Query("INSERT INTO dirnotes_volumes (uuid, fsid, mount, root) VALUES (?, ?, ?, ?)")
            .With(volume.Uuid)
            .With((long)volume.Fsid)
            .With(volume.MountPoint)
            .With(volume.Root)
            .Run();
        catalog.VolumesById[connection.LastRowId] = volume;
        return connection.LastRowId;
    }
}
