using Dirnotes.Core.Files;
using Dirnotes.Core.Logs;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Repair;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Sync;

/// <summary>
/// What <c>dirnotes sync</c> does: it joins a folder, repairs what other programs have changed there, and syncs it.
/// </summary>
internal sealed class AskedSync(Notebook notebook, LogFolder logs)
{
    /// <summary>
    /// Up to this many changed files are repaired one by one. For more, a repair of the whole folder is quicker.
    /// </summary>
    private const int MostToFocusOn = 1_000;

    /// <summary>Whether the sync publishes the earlier versions of notes too.</summary>
    public bool PublishesHistory { get; init; }

    /// <summary>Whether to hold nothing back, now and from now on.</summary>
    public bool PublishesAll { get; init; }

    /// <summary>Whether a sync would begin, or begin again, to publish this user's notes there.</summary>
    public static bool IsFirst(SyncedFolder? folder, LogFolder logs) =>
        folder is null || folder.State == Participation.Stopped || !logs.Exists;

    public SyncOutcome Run()
    {
        SyncedFolder? known = logs.Exists ? new Membership(notebook).Follow(logs) : new Membership(notebook).Find(logs);
        FolderScan? last = known is not null && Membership.IsActive(known, logs) ? known.Scan : null;
        logs.Prepare();

        FolderChanges changes = FolderChanges.Since(last, logs, new LeftOut(notebook.Settings.Exclude));
        List<BytePath> touched = [.. changes.Touched, .. NamesWithNewRows()];
        Repair(changes.HasNewNames || touched.Count > MostToFocusOn ? null : touched);

        SyncedFolderId id = Join(known?.Id, looksAtAll: last is null || PublishesHistory);
        SyncOutcome outcome = new FolderSync(notebook, logs, id) { IsAskedFor = true }.Run(touched);

        using Transaction tables = notebook.Database.BeginWrite();
        SyncedFolder folder = tables.Sync!.Folders().Find(each => each.Id == id)!;
        if (folder.Scan != changes.Scan)
        {
            tables.Sync.Put(folder with { Scan = changes.Scan });
        }

        outcome.Waiting = tables.QueuesOf(folder)!.Incoming(Pending.NotHere).Count;
        tables.Commit();
        return outcome;
    }

    /// <summary>
    /// The names whose rows the Python dirnotes has changed. On a drive without attributes, no change time shows that.
    /// </summary>
    private IEnumerable<BytePath> NamesWithNewRows()
    {
        using Transaction? tables = notebook.Database.BeginRead();
        return tables is { IsCurrent: true } ? tables.Lookalikes.UnindexedNames().Where(logs.Carries) : [];
    }

    /// <param name="paths">Null for the whole folder.</param>
    private void Repair(List<BytePath>? paths)
    {
        if (paths is not [])
        {
            Scope scope = new(logs.Root) { Focus = paths is null ? null : Scope.Outermost(paths) };
            new RepairRunner(notebook).Apply(RepairSurvey.Plan(notebook, scope), _ => { });
        }
    }

    private SyncedFolderId Join(SyncedFolderId? known, bool looksAtAll)
    {
        using Transaction tables = notebook.Database.BeginWrite();
        SyncedFolder? stored = tables.Sync!.Folders().Find(each => each.Id == known);
        SyncedFolder folder = Membership.AsFound(stored ?? Membership.New(logs), logs) with
        {
            State = Participation.Joined,
            Scan = looksAtAll ? null : stored!.Scan,
        };
        if (folder != stored)
        {
            tables.Sync.Put(folder);
        }

        if (PublishesHistory)
        {
            tables.QueuesOf(folder)!.PublishWithin(logs.Root);
        }

        if (PublishesAll)
        {
            tables.QueuesOf(folder)!.PublishAll();
        }

        // A folder is known by our log, even before that has a line. A read-only folder gets none, and can still be
        // read.
        OwnLog own = new(notebook, tables, logs, folder);
        Failure.Of(own.Create);
        Membership.LookAgain(tables, own.Folder);
        tables.Commit();
        return folder.Id;
    }
}
