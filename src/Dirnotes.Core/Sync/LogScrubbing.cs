using Dirnotes.Core.Logs;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Repair;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Sync;

internal static class LogScrubbing
{
    /// <summary>
    /// Takes the text that was just dropped out of our logs. A folder that is not here loses it at its next sync.
    /// </summary>
    public static void After(Pruning pruning, Notebook notebook)
    {
        foreach (
            SyncedFolder folder in new Membership(notebook)
                .All()
                .FindAll(folder => pruning.SyncedFolders.Contains(folder.Id))
        )
        {
            if (new LogFolder(folder.Path) is { Exists: true } logs)
            {
                notebook.Reporter.Attempt(() => Scrub(notebook, logs, folder));
            }
            else
            {
                notebook.Reporter.Warn(
                    $"{folder.Path}: is not here, so its log keeps the old text until its next sync"
                );
            }
        }
    }

    private static void Scrub(Notebook notebook, LogFolder logs, SyncedFolder folder)
    {
        using (Transaction tables = notebook.Database.BeginWrite())
        {
            foreach (BytePath log in new OwnLog(notebook, tables, logs, folder).Scrub())
            {
                notebook.Reporter.Warn(
                    $"{log}: keeps the old text, since a copy of this database may still be writing to it; "
                        + "prune there too"
                );
            }
        }

        if (Membership.IsActive(folder, logs))
        {
            new FolderSync(notebook, logs, folder.Id).Run([]);
        }
    }
}
