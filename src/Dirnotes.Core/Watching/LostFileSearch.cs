using Dirnotes.Core.Files;
using Dirnotes.Core.Interop;
using Dirnotes.Core.Repair;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Watching;

/// <summary>
/// Walks the watched trees for copies of lost files. The walk has its own thread, because it takes many seconds in a
/// large home directory, and the watcher must go on repairing saves meanwhile. The search only reads the disk, and
/// returns the paths that a repair should look at.
/// </summary>
/// <param name="database">
/// The database file, which the search must never open: closing any descriptor of a file drops the process's POSIX
/// locks on that file, including those of the other thread.
/// </param>
/// <param name="finished">Called on the search's thread when there is a result to take.</param>
internal sealed class LostFileSearch(
    WatchRoots roots,
    LeftOut leftOut,
    BytePath database,
    Action finished,
    CancellationToken cancellation
)
{
    private readonly Lock gate = new();
    private readonly List<FileVersion> waiting = [];
    private readonly HashSet<BytePath> found = [];
    private bool isRunning;

    public void Add(List<FileVersion> lost)
    {
        lock (gate)
        {
            waiting.AddRange(lost);
            if (!isRunning && waiting.Count > 0)
            {
                isRunning = true;
                new Thread(Run) { IsBackground = true }.Start();
            }
        }
    }

    /// <summary>
    /// The paths of the lost files whose search is over, and of all the files that may be one of them.
    /// </summary>
    public HashSet<BytePath> TakeResults()
    {
        lock (gate)
        {
            HashSet<BytePath> results = [.. found];
            found.Clear();
            return results;
        }
    }

    private void Run()
    {
        while (TakeWaiting() is { } lost)
        {
            List<BytePath> paths = [.. lost.Select(version => version.Name), .. Search(lost)];
            lock (gate)
            {
                found.UnionWith(paths);
            }

            finished();
        }
    }

    /// <summary>Null when there is nothing left to do, which ends the thread.</summary>
    private List<FileVersion>? TakeWaiting()
    {
        lock (gate)
        {
            isRunning = waiting.Count > 0 && !cancellation.IsCancellationRequested;
            List<FileVersion>? lost = isRunning ? [.. waiting] : null;
            waiting.Clear();
            return lost;
        }
    }

    private IEnumerable<BytePath> Search(List<FileVersion> lost)
    {
        SoughtFiles sought = new(lost);
        HashSet<long?> samples = [.. lost.Select(version => version.Sample)];
        InodeId? databaseFile = FileSystem.Find(database, follow: true)?.Id;

        // A path-only version has no sample, so any file of its size may be it.
        bool HasLostContent(BytePath path) =>
            LocatedFile.At(path) is { } file
            && sought.HasSize(file.Status)
            && file.Status.Id != databaseFile
            && (lost.Exists(version => version.IsPathOnly) || samples.Contains(ContentSample.Of(file)));

        TreeWalker walker = new() { Enter = entry => !leftOut.Skips(entry.Path) };
        foreach (
            TreeEntry entry in roots
                .Present.SelectMany(walker.Walk)
                .TakeWhile(_ => !cancellation.IsCancellationRequested)
        )
        {
            if (sought.HasInodeOrName(entry) || (sought.HasSizes && HasLostContent(entry.Path)))
            {
                yield return entry.Path;
            }
        }
    }
}
