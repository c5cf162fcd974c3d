using Dirnotes.Core.Values;

namespace Dirnotes.Core.Storage;

/// <summary>Stores records and entries. It is for <see cref="Ledger"/> to keep the other tables in step with them.</summary>
internal sealed class RecordTables(Connection connection, Catalog catalog)
{
    private const string Values = "?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?";

    // A random start makes ids unique between machines, and counting on from it keeps one job's rows together.
    private long lastId = Random.Shared.NextInt64(1, long.MaxValue / 2);
    private (Volume? Volume, long? Id) lastVolume;

    /// <summary>Returns it with its new id. Its entries are not stored.</summary>
    public KnownFile Insert(KnownFile record)
    {
        long? volume = IdOf(record.Volume);
        Bind(
                connection.Query($"INSERT INTO dirnotes_known ({Catalog.Columns}, id) VALUES ({Values}, ?)"),
                record,
                volume
            )
            .With(++lastId)
            .Run();
        return record with { Id = lastId };
    }

    public void Update(KnownFile record)
    {
        long? volume = IdOf(record.Volume);
        Bind(
                connection.Query($"UPDATE dirnotes_known SET ({Catalog.Columns}) = ({Values}) WHERE id = ?"),
                record,
                volume
            )
            .With(record.Id)
            .Run();
    }

    /// <summary>Quicker than <see cref="Update"/>, since no index changes.</summary>
    public void UpdateUnindexed(KnownFile record) =>
        connection
            .Query(
                """
                UPDATE dirnotes_known SET (links, modified, held, answer, agreed, newest, tags_held, tags_answer, tags_agreed)
                = (?, ?, ?, ?, ?, ?, ?, ?, ?) WHERE id = ?
                """
            )
            .With((long)record.Links)
            .With(record.Modified)
            .With(record.OfNote)
            .With(record.Newest)
            .With(record.OfTags)
            .With(record.Id)
            .Run();

    public void Delete(KnownFile record) =>
        connection.Query("DELETE FROM dirnotes_known WHERE id = ?").With(record.Id).Run();

    public void Put(KnownFile record, Entry entry) =>
        connection
            .Query("INSERT OR REPLACE INTO dirnotes_entries VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)")
            .With(record.Id)
            .With(entry.Id)
            .With((long)entry.Field)
            .With(entry.Operation)
            .With(entry.Written.Utc)
            .With(entry.Written.Offset)
            .With(entry.Parents.Length == 0 ? null : Entry.Spell(entry.Parents))
            .With(entry.Author)
            .With(entry.Date)
            .With(entry.RowDate == entry.Date ? null : entry.RowDate)
            .With(entry.Text)
            .Run();

    public void Delete(KnownFile record, Entry entry) =>
        connection.Query("DELETE FROM dirnotes_entries WHERE file = ? AND id = ?").With(record.Id).With(entry.Id).Run();

    private static Statement Bind(Statement statement, KnownFile record, long? volume) =>
        statement
            .With(record.Name)
            .With(volume)
            .With(record.Inode == 0 ? null : (long)record.Inode)
            .With(record.Birth)
            .With(record.Folder)
            .With((long)record.Kind)
            .With((long)record.Links)
            .With(record.Size)
            .With(record.Modified)
            .With(record.Sample)
            .With(record.Since)
            .With(record.OfNote)
            .With(record.ContinuedBy)
            .With(record.HasLeft ? 1 : 0)
            .With(record.Newest)
            .With(record.OfTags);

    private long? IdOf(Volume? volume)
    {
        if (volume is not null && !ReferenceEquals(volume, lastVolume.Volume))
        {
            long known = catalog.VolumesById.FirstOrDefault(pair => pair.Value == volume).Key;
            lastVolume = (volume, known != 0 ? known : Insert(volume));
        }

        return volume is null ? null : lastVolume.Id;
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
