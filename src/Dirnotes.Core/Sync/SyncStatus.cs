using Dirnotes.Core.Logs;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Repair;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;
using Dirnotes.Platform;
using Dirnotes.Platform.Files;
using Dirnotes.Platform.Values;

namespace Dirnotes.Core.Sync;

/// <summary>One log of a folder.</summary>
/// <param name="Sender">As its last lines name it. Null for a log without lines.</param>
internal sealed record LogSummary(BytePath Log, Sender? Sender, bool IsOurs);

/// <summary>How a folder stands. The numbers count files.</summary>
/// <param name="Logs">Null when the folder is not here.</param>
internal sealed record FolderSummary(
    SyncedFolder Folder,
    List<LogSummary>? Logs,
    int ToSend,
    int ToTakeIn,
    int NotHere,
    int Held
);

/// <summary>Tells how the synced folders stand.</summary>
internal sealed class SyncStatus(Notebook notebook)
{
    /// <summary>The folder at a root, with the id 0 if this database has never joined it.</summary>
    public SyncedFolder At(BytePath root)
    {
        using Tables tables = notebook.Database.BeginRead();
        return new Membership(tables).At(root);
    }

    /// <summary>The folders around and within a tree that need a sync.</summary>
    /// <param name="repair">A dry run on that tree.</param>
    public IEnumerable<Finding> Due(BytePath root, RepairResult repair) =>
        Folders()
            .Where(summary =>
                summary is { Logs: not null, Folder.IsJoined: true, ToSend: > 0 } && summary.Folder.Root.Overlaps(root)
            )
            .Select(summary => summary.Folder.Root)
            .Union(repair.WithNews.Where(folder => At(folder) is { IsJoined: true } or { Id: 0 }))
            .Select(folder => new Finding(folder, Trouble.SyncDue, Remedy.Undecided, null));

    public List<FolderSummary> Folders()
    {
        using NoteLookup lookup = notebook.BeginRead(notebook.NewDiskView());
        return [.. lookup.Tables.Folders.All.OrderBy(folder => folder.Root).Select(folder => Summary(folder, lookup))];
    }

    private static FolderSummary Summary(SyncedFolder folder, NoteLookup lookup)
    {
        FileTable files = lookup.Tables.Files;
        bool isHere = lookup.Identifier.Membership.IsHere(folder);
        LogFolder logs = new(folder.Root);
        List<long> awaited = files.Pending(folder.Id, Marks.Awaited);
        int arrived = isHere ? files.Get(awaited).Count(known => lookup.Identifier.Destination(known) is not null) : 0;
        return new FolderSummary(
            folder,
            isHere
                ? logs.Logs()
                    .ConvertAll(log => new LogSummary(
                        log.Path,
                        LastSender(log.Path),
                        LogFolder.IsCopyOf(folder.Log, log.Path)
                    ))
                : null,
            ToSend: files.Pending(folder.Id, Marks.Due, without: Marks.HeldBack).Count,
            ToTakeIn: files.Pending(folder.Id, Marks.Fresh, without: Marks.Awaited).Count + arrived,
            NotHere: awaited.Count - arrived,
            Held: files.Pending(folder.Id, Marks.HeldBack).Count
        );
    }

    /// <summary>
    /// The last line of each append names its machine. Without such a line, the last entry's author stands in.
    /// </summary>
    private static Sender? LastSender(BytePath path)
    {
        const int LastBytes = 2 << 20;
        Sender? sender = null;
        Failure.Of(() =>
        {
            using LineFile log = LineFile.Open(path);
            LogReader.Read(log, Math.Max(0, log.Length - LastBytes), Reporting.Nowhere, (line, _) =>
                sender = line.Sender
                    ?? (line.Entry is { Author: { } author } entry ? new Sender(author, entry.ListedAt) : sender)
            );
        });
        return sender;
    }
}
