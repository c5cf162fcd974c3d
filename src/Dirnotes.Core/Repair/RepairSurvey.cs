using Dirnotes.Core.Files;
using Dirnotes.Core.Interop;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Repair;

/// <summary>
/// Gathers the facts for a repair, and changes nothing. It reads each file that is out of step as any command would,
/// looks for the known files that are not in their places, and leaves the rest to <see cref="RepairMatching"/>.
/// </summary>
internal sealed class RepairSurvey(Notebook notebook, Scope scope)
{
    /// <summary>How many files are identified under one lock.</summary>
    private const int Batch = 20_000;

    private readonly Dictionary<BytePath, NotedFile> seen = [];

    /// <summary>By place, the names of the versions that lead there through a symlink or another mount.</summary>
    private readonly Dictionary<BytePath, List<BytePath>> otherNames = [];

    /// <summary>
    /// The view of the disk. After <see cref="Gather"/>, the view also knows of the files that the walk has seen.
    /// </summary>
    public DiskView Disk { get; } = new(notebook.Variables);

    public static RepairPlan Plan(Notebook notebook, Scope scope, Home? prefer = null) =>
        RepairPlanner.For(new RepairSurvey(notebook, scope).Gather(), prefer);

    public RepairFacts Gather()
    {
        (List<FileVersion> versions, HashSet<BytePath> formerPlaces) = ReadDatabase();
        List<Placement> placements = Placement.OfAll(versions, Disk, scope.Cancellation);
        TreeScan scan = new(notebook, scope, placements, Disk.Folders, formerPlaces);
        scan.Run();

        HashSet<VersionId> movedWithFolder = [.. scan.Moves.Select(move => move.Version.Id)];
        List<Placement> away = placements.FindAll(each =>
            !each.IsInPlace && !movedWithFolder.Contains(each.Version.Id)
        );
        RememberOtherNames(away);
        List<FileReading> files = [.. scan.Files, .. RenameTargets(away)];
        Disk.Nearby.Leads = new Leads(files, () => [.. scan.Trace(TreesToTrace(away, scan))], Disk).To;
        Disk.Nearby.WasUnlinked = scope.Renames.WasUnlinked;
        Examine(files);

        List<Whereabouts> followed = Follow(away);
        Dictionary<BytePath, BytePath> originals = OriginalsOfBackups();
        Examine(Read([.. originals.Values, .. PlacesOfSuccessors(), .. DirectoriesAbove(followed)]));

        IEnumerable<FileVersion> inPlace = placements
            .Where(placement => placement.IsInPlace)
            .Select(placement => placement.Version)
            .Concat(scan.Moves.Select(move => move.Version));
        RepairFacts facts = new RepairMatching(notebook, scope, Disk, seen, followed).Run(originals, inPlace);
        return facts with
        {
            Moves = scan.Moves.FindAll(move => !seen.ContainsKey(move.Path)),
            Originals = originals,
            ReadOnly = [.. facts.Files.Where(DiffersAndIsReadOnly).Select(file => file.File.Key)],
        };
    }

    private static bool DiffersAndIsReadOnly(NotedFile file) =>
        (file.State.Differs || file.Tags.Differs) && !(file.HasAttributes && FileSystem.IsWritable(file.File.Path));

    private (List<FileVersion> Versions, HashSet<BytePath> FormerPlaces) ReadDatabase()
    {
        using Transaction? tables = notebook.Database.BeginRead();
        if (tables is null)
        {
            return ([], []);
        }

        List<FileVersion> versions = new VersionLoader(notebook, tables, Disk, scope).Load();
        return (versions, [.. scope.Roots.SelectMany(root => tables.FormerPlaces?.PathsWithin(root) ?? [])]);
    }

    private void RememberOtherNames(List<Placement> away)
    {
        foreach (Placement placement in away)
        {
            if (placement is { Status: not null, Place: { } place } && place != placement.Version.Name)
            {
                otherNames.TryAdd(place, []);
                otherNames[place].Add(placement.Version.Name);
            }
        }
    }

    /// <summary>
    /// The files at the destinations of the renames that the watcher saw. If such a file was saved after its rename,
    /// nothing else shows that it needs a look.
    /// </summary>
    private List<FileReading> RenameTargets(List<Placement> away) =>
        Read(away.Select(placement => scope.Renames.Follow(placement.Version)).OfType<BytePath>());

    /// <summary>
    /// The trees outside the walk in which a lost inode is looked for. The trash is always searched. Before a pruning,
    /// the directories that the walk skipped and the user's home directory are searched too.
    /// </summary>
    private List<BytePath> TreesToTrace(List<Placement> away, TreeScan scan)
    {
        IEnumerable<Volume> volumes = away.Where(each => each.Place is not null)
            .Select(each => each.Version.Volume)
            .OfType<Volume>();
        List<BytePath> trees =
        [
            .. volumes.Distinct().SelectMany(Disk.Nearby.TrashOf).Select(folder => folder.Path).Distinct(),
        ];
        if (!scope.TracesEverywhere)
        {
            return trees;
        }

        trees.AddRange(scan.Skipped.Where(path => !LeftOut.IsSnapshot(path) && !LeftOut.IsKernelFilesystem(path)));
        if (
            notebook.Variables("HOME") is ['/', _, ..] home
            && Disk.Folders.At(new BytePath(home)) is { } folder
            && !folder.Path.IsWithin(scope.Root)
        )
        {
            trees.Add(folder.Path);
        }

        return trees;
    }

    private List<FileReading> Read(IEnumerable<BytePath> paths)
    {
        IEnumerable<DiskFile> files = paths
            .Distinct()
            .Where(path => !seen.ContainsKey(path))
            .Select(Disk.FileAt)
            .OfType<DiskFile>();
        return [.. files.Select(file => new FileReading(file.File, notebook.ReadBoth(file.File)))];
    }

    private void Examine(List<FileReading> files)
    {
        foreach (FileReading[] batch in files.Chunk(Batch))
        {
            scope.Cancellation.ThrowIfCancellationRequested();
            using Transaction? tables = notebook.Database.BeginRead();
            NoteLookup lookup = new(notebook, tables, Disk, Depth.Thorough);
            foreach ((LocatedFile file, AttributeReading attribute) in batch)
            {
                if (seen.ContainsKey(file.Key))
                {
                    continue;
                }

                NotedFile noted = lookup.Examine(file, attribute, [.. otherNames.GetValueOrDefault(file.Key, [])]);
                if (noted.Identity is not null)
                {
                    seen[file.Key] = noted;
                }
            }
        }
    }

    /// <summary>
    /// Looks for the known files that have not been matched to any file so far. A file that is found to have left the
    /// tree is read too.
    /// </summary>
    private List<Whereabouts> Follow(List<Placement> away)
    {
        HashSet<VersionId> identified =
        [
            .. seen.Values.SelectMany(file => file.Identity!.Versions).Select(version => version.Id),
        ];
        bool hasNewcomer = seen.Values.Any(file => file.Identity!.OwnVersion is null);
        List<Whereabouts> followed = [];
        List<BytePath> strayed = [];
        using (Transaction? tables = notebook.Database.BeginRead())
        {
            NoteLookup lookup = new(notebook, tables, Disk);
            foreach (
                Placement placement in away.Where(each =>
                    each.Version.IsLatest && !identified.Contains(each.Version.Id)
                )
            )
            {
                scope.Cancellation.ThrowIfCancellationRequested();
                FileVersion version = placement.Version;
                bool isInTree = scope.Holds(version.Name) || scope.Holds(placement.Place);
                bool looksInPlace = version.IsPathOnly && placement.Status is { } status && version.Resembles(status);
                bool mayHaveComeHere = hasNewcomer && !looksInPlace;
                if (
                    !(isInTree || mayHaveComeHere)
                    || tables?.FilesAt(version.Name).Find(file => file.Latest.Id == version.Id) is not { } known
                )
                {
                    continue;
                }

                Whereabouts where = lookup.Follow(known);
                followed.Add(where);
                if (
                    isInTree
                    && where is { Presence: Presence.Found, File.File.Key: { } now }
                    && now != placement.Place
                    && !scope.Excludes(now)
                )
                {
                    strayed.Add(now);
                }
            }
        }

        Examine(Read(strayed));
        return followed;
    }

    /// <summary>Only a file that is new, or has a new name, can have become a backup since the last repair.</summary>
    private Dictionary<BytePath, BytePath> OriginalsOfBackups()
    {
        Backups backups = new();
        Dictionary<BytePath, BytePath> originals = [];
        foreach ((BytePath path, NotedFile file) in seen)
        {
            bool isNewOrRenamed = file.Identity!.Known is { } known
                ? !known.Name.Name.SequenceEqual(path.Name)
                : file.HasAttribute;
            if (isNewOrRenamed && backups.OriginalOf(path) is { } original)
            {
                originals[path] = original;
            }
        }

        return originals;
    }

    /// <summary>
    /// The paths of files whose earlier version has turned up elsewhere. The file at such a path was wrongly taken for
    /// a save, so it has the wrong note even though its two homes agree.
    /// </summary>
    private IEnumerable<BytePath> PlacesOfSuccessors() =>
        seen
            .Values.Select(file => file.Identity!.Known)
            .Where(known => known is { Latest.IsLatest: false })
            .Select(known => known!.Name);

    /// <summary>
    /// The directories that contain the files read so far. A lost directory may have been moved or copied to any of
    /// them.
    /// </summary>
    private HashSet<BytePath> DirectoriesAbove(List<Whereabouts> followed)
    {
        HashSet<BytePath> directories = [];
        if (!followed.Exists(where => where.Presence == Presence.Missing))
        {
            return directories;
        }

        foreach (BytePath path in seen.Keys)
        {
            BytePath above = path.Parent;
            while (above.IsWithin(scope.Root) && directories.Add(above))
            {
                above = above.Parent;
            }
        }

        return directories;
    }
}
