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
    /// <summary>Returns whether any file's attributes were changed.</summary>
    /// <param name="batchSize">How many files are stamped under one lock.</param>
    public static bool Run(Notebook notebook, List<LocalHistory> files, int batchSize)
    {
        bool hasChanged = false;
        DiskView disk = new(notebook.Variables);
        foreach (
            (int index, LocalHistory[] batch) in files
                .Where(file => file.Identity?.OwnVersion is not null)
                .Chunk(batchSize)
                .Index()
        )
        {
            if (index > 0)
            {
                Database.LetOthersWrite();
            }

            using Transaction tables = notebook.Database.BeginWrite();
            Stamper stamper = new(notebook, tables, disk);
            foreach (LocalHistory local in batch)
            {
                foreach (Field kind in Fields.Both)
                {
                    History history = local.HistoryOf(kind);
                    if (history.Newest is not null)
                    {
                        hasChanged |= stamper.Update(
                            local.Identity!.DiskFile,
                            local.Identity.OwnVersion!.Id,
                            kind,
                            history,
                            history.Note?.Text,
                            isWritten: false
                        );
                    }
                }
            }

            tables.Commit();
        }

        return hasChanged;
    }
}
