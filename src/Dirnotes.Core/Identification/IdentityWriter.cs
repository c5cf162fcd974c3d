using Dirnotes.Core.Files;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Identification;

/// <summary>
/// Stores an <see cref="Identity"/>: it gives a known file its new path, or a new version after a save. It moves
/// versions between files, and never an entry between versions, so that a wrong guess can be taken back.
/// </summary>
internal sealed class IdentityWriter(Transaction tables, DiskView disk)
{
    private readonly CatalogWriter writer = tables.Writer;
    private readonly FormerPlaces formerPlaces = tables.FormerPlaces!;

    /// <summary>Returns the identity as it is stored, with a version for the file's inode.</summary>
    /// <param name="describe">Fills in what the file's content and attributes are like.</param>
    public Identity Store(Identity identity, Func<FileVersion, FileVersion> describe, Instant now)
    {
        if (identity.IsStored)
        {
            FileVersion same = writer.Update(identity.OwnVersion!, describe(identity.OwnVersion!));
            return identity with { Known = new KnownFile([.. identity.Known!.Versions[..^1], same]) };
        }

        bool wasPart = identity.Known is { IsPart: true };
        if (identity.Known is not null)
        {
            identity = identity with
            {
                Known = Separate(identity.Known),
                Joined = identity.Joined.ConvertAll(Separate),
            };
            RememberPlaces(identity);
        }

        KnownFile stored = StoreVersions(identity, describe, now);
        foreach (KnownFile file in identity.Files.FindAll(file => file.Id != stored.Id))
        {
            tables.Sync!.Rebind(file.Id, stored.Id);
        }

        List<BytePath> names = identity.Namesakes.ConvertAll(namesake => namesake.Name);
        if (wasPart)
        {
            names.Add(identity.Name);
        }

        return Identity.InPlace(identity.DiskFile, stored) with
        {
            Name = identity.Name,
            Namesakes =
                names.Count == 0
                    ? identity.Namesakes
                    : [.. names.Distinct().SelectMany(name => Displace(name, except: stored.Id))],
        };
    }

    /// <summary>
    /// Takes back a wrongly assumed save, by making a part of a known file's versions a file of its own. The id stays
    /// with the earliest versions, since those are the file that it was made for.
    /// </summary>
    public KnownFile Separate(KnownFile part)
    {
        if (!part.IsPart)
        {
            return part;
        }

        List<FileVersion> all = tables.FilesAt(part.Name).Find(file => file.Includes(part.Latest.Id))!.Versions;
        int first = all.FindIndex(version => version.Id == part.Versions[0].Id);
        int end = all.FindIndex(version => version.Id == part.Latest.Id) + 1;
        if (end < all.Count)
        {
            MakeFile(all[end..], writer.NewFileId());
        }

        if (first == 0)
        {
            return MakeFile(all[..end], all[0].File);
        }

        MakeFile(all[..first], all[0].File);
        return MakeFile(all[first..end], writer.NewFileId());
    }

    /// <summary>
    /// Records that another file has taken a path from the known files under it. Returns those files.
    /// </summary>
    public List<KnownFile> Displace(BytePath name, FileId? except = null)
    {
        List<KnownFile> others = tables.FilesAt(name).FindAll(file => file.Id != except);
        foreach (KnownFile file in others)
        {
            // A file on a drive that is not here keeps its name on that drive.
            if (file.HasItsName && disk.PlaceOf(file.Latest) == name)
            {
                writer.Update(file.Latest, file.Latest with { State = VersionState.Displaced });
            }
        }

        return others;
    }

    /// <summary>
    /// Whether the file's inode gets the known file's latest version, rather than a new one. Rows that fit the file are
    /// no guess, so their version becomes the file's own.
    /// </summary>
    private static bool KeepsLatestVersion(Identity identity) =>
        identity.OwnVersion is not null || identity.Evidence == Evidence.RowsFit;

    private static FileVersion AtItsPlace(FileVersion version, Identity identity)
    {
        DiskFile file = identity.DiskFile;

        // A file that is recorded under another of its hard links keeps that link's volume and directory.
        bool isOtherLink = identity.Name != file.Key && !version.IsPathOnly;
        return version with
        {
            Name = identity.Name,
            State = VersionState.Current,
            Volume = isOtherLink ? version.Volume : file.Mount.Volume,
            Folder = isOtherLink ? version.Folder : file.Folder.Id,
            Inode = file.Inode,
            Birth = file.Birth,
            Kind = file.Status.Kind,
        };
    }

    /// <summary>
    /// Gives some versions one id. If the last of them had been replaced, it is now a file that has left its name.
    /// </summary>
    private KnownFile MakeFile(List<FileVersion> versions, FileId id) =>
        writer.Update(new KnownFile(versions), version =>
        {
            bool becomesLatest = version.Id == versions[^1].Id && !version.IsLatest;
            return version.Unsure() with { File = id, State = becomesLatest ? VersionState.Displaced : version.State };
        });

    /// <summary>
    /// Records the path that a history is about to leave, and forgets the one that it has come back to.
    /// </summary>
    private void RememberPlaces(Identity identity)
    {
        // A history that has joined another cannot be taken out of it again, so nothing of it is on loan any more.
        foreach (FileVersion version in identity.Joined.SelectMany(joined => joined.Versions))
        {
            formerPlaces.Forget(version.Id);
        }

        foreach (KnownFile file in identity.Files.FindAll(file => file.Name != identity.Name))
        {
            file.Versions.ForEach(version => formerPlaces.Forget(version.Id, identity.Name));

            // A version without entries is dropped at a later save, so the place names one that has some.
            FileVersion? lasting = file.Versions.FindLast(version => version.Entries.Count > 0);
            if (lasting is not null && file is { HasItsName: true, Latest: { Size: long size, Sample: long sample } })
            {
                formerPlaces.Add(
                    new FormerPlace(file.Name, lasting.Id, size, sample, identity.IsLoan && file == identity.Known)
                );
            }
        }
    }

    /// <summary>
    /// Stores all the versions of an identity as one file, and last among them the one for its inode.
    /// </summary>
    private KnownFile StoreVersions(Identity identity, Func<FileVersion, FileVersion> describe, Instant now)
    {
        // Path-only versions get their first times here, in the order that their entries have had in the history.
        Instant FirstNoted(FileVersion version) =>
            version.FirstNoted ?? Instant.FromNanoseconds(now.InNanoseconds + identity.Versions.IndexOf(version));

        FileVersion? kept = KeepsLatestVersion(identity) ? identity.Known!.Latest : null;
        VersionId ownId = kept?.Id ?? writer.NewVersionId();
        FileId id = identity.Id ?? new FileId(ownId.Value);
        List<FileVersion> stored = [];
        foreach (FileVersion version in EarlierVersions(identity, kept))
        {
            bool mayTurnUp = MayTurnUp(version, identity);

            // A version without entries is only kept to notice that the last save was none.
            if (version.Entries.Count == 0 && !(mayTurnUp && version.IsLatest))
            {
                writer.Remove(version);
                continue;
            }

            FileVersion replaced = version.Unsure() with
            {
                File = id,
                Position = stored.Count,
                State = VersionState.Replaced,
                Name = identity.Name,
                Inode = mayTurnUp ? version.Inode : null,
                FirstNoted = FirstNoted(version),
            };
            stored.Add(writer.Update(version, replaced));
        }

        FileVersion own = kept ?? new FileVersion(ownId, id, identity.Name);
        own = describe(AtItsPlace(own, identity)) with
        {
            File = id,
            Position = stored.Count,
            FirstNoted = kept is not null ? FirstNoted(kept) : EarliestNote(identity.Versions) ?? now,
        };
        if (kept is null)
        {
            writer.Insert(own);
        }
        else
        {
            writer.Update(kept, own);
        }

        stored.Add(own);
        return new KnownFile(stored);
    }

    /// <summary>
    /// Joined versions come after the file's own, so that they do not leave with one of those that turns up elsewhere.
    /// </summary>
    private static List<FileVersion> EarlierVersions(Identity identity, FileVersion? kept)
    {
        List<FileVersion> earlier = identity.Known?.Versions.FindAll(version => version.Id != kept?.Id) ?? [];
        identity.Joined.ForEach(joined => earlier.AddRange(joined.Versions));
        return earlier;
    }

    /// <summary>
    /// Whether an earlier version's inode, if it is found one day, would show that it was never replaced.
    /// </summary>
    private static bool MayTurnUp(FileVersion version, Identity identity)
    {
        DiskFile file = identity.DiskFile;
        bool isBackup = identity.HasLeftABackup && version.IsLatest;
        bool isThisInode =
            version.Inode == file.Inode
            && version.Birth == file.Birth
            && version.Volume?.IsSameSubvolume(file.Mount.Volume) == true;
        return identity.Known!.Includes(version.Id) && !isBackup && !isThisInode;
    }

    private static Instant? EarliestNote(List<FileVersion> versions)
    {
        Instant? earliest = null;
        foreach (FileVersion version in versions)
        {
            if (earliest is null || version.FirstNoted < earliest)
            {
                earliest = version.FirstNoted;
            }
        }

        return earliest;
    }
}
