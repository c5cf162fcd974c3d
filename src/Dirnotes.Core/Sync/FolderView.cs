using Dirnotes.Core.Files;
using Dirnotes.Core.Logs;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Sync;

/// <summary>A synced folder as a read sees it, within one transaction. Nothing here stores anything.</summary>
/// <param name="Folder">Null when this machine has never joined.</param>
internal sealed record FolderView(
    Notebook Notebook,
    Transaction? Tables,
    LogFolder Logs,
    SyncedFolder? Folder,
    UnreadLines Unread
)
{
    private LogIndex? Index => Folder is null ? null : Tables!.LogIndexOf(Folder);

    private SyncQueues? Queues => Folder is null ? null : Tables!.QueuesOf(Folder);

    /// <summary>Whether the logs have anything that a sync has not taken in.</summary>
    public bool HasNews => Unread.Changes.Count > 0 || Queues?.Incoming(reason: null, most: 1).Count > 0;

    /// <summary>Picks the files for which the logs have anything that a sync has not taken in.</summary>
    /// <param name="namesOf">
    /// The paths under which a file's lines may be. After <c>mv a b</c>, the logs and the database still call the file
    /// <c>a</c>, so both paths are needed.
    /// </param>
    public IEnumerable<T> WithNews<T>(IEnumerable<T> files, Func<T, IEnumerable<BytePath?>> namesOf)
    {
        using FolderLog log = new(Unread, Index, Notebook.Reporter);
        SyncQueues? queues = Queues;
        bool IsNew(SharedFileId file) =>
            queues is null || Unread.ChangedFiles.Contains(file.Value) || queues.IsPending(file);

        // After `mv a b; dirnotes repair`, only the logs call the file a. Its binding then leads from b to its lines.
        bool HasNewLines(BytePath path) =>
            log.FilesAt(path.SeenFrom(Logs.Root)).Any(IsNew) || BoundAt(path).Exists(IsNew);
        foreach (T file in files)
        {
            if (namesOf(file).OfType<BytePath>().Where(Logs.Carries).Any(HasNewLines))
            {
                yield return file;
            }
        }
    }

    /// <summary>The facts for a sync of some paths and some shared files.</summary>
    public SyncFacts Gather(List<BytePath> paths, List<SharedFileId> files)
    {
        using FolderLog log = new(Unread, Index, Notebook.Reporter);
        SyncFacts facts = new SyncSurvey(Notebook, Tables, Logs, Folder, log).Gather(paths, files);
        if (!log.HasProvedWrong)
        {
            return facts;
        }

        using FolderLog whole = new(
            UnreadLines.Find(Logs.Logs(), Folder, index: null, Reporting.Nowhere),
            index: null,
            Notebook.Reporter
        );
        return new SyncSurvey(Notebook, Tables, Logs, Folder, whole).Gather(paths, files);
    }

    /// <summary>Whether a sync would send or receive anything.</summary>
    public bool IsDue()
    {
        const int BatchSize = 5_000;
        List<BytePath> names = Folder?.Scan is null
            ? Tables?.NamesWithin(Logs.Root) ?? []
            : [.. Queues!.Outgoing(), .. Queues.Held.Outgoing()];
        List<SharedFileId> files =
        [
            .. Unread.ChangedFiles.Select(file => new SharedFileId(file)),
            .. Queues?.Incoming(reason: null) ?? [],
        ];
        Withholding rules = new(Logs.Root);
        bool IsDue(SyncFacts facts) => SyncPlanner.For(facts.HoldingBack(rules, Queues), Membership.NewFileId).IsDue;
        return names.Chunk(BatchSize).Any(batch => IsDue(Gather([.. batch], [])))
            || files.Chunk(BatchSize).Any(batch => IsDue(Gather([], [.. batch])));
    }

    private List<SharedFileId> BoundAt(BytePath name) =>
        Folder is null ? [] : Tables!.Sync?.BoundAt(Folder, name) ?? [];
}
