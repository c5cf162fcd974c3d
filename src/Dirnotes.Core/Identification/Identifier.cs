using Dirnotes.Core.Files;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Identification;

/// <summary>How much a caller needs to know.</summary>
internal enum Depth
{
    /// <summary>For a file that is in its place and in step and untagged, as most are, the history has only its newest entry.</summary>
    Note,
    History,

    /// <summary>The files that it was taken to continue are looked for too.</summary>
    Thorough,
}

/// <summary>Says which known file a file on disk is, and where a known file is. Everything that reads or writes notes asks here.</summary>
internal sealed class Identifier(Transaction tables, Surroundings around, Recognition recognition)
{
    private readonly Dictionary<BytePath, List<BytePath>> formerPaths = [];

    public Depth Depth { get; init; }

    /// <param name="aliases">More paths that lead to it through symlinks.</param>
    public Identity Identify(Sighting file, AttributeReading attribute, params ReadOnlySpan<BytePath> aliases)
    {
        List<BytePath> paths = PathsOf(file, aliases);
        string? text = attribute.Note?.Text;
        if (Depth == Depth.Note && text is not null && paths.Count == 1 && InStep(file, attribute) is { } plain)
        {
            return plain;
        }

        List<KnownFile> byPath = RecordsAt(paths);
        List<KnownFile> known =
            file.Inode == 0 ? byPath : [.. byPath, .. RecordsAt(tables.Catalog.NamesOf(file.Inode), except: paths)];
        Identity identity = Identity.Unknown(file);
        if (known.Count == 0)
        {
            return ByFormerPlace(identity);
        }

        identity = ByInode(identity, known) ?? ByPlace(identity, byPath);
        identity = WithRowsByName(identity, known, paths, text);
        identity = identity.Evidence == Evidence.None ? ByFormerPlace(identity) : identity;
        identity = Depth == Depth.Thorough ? WithoutDisowned(identity) : identity;
        bool HadItsName(KnownFile record) =>
            record.Name == identity.Name
            || (record.IsNameOnly && paths.Contains(record.Name) && around.SightAt(record.Name) is null);
        return identity with
        {
            Namesakes = known.FindAll(record => !identity.Includes(record.Id) && HadItsName(record)),
        };
    }

    /// <summary>Looks near the place of a known file that is not there.</summary>
    public Whereabouts Seek(KnownFile record)
    {
        BytePath? place = around.PlaceOf(record);
        if (recognition.Elsewhere(record) is { } moved)
        {
            return new Whereabouts(Trash.Holds(moved.Key) ? Presence.InTrash : Presence.Found, moved.Key, moved.File);
        }

        bool isGone = place is null ? record.Volume!.IsInMemory : Absence.IsCertain(record, place, around.Folders);
        return new Whereabouts(isGone ? Presence.Missing : Presence.OutOfReach, place ?? record.Name);
    }

    /// <summary>The records in a file's history that were taken for its earlier versions, but whose files live on nearby.</summary>
    public List<KnownFile> Disowned(List<KnownFile> records, LocatedFile? file) =>
        records.FindAll(record =>
            records.Exists(next => next.Id == record.ContinuedBy)
            && ((record.Inode == 0 ? null : recognition.Elsewhere(record)) ?? ReturnedLender(record)) is { } other
            && other.Status.Id != file?.Status.Id
        );

    /// <summary>Some records, less others and all that those continue.</summary>
    public static List<KnownFile> Without(List<KnownFile> records, List<KnownFile> others) =>
        [.. records.Except(others.SelectMany(record => record.Line(records)))];

    /// <summary>The other paths under which files of a directory may be recorded: before a rename, or another mount.</summary>
    public List<BytePath> FormerPathsOf(Folder folder)
    {
        if (!formerPaths.TryGetValue(folder.Path, out List<BytePath>? paths))
        {
            paths = folder.Id == 0 ? [] : tables.Catalog.NamesOfFolder(folder.Id);
            paths.AddRange(OnOtherMounts(folder.Path, folder.Volume));
            paths.RemoveAll(path => path == folder.Path);
            formerPaths[folder.Path] = paths;
        }

        return paths;
    }

    private List<BytePath> OnOtherMounts(BytePath path, Volume volume)
    {
        List<BytePath> paths = [];
        foreach (Volume earlier in tables.Catalog.Volumes)
        {
            if (earlier != volume && earlier.IsSameFilesystem(volume) && volume.Translate(path, earlier) is { } then)
            {
                paths.Add(then);
            }
        }

        return paths;
    }

    private List<BytePath> PathsOf(Sighting file, ReadOnlySpan<BytePath> aliases)
    {
        List<BytePath> paths = [file.Key, .. aliases];
        if (file.File.Alias is { } alias)
        {
            paths.Add(alias);
        }

        if (file.Mount != file.Folder.Mount)
        {
            paths.AddRange(OnOtherMounts(file.Key, file.Mount.Volume));
        }

        foreach (BytePath directory in FormerPathsOf(file.Folder))
        {
            paths.Add(directory.Join(file.Key.Name));
        }

        return paths;
    }

    private List<KnownFile> RecordsAt(List<BytePath> names, List<BytePath>? except = null)
    {
        List<KnownFile> records = [];
        for (int i = 0; i < names.Count; i++)
        {
            if (names.IndexOf(names[i]) == i && except?.Contains(names[i]) != true)
            {
                records.AddRange(tables.RecordsAt(names[i]));
            }
        }

        return records;
    }

    private Identity? InStep(Sighting file, AttributeReading attribute) =>
        attribute.Tags?.Note is null
        && tables.Catalog.Briefly(file.Key)?.FindAll(record => record.ContinuedBy is null) is [{ Entries: [_] } only]
        && only.OfNote.Agrees(attribute.Note!.Text)
        && (attribute.Tags is null || only.OfTags.Agrees(null))
        && recognition.IsSame(only, file)
        && new Identity(file, Evidence.Inode, only, [only]) is { IsOnRecord: true } identity
            ? identity
            : null;

    /// <summary>Older formats recorded an inode once for each name that it was noted under, so there may be several.</summary>
    private Identity? ByInode(Identity unknown, List<KnownFile> known)
    {
        Sighting file = unknown.Sighting;
        List<KnownFile> same = known.FindAll(record => recognition.IsSame(record, file));
        if (same.Count > 1 && !file.Mount.HasInodes)
        {
            // Twins on FAT are told apart by their paths or names, or not at all.
            List<KnownFile> inPlace = same.FindAll(record => recognition.HasItsPlace(record, file));
            same = inPlace.Count > 0 ? inPlace : same.FindAll(record => record.Name.Name.SequenceEqual(file.Key.Name));
            same = same.Count == 1 ? same : [];
        }

        if (same.Count == 0)
        {
            return null;
        }

        same.Sort((left, right) => left.Since.CompareTo(right.Since));
        KnownFile latest = same[^1];
        return unknown with
        {
            Evidence = Evidence.Inode,
            Record = latest,
            Records =
                same.Count == 1 ? latest.Line(known) : [.. same.SelectMany(record => record.Line(known)).Distinct()],
            Name =
                !tables.IsWrite && latest.Name != file.Key && recognition.OtherLink(latest, file) is { } link
                    ? link.Key
                    : file.Key,
        };
    }

    /// <summary>A new inode in a known file's place is a save of it, unless it cannot be, or the old one has just moved.</summary>
    private Identity ByPlace(Identity unknown, List<KnownFile> byPath)
    {
        Sighting file = unknown.Sighting;
        Predecessor? doubted = null;
        foreach (KnownFile record in byPath.FindAll(record => record is { IsNameOnly: false, HasItsName: true }))
        {
            Identity continued = unknown.Continuing(record.Line(byPath));
            bool isOnAnotherDrive =
                around.PlaceOf(record) is null && record.Name == file.Key && !recognition.HasItsPlace(record, file);
            if (isOnAnotherDrive)
            {
                // Another drive is where its own was. That may be a new disk, with everything copied onto it.
                if (recognition.Carries(continued.History, file) || recognition.IsReplica(record, file))
                {
                    return continued;
                }
            }
            else if (recognition.HasItsPlace(record, file) && IsLatestSave(record, file))
            {
                // A backup that is put back is older than the file that it replaces, but has its note.
                if (
                    Recognition.WhyNoSave(record, file) is not { } doubt
                    || recognition.Carries(continued.History, file)
                )
                {
                    return continued with { Supplants = recognition.HasLeftABackup(record) };
                }

                doubted = new Predecessor(record, doubt);
            }
        }

        return unknown with
        {
            Doubted = doubted,
        };
    }

    /// <summary>
    /// A new file with the content that a known file last had at its path is that file. After <c>git mv plan idea</c>, a
    /// repair and <c>git checkout main</c>, the new <c>plan</c> gets the history, because <c>idea</c> is gone. After
    /// <c>mv plan idea; cp idea plan</c> it does not. After <c>cp plan copy; rm plan</c> and a repair, <c>copy</c> has only
    /// borrowed the history, so a <c>plan</c> that comes back gets it even while <c>copy</c> exists.
    /// </summary>
    private Identity ByFormerPlace(Identity unknown)
    {
        Sighting file = unknown.Sighting;
        foreach (FormerPlace place in tables.FormerPlaces.At(file.Key))
        {
            List<KnownFile> namesakes = recognition.HasContentOf(place, file) ? tables.RecordsAt(place.RecordName) : [];
            if (namesakes.Find(record => record.Id == place.Record) is not { } remembered)
            {
                continue;
            }

            if (place.IsLent && remembered.ContinuedBy is not null)
            {
                return unknown.Continuing(remembered.Line(namesakes));
            }

            KnownFile? last = namesakes.Find(record =>
                record.ContinuedBy is null && record.Line(namesakes).Contains(remembered)
            );
            if (
                last is not null
                && around.SightAt(around.PlaceOf(last)) is null
                && Seek(last).Presence == Presence.Missing
            )
            {
                return unknown.Continuing(last.Line(namesakes));
            }
        }

        return unknown;
    }

    /// <summary>The file that has come back to the path from which a record was lent, unless that is a known file.</summary>
    private Sighting? ReturnedLender(KnownFile record)
    {
        foreach (FormerPlace place in tables.FormerPlaces.Of(record.Id))
        {
            if (
                place.IsLent
                && around.SightAt(place.Name) is { } there
                && recognition.HasContentOf(place, there)
                && !tables.RecordsAt(place.Name).Exists(other => other.HasItsName)
                && !recognition.HasComeFromAnotherName(there, place.Name)
            )
            {
                return there;
            }
        }

        return null;
    }

    private bool IsLatestSave(KnownFile record, Sighting file) =>
        recognition.Elsewhere(record) is not { } moved || moved.Status.Id == file.Status.Id;

    /// <summary>Rows that other programs wrote know only a path, and a file's size and time.</summary>
    private Identity WithRowsByName(Identity identity, List<KnownFile> known, List<BytePath> paths, string? text)
    {
        bool IsNowhereElse(KnownFile record) => recognition.Elsewhere(record) is null;
        Sighting file = identity.Sighting;
        bool IsAnothersPath(BytePath path) =>
            path != file.Key && around.SightAt(path) is { } there && there.Status.Id != file.Status.Id;
        bool hasArrived =
            identity is { Evidence: Evidence.Inode, Record: { } own } && !recognition.HasItsPlace(own, file);
        foreach (KnownFile record in known.FindAll(record => record is { IsNameOnly: true, HasItsName: true }))
        {
            bool holdsItsNote = text is not null && text == History.Of(record.Entries).Note?.Text;
            bool resembles = record.Resembles(file.Status);
            bool FitsItsPlace() =>
                !IsAnothersPath(record.Name)
                && (hasArrived ? resembles && IsNowhereElse(record) : resembles || IsNowhereElse(record));
            bool belongs = paths.Contains(record.Name)
                ? holdsItsNote || FitsItsPlace()
                : holdsItsNote && resembles && identity.Record?.Name == record.Name;
            if (belongs)
            {
                Evidence evidence = identity.Evidence == Evidence.None ? Evidence.Name : identity.Evidence;
                identity = identity with
                {
                    Evidence = evidence,
                    Records = [.. identity.Records, record],
                    Doubted = null,
                };
            }
        }

        return identity;
    }

    private Identity WithoutDisowned(Identity identity) =>
        Disowned(identity.Records, identity.Sighting.File) is [_, ..] disowned
            ? identity with
            {
                Records = Without(identity.Records, disowned),
                Disowned = disowned,
            }
            : identity;
}
