using Dirnotes.Core.Identification;
using Dirnotes.Core.Logs;
using Dirnotes.Platform;
using Dirnotes.Platform.Values;

namespace Dirnotes.Core.LogTraffic;

/// <summary>What a command has sent to the logs, and what it has held back.</summary>
internal sealed class Sending
{
    /// <summary>
    /// Whether the user has asked for a sync. In a git work tree, only that sends again what a checkout has taken out
    /// of our log. Otherwise the watcher would change the log on every branch, and git would refuse the next checkout.
    /// </summary>
    public bool IsAskedFor { get; init; }

    /// <summary>By the root of a folder, how many entries and moves were sent.</summary>
    public Dictionary<BytePath, long> Lines { get; } = [];

    public int Notes { get; set; }

    public int TagLists { get; set; }

    public int EarlierVersions { get; set; }

    /// <summary>Why a log could not be written. Null if all could.</summary>
    public Failure? Failure { get; set; }

    public List<HeldFile> Held { get; } = [];

    /// <summary>Warns of what a write could not send.</summary>
    public void Tell(IReporter reporter, DiskView disk)
    {
        foreach (IGrouping<BytePath, HeldFile> files in Held.GroupBy(file => disk.SyncedFolders.RootOf(file.Path)!))
        {
            Withholding.Messages(files, files.Key).ForEach(reporter.Warn);
        }

        if (Failure is not null)
        {
            reporter.Warn(Failure.Message);
        }
    }
}
