using Dirnotes.Core.Identification;
using Dirnotes.Core.LogTraffic;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;
using Dirnotes.Platform;
using Dirnotes.Platform.Values;

namespace Dirnotes.Core.Repair;

/// <summary>
/// The deletions that a user can ask for. A pruned entry keeps its id, so that no log or attribute brings it back.
/// </summary>
internal sealed class Pruning(Notebook notebook)
{
    private readonly Sending sent = new();

    /// <summary>
    /// For each page of some files, how many old entries it has. A page is read only when it is asked for.
    /// </summary>
    public IEnumerable<int> CountOldEntries(List<long> files) =>
        files
            .Chunk(Batch.Size)
            .Select(page =>
            {
                using Tables tables = notebook.Database.BeginRead();
                return tables.Files.Get(page).Sum(known => Old(known).Count);
            });

    public BytePath Backup()
    {
        using Tables turn = notebook.Database.BeginWrite();
        return Maintenance.Backup(notebook.Settings.Database!);
    }

    /// <summary>Drops all but the newest entry of each of some files, and returns how many went.</summary>
    public int DropOldEntries(List<long> files)
    {
        int dropped = 0;
        new BatchJob(notebook, notebook.NewDiskView(), sent).Change(files, (known, batch) =>
        {
            List<Entry> old = Old(known);
            if (old.Count == 0)
            {
                return;
            }

            dropped += old.Count;
            Drop(old, known, batch.Tables);

            // With the entries before it gone, an undo of the kept entry's operation would clear the note.
            known.Entries =
            [
                .. known.Entries.Select(entry => entry.Parents.Length > 0 ? entry with { Operation = null } : entry),
            ];
        });
        return dropped;
    }

    /// <summary>
    /// Drops whole histories. A file that has come back while the user was deciding keeps its history.
    /// </summary>
    public int DropOrphans(List<Orphan> orphans)
    {
        int dropped = 0;
        new BatchJob(notebook, notebook.NewDiskView(), sent).Change(
            orphans.ConvertAll(orphan => orphan.Id),
            (known, batch) =>
            {
                if (batch.Lookup.Follow(known).Presence == Presence.Missing)
                {
                    dropped += known.Has(Marks.Lent) ? 0 : 1;
                    Drop([.. known.Entries], known, batch.Tables);
                    known.Seen = null;
                }
            }
        );
        return dropped;
    }

    /// <summary>Takes the dropped text out of our logs, and out of the database's index and free space.</summary>
    public void Wipe()
    {
        sent.Tell(notebook.Reporter, notebook.NewDiskView());
        using (NoteLookup lookup = notebook.BeginWrite(notebook.NewDiskView(), []))
        {
            foreach (
                SyncedFolder folder in lookup.Tables.Folders.All.Where(folder =>
                    folder.State.HasFlag(Participation.Unscrubbed)
                )
            )
            {
                Failure? failure = lookup.Identifier.Membership.IsHere(folder)
                    ? Failure.Of(() => LogScrubbing.Run(lookup.Tables, folder, notebook.Reporter))
                    : new Failure("it is not here");
                if (failure is not null)
                {
                    notebook.Reporter.Warn(
                        $"the log of {folder.Root} still has the old text: {failure.Message}; "
                            + "'dirnotes sync' there will take it out"
                    );
                }
            }

            lookup.Tables.Commit();
        }

        Maintenance.Wipe(notebook.Settings.Database!);
    }

    /// <summary>
    /// If tags were changed concurrently, no single entry holds the result, so all their entries are needed.
    /// </summary>
    private static List<Entry> Old(KnownFile known) =>
        [.. known.Notes.Entries.SkipLast(1), .. known.Tags.IsUnmerged ? [] : known.Tags.Entries.SkipLast(1)];

    /// <summary>
    /// A synced folder that the file has left has a record of its own, with the entries that it has logged.
    /// </summary>
    private static void Drop(List<Entry> entries, KnownFile known, Tables tables)
    {
        HashSet<long> ids = [.. entries.Select(entry => entry.Id.Value)];
        List<KnownFile> namesakes = tables.Folders.All.Count == 0 ? [] : tables.Files.WithUid(known.Uid);
        foreach (KnownFile file in namesakes.Where(other => other.Seen is null).Append(known))
        {
            file.Entries = [.. file.Entries.Select(entry => ids.Contains(entry.Id.Value) ? entry.AsPruned() : entry)];
            tables.Folders.Get(file.Logged?.Folder)?.State |= Participation.Unscrubbed;
            tables.Files.Save(file);
        }
    }
}
