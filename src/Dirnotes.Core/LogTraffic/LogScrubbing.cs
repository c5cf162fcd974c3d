using Dirnotes.Core.Logs;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;
using Dirnotes.Platform;
using Dirnotes.Platform.Files;
using Dirnotes.Platform.Values;

namespace Dirnotes.Core.LogTraffic;

/// <summary>Takes the text of pruned entries out of our logs.</summary>
internal static class LogScrubbing
{
    /// <summary>Our logs under earlier ids may be another database's by now, so those are only named.</summary>
    public static void Run(Tables tables, SyncedFolder folder, IReporter reporter)
    {
        foreach (BytePath path in new LogFolder(folder.Root).Logs().Select(log => log.Path))
        {
            bool isOurs = LogFolder.IsCopyOf(folder.Log, path);
            if (
                !isOurs
                && !folder.EarlierLogs.Split(' ', StringSplitOptions.RemoveEmptyEntries).Any(path.NameText.Contains)
            )
            {
                continue;
            }

            using LineFile log = LineFile.Open(path);
            List<Tuple<Range, LogLine>> stubs = [];
            LogReader.Read(log, 0, Reporting.Nowhere, (line, where) =>
            {
                if (line.Entry is { } entry && !entry.Is(EntryState.Stub) && tables.Files.HasPruned(line.Uid, entry.Id))
                {
                    stubs.Add(Tuple.Create(where, line with { Entry = entry.AsPruned(), Sample = null }));
                }
            });
            if (stubs.Count > 0 && isOurs)
            {
                LogWriter.Rewrite(log, stubs);
                using LineFile rewritten = LineFile.Open(path);
                tables.Folders.Put(folder, LogMark.Of(rewritten, rewritten.Length));
            }
            else if (stubs.Count > 0)
            {
                reporter.Warn(
                    $"{path}: keeps the old text, since a copy of this database may still be writing to it; "
                        + "prune there too, or delete that log"
                );
            }
        }

        folder.State &= ~Participation.Unscrubbed;
    }
}
