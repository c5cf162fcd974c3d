using Dirnotes.Core.Logs;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;
using Dirnotes.Platform;
using Dirnotes.Platform.Files;
using Dirnotes.Platform.Values;

namespace Dirnotes.Core.LogTraffic;

/// <summary>Takes the new lines of a folder's logs into the database. It touches no user's file.</summary>
internal sealed class Intake(Tables tables, SyncedFolder folder, IReporter reporter)
{
    private const int Page = 5_000;

    private readonly LogFolder logs = new(folder.Root);
    private readonly List<LogLine> lines = [];

    /// <summary>Whether any log has changed since it was read. It costs a few system calls for each log.</summary>
    public bool IsDue => Compare() != (false, false);

    /// <param name="signature">The <see cref="Database.Signature"/>.</param>
    /// <param name="failed">Told of each log that is refused. The others are read.</param>
    public void Run(long signature, Action<Failure> failed)
    {
        if (folder.Owner != signature && folder.Owner != 0)
        {
            TakeNewLog();
        }

        folder.Owner = signature;
        (bool hasGrown, bool hasLostLines) = Compare();
        if (hasLostLines)
        {
            ForgetWhatWasLogged();
        }

        List<LogMark> marks = tables.Folders.MarksOf(folder);
        if (hasGrown || hasLostLines)
        {
            logs.ReadEach(failed, path => Read(path, marks.Find(mark => mark.Name.Bytes.SequenceEqual(path.Name))));
            Apply();
        }
    }

    private (bool HasGrown, bool HasLostLines) Compare()
    {
        List<LogMark> marks = tables.Folders.MarksOf(folder);
        bool hasGrown = false;
        logs.ReadEach(
            _ => hasGrown = true,
            path =>
            {
                using LineFile log = LineFile.Open(path);
                LogMark? mark = marks.Find(each => each.Name.Bytes.SequenceEqual(path.Name));
                hasGrown |= log.Length != (mark?.Size ?? 0);
                marks.RemoveAll(each => each == mark && mark.IsKeptBy(log));
            }
        );
        return (hasGrown, marks.Count > 0);
    }

    /// <summary>
    /// After a git checkout or an <c>rsync --delete</c>, the logs may lack what they once had. They are read again from
    /// their starts, and whatever they turn out to lack is sent again.
    /// </summary>
    private void ForgetWhatWasLogged()
    {
        tables.Folders.ForgetMarks(folder);
        foreach (long[] page in tables.Files.InFolder(folder.Id).Chunk(Page))
        {
            foreach (KnownFile file in tables.Files.Get(page))
            {
                file.Entries =
                [
                    .. file.Entries.Select(entry => entry with { State = entry.State & ~EntryState.Logged }),
                ];
                file.Mark(file.Logged!.Step > 0 ? Marks.Due | Marks.MoveUnsent : Marks.Due);
                tables.Files.Save(file);
            }

            tables.Files.Flush();
        }
    }

    private void Read(BytePath path, LogMark? mark)
    {
        using LineFile log = LineFile.Open(path);

        // Our own lines are marked as read when we write them. Any more are by a clone of this whole machine.
        if (path == logs.PathOf(folder.Log) && mark is not null && log.Length > mark.Size && !logs.IsInGit)
        {
            TakeNewLog();
        }

        long end = LogReader.Read(log, mark?.Length ?? 0, reporter, (line, where) =>
        {
            lines.Add(line);
            if (lines.Count == Page)
            {
                Apply();
                reporter.ShowProgress(new JobProgress($"reading {path}", where.End.Value, log.Length));
            }
        });
        tables.Folders.Put(folder, LogMark.Of(log, end));
    }

    /// <summary>
    /// The database has been copied or restored, and another copy of it may still be writing to our log.
    /// </summary>
    private void TakeNewLog()
    {
        (folder.EarlierLogs, folder.Log) = ($"{folder.EarlierLogs} {HexNumber.Spell(folder.Log)}", Membership.NewId());

        // The folder is known by our log, even before that has a line. A read-only folder gets none.
        Failure.Of(() => logs.Create(logs.PathOf(folder.Log), []));
    }

    private void Apply()
    {
        foreach (IGrouping<long, LogLine> ofOneFile in lines.GroupBy(line => line.Uid))
        {
            KnownFile file = FileOf(ofOneFile.Key) ?? new KnownFile { Uid = ofOneFile.Key };
            LoggedPlace? before = file.Logged;
            int news = LogReader.Apply(ofOneFile, file, folder.Id, reporter);
            if (file.Logged is not { } logged)
            {
                continue;
            }

            foreach (
                LoggedPlace former in ofOneFile
                    .Select(line => line.PlaceIn(folder.Id))
                    .Append(before ?? logged)
                    .Where(other => logged.HasLeft || other.Place != logged.Place)
            )
            {
                tables.Folders.AddFormerPlace(former, file.Uid);
            }

            if (before?.Place != logged.Place || before.HasLeft != logged.HasLeft)
            {
                Await(file);
                news += before is null ? 0 : 1;
            }

            folder.Received += news;
            file.Mark(Marks.Fresh, file.Has(Marks.Fresh) || (news > 0 && file.Seen is not null));
            file.Mark(Marks.Due, file.Has(Marks.Due) && Outbox.LinesFor(file, logged.Place).Count > 0);
            tables.Files.Save(file);
        }

        tables.Files.Flush();
        foreach (LogLine line in lines.Where(line => line.Same is not null))
        {
            Link(line.Uid, line.Same!.Value);
        }

        lines.Clear();
    }

    private KnownFile? FileOf(long uid) => tables.Files.WithUid(uid).Find(file => file.Logged?.Folder == folder.Id);

    private void Await(KnownFile file) =>
        file.Mark(
            Marks.Awaited,
            !file.Logged!.HasLeft
                && (
                    file.Seen is null
                    || file.Has(Marks.Displaced)
                    || LogFolder.PlaceOf(file.Seen.Path.SeenFrom(folder.Root)) != file.Logged.Place
                )
        );

    /// <summary>Makes one file of two ids.</summary>
    private void Link(long first, long second)
    {
        // Of two files on disk, the one that has yet to move keeps the row, so that it gives up its attributes when it
        // does.
        KnownFile?[] both = [FileOf(first), FileOf(second)];
        KnownFile[] files =
        [
            .. both.OfType<KnownFile>()
                .Distinct()
                .OrderBy(file => file.Seen is null || file.Has(Marks.Displaced))
                .ThenBy(file => !file.Has(Marks.Awaited)),
        ];
        if (files is [KnownFile kept, KnownFile other])
        {
            kept.Absorb(other);
            kept.Mark(Marks.Fresh, kept.Seen is not null);
            Await(kept);
            tables.Folders.AddAlias(folder.Id, Math.Max(kept.Stored!.Uid, other.Uid), kept.Uid);
            tables.Files.Save(kept);
            tables.Files.Delete(other);
            tables.Files.Flush();
        }
        else if (files is [KnownFile only] && both.Contains(null))
        {
            tables.Folders.AddAlias(folder.Id, both[0] is null ? first : second, only.Uid);
        }
    }
}
