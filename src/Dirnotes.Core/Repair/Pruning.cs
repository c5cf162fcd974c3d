using Dirnotes.Core.Files;
using Dirnotes.Core.Identification;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Repair;

/// <summary>The deletions that a user can ask for.</summary>
/// <param name="around">From a survey, it also knows of the files that have moved far.</param>
internal sealed class Pruning(Notebook notebook, Surroundings around)
{
    /// <summary>The ids of the synced folders whose logs may still hold text that was dropped.</summary>
    public HashSet<long> SyncedFolders { get; } = [];

    public static bool HasEntries(Database database, BytePath root)
    {
        using Transaction? tables = database.BeginRead();
        return tables?.NamesWithin(root).Count > 0;
    }

    public int CountOldEntries(BytePath root)
    {
        using Transaction? tables = notebook.Database.BeginRead();
        return tables is null ? 0 : HistoriesWithin(root, tables).Sum(records => Old(records).Count);
    }

    /// <summary>Drops all but the newest entry of every file in a tree, and returns how many went.</summary>
    public int DropOldEntries(BytePath root) => DropOldEntries(tables => HistoriesWithin(root, tables));

    public int DropOldEntries(List<LocatedFile> files) =>
        DropOldEntries(tables =>
        {
            Examiner examiner = new(notebook, tables, around);
            return files.Select(file => Own(examiner.Examine(file).Identity?.Records ?? [], file, examiner, tables));
        });

    /// <summary>Drops whole histories, but not of a file that has come back while the user made up their mind.</summary>
    public int DropOrphans(List<LostFile> orphans)
    {
        using Transaction tables = notebook.Database.BeginWrite();
        Examiner examiner = new(notebook, tables, new Surroundings(notebook.Variables) { Leads = around.Leads });
        int dropped = 0;
        foreach (LostFile orphan in orphans)
        {
            if (
                new Reloader(tables).Reload(orphan.Line) is [.., KnownFile record] line
                && examiner.Follow(record, out _).Presence == Presence.Missing
            )
            {
                Own(line, null, examiner, tables).ForEach(tables.Ledger.Remove);
                dropped++;
            }
        }

        tables.Ledger.ForgetFolders();
        tables.Commit();
        return dropped;
    }

    /// <summary>The entries that a file's note and tags do not rest on. Concurrent changes of tags rest on all.</summary>
    private static List<Entry> Old(List<KnownFile> records)
    {
        (Entry? note, History tags) = (KnownFile.HistoryOf(records).Newest, KnownFile.HistoryOf(records, Field.Tags));
        bool IsNeeded(Entry entry) =>
            entry.Field == Field.Note
                ? ReferenceEquals(entry, note)
                : tags.IsUnmerged || ReferenceEquals(entry, tags.Newest);
        return [.. records.SelectMany(record => record.Entries).Where(entry => !IsNeeded(entry))];
    }

    /// <summary>A history without the part that belongs to a file which was only taken for an earlier version, and lives on.</summary>
    private static List<KnownFile> Own(
        List<KnownFile> records,
        LocatedFile? file,
        Examiner examiner,
        Transaction tables
    )
    {
        List<KnownFile> disowned = examiner.Identifier!.Disowned(records, file);
        List<KnownFile> own = Identifier.Without(records, disowned);
        if (tables.IsWrite && disowned.Count > 0)
        {
            disowned.ForEach(record => Registrar.Unlink(tables.Ledger, record));
            own = own.ConvertAll(record => tables.Ledger.Update(record, record.Unsure()));
        }

        return own;
    }

    private int DropOldEntries(Func<Transaction, IEnumerable<List<KnownFile>>> histories)
    {
        using Transaction tables = notebook.Database.BeginWrite();
        ILookup<long, (long Folder, long File)> synced = tables.Sync.BoundRecords();
        int dropped = 0;
        foreach (List<KnownFile> records in histories(tables))
        {
            HashSet<Entry> old = new(Old(records), ReferenceEqualityComparer.Instance);
            dropped += old.Count;
            foreach ((long folder, long file) in old.Count == 0 ? [] : records.SelectMany(record => synced[record.Id]))
            {
                SyncedFolders.Add(folder);
                old.ToList().ForEach(entry => tables.Sync.Bury(folder, file, entry));
            }

            foreach (KnownFile record in records)
            {
                KnownFile rest = tables.Ledger.Remove(record, [.. record.Entries.Where(old.Contains)]);

                // With nothing left before it, undoing its command would clear the note.
                foreach (Entry kept in rest.Entries.Where(entry => entry.Parents.Length > 0))
                {
                    tables.Ledger.Update(rest, kept.Id, entry => entry with { Operation = null });
                }
            }
        }

        tables.Commit();
        return dropped;
    }

    /// <summary>The records of each file that was last seen in a tree, read as they are asked for.</summary>
    private IEnumerable<List<KnownFile>> HistoriesWithin(BytePath root, Transaction tables)
    {
        Examiner examiner = new(notebook, tables, around);
        HashSet<long> done = [];
        foreach (BytePath name in tables.NamesWithin(root))
        {
            List<KnownFile> namesakes = tables.RecordsAt(name);
            foreach (
                KnownFile record in namesakes.FindAll(record =>
                    record.ContinuedBy is null && namesakes.Sum(other => other.Entries.Count) > 1
                )
            )
            {
                if (!done.Contains(record.Id))
                {
                    examiner.Follow(record, out NotedFile? file);
                    List<KnownFile> records = file?.Identity!.Records ?? record.Line(namesakes);
                    done.UnionWith(records.Count > 1 ? records.Select(part => part.Id) : []);
                    yield return Own(records, file?.File, examiner, tables);
                }
            }
        }
    }
}
