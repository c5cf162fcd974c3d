using Dirnotes.Core.Files;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Identification;

/// <summary>Stores what an <see cref="Identity"/> has found. It links and unlinks records, and never merges their entries.</summary>
internal sealed class Registrar(Ledger ledger, FormerPlaces formerPlaces, Surroundings around)
{
    /// <summary>Makes the database say that a file is what it was identified as, and where it is.</summary>
    /// <param name="describe">Fills in what its content and attributes are like.</param>
    /// <param name="now">In nanoseconds.</param>
    public Identity Register(Identity identity, Func<KnownFile, KnownFile> describe, long now)
    {
        if (identity.IsOnRecord)
        {
            KnownFile same = ledger.Update(identity.Record!, describe(identity.Record!));
            return identity with
            {
                Record = same,
                Records = identity.Records.ConvertAll(record => record.Id == same.Id ? same : record),
            };
        }

        Release(identity);
        RememberPlaces(identity);
        KnownFile own =
            identity.Evidence == Evidence.Inode
                ? ledger.Update(identity.Record!, describe(Placed(identity.Record!, identity)))
                : ledger.Insert(
                    describe(Placed(new KnownFile(0, identity.Name) { Since = FirstNoted(identity) ?? now }, identity))
                );
        List<KnownFile> records = [.. Link(identity, own, now), own];
        return new Identity(identity.Sighting, Evidence.Inode, own, records)
        {
            Name = identity.Name,
            Namesakes = Displace(identity, records),
        };
    }

    /// <summary>Lets a record stand for a file of its own again, which is not at its name.</summary>
    public static void Unlink(Ledger ledger, KnownFile record) =>
        ledger.Update(record, record with { ContinuedBy = null, HasLeft = true });

    /// <summary>Says that the files on record at a name are no longer there, but for some.</summary>
    public List<KnownFile> Vacate(BytePath name, Predicate<KnownFile> stays)
    {
        // A file on a drive that is not here keeps its name on that drive.
        bool Leaves(KnownFile record) => record.HasItsName && around.PlaceOf(record) == name;
        return ledger
            .At(name)
            .FindAll(record => !stays(record))
            .ConvertAll(record => Leaves(record) ? ledger.Update(record, record with { HasLeft = true }) : record);
    }

    private static long? FirstNoted(Identity identity) =>
        identity.Records.Where(record => record.Since != 0).Min(record => (long?)record.Since);

    private static KnownFile Placed(KnownFile record, Identity identity)
    {
        Sighting file = identity.Sighting;
        bool isOwnName = identity.Name == file.Key;
        return record with
        {
            Name = identity.Name,
            Volume = isOwnName || record.Volume is null ? file.Mount.Volume : record.Volume,
            Folder = isOwnName ? file.Folder.Id : record.Folder,
            Inode = file.Inode,
            Birth = file.Birth,
            Kind = file.Status.Kind,
            ContinuedBy = null,
            HasLeft = false,
        };
    }

    /// <summary>Records the path that a history is about to leave, and forgets the one that it has come back to.</summary>
    private void RememberPlaces(Identity identity)
    {
        foreach (KnownFile record in identity.Records)
        {
            if (record.Name == identity.Name)
            {
                continue;
            }

            formerPlaces.Forget(record.Id, identity.Name);
            if (
                record is { HasItsName: true, Size: long size, Sample: long sample }
                && record.Line(identity.Records).FindLast(part => part.Entries.Count > 0) is { } anchor
            )
            {
                formerPlaces.Add(new FormerPlace(record.Name, anchor.Id, size, sample, identity.IsBorrowed));
            }
        }
    }

    /// <summary>Takes back the guesses that this identity has proved wrong.</summary>
    private void Release(Identity identity)
    {
        identity.Disowned.ForEach(record => Unlink(ledger, record));
        foreach (
            KnownFile record in identity.Records.FindAll(record =>
                record.ContinuedBy is not null && !identity.Includes(record.ContinuedBy)
            )
        )
        {
            // Whichever file continued it has another history from now on.
            ledger
                .At(record.Name)
                .FindAll(other => !identity.Includes(other.Id))
                .ForEach(other => ledger.Update(other, other.Unsure()));
        }
    }

    /// <summary>Makes the other records lead up to the file's own, under its name.</summary>
    private List<KnownFile> Link(Identity identity, KnownFile own, long now)
    {
        // Of a run of saves without entries, only the last can still turn out to be wrong.
        bool IsSpent(KnownFile record) =>
            record.Entries.Count == 0 && (record.Id != identity.Record?.Id || identity.Supplants);
        long Successor(KnownFile record) =>
            identity.Records.Find(other => other.Id == record.ContinuedBy && other.Id != own.Id) is not { } next
                ? own.Id
            : IsSpent(next) ? Successor(next)
            : next.Id;

        List<KnownFile> linked = [];
        foreach (KnownFile record in identity.Records.FindAll(record => record.Id != own.Id))
        {
            if (IsSpent(record))
            {
                ledger.Remove(record);
                continue;
            }

            bool isSupplanted = identity.Supplants && record.ContinuedBy is null;
            bool isSameInode =
                record.Inode == own.Inode
                && record.Birth == own.Birth
                && record.Volume?.IsSameSubvolume(own.Volume!) == true;
            ulong inode = isSupplanted || isSameInode ? 0 : record.Inode;
            linked.Add(
                ledger.Update(
                    record,
                    record.Unsure() with
                    {
                        Name = own.Name,
                        ContinuedBy = Successor(record),
                        Inode = inode,
                        Since = record.Since != 0 ? record.Since : now + linked.Count,
                    }
                )
            );
        }

        return linked;
    }

    private List<KnownFile> Displace(Identity identity, List<KnownFile> records)
    {
        bool IsOwn(KnownFile namesake) => records.Exists(record => record.Id == namesake.Id);
        IEnumerable<BytePath> names = identity.Namesakes.Select(namesake => namesake.Name).Distinct();
        return identity.Namesakes.Count == 0 ? [] : [.. names.SelectMany(name => Vacate(name, IsOwn))];
    }
}
