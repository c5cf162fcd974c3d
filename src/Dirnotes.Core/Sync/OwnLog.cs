using Dirnotes.Core.Files;
using Dirnotes.Core.Interop;
using Dirnotes.Core.Logs;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Sync;

/// <summary>
/// This database's log in a folder, and the index of all the logs there, within one write transaction.
/// </summary>
internal sealed class OwnLog(Notebook notebook, Transaction tables, LogFolder logs, SyncedFolder folder)
{
    /// <summary>
    /// How many of the lines that have appeared in our log are checked for another database's entries.
    /// </summary>
    private const int MostToCheck = 20;

    private readonly LogIndex index = tables.LogIndexOf(folder)!;
    private readonly SyncQueues queues = tables.QueuesOf(folder)!;

    /// <summary>As it is stored by now.</summary>
    public SyncedFolder Folder { get; private set; } = folder;

    private BytePath Path => logs.PathOf(Folder.Log);

    private List<EarlierLog> EarlierLogs => field ??= tables.Sync!.EarlierLogs(Folder);

    /// <summary>
    /// Indexes the lines that are new in any log, and queues their files. If our log turns out to be another database's
    /// too, it takes a new one. Returns all the lines.
    /// </summary>
    public FolderLog CatchUp(bool distrustsIndex)
    {
        bool hasReadOurs = index.Marks().Exists(mark => mark.Log == UnreadLines.IdOf(Folder, Path));
        UnreadLines unread = UnreadLines.Find(logs.Logs(), Folder, index, notebook.Reporter, distrustsIndex);
        // Without our own log, everything in it would seem unsent.
        if (unread.Failures is [Failure first, ..] && logs.Has(Folder.Log) && !unread.Paths.ContainsValue(Path))
        {
            throw first;
        }

        foreach (Failure failure in unread.Failures)
        {
            notebook.Reporter.Fail(failure);
        }

        KeepOrReplace(isSharedWithCopy: hasReadOurs && HasEntryOfCopy(unread));
        unread.StoreIn(index);
        foreach (long file in unread.ChangedFiles.Order())
        {
            queues.SetPending(new SharedFileId(file), Pending.Changed);
        }

        return new FolderLog(unread.AsStored(), index, notebook.Reporter);
    }

    public void Create()
    {
        logs.Create(Path, []);
        Store(Folder with { HasLog = true });
    }

    public void Append(List<LogLine> lines)
    {
        if (lines.Count == 0)
        {
            return;
        }

        Create();
        Sender sender = new($"{notebook.Author}@{Environment.MachineName}", LocalTime.Now.Utc);
        LogWriter.Append(Path, [.. lines[..^1], lines[^1] with { Sender = sender }]);
        IndexOurs();
    }

    /// <summary>
    /// Whether a log is ours, or a sync tool's copy of ours, or an earlier one that no other database can still be
    /// writing.
    /// </summary>
    public bool MayRewrite(BytePath log)
    {
        bool isOwner = Folder.Owner == notebook.Database.Signature || Folder.Location == notebook.Database.Location;
        return (isOwner && LogFolder.IsCopyOf(Folder.Log, log))
            || EarlierLogs.Exists(earlier =>
                earlier.Location == notebook.Database.Location && LogFolder.IsCopyOf(earlier.Log, log)
            );
    }

    /// <summary>
    /// Takes the text of every pruned entry out of our logs. Returns those of them that have some, but may be another
    /// database's by now.
    /// </summary>
    public List<BytePath> Scrub()
    {
        List<BytePath> left = [];
        foreach (BytePath log in logs.Logs().Select(each => each.Path).Where(WasOurs))
        {
            Dictionary<long, LogLine> stubs = StubsFor(log);
            if (stubs.Count > 0 && MayRewrite(log))
            {
                LogWriter.Rewrite(log, stubs.GetValueOrDefault, more: []);
            }
            else if (stubs.Count > 0)
            {
                left.Add(log);
            }
        }

        return left;
    }

    private bool WasOurs(BytePath log) =>
        LogFolder.IsCopyOf(Folder.Log, log) || EarlierLogs.Exists(earlier => LogFolder.IsCopyOf(earlier.Log, log));

    /// <summary>By offset, what takes the place of each line that has a pruned entry.</summary>
    private Dictionary<long, LogLine> StubsFor(BytePath log)
    {
        using LogFile file = LogFile.Open(log);
        LineScanner scanner = new(file, log, UnreadLines.IdOf(Folder, log));
        scanner.Scan(0, Reporting.Nowhere);
        Dictionary<long, LogLine> stubs = [];
        foreach (IGrouping<long, LinePointer> ofOneFile in scanner.Lines.GroupBy(line => line.File.Value))
        {
            HashSet<EntryId> buried =
            [
                .. tables.Sync!.Tombstones(Folder, new SharedFileId(ofOneFile.Key)).Select(each => each.Entry),
            ];
            foreach (LinePointer pointer in ofOneFile.Where(_ => buried.Count > 0))
            {
                if (
                    LineScanner.Parse(file.Read(pointer.Offset, pointer.Length)) is EntryLine line
                    && buried.Contains(line.Entry.Id)
                )
                {
                    stubs[pointer.Offset] = new DroppedLine(line.File, line.Path, line.Entry.Id, line.Entry.Parents)
                    {
                        Sender = line.Sender,
                    };
                }
            }
        }

        return stubs;
    }

    /// <summary>
    /// The lines that we have just added need no looking at, so they are indexed without being queued.
    /// </summary>
    private void IndexOurs()
    {
        if (LocatedFile.At(Path) is { } log)
        {
            UnreadLines.Of(log, Folder, index).StoreIn(index);
        }
    }

    /// <summary>
    /// Whether our log has gained an entry that this database has never had, as when a whole machine was cloned.
    /// </summary>
    private bool HasEntryOfCopy(UnreadLines unread)
    {
        LogFileId ours = UnreadLines.IdOf(Folder, Path);
        using FolderLog log = new(unread, null, Reporting.Nowhere);
        return unread
            .Changes.Where(line => line.Log == ours && unread.Paths.ContainsKey(ours.Value))
            .TakeLast(MostToCheck)
            .Any(line =>
                log.Read(line)?.Line is EntryLine written
                && queues.PublicationOf(written.Entry.Id) == Publication.Private
            );
    }

    /// <summary>
    /// Takes a new log if the old one may be another database's. The database's signature changes whenever its file is
    /// copied or replaced. Its location, which is the machine and the path, stays when a backup is restored, and the
    /// old log is then still ours.
    /// </summary>
    private void KeepOrReplace(bool isSharedWithCopy)
    {
        (long signature, long location) = (notebook.Database.Signature, notebook.Database.Location);
        SyncedFolder current = Folder with { Owner = signature, Location = location };
        if (Folder.Owner is not null && (Folder.Owner != signature || isSharedWithCopy))
        {
            tables.Sync!.Put(
                Folder,
                new EarlierLog(Folder.Log, Folder.Owner == signature ? location : Folder.Location)
            );
            Store(current with { Log = Membership.NewLogId(), HasLog = false });

            // The folder is known by our log, even before that has a line. A read-only folder gets none.
            Failure.Of(Create);
        }
        else
        {
            Store(logs.Has(Folder.Log) ? Membership.AsFound(current, logs) : current);
        }
    }

    private void Store(SyncedFolder changed)
    {
        if (changed != Folder)
        {
            Folder = changed;
            tables.Sync!.Put(changed);
        }
    }
}
