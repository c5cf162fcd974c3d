using Dirnotes.Core.Files;
using Dirnotes.Core.Identification;
using Dirnotes.Core.Interop;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Repair;

/// <summary>Gathers the facts for a tree. It changes nothing.</summary>
internal sealed class Survey(Notebook notebook, Scope scope)
{
    /// <summary>How many files are identified under one lock.</summary>
    private const int Batch = 20_000;

    private readonly Dictionary<BytePath, SeenFile> seen = [];
    private readonly HashSet<long> claimed = [];
    private ILookup<BytePath?, BytePath> aliases = null!;

    /// <summary>It knows of the files that the walk came by, once the facts are gathered.</summary>
    public Surroundings Around { get; } = new(notebook.Variables);

    public static RepairPlan Plan(Notebook notebook, Scope scope, Home? prefer = null) =>
        Decision.For(new Survey(notebook, scope).Gather(), prefer);

    public Facts Gather()
    {
        List<Spot> spots = Spots(scope.Focus is { } focus ? RecordsIn(focus) : RecordsForTree());
        aliases = spots
            .Where(spot => spot.Status is not null && spot.Place != spot.Record.Name)
            .ToLookup(spot => spot.Place, spot => spot.Record.Name);
        TreeScan scan = new(notebook, scope, spots, Around.Folders, FormerPlaces());
        List<Scanned> scanned = scan.Run();
        List<CarriedFile> carried = [.. scanned.Select(file => file.Carried).OfType<CarriedFile>()];
        scanned.RemoveAll(file => file.Carried is not null);
        claimed.UnionWith(carried.Select(file => file.Record.Id));
        scanned.AddRange(RenamedTo(spots));
        Around.Leads = LeadsFrom(scanned, scan, spots);
        Identify(scanned);

        spots.AddRange(Spots(FarOriginals(spots)));
        List<LostFile> lost = Lost(spots.FindAll(spot => !spot.IsInPlace && spot.Record.ContinuedBy is null));
        Identify(Neighbours(lost));
        HashSet<long> identified = [.. seen.Values.Select(file => file.Identity.Record?.Id).OfType<long>()];
        carried.RemoveAll(file => identified.Contains(file.Record.Id));
        IEnumerable<KnownFile> inPlace = spots
            .Where(spot => spot.IsInPlace)
            .Select(spot => spot.Record)
            .Concat(carried.Select(file => file.Record));
        return new Resemblance(notebook, Around).Complete(
            WithoutDisproved(OnePerRecord(lost), lost),
            lost,
            inPlace
        ) with
        {
            Carried = carried,
            Renames = scope.Renames,
        };
    }

    private List<T> Reading<T>(Func<ICatalog, List<T>> read)
    {
        using Transaction? tables = notebook.Database.BeginRead();
        return tables is null ? [] : read(tables.Catalog);
    }

    private List<KnownFile> RecordsForTree()
    {
        using Transaction? tables = notebook.Database.BeginRead();
        return tables is null ? [] : new TreeRecords(notebook, tables, Around, scope).Read();
    }

    private HashSet<BytePath> FormerPlaces()
    {
        using Transaction? tables = notebook.Database.BeginRead();
        return tables is null ? [] : [.. (scope.Focus ?? [scope.Root]).SelectMany(tables.FormerPlaces.NamesWithin)];
    }

    private List<KnownFile> RecordsIn(HashSet<BytePath> focus) =>
        [
            .. focus
                .Chunk(Batch)
                .SelectMany(roots => Reading(catalog => roots.SelectMany(catalog.RecordsWithin).ToList())),
        ];

    /// <summary>The records that were not read at first, if a file has come with a note that may be one of theirs.</summary>
    private List<KnownFile> FarOriginals(List<Spot> read)
    {
        // A file that the Python tools noted has no identity, but its attributes may match a row under its old name.
        bool IsNewcomer(SeenFile file) =>
            file is { Identity.Evidence: Evidence.None or Evidence.Name, Noted.State.InAttributes: { } note }
            && (scope.Focus is null || note.Date is not null);

        if ((scope.Root.IsRoot && scope.Focus is null) || !seen.Values.Any(IsNewcomer))
        {
            return [];
        }

        HashSet<long> ids = [.. read.Select(spot => spot.Record.Id)];
        return Reading(catalog => catalog.Records(BytePath.Root)).FindAll(record => !ids.Contains(record.Id));
    }

    /// <summary>A new file is no save of a known file that has gone elsewhere.</summary>
    private List<SeenFile> WithoutDisproved(List<SeenFile> files, List<LostFile> lost)
    {
        ILookup<long, SeenFile> byStampedEntry = files
            .Where(file => file.Identity.Evidence == Evidence.None)
            .SelectMany(file => file.Stamps, (file, stamp) => (File: file, stamp.Newest.Id))
            .ToLookup(pair => pair.Id, pair => pair.File);

        // The watcher saw the rename, and another new file is where it led.
        bool WasSeenToMove(SeenFile file, KnownFile record) =>
            scope.Renames.Follow(record.Name) is { } now
            && !BackupName.IsOf(now, file.Path)
            && seen.GetValueOrDefault(now)?.Identity.Evidence == Evidence.None;

        // Another machine ran `mv a old`, and made a new `a` with a note. A sync tool has brought both as new inodes,
        // and `old` has the stamp and the content that `a` had.
        bool WasCarriedAway(SeenFile file, KnownFile record) =>
            byStampedEntry.Count > 0
            && file.Noted is { HasAttribute: true, Circumstances.Stamps: { Owners: [] } }
            && file.Identity.Records.SelectMany(part => part.Entries)
                .SelectMany(entry => byStampedEntry[entry.Id])
                .Any(other =>
                    !BackupName.IsOf(other.Path, file.Path) && HasContent(other, record) && !HasContent(file, record)
                );

        bool HasContent(SeenFile file, KnownFile record) =>
            notebook.Database.HasContent(file.Noted.File, record.Size, record.Sample);

        return files.ConvertAll(file =>
        {
            if (
                file.Identity is not { Evidence: Evidence.Continuation, Record: { } record }
                || !(WasSeenToMove(file, record) || WasCarriedAway(file, record))
            )
            {
                return file;
            }

            Whereabouts missing = new(Presence.Missing, record.Name);
            lost.Add(new LostFile(record.Line(file.Identity.Records), missing, IsInTree: true) { IsReplaced = true });
            return file.AsUnknown(notebook.Attributes.FingerprintOf);
        });
    }

    private List<Spot> Spots(List<KnownFile> records)
    {
        Spot? last = null;
        BytePath? lastDirectory = null;
        Spot Placed(KnownFile record)
        {
            scope.Cancellation.ThrowIfCancellationRequested();

            // Neighbours mostly come in a row, and what holds for one file's directory holds for the next. A record
            // without a birth time may be on FAT, where each name has to be looked up for its letter case.
            if (
                last is { Record: { } neighbour }
                && neighbour.Volume == record.Volume
                && record is { Kind: not FileKind.Directory } and ({ Birth: not 0 } or { IsNameOnly: true })
                && record.Name.IsChildOf(lastDirectory!)
            )
            {
                return new Spot(record, record.Name) { IsDirectoryGone = last.IsDirectoryGone };
            }

            Spot spot = PlacedAfresh(record);
            (last, lastDirectory) =
                spot.Place == record.Name && record.Kind != FileKind.Directory
                    ? (spot, record.Name.Parent)
                    : (null, null);
            return spot;
        }

        Spot PlacedAfresh(KnownFile record)
        {
            BytePath? place = Around.PlaceOf(record);
            BytePath? directory = place?.Parent;
            Folder? folder = directory is null ? null : Around.Folders.At(directory);
            return new Spot(record, folder is null || folder.Path == directory ? place : folder.Path.Join(place!.Name))
            {
                IsDirectoryGone = place is not null && folder is null,
            };
        }

        return
        [
            .. records
                .Select(Placed)
                .MapInParallel(spot =>
                    spot.Place is null || spot.IsDirectoryGone ? spot : spot.Holding(FileSystem.Find(spot.Place))
                ),
        ];
    }

    /// <summary>The files at the ends of the renames that were seen. After a save, nothing else would show them to be of interest.</summary>
    private IEnumerable<Scanned> RenamedTo(List<Spot> spots) =>
        spots
            .Where(spot => !spot.IsInPlace && !claimed.Contains(spot.Record.Id))
            .Select(spot => scope.Renames.Follow(spot.Record.Name) is { } now ? LocatedFile.At(now) : null)
            .OfType<LocatedFile>()
            .Select(Scan);

    /// <summary>Where each sought inode was met, and each file that has a recorded name in a directory that has moved.</summary>
    private Func<KnownFile, IEnumerable<BytePath>> LeadsFrom(List<Scanned> scanned, TreeScan scan, List<Spot> spots)
    {
        IEnumerable<Volume> volumes = spots
            .Where(spot => !spot.IsInPlace && spot.Place is not null)
            .Select(spot => spot.Record.Volume)
            .OfType<Volume>()
            .Distinct();
        IEnumerable<BytePath> trash = volumes.SelectMany(Around.TrashOf).Select(folder => folder.Path).Distinct();
        IEnumerable<BytePath> elsewhere = scope.TracesEverywhere
            ? trash
                .Concat(scan.Skipped.Where(path => !LeftOut.IsSnapshot(path) && !LeftOut.IsKernels(path)))
                .Concat(HomeOutsideScope())
            : trash;
        List<Sighting> sightings = [.. scanned.Select(file => Around.Sight(file.File)).OfType<Sighting>()];
        return new Leads(sightings, () => [.. scan.Trace(elsewhere)], Around.Folders).To;
    }

    private List<BytePath> HomeOutsideScope() =>
        notebook.Variables("HOME") is ['/', _, ..] home
        && Around.Folders.At(new BytePath(home)) is { } folder
        && !folder.Path.IsWithin(scope.Root)
            ? [folder.Path]
            : [];

    private void Identify(IEnumerable<Scanned> files)
    {
        foreach (Scanned[] batch in files.Where(file => !seen.ContainsKey(file.File.Key)).ToList().Chunk(Batch))
        {
            scope.Cancellation.ThrowIfCancellationRequested();
            using Transaction? tables = notebook.Database.BeginRead();
            Examiner examiner = new(notebook, tables, Around, Depth.Thorough);
            foreach ((LocatedFile file, AttributeReading attribute) in batch)
            {
                if (examiner.Examine(file, attribute, [.. aliases[file.Key]]) is { Identity: not null } noted)
                {
                    seen[file.Key] = new SeenFile(noted)
                    {
                        IsWritable = attribute.IsReadable && FileSystem.IsWritable(file.Path),
                    };
                }
            }
        }
    }

    /// <summary>The known files that nothing was identified as, and that are not near their places either.</summary>
    private List<LostFile> Lost(List<Spot> away)
    {
        claimed.UnionWith(seen.Values.SelectMany(file => file.Identity.Records).Select(record => record.Id));
        bool anyCandidate = seen.Values.Any(file => file.Identity.Evidence != Evidence.Inode);
        (List<LostFile> lost, List<LocatedFile> strayed) = ([], []);
        using (Transaction? tables = notebook.Database.BeginRead())
        {
            Examiner examiner = new(notebook, tables, Around);
            foreach (Spot spot in away.Where(spot => !claimed.Contains(spot.Record.Id)))
            {
                scope.Cancellation.ThrowIfCancellationRequested();
                bool isInTree = IsInTree(spot.Record.Name) || (spot.Place is { } place && IsInTree(place));
                List<KnownFile> namesakes = isInTree || anyCandidate ? tables?.RecordsAt(spot.Record.Name) ?? [] : [];
                if (namesakes.Find(record => record.Id == spot.Record.Id) is not { } record)
                {
                    continue;
                }

                Whereabouts where = examiner.Follow(record, out NotedFile? there);
                if (where.Presence == Presence.Found && there is not null)
                {
                    bool hasStrayed = isInTree && spot.Place != there.File.Key && !scope.Excludes(there.File.Key);
                    strayed.AddRange(hasStrayed ? [there.File] : []);
                    continue;
                }

                // A file that the Python tools noted is only identified by its name, so a match has to confirm where it went.
                where =
                    where.Presence == Presence.Found
                        ? new Whereabouts(Presence.Missing, record.Name, where.File)
                        : where;
                lost.Add(
                    new LostFile(record.Line(namesakes), where, isInTree)
                    {
                        Path = Around.PlaceOf(record) ?? record.Name,
                        IsReplaced = spot.Status is not null,
                    }
                );
            }
        }

        Identify(
            strayed
                .Concat(
                    lost.Where(each => each.Whereabouts.Presence == Presence.Missing)
                        .Select(each => each.Whereabouts.File)
                        .OfType<LocatedFile>()
                )
                .Select(Scan)
        );
        return lost;
    }

    private bool IsInTree(BytePath path) => scope.Covers(path) && scope.IsInFocus(path);

    private Scanned Scan(LocatedFile file) => new(file, notebook.ReadBoth(file));

    /// <summary>
    /// Files that seemed in step, but whose fate hangs on those that were seen: one that was wrongly taken to continue
    /// another, a backup's original, and the directories that a lost one may have become.
    /// </summary>
    private List<Scanned> Neighbours(List<LostFile> lost)
    {
        HashSet<BytePath?> paths = [];
        Backups backups = new();
        foreach (SeenFile file in seen.Values.ToList())
        {
            if (file.Identity.Record is { ContinuedBy: not null } record)
            {
                paths.Add(record.Name);
            }

            bool isUnknownOrRenamed = file.Identity.Record is { } known
                ? !known.Name.Name.SequenceEqual(file.Path.Name)
                : file.HasAttribute;
            if (isUnknownOrRenamed && backups.OriginalOf(file.Path) is { } original)
            {
                seen[file.Path] = file with { BackupOf = original };
                paths.Add(original);
            }

            for (
                BytePath above = file.Path.Parent;
                lost.Count > 0 && above.IsWithin(scope.Root) && paths.Add(above);
                above = above.Parent
            ) { }
        }

        return [.. paths.Select(path => Around.SightAt(path)?.File).OfType<LocatedFile>().Select(Scan)];
    }

    /// <summary>Hard links and bind mounts show one file. Twins on FAT that both fit a record are left for the user to tell apart.</summary>
    private List<SeenFile> OnePerRecord(List<LostFile> lost)
    {
        // A copy that has taken its original's name fits the Python tools' rows there too, but they are the original's.
        HashSet<long> owned =
        [
            .. seen
                .Values.Where(file => file.Identity.Evidence == Evidence.Inode)
                .SelectMany(file => file.Identity.Records)
                .Select(record => record.Id),
        ];
        SeenFile WithoutOthersRows(SeenFile file) =>
            file.Identity.Evidence == Evidence.Name && file.Identity.Records.Exists(record => owned.Contains(record.Id))
                ? file.AsUnknown(notebook.Attributes.FingerprintOf)
                : file;

        List<SeenFile> files = [];
        HashSet<FileId> linked = [];
        ILookup<FileId, SeenFile> links = seen
            .Values.Where(file => file.Status is { Links: > 1, IsDirectory: false })
            .Select(WithoutOthersRows)
            .ToLookup(file => file.Status.Id);
        IEnumerable<SeenFile> distinct = seen
            .Values.Select(WithoutOthersRows)
            .OrderByDescending(file => file.Identity.Records.Count)
            .ThenBy(file => file.Identity.Name != file.Path)
            .ThenBy(file => file.Identity.Record?.Name != file.Path)
            .ThenBy(file => file.BackupOf is not null)
            .ThenBy(file => file.Path)
            .Where(file => !file.Identity.Sighting.Mount.HasInodes || linked.Add(file.Status.Id))
            .Select(file => file.WithRowsOf(links[file.Status.Id], notebook.Attributes.FingerprintOf));
        foreach (IGrouping<long?, SeenFile> claimants in distinct.GroupBy(file => file.Identity.Record?.Id))
        {
            if (claimants.Key is null || claimants.Count() == 1)
            {
                files.AddRange(claimants);
                continue;
            }

            Identity first = claimants.First().Identity;
            BytePath place = Around.PlaceOf(first.Record!) ?? first.Record!.Name;
            lost.Add(
                new LostFile(
                    first.Record!.Line(first.Records),
                    new Whereabouts(Presence.Missing, place),
                    IsInTree: true
                )
            );
            files.AddRange(claimants.Select(file => file.AsUnknown(notebook.Attributes.FingerprintOf)));
        }

        return files;
    }
}
