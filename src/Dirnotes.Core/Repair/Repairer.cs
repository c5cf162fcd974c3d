using Dirnotes.Core.Identification;
using Dirnotes.Core.LogTraffic;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Values;
using Dirnotes.Platform.Files;
using Dirnotes.Platform.Values;

namespace Dirnotes.Core.Repair;

/// <summary>
/// One repair: it identifies the files that may have changed, applies the <see cref="HomeRule"/> to them, and accounts
/// for the known files that it has not met. A dry run does the same, and stores nothing. A sync and the watcher are
/// repairs too. A repair deletes no entry, and may be stopped between any two batches.
/// </summary>
internal sealed class Repairer(Notebook notebook, Scope scope)
{
    private readonly DiskView disk = notebook.NewDiskView();

    public bool IsDryRun { get; init; }

    public RepairResult Result { get; init; } = new();

    public RepairResult Run()
    {
        // Without the database, every note would seem to be new.
        notebook.BeginRead(disk).Dispose();
        disk.Nearby.SearchesWholeTrash = !scope.IsShallow;
        FollowRenames();

        Survey survey = new(notebook, scope, disk);
        List<LocatedFile> suspects = survey.Suspects();
        Result.Met.UnionWith(survey.InStep);

        InPages(suspects, page => page, (page, mender) => mender.Mend(mender.Lookup.Examine(page)));

        // After `cp a b; cp a far/c; rm a`, b would seem to be the only copy to a repair that sees one directory.
        HashSet<long> sizes = scope.IsShallow
            ? []
            : Reading(lookup => Lookalikes.SoughtAmong(survey.OtherSizes, lookup));
        List<LocatedFile[]> bySize =
            sizes.Count == 0
                ? []
                :
                [
                    .. survey
                        .WithSizes(sizes, Result.Explained)
                        .GroupBy(file => file.Status.Size, (_, files) => files.ToArray()),
                ];
        InPages(
            bySize,
            page => page.SelectMany(files => files),
            (page, mender) => Array.ForEach(page, new Lookalikes(mender, Result).Match)
        );

        InPages(Reading(Unmet), _ => [], (page, mender) => new Losses(mender, scope, Result).AccountFor(page));
        return Result;
    }

    /// <summary>The known files of the scope that the walk has not met.</summary>
    private List<long> Unmet(NoteLookup lookup)
    {
        IEnumerable<BytePath> SpellingsOf(BytePath root) =>
            disk.Folders.AtResolved(root) is { } folder ? lookup.Identifier.Paths.RootsOf(folder) : [root];
        return
        [
            .. scope
                .Roots.SelectMany(SpellingsOf)
                .SelectMany(root => lookup.Tables.Files.Within(root, scope.IsShallow))
                .Distinct()
                .Except(Result.Met),
        ];
    }

    /// <summary>
    /// Takes each known file to where the watcher saw it go, since a save may have replaced its inode there.
    /// </summary>
    private void FollowRenames()
    {
        List<long> ids = scope.Renames is not { } renames
            ? []
            : Reading(lookup =>
                renames.Origins.SelectMany(path => lookup.Tables.Files.Within(path)).Distinct().ToList()
            );
        InPages(
            ids,
            _ => [],
            (page, mender) =>
                mender.Mend(mender.Lookup.Tables.Files.Get(page).Select(known => Renamed(known, mender.Lookup)))
        );
    }

    private NotedFile? Renamed(KnownFile known, NoteLookup lookup)
    {
        if (
            known.Has(Marks.Displaced)
            || disk.FileAt(scope.Renames!.Follow(known.Seen!.Path, known.Seen.Inode)) is not { } file
        )
        {
            return null;
        }

        // A command may have dealt with the rename already, and the path may have a new noted file by now.
        Identity found = lookup.Identifier.Of(file);
        bool isAnother = found.Evidence is Evidence.Inode or Evidence.LoggedMove && found.Known != known;
        return
            isAnother
            || SaveSigns.IsBackup(known, file, disk)
            || disk.FileAt(known.Seen.Path)?.IsInodeOf(known.Seen) == true
            ? null
            : NotedFile.Of(found.Known == known ? found : lookup.Identifier.Assume(file, known));
    }

    private T Reading<T>(Func<NoteLookup, T> read)
    {
        using NoteLookup lookup = notebook.BeginRead(disk);
        lookup.Identifier.Taken = Result.Met;
        return read(lookup);
    }

    private void InPages<T>(List<T> items, Func<T[], IEnumerable<LocatedFile>> filesOf, Action<T[], Mender> work)
    {
        (List<Finding> findings, List<KnownFile> settled) = ([], []);
        void Work(T[] page, NoteLookup lookup, Batch? batch)
        {
            scope.Cancellation.ThrowIfCancellationRequested();
            lookup.Identifier.Taken = Result.Met;
            Mender mender = new(notebook, lookup, batch, scope.Prefer, Result);
            work(page, mender);
            (findings, settled) = (mender.Finish(), mender.Settled);
        }

        foreach ((int number, T[] page) in IsDryRun ? items.Chunk(Batch.Size).Index() : [])
        {
            using NoteLookup lookup = notebook.BeginRead(disk);
            Work(page, lookup, batch: null);
            Result.Add(findings);
            notebook.Reporter.ShowProgress(new JobProgress("examining", number * Batch.Size, items.Count));
        }

        BatchJob job = new(notebook, disk, Result.Sent) { IsUpkeep = true };
        job.Run(
            IsDryRun ? [] : items,
            filesOf,
            (page, batch) => Work(page, batch.Lookup, batch),
            committed: () =>
            {
                // The report of what was mended quotes no note, so the texts of a large tree need not stay in memory.
                Note noText = new("");
                Result.Add(
                    findings.Select(each =>
                        each is { IsCertain: true, Note: not null } ? each with { Note = noText } : each
                    )
                );
                Result.Met.UnionWith(settled.Select(known => known.Id).Where(id => id != 0));
                settled = [];
            }
        );
        Result.Withdraw(job.Refusals, notebook.DatabaseOnly);
    }
}

/// <summary>What a repair has found so far.</summary>
internal sealed class RepairResult
{
    private readonly List<Finding> findings = [];

    /// <summary>Sorted by path. Unless the repair is a dry run, those that are certain have been mended.</summary>
    public List<Finding> Findings => [.. findings.Distinct().OrderBy(finding => finding.Path)];

    /// <summary>
    /// The files in synced folders whose notes were changed on two machines, neither knowing of the other.
    /// </summary>
    public List<Finding> Conflicts { get; } = [];

    /// <summary>The known files that are surely gone, those whose notes were cleared included.</summary>
    public List<Orphan> Orphans { get; } = [];

    /// <summary>The roots of the synced folders whose logs had something for a file.</summary>
    public HashSet<BytePath> WithNews { get; } = [];

    public Sending Sent { get; init; } = new();

    /// <summary>The ids of the known files that have been found on disk.</summary>
    public HashSet<long> Met { get; } = [];

    /// <summary>The files on disk that have been identified by something other than their inodes.</summary>
    public HashSet<BytePath> Explained { get; } = [];

    /// <summary>By the id of a lost file.</summary>
    public Dictionary<long, Doubt> Doubts { get; } = [];

    public void Add(IEnumerable<Finding> more) => findings.AddRange(more);

    /// <summary>
    /// A value that the attributes have refused was not restored. The user is warned of that instead.
    /// </summary>
    public void Withdraw(List<Refusal> refusals, DatabaseOnlyFiles warnings)
    {
        ILookup<BytePath, Refusal> byPath = refusals.ToLookup(refusal => refusal.File.Key);
        findings.RemoveAll(finding =>
        {
            Refusal? refusal =
                finding.Remedy == Remedy.Restore
                    ? byPath[finding.Path].FirstOrDefault(each => each.Field == finding.Field)
                    : null;
            if (refusal is not null)
            {
                warnings.Add(finding.Path, $"the {finding.Field.Noun()} stays in the database only: {refusal.Cause}");
            }

            return refusal is not null && finding.From is null;
        });
    }
}

/// <param name="IsLent">As <see cref="Marks.Lent"/>. Its note lives on, so the user is not told of it.</param>
internal sealed record Orphan(long Id, BytePath Path, Note? Note, Note? Tags, bool IsLent);
