using Dirnotes.Core.Files;
using Dirnotes.Core.Logs;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Repair;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Sync;

/// <summary>One log of a folder, and the machine that writes it.</summary>
/// <param name="Machine">As its last lines name it. Null for a log without lines.</param>
internal sealed record LogSummary(BytePath Log, string? Machine, Instant? LastWritten, bool IsOurs);

/// <summary>How a folder stands, for <c>dirnotes sync --list</c>.</summary>
/// <param name="Logs">Null when the folder is not here.</param>
internal sealed record FolderSummary(SyncedFolder Folder, List<LogSummary>? Logs)
{
    public bool IsActive { get; init; }

    /// <summary>How many files have changed here, and have yet to be looked at for sending.</summary>
    public int ToSend { get; init; }

    /// <summary>How many files have changed in the logs, and have yet to be taken in.</summary>
    public int ToTakeIn { get; init; }

    public int NotHere { get; init; }

    public int Held { get; init; }

    public bool PublishesAll { get; init; }
}

/// <summary>Tells how the synced folders stand. It changes nothing.</summary>
internal sealed class SyncStatus(Notebook notebook)
{
    private readonly SyncedNotes notes = new(notebook);

    /// <summary>The folders around and within a tree that need a sync, and the conflicts in it.</summary>
    public List<Finding> Findings(BytePath root)
    {
        List<Finding> findings = [];
        List<BytePath> candidates;
        using (Transaction? tables = notebook.Database.BeginRead())
        {
            List<SyncedFolder> all = tables?.Sync?.Folders() ?? [];
            IEnumerable<BytePath> within = all.Select(folder => folder.Path).Where(path => path.IsWithin(root));
            foreach (
                LogFolder logs in MarkedTrees
                    .SyncedFolders()
                    .RootsOf(root)
                    .Union(within)
                    .Select(path => new LogFolder(path))
            )
            {
                FolderView? view = logs.Exists ? notes.View(tables, logs) : null;
                bool hasLeft = view?.Folder is { State: not Participation.Joined };
                if (view is not null && !hasLeft && view.IsDue())
                {
                    findings.Add(new Finding(logs.Root, Trouble.SyncDue, Remedy.Undecided, null));
                }
            }

            candidates = all.Count == 0 ? [] : tables!.Sync!.MayBeInConflict(root);
        }

        List<LocatedFile> files = [.. candidates.Select(LocatedFile.At).OfType<LocatedFile>()];
        foreach (NotedFile file in new NoteReader(notebook, Depth.History).Read(files, Details.None))
        {
            if (file.Rival is not null && !file.State.HasNews)
            {
                findings.Add(
                    new Finding(file.File.Key, Trouble.Conflict, Remedy.Undecided, file.History.Note)
                    {
                        Rival = file.Rival,
                    }
                );
            }
        }

        return findings;
    }

    public List<FolderSummary> Folders()
    {
        using Transaction? tables = notebook.Database.BeginRead();
        List<SyncedFolder> all = tables?.Sync?.Folders() ?? [];
        return [.. all.OrderBy(folder => folder.Path).Select(folder => Summary(folder, tables!))];
    }

    /// <summary>Release 1.1.0 names no machine, so its logs go by the author and time of their last entry.</summary>
    private static LogSummary Summary(LocatedFile log, SyncedFolder folder)
    {
        const int LastBytes = 2 << 20;
        Sender? sender = null;
        Failure.Of(() =>
        {
            using LogFile file = LogFile.Open(log.Path);
            ReadOnlySpan<byte> tail = file.Read(Math.Max(0, file.Length - LastBytes), LastBytes);
            for (int lines = 0; lines < 100 && sender is null && !tail.IsEmpty; lines++)
            {
                int start = tail.LastIndexOf((byte)'\n') + 1;
                LogLine? line = LineScanner.Parse(tail[start..]);
                sender = line?.Sender
                    ?? (
                        line is EntryLine { Entry: { Author: { } author } entry }
                            ? new Sender(author, entry.ListedAt)
                            : null
                    );
                tail = tail[..Math.Max(0, start - 1)];
            }
        });
        return new LogSummary(log.Path, sender?.Machine, sender?.Time, LogFolder.IsCopyOf(folder.Log, log.Path));
    }

    private FolderSummary Summary(SyncedFolder folder, Transaction tables)
    {
        LogFolder logs = new(folder.Path);
        SyncQueues? queues = tables.QueuesOf(folder);
        FolderView? view = logs.Exists ? notes.View(tables, logs) : null;
        if (view?.Folder?.Id != folder.Id)
        {
            return new FolderSummary(folder, Logs: null) { ToSend = queues?.Outgoing().Count ?? 0 };
        }

        IEnumerable<long> queued = queues?.Incoming(Pending.Changed).Select(file => file.Value) ?? [];
        return new FolderSummary(folder, logs.Logs().ConvertAll(log => Summary(log, folder)))
        {
            IsActive = Membership.IsActive(folder, logs),
            ToSend = queues?.Outgoing().Count ?? 0,
            ToTakeIn = view.Unread.ChangedFiles.Union(queued).Count(),
            NotHere = queues?.Incoming(Pending.NotHere).Count ?? 0,
            Held = queues?.Held.Outgoing().Count ?? 0,
            PublishesAll = queues?.PublishesAll == true,
        };
    }
}
