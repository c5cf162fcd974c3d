using Dirnotes.Core.Identification;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Repair;

/// <summary>Finds the records of a plan again under the write lock. By then, those that were only worked out are stored.</summary>
internal sealed class Reloader(Transaction tables)
{
    /// <summary>Whether the file has the history that the plan took it to have.</summary>
    public bool IsCurrent(Identity identity) => Reload(identity) is not null;

    /// <summary>Null when any of them has changed.</summary>
    public List<KnownFile>? Reload(List<KnownFile> records) =>
        Reload(records, [.. records.Select(record => record.Name).Distinct().SelectMany(tables.RecordsAt)]);

    public Identity? Reload(Identity identity)
    {
        List<KnownFile> stored = tables.RecordsAt(identity.Name);
        IEnumerable<BytePath> names = identity.Records.Concat(identity.Namesakes).Select(record => record.Name);
        foreach (BytePath name in names.Where(name => name != identity.Name).Distinct())
        {
            stored.AddRange(tables.RecordsAt(name));
        }

        if (Reload(identity.Records, stored) is not { } records)
        {
            return null;
        }

        bool IsNamesake(KnownFile record) =>
            record.Name == identity.Name
            || identity.Namesakes.Exists(known => known.Name == record.Name && IsSame(known, record));
        List<KnownFile> namesakes = stored.FindAll(record => IsNamesake(record) && !records.Contains(record));
        bool wasRecordedMeanwhile = namesakes.Exists(record =>
            record.Inode == identity.Sighting.Inode
            && record.Birth == identity.Sighting.Birth
            && !identity.Namesakes.Exists(known => IsSame(known, record))
        );
        return wasRecordedMeanwhile
            ? null
            : identity with
            {
                Record = identity.Record is { } own
                    ? records[identity.Records.FindIndex(record => record.Id == own.Id)]
                    : null,
                Records = records,
                Namesakes = namesakes,
                Disowned =
                [
                    .. identity
                        .Disowned.Select(record => stored.Find(other => IsSame(record, other)))
                        .OfType<KnownFile>(),
                ],
            };
    }

    private static List<KnownFile>? Reload(List<KnownFile> records, List<KnownFile> stored)
    {
        List<KnownFile> found = new(records.Count);
        foreach (KnownFile record in records)
        {
            if (
                stored.Find(other => IsSame(record, other)) is not { } same
                || same.Entries.Count != record.Entries.Count
            )
            {
                return null;
            }

            found.Add(same);
        }

        return found;
    }

    private static bool IsSame(KnownFile planned, KnownFile stored) =>
        planned.IsStored
            ? planned.Id == stored.Id
            : planned.Name == stored.Name
                && planned.Inode == stored.Inode
                && planned.Entries.All(entry => stored.Entries.Any(other => other.Id == entry.Id));
}
