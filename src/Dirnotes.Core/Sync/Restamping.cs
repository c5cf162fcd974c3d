using Dirnotes.Core.Files;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Sync;

/// <summary>
/// Stamps the files that no write has stamped: those that had their notes before the folder was synced, were moved
/// into it, or were written by release 1.1.0.
/// </summary>
internal static class Restamping
{
    public static void Run(Notebook notebook, Transaction tables, List<LocalHistory> files)
    {
        Stamper stamper = new(notebook, tables, new DiskView(notebook.Variables));
        foreach (LocalHistory local in files)
        {
            foreach (Field kind in Fields.Both)
            {
                if (local.Identity?.OwnVersion is { } version && local.HistoryOf(kind) is { Newest: not null } history)
                {
                    stamper.Update(
                        local.Identity.DiskFile,
                        version.Id,
                        kind,
                        history,
                        history.Note?.Text,
                        isWritten: false
                    );
                }
            }
        }
    }
}
