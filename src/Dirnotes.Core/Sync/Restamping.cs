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
    public static bool Run(Notebook notebook, List<LocalFile> files, int batchSize)
    {
        bool hasChanged = false;
        Surroundings around = new(notebook.Variables);
        foreach (
            (int index, LocalFile[] batch) in files.Where(file => file.OwnRecord is not null).Chunk(batchSize).Index()
        )
        {
            if (index > 0)
            {
                Database.LetOthersWrite();
            }

            using Transaction tables = notebook.Database.BeginWrite();
            Stamper stamper = new(notebook, tables, around);
            foreach (LocalFile local in batch)
            {
                foreach (Field kind in Fields.Both)
                {
                    History history = KnownFile.HistoryOf(local.Records, kind);
                    if (history.Newest is not null && around.Sight(local.File) is { } file)
                    {
                        hasChanged |= stamper.Update(
                            file,
                            local.OwnRecord!.Value,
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
