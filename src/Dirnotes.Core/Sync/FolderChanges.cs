using Dirnotes.Core.Files;
using Dirnotes.Core.Interop;
using Dirnotes.Core.Logs;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Sync;

/// <summary>
/// What other programs have changed in a synced folder since a sync last looked. An edit in Dolphin shows only in that
/// file's change time, so without a watcher this takes a call for every file.
/// </summary>
/// <param name="HasNewNames">Whether any file has been made, deleted, renamed or saved as a new inode.</param>
/// <param name="Touched">
/// The files whose content or attributes may have changed. Empty when there was no earlier scan.
/// </param>
internal sealed record FolderChanges(FolderScan Scan, bool HasNewNames, List<BytePath> Touched)
{
    public static FolderChanges Since(FolderScan? last, LogFolder logs, LeftOut leftOut)
    {
        Instant began = LocalTime.FileClock ?? Moment.Epoch.Utc;

        // After the clock was set back, a new change may have an earlier time than the last scan.
        Instant? since = last is not null && last.Until > began ? Moment.Epoch.Utc : last?.Until;
        Instant latest = FileSystem.Find(logs.Root)?.Changed ?? Moment.Epoch.Utc;
        long names = 0;
        List<BytePath> touched = latest >= since ? [logs.Root] : [];
        List<BytePath> level = [logs.Root];
        while (level.Count > 0)
        {
            List<BytePath> next = [];
            foreach (
                DirectoryScan scan in level.MapEachInParallel(directory =>
                    DirectoryScan.Of(directory, since, logs.Path)
                )
            )
            {
                names = unchecked(names + scan.Names);
                latest = Instant.Later(latest, scan.Latest);
                touched.AddRange(scan.Touched);
                next.AddRange(scan.Subdirectories.Where(directory => !leftOut.Skips(directory)));
            }

            level = next;
        }

        // A share stamps its files by its own clock, which may be behind ours. The earlier of the two times is safe.
        Instant afterLatest = Instant.FromNanoseconds(latest.InNanoseconds + 1);
        return new FolderChanges(
            new FolderScan(names, afterLatest < began ? afterLatest : began),
            names != last?.Names,
            touched
        );
    }

    /// <summary>The files directly in one directory.</summary>
    /// <param name="Names">
    /// The sum of a fingerprint of each path and its inode, which does not depend on their order.
    /// </param>
    /// <param name="Latest">The latest change time among them.</param>
    private sealed record DirectoryScan(
        long Names,
        Instant Latest,
        List<BytePath> Touched,
        List<BytePath> Subdirectories
    )
    {
        public static DirectoryScan Of(BytePath directory, Instant? since, BytePath logs)
        {
            long names = 0;
            long ofDirectory = Fingerprint.Of(directory.Bytes);
            Instant latest = Moment.Epoch.Utc;
            List<BytePath> touched = [];
            List<BytePath> subdirectories = [];
            using DirectoryReader? reader = DirectoryReader.TryOpen(directory, follow: false, out _);
            while (reader is not null && reader.Next(out ReadOnlySpan<byte> name, out _))
            {
                if (reader.StatusOf(name) is not { } status || (status.IsDirectory && directory.Join(name) == logs))
                {
                    continue;
                }

                long ofPath = Fingerprint.Of(ofDirectory, Fingerprint.Of(name));
                names = unchecked(names + Fingerprint.Of(ofPath, (long)status.Id.Inode));
                latest = Instant.Later(latest, status.Changed);
                if (status.Changed >= since)
                {
                    touched.Add(directory.Join(name));
                }

                if (status.IsDirectory)
                {
                    subdirectories.Add(directory.Join(name));
                }
            }

            return new DirectoryScan(names, latest, touched, subdirectories);
        }
    }
}
