using Dirnotes.Core.Identification;
using Dirnotes.Core.Logs;
using Dirnotes.Core.LogTraffic;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Repair;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;
using Dirnotes.Platform;
using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Values;

namespace Dirnotes.Core.Sync;

/// <summary>What a sync has done.</summary>
/// <param name="Sent">Entries and moves. So is <paramref name="Received"/>.</param>
/// <param name="Waiting">How many files the logs have that are not here.</param>
/// <param name="Concurrent">The conflicts that the sync has brought.</param>
internal sealed record SyncOutcome(
    long Sent,
    long Received,
    int Waiting,
    List<HeldFile> Held,
    List<Finding> Concurrent
);

/// <summary>
/// Syncs one folder. Taking in the logs is a part of every write, and identifying the files and applying the
/// <see cref="HomeRule"/> is a repair. That leaves joining, and sending what is still due.
/// </summary>
internal sealed class FolderSync(Notebook notebook, BytePath root)
{
    private readonly LogFolder logs = new(root);

    /// <summary>What the sync has sent.</summary>
    public Sending Sent { get; } = new() { IsAskedFor = true };

    /// <summary>What <c>dirnotes sync</c> does.</summary>
    /// <param name="publishesHistory">Whether to send the earlier versions of notes too.</param>
    /// <param name="publishesAll">Whether to hold nothing back, now and from now on.</param>
    public SyncOutcome Run(bool publishesHistory, bool publishesAll)
    {
        Instant began = LocalTime.FileClock ?? default;
        logs.Prepare();
        SyncedFolder folder = Join(publishesAll);
        if (publishesHistory)
        {
            new BatchJob(notebook, notebook.NewDiskView(), Sent).Change(notebook.FilesWithin(root), (known, batch) =>
            {
                bool IsEarlier(Entry entry) =>
                    !entry.Is(EntryState.Stub)
                    && batch.Lookup.Disk.SyncedRootOf(known.Seen!.Path, known.Seen.Kind) == root;
                known.Entries =
                [
                    .. known.Entries.Select(entry =>
                        IsEarlier(entry) ? entry with { State = entry.State | EntryState.Public } : entry
                    ),
                ];
            });
        }

        // A new change may have an earlier time than the last scan if the clock was set back, or is a server's.
        bool trustsTimes = folder.Scanned <= began && IPlatform.Current.UsesLocalClock(root);
        Scope scope = new(root) { UnchangedBefore = trustsTimes ? folder.Scanned : null };
        RepairResult repair = new Repairer(notebook, scope) { Result = new RepairResult { Sent = Sent } }.Run();

        return Finish(repair, retriesHeld: _ => true, scanned: began)!;
    }

    /// <summary>Sends what is still due after a repair. Null if the folder is not joined.</summary>
    /// <param name="retriesHeld">Whether the reason for holding back a file may have gone.</param>
    /// <param name="scanned">
    /// Set if the user has asked for the sync, and so the repair has covered the whole folder.
    /// </param>
    public SyncOutcome? Finish(RepairResult repair, Func<BytePath, bool> retriesHeld, Instant? scanned = null)
    {
        DiskView disk = notebook.NewDiskView();
        List<long> due;
        using (NoteLookup reading = notebook.BeginRead(disk, [root]))
        {
            if (reading.Identifier.Membership.At(root) is not { IsJoined: true, Id: long id })
            {
                return null;
            }

            FileTable files = reading.Tables.Files;
            IEnumerable<long> held = files
                .Pending(id, Marks.HeldBack)
                .Where(file => scanned is not null || retriesHeld(files.Get(file)!.Seen?.Path ?? root));
            due =
            [
                .. files
                    .Pending(id, Marks.Due, without: Marks.HeldBack)
                    .Concat(held)
                    .Union(scanned is null ? [] : files.Pending(id, Marks.Fresh)),
            ];
        }

        // A file that is still fresh is missing or in doubt, and no further sync would change that.
        new BatchJob(notebook, disk, repair.Sent).Change(due, (known, _) =>
            known.Mark(Marks.Fresh, scanned is null && known.Has(Marks.Fresh))
        );

        using NoteLookup lookup = notebook.BeginWrite(disk, [root]);
        SyncedFolder folder = lookup.Identifier.Membership.At(root);
        if (folder.State.HasFlag(Participation.Unscrubbed))
        {
            notebook.Reporter.Attempt(() => LogScrubbing.Run(lookup.Tables, folder, notebook.Reporter));
        }

        SyncOutcome outcome = new(
            repair.Sent.Lines.GetValueOrDefault(root),
            folder.Received,
            lookup.Tables.Files.CountAbsent(folder.Id),
            [.. repair.Sent.Held.Where(file => file.Path.IsWithin(root)).Distinct()],
            repair.Conflicts.FindAll(conflict => conflict.IsNew && conflict.Path.IsWithin(root))
        );
        (folder.Received, folder.Scanned) = (0, scanned ?? folder.Scanned);
        lookup.Tables.Commit();
        return outcome;
    }

    /// <summary>
    /// Leaves the folder at or around a place, which may have been deleted or unplugged. Returns its root, if it was
    /// joined.
    /// </summary>
    public static BytePath? Leave(Notebook notebook, BytePath place)
    {
        using NoteLookup lookup = notebook.BeginWrite(notebook.NewDiskView(), []);
        SyncedFolder? folder = LogFolder.Around(place) is { } around
            ? lookup.Identifier.Membership.At(around.Root)
            : lookup.Tables.Folders.All.Find(each => place.IsWithin(each.Root));
        folder?.State &= Participation.Unscrubbed;
        lookup.Tables.Commit();
        return folder is { Id: not 0 } ? folder.Root : null;
    }

    private SyncedFolder Join(bool publishesAll)
    {
        using Tables tables = notebook.Database.BeginWrite();
        SyncedFolder folder = new Membership(tables).Enrol(root);
        folder.Scanned = folder.IsJoined ? folder.Scanned : null;
        folder.State |= publishesAll ? Participation.Joined | Participation.PublishesAll : Participation.Joined;

        // A folder is known by our log, even before that has a line. A read-only folder gets none, and can still be
        // read.
        Failure.Of(() => logs.Create(logs.PathOf(folder.Log), []));
        tables.Commit();
        return folder;
    }
}
