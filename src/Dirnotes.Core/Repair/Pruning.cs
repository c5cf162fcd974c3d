using Dirnotes.Core.Files;
using Dirnotes.Core.Identification;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Repair;

/// <summary>The deletions that a user can ask for.</summary>
/// <param name="disk">
/// The view of the disk. A view from a repair's survey also knows of the files that have moved far away.
/// </param>
internal sealed class Pruning(Notebook notebook, DiskView disk)
{
    /// <summary>The synced folders whose logs may still hold text that was dropped.</summary>
    public HashSet<SyncedFolderId> SyncedFolders { get; } = [];

    public static bool HasEntries(Database database, BytePath root)
    {
        using Transaction? tables = database.BeginRead();
        return tables?.NamesWithin(root).Count > 0;
    }

    public int CountOldEntries(BytePath root)
    {
        using Transaction? tables = notebook.Database.BeginRead();
        return tables is null ? 0 : HistoriesWithin(root, tables).Sum(history => Old(history).Count);
    }

    /// <summary>Drops all but the newest entry of every file in a tree, and returns how many went.</summary>
    public int DropOldEntries(BytePath root) => DropOldEntries(tables => HistoriesWithin(root, tables));

    public int DropOldEntries(List<LocatedFile> files) =>
        DropOldEntries(tables =>
        {
            NoteLookup lookup = new(notebook, tables, disk, Depth.Thorough);
            return files.Select(file => lookup.Examine(file).Identity?.Files ?? []);
        });

    /// <summary>
    /// Drops the whole histories of orphans. A file that has come back while the user was deciding keeps its history.
    /// </summary>
    public int DropOrphans(List<LostFile> orphans)
    {
        using Transaction tables = notebook.Database.BeginWrite();
        DiskView diskNow = new(notebook.Variables);
        diskNow.Nearby.Leads = disk.Nearby.Leads;
        NoteLookup lookup = new(notebook, tables, diskNow);
        IdentityWriter identities = new(tables, diskNow);
        int dropped = 0;
        foreach (LostFile orphan in orphans)
        {
            if (
                new Reloader(tables).Reload(orphan.Known) is { } known
                && lookup.Follow(known).Presence == Presence.Missing
            )
            {
                KnownFile gone = identities.Separate(lookup.WithoutTurnedUp(known));
                Bury([.. gone.Versions.SelectMany(version => version.Entries)], gone, tables);
                gone.Versions.ForEach(tables.Writer.Remove);
                dropped++;
            }
        }

        tables.Commit();
        return dropped;
    }

    /// <summary>
    /// The entries that are not needed for a file's current note and tags. If tags were changed concurrently, no single
    /// entry holds the result, so every entry for tags is needed.
    /// </summary>
    /// <param name="history">The known files that make up one file's history.</param>
    private static List<Entry> Old(List<KnownFile> history)
    {
        List<FileVersion> versions = [.. Enumerable.Reverse(history).SelectMany(known => known.Versions)];
        Entry? note = KnownFile.HistoryOf(versions, Field.Note).Newest;
        History tags = KnownFile.HistoryOf(versions, Field.Tags);
        bool IsNeeded(Entry entry) =>
            entry.Field == Field.Note
                ? ReferenceEquals(entry, note)
                : tags.IsUnmerged || ReferenceEquals(entry, tags.Newest);
        return [.. versions.SelectMany(version => version.Entries).Where(entry => !IsNeeded(entry))];
    }

    private int DropOldEntries(Func<Transaction, IEnumerable<List<KnownFile>>> histories)
    {
        using Transaction tables = notebook.Database.BeginWrite();
        IdentityWriter identities = new(tables, disk);
        int dropped = 0;
        foreach (List<KnownFile> found in histories(tables))
        {
            // If the inode of an earlier version has turned up as a separate file, that file keeps its note. The note
            // must not be pruned as an old entry of this file.
            List<KnownFile> history = found.ConvertAll(identities.Separate);
            List<Entry> old = Old(history);
            dropped += old.Count;
            history.ForEach(known => Drop(old, known, tables));
        }

        tables.Commit();
        return dropped;
    }

    private void Bury(List<Entry> entries, KnownFile known, Transaction tables) =>
        entries.ForEach(entry => SyncedFolders.UnionWith(tables.Sync!.Bury(known.Id, entry)));

    private void Drop(List<Entry> entries, KnownFile known, Transaction tables)
    {
        Bury(entries, known, tables);
        HashSet<Entry> old = new(entries, ReferenceEqualityComparer.Instance);
        foreach (FileVersion version in known.Versions)
        {
            FileVersion rest = tables.Writer.Remove(version, [.. version.Entries.Where(old.Contains)]);

            // The kept entry is detached from its operation. Its earlier entries are gone, so an undo of that operation
            // would clear the note.
            foreach (Entry kept in rest.Entries.Where(entry => entry.Parents.Length > 0))
            {
                tables.Writer.Update(rest, kept.Id, entry => entry with { Operation = null });
            }
        }
    }

    /// <summary>
    /// For each file that was last seen in a tree, the known files that make up its history. They are read as they are
    /// asked for.
    /// </summary>
    private IEnumerable<List<KnownFile>> HistoriesWithin(BytePath root, Transaction tables)
    {
        NoteLookup lookup = new(notebook, tables, disk, Depth.Thorough);
        HashSet<VersionId> done = [];
        foreach (BytePath name in tables.NamesWithin(root))
        {
            List<KnownFile> namesakes = tables.FilesAt(name);
            if (namesakes.SelectMany(known => known.Versions).Sum(version => version.Entries.Count) <= 1)
            {
                continue;
            }

            foreach (KnownFile known in namesakes.Where(known => !done.Contains(known.Latest.Id)))
            {
                List<KnownFile> history = lookup.Follow(known).File?.Identity!.Files ?? [lookup.WithoutTurnedUp(known)];
                if (history.Count > 1)
                {
                    history.ForEach(part => done.Add(part.Latest.Id));
                }

                yield return history;
            }
        }
    }
}
