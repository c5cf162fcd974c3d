using Dirnotes.Core.Files;
using Dirnotes.Core.Identification;
using Dirnotes.Core.Interop;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Repair;

/// <summary>A record, and what is in its place.</summary>
/// <param name="Place">With its directory resolved, where that exists. Null when its volume is not here.</param>
internal sealed record Spot(KnownFile Record, BytePath? Place)
{
    public FileStatus? Status { get; init; }

    /// <summary>Whether the recorded inode is at the recorded path. Anything less is for the identifier to judge.</summary>
    public bool IsInPlace =>
        Status is { } status
        && Place == Record.Name
        && Record is { ContinuedBy: null, HasLeft: false }
        && (
            Record.Birth != 0
                ? status.Id.Inode == Record.Inode && status.Birth == Record.Birth
                : Record.IsUnchanged(status)
        );
}

/// <summary>A file that the walk came by, and that is worth identifying.</summary>
internal sealed record Scanned(LocatedFile File, AttributeReading Attribute);

/// <summary>Walks a tree, and picks out the few files that are not plainly in step or plainly without a note.</summary>
internal sealed class TreeScan(Notebook notebook, Scope scope, List<Spot> spots)
{
    private readonly LeftOut usual = new(notebook.Settings.Exclude);
    private readonly ILookup<BytePath?, Spot> byPlace = spots
        .Where(spot => spot.Record.ContinuedBy is null)
        .ToLookup(spot => spot.Place);
    private readonly Sought sought = new(spots.FindAll(spot => !spot.IsInPlace));
    private HashSet<BytePath>? noted;
    private long count;

    /// <summary>The directories that it did not go into.</summary>
    public List<BytePath> Skipped { get; } = [];

    public List<Scanned> Run()
    {
        TreeWalker walker = new() { MaxDepth = scope.Depth, Enter = Enters };
        IEnumerable<TreeEntry> entries = FileSystem.IsMissing(scope.Root)
            ? []
            : walker.Walk(scope.Root).Where(IsWorthALook);
        return [.. entries.MapInParallel(Look).OfType<Scanned>()];
    }

    /// <summary>The files in other trees that have a sought inode. Only directories are read.</summary>
    public IEnumerable<TreeEntry> Trace(IEnumerable<BytePath> roots)
    {
        TreeWalker walker = new() { Enter = entry => !LeftOut.IsSnapshot(entry.Path) };
        return sought.Inodes.Count == 0
            ? []
            : roots.SelectMany(walker.Walk).Where(entry => sought.Inodes.Contains(entry.Inode));
    }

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
        if (noted is null)
        {
            noted = [];
            foreach (IGrouping<BytePath?, Spot> place in byPlace)
            {
                for (BytePath? above = place.Key?.Parent; above is not null && noted.Add(above); above = above.Parent)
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

        return entry.Depth == 0
            || !(scope.Excluded.Matches(entry.Path) || (usual.Matches(entry.Path) && !byPlace.Contains(entry.Path)));
    }

    /// <summary>Most files have no note. They cost a second call only when some noted file has to be looked for.</summary>
    private Scanned? Look(TreeEntry entry)
    {
        AttributeReading attribute = notebook.Attributes.Read(entry.Path, entry.Kind);
        (Spot? spot, int recorded) = (null, 0);
        foreach (Spot each in byPlace[entry.Path])
        {
            (spot, recorded) = (each.Record.HasLeft ? spot : each, recorded + (each.Record.HasLeft ? 0 : 1));
        }

        bool isPlain = spot is null ? attribute.Note is null : recorded == 1 && IsInStep(spot, attribute);
        if (isPlain && sought.IsEmpty)
        {
            return null;
        }

        return
            (spot?.Status ?? FileSystem.Find(entry.Path)) is { } status
            && (!isPlain || sought.MayBe(entry.Path, status))
            ? new Scanned(new LocatedFile(entry.Path, entry.Path, null, status), attribute)
            : null;
    }

    private static bool IsInStep(Spot spot, AttributeReading attribute) =>
        spot is { IsInPlace: true, Record: { } record, Status: { } status }
        && attribute.Note is { } note
        && record.Agreed == Fingerprint.Of(note.Text)
        && (status.IsDirectory || (record.IsUnchanged(status) && record.Links == status.Links))
        && (record.Folder != 0 || record.Birth == 0);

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
            || names.Contains(Fingerprint.Of(path.Name));

        private static bool IsLost(Spot spot) => spot.Record is { ContinuedBy: null, Kind: not FileKind.Directory };
    }
}
