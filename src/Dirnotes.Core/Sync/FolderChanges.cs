using Dirnotes.Core.Files;
using Dirnotes.Core.Interop;
using Dirnotes.Core.Logs;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Sync;

/// <summary>
/// What other programs have changed in a synced folder since a sync last looked. An edit in Dolphin shows only in that file's
/// change time, so without a watcher this takes a call for every file.
/// </summary>
/// <param name="HasNewNames">Whether any file has been made, deleted, renamed or saved as a new inode.</param>
/// <param name="Touched">The files whose content or attributes may have changed. Empty when there was no earlier scan.</param>
internal sealed record FolderChanges(FolderScan Scan, bool HasNewNames, List<BytePath> Touched)
{
    public static FolderChanges Since(FolderScan? last, LogFolder logs, LeftOut leftOut)
    {
        Instant began = LocalTime.FileClock ?? Moment.Epoch.Utc;

        // After the clock was set back, a new change may have an earlier time than the last scan.
        Instant? since = last is not null && last.Until > began ? Moment.Epoch.Utc : last?.Until;
        Instant latest = Moment.Epoch.Utc;
        long names = 0;
        List<BytePath> touched = [];
        TreeWalker walker = new() { Enter = entry => entry.Path != logs.Path && !leftOut.Skips(entry.Path) };
        IEnumerable<TreeEntry> entries = walker.Walk(logs.Root).Where(entry => entry.Path != logs.Path);
        foreach (LocatedFile file in entries.MapInParallel(entry => LocatedFile.At(entry.Path)).OfType<LocatedFile>())
        {
            names = unchecked(names + Fingerprint.Of(Fingerprint.Of(file.Key.Bytes), (long)file.Status.Id.Inode));
            latest = Instant.Later(latest, file.Status.Changed);
            if (file.Status.Changed >= since)
            {
                touched.Add(file.Key);
            }
        }

        // A share stamps its files by its own clock, which may be behind ours. The earlier of the two times is safe.
        Instant afterLatest = Instant.FromNanoseconds(latest.InNanoseconds + 1);
        return new FolderChanges(
            new FolderScan(names, afterLatest < began ? afterLatest : began),
            names != last?.Names,
            touched
        );
    }
}
