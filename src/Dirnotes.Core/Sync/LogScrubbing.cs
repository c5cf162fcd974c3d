using Dirnotes.Core.Notes;
using Dirnotes.Core.Repair;
using Dirnotes.Core.Storage;

namespace Dirnotes.Core.Sync;

internal static class LogScrubbing
{
    /// <summary>Takes the text that was just dropped out of our logs. A folder that is not here loses it at its next sync.</summary>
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
                notebook.Reporter.Attempt(() => new FolderSync(notebook, logs).Run(repairsFirst: false));
            }
            else
            {
                notebook.Reporter.Warn(
                    $"{folder.Path}: is not here, so its log keeps the old text until its next sync"
                );
            }
        }
    }
}
