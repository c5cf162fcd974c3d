using Dirnotes.Core.Files;
using Dirnotes.Core.Identification;
using Dirnotes.Core.Interop;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Sync;

/// <summary>This machine's side of a sync: every file on record in the folder, and where it is now.</summary>
internal sealed class Inventory
{
    /// <summary>How many files are looked up under one lock.</summary>
    private const int Batch = 5_000;

    private readonly LogFolder logs;
    private readonly HashSet<long> met = [];

    private Inventory(LogFolder logs) => this.logs = logs;

    public List<LocalFile> Files { get; } = [];

    /// <summary>The records with names in the folder, whose files have left it.</summary>
    public HashSet<long> Outside { get; } = [];

    public static Inventory Take(Notebook notebook, LogFolder logs)
    {
        Inventory inventory = new(logs);
        Surroundings around = new(notebook.Variables);
        foreach (BytePath[] names in NamesWithin(notebook, logs.Root).Chunk(Batch))
        {
            using Transaction tables = notebook.Database.BeginRead()!;
            Examiner examiner = new(notebook, tables, around);
            foreach (List<KnownFile> namesakes in names.Select(tables.RecordsAt))
            {
                namesakes.ForEach(record => inventory.Add(record, namesakes, examiner));
            }
        }

        return inventory;
    }

    private static List<BytePath> NamesWithin(Notebook notebook, BytePath root)
    {
        using Transaction? tables = notebook.Database.BeginRead();
        return tables?.NamesWithin(root) ?? [];
    }

    private void Add(KnownFile record, List<KnownFile> namesakes, Examiner examiner)
    {
        if (record.ContinuedBy is not null || met.Contains(record.Id))
        {
            return;
        }

        Whereabouts where = examiner.Follow(record, out NotedFile? found);
        bool isFound = where.Presence == Presence.Found;
        BytePath path = isFound ? where.Path : record.Name;
        List<KnownFile> records = found?.Identity!.Records ?? record.Line(namesakes);
        records.ForEach(part => met.Add(part.Id));
        if (!logs.Carries(path))
        {
            records.ForEach(part => Outside.Add(part.Id));
        }
        else if (where.Presence != Presence.OutOfReach && records.Exists(part => part.Entries.Count > 0))
        {
            LocatedFile? file = isFound ? found?.File : null;
            long? ownRecord =
                isFound && found?.Identity is { Evidence: Evidence.Inode, Record: { } own } ? own.Id : null;
            bool isReplaced = file is null && !FileSystem.IsMissing(path);
            Files.Add(
                new LocalFile(path.SeenFrom(logs.Root), records, file)
                {
                    IsReplaced = isReplaced,
                    OwnRecord = ownRecord,
                }
            );
        }
    }
}
