using Dirnotes.Core.Files;
using Dirnotes.Core.Interop;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Repair;

/// <summary>Walks a tree, and picks out the few files that are not plainly in step or plainly without a note.</summary>
/// <param name="formerPlaces">The paths that known files have left, and may have come back to.</param>
internal sealed class TreeScan(
    Notebook notebook,
    Scope scope,
    List<Placement> placements,
    Folders folders,
    HashSet<BytePath> formerPlaces
)
{
    private readonly LeftOut usual = new(notebook.Settings.Exclude);
    private readonly RenamedFolders renamed = new(placements, folders);
    private readonly PlacementsByPath byPlace = new();
    private readonly SoughtFiles sought = new(
        placements.Where(placement => !placement.IsInPlace).Select(placement => placement.Version)
    );
    private readonly Dictionary<BytePath, bool> entered = [];
    private HashSet<BytePath>? noted;
    private long count;

    /// <summary>The directories that it did not go into.</summary>
    public List<BytePath> Skipped { get; } = [];

    /// <summary>The files that are worth identifying.</summary>
    public List<FileReading> Files { get; } = [];

    public List<MoveWithFolder> Moves { get; } = [];

    public void Run()
    {
        byPlace.Add(placements.Where(placement => !placement.IsDirectoryGone));
        TreeWalker walker = new() { MaxDepth = scope.Depth, Enter = Enters };
        IEnumerable<BytePath> roots = scope.Focus?.Where(IsReached) ?? [scope.Root];
        IEnumerable<TreeEntry> entries = roots
            .Where(root => !FileSystem.IsMissing(root))
            .SelectMany(walker.Walk)
            .Where(IsWorthALook);
        foreach (Outcome outcome in entries.Select(WithPlacement).MapInParallel(Look).OfType<Outcome>())
        {
            if (outcome.Move is { } move)
            {
                Moves.Add(move);
            }
            else
            {
                Files.Add(outcome.File!);
            }
        }
    }

    /// <summary>The files in other trees that have a sought inode or name. Only directories are read.</summary>
    public IEnumerable<TreeEntry> Trace(IEnumerable<BytePath> roots)
    {
        TreeWalker walker = new() { Enter = entry => !LeftOut.IsSnapshot(entry.Path) };
        return sought.HasInodes ? roots.SelectMany(walker.Walk).Where(sought.HasInodeOrName) : [];
    }

    private Visit WithPlacement(TreeEntry entry)
    {
        if (entry.Kind == FileKind.Directory)
        {
            byPlace.Add(renamed.Enter(entry.Path));
        }

        return new Visit(entry, byPlace.TryFind(entry.Path, out Placement? placement), placement);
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
            foreach (Placement placement in placements)
            {
                BytePath? above = placement.Place?.Parent;
                while (above is not null && noted.Add(above))
                {
                    above = above.Parent;
                }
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

    /// <summary>
    /// Decides whether a file needs to be identified. Most files have no note, and such a file costs a second system
    /// call only when some noted file has to be looked for.
    /// </summary>
    private Outcome? Look(Visit visit)
    {
        (TreeEntry entry, bool isRecorded, Placement? placement) = visit;
        AttributeReading attribute = notebook.ReadBoth(entry.Path, entry.Kind, likely: LikelyAttributes(visit));
        if (placement?.Renamed is { } folder)
        {
            placement = placement.Holding(FileSystem.Find(entry.Path));
            if (IsInStep(placement, attribute))
            {
                Field kind = attribute.Note is null ? Field.Tags : Field.Note;
                Note note = attribute.Note ?? attribute.Tags!.Note!;
                return new Outcome(null, new MoveWithFolder(placement.Version, entry.Path, kind, note, folder));
            }
        }

        bool isPlain = isRecorded
            ? placement is not null && IsInStep(placement, attribute)
            : attribute.IsEmpty && (formerPlaces.Count == 0 || !formerPlaces.Contains(entry.Path));
        if (isPlain && sought.IsEmpty)
        {
            return null;
        }

        FileStatus? status = placement?.Status ?? FileSystem.Find(entry.Path);
        if (status is null || (isPlain && !sought.MayBe(entry.Path, status)))
        {
            return null;
        }

        return new Outcome(new FileReading(new LocatedFile(entry.Path, entry.Path, null, status), attribute), null);
    }

    private Likely LikelyAttributes(Visit visit)
    {
        if (!visit.IsRecorded && sought.IsEmpty)
        {
            return Likely.Nothing;
        }

        return visit.Placement?.Version.OfTags.Agrees(null) == true ? Likely.NoTags : Likely.Anything;
    }

    /// <summary>Whether a repair would have nothing to do for a file, and nothing to record about it.</summary>
    private static bool IsInStep(Placement placement, AttributeReading attribute) =>
        placement is { IsInPlace: true, Version: { } version, Status: { } status }
        && !attribute.IsEmpty
        && version.OfNote.Agrees(attribute.Note?.Text)
        && version.OfTags.Agrees(attribute.Tags!.Note?.Text)
        && (status.IsDirectory || (version.IsUnchanged(status) && version.Links == status.Links))
        && (version.Folder is not null || version.Birth is null);

    /// <param name="Placement">Null where no version, or more than one, is recorded at its path.</param>
    private sealed record Visit(TreeEntry Entry, bool IsRecorded, Placement? Placement);

    /// <summary>One of the two is set.</summary>
    private sealed record Outcome(FileReading? File, MoveWithFolder? Move);
}
