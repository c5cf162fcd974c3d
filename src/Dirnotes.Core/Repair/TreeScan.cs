using Dirnotes.Core.Files;
using Dirnotes.Core.Interop;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Repair;

/// <summary>A file that the walk came by, and that is worth identifying.</summary>
internal sealed record Scanned(LocatedFile File, AttributeReading Attribute)
{
    /// <summary>Set when it has only come along with its directory.</summary>
    public CarriedFile? Carried { get; init; }
}

/// <summary>Walks a tree, and picks out the few files that are not plainly in step or plainly without a note.</summary>
/// <param name="formerPlaces">The paths that known files have left, and may have come back to.</param>
internal sealed class TreeScan(
    Notebook notebook,
    Scope scope,
    List<Spot> spots,
    Folders folders,
    HashSet<BytePath> formerPlaces
)
{
    private readonly LeftOut usual = new(notebook.Settings.Exclude);
    private readonly RenamedFolders renamed = new(spots, folders);
    private readonly SpotsByPlace byPlace = new();
    private readonly Sought sought = new(spots.FindAll(spot => !spot.IsInPlace));
    private readonly Dictionary<BytePath, bool> entered = [];
    private HashSet<BytePath>? noted;
    private long count;

    /// <summary>The directories that it did not go into.</summary>
    public List<BytePath> Skipped { get; } = [];

    public List<Scanned> Run()
    {
        byPlace.Add(spots.Where(spot => !spot.IsDirectoryGone));
        TreeWalker walker = new() { MaxDepth = scope.Depth, Enter = Enters };
        IEnumerable<BytePath> roots = scope.Focus?.Where(IsReached) ?? [scope.Root];
        IEnumerable<TreeEntry> entries = roots
            .Where(root => !FileSystem.IsMissing(root))
            .SelectMany(walker.Walk)
            .Where(IsWorthALook);
        return [.. entries.Select(WithSpot).MapInParallel(Look).OfType<Scanned>()];
    }

    /// <summary>The files in other trees that have a sought inode or name. Only directories are read.</summary>
    public IEnumerable<TreeEntry> Trace(IEnumerable<BytePath> roots)
    {
        TreeWalker walker = new() { Enter = entry => !LeftOut.IsSnapshot(entry.Path) };
        return sought.Inodes.Count == 0
            ? []
            : roots
                .SelectMany(walker.Walk)
                .Where(entry => sought.Inodes.Contains(entry.Inode) || sought.HasName(entry.Path));
    }

    private Visit WithSpot(TreeEntry entry)
    {
        if (entry.Kind == FileKind.Directory)
        {
            byPlace.Add(renamed.Enter(entry.Path));
        }

        return new Visit(entry, byPlace.TryFind(entry.Path, out Spot? spot), spot);
    }

    /// <summary>Whether a walk from the root would come by a file, or go into a directory.</summary>
    private bool IsReached(BytePath path) =>
        FileSystem.Find(path) is { } status && IsEntered(status.IsDirectory ? path : path.Parent);

    private bool IsEntered(BytePath directory) =>
        entered.TryGetValue(directory, out bool known)
            ? known
            : entered[directory] =
                directory == scope.Root
                || (
                    directory.IsWithin(scope.Root)
                    && IsEntered(directory.Parent)
                    && Enters(new TreeEntry(directory, FileKind.Directory, 1))
                );

    private bool Enters(TreeEntry entry)
    {
        bool skips =
            AtomicFile.IsTemporary(entry.Path)
            || scope.Excluded.Matches(entry.Path)
            || (usual.Skips(entry.Path) && !HasNotes(entry.Path));
        if (skips)
        {
            Skipped.Add(entry.Path);
        }

        return !skips;
    }

    private bool HasNotes(BytePath directory)
    {
        if (scope.Focus is not null)
        {
            return Pruning.HasEntries(notebook.Database, directory);
        }

        if (noted is null)
        {
            noted = [];
            foreach (Spot spot in spots)
            {
                for (BytePath? above = spot.Place?.Parent; above is not null && noted.Add(above); above = above.Parent)
                { }
            }
        }

        return noted.Contains(directory);
    }

    private bool IsWorthALook(TreeEntry entry)
    {
        scope.Cancellation.ThrowIfCancellationRequested();
        scope.Progress?.Invoke(new JobProgress(entry.Path, ++count));
        if (entry.Failure is { } failure)
        {
            notebook.Reporter.Fail(failure);
            return false;
        }

        if (AtomicFile.IsTemporary(entry.Path))
        {
            notebook.Reporter.Warn(
                $"{entry.Path}: left by a copy that is running or was cut short; it can be deleted afterwards"
            );
            return false;
        }

        return entry.Path == scope.Root
            || !(
                scope.Excluded.Matches(entry.Path) || (usual.Matches(entry.Path) && !byPlace.TryFind(entry.Path, out _))
            );
    }

    /// <summary>Most files have no note. They cost a second call only when some noted file has to be looked for.</summary>
    private Scanned? Look(Visit visit)
    {
        (TreeEntry entry, bool isRecorded, Spot? spot) = visit;
        Likely likely =
            !isRecorded && sought.IsEmpty ? Likely.Nothing
            : spot?.Record.OfTags.Agrees(null) == true ? Likely.NoTags
            : Likely.Anything;
        AttributeReading attribute = notebook.ReadBoth(entry.Path, entry.Kind, likely: likely);
        spot = spot?.Renamed is null ? spot : spot.Holding(FileSystem.Find(entry.Path));
        bool isPlain = isRecorded
            ? spot is not null && IsInStep(spot, attribute)
            : attribute.IsEmpty && (formerPlaces.Count == 0 || !formerPlaces.Contains(entry.Path));
        CarriedFile? carried =
            isPlain && spot?.Renamed is { } folder
                ? new(
                    spot.Record,
                    entry.Path,
                    attribute.Note is null ? Field.Tags : Field.Note,
                    attribute.Note ?? attribute.Tags!.Note!,
                    folder
                )
                : null;
        if (isPlain && carried is null && sought.IsEmpty)
        {
            return null;
        }

        return
            (spot?.Status ?? FileSystem.Find(entry.Path)) is { } status
            && (!isPlain || carried is not null || sought.MayBe(entry.Path, status))
            ? new Scanned(new LocatedFile(entry.Path, entry.Path, null, status), attribute) { Carried = carried }
            : null;
    }

    private static bool IsInStep(Spot spot, AttributeReading attribute) =>
        spot is { IsInPlace: true, Record: { } record, Status: { } status }
        && !attribute.IsEmpty
        && record.OfNote.Agrees(attribute.Note?.Text)
        && record.OfTags.Agrees(attribute.Tags!.Note?.Text)
        && (status.IsDirectory || (record.IsUnchanged(status) && record.Links == status.Links))
        && (record.Folder != 0 || record.Birth == 0);

    private sealed record Visit(TreeEntry Entry, bool IsRecorded, Spot? Spot);

    /// <summary>What the files that are not in their places may be known by.</summary>
    private sealed class Sought(List<Spot> away)
    {
        private readonly HashSet<long?> sizes = [.. away.Where(IsLost).Select(spot => spot.Record.Size)];
        private readonly HashSet<long> names =
        [
            .. away.Where(spot => spot.Record.ContinuedBy is null)
                .Select(spot => Fingerprint.Of(spot.Record.Name.Name)),
        ];

        public HashSet<ulong> Inodes { get; } = [.. away.Select(spot => spot.Record.Inode).Where(inode => inode != 0)];

        public bool IsEmpty => Inodes.Count == 0 && names.Count == 0;

        public bool MayBe(BytePath path, FileStatus status) =>
            Inodes.Contains(status.Id.Inode)
            || Inodes.Contains(Sighting.StandIn(status))
            || (status is { IsDirectory: false, Size: > 0 } && sizes.Contains(status.Size))
            || HasName(path);

        public bool HasName(BytePath path) => names.Contains(Fingerprint.Of(path.Name));

        private static bool IsLost(Spot spot) => spot.Record is { ContinuedBy: null, Kind: not FileKind.Directory };
    }
}
