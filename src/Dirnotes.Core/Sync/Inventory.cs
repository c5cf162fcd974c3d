using Dirnotes.Core.Files;
using Dirnotes.Core.Identification;
using Dirnotes.Core.Interop;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Sync;

/// <summary>This machine's side of a sync: every file recorded in the folder, and where it is now.</summary>
internal sealed class Inventory
{
    /// <summary>How many files are looked up under one lock.</summary>
    private const int Batch = 5_000;

    private readonly LogFolder logs;
    private readonly HashSet<VersionId> met = [];

    private Inventory(LogFolder logs) => this.logs = logs;

    public List<LocalHistory> Files { get; } = [];

    /// <summary>The known files that are recorded in the folder, but have left it.</summary>
    public HashSet<FileId> Outside { get; } = [];

    public static Inventory Take(Notebook notebook, LogFolder logs)
    {
        Inventory inventory = new(logs);
        DiskView disk = new(notebook.Variables);
        foreach (BytePath[] names in NamesWithin(notebook, logs.Root).Chunk(Batch))
        {
            using Transaction tables = notebook.Database.BeginRead()!;
            NoteLookup lookup = new(notebook, tables, disk);
            foreach (KnownFile known in names.SelectMany(tables.FilesAt))
            {
                inventory.Add(known, lookup);
            }
        }

        return inventory;
    }

    private static List<BytePath> NamesWithin(Notebook notebook, BytePath root)
    {
        using Transaction? tables = notebook.Database.BeginRead();
        return tables?.NamesWithin(root) ?? [];
    }

    private void Add(KnownFile known, NoteLookup lookup)
    {
        if (met.Contains(known.Latest.Id))
        {
            return;
        }

        Whereabouts where = lookup.Follow(known);
        Identity? identity = where.Presence == Presence.Found ? where.File!.Identity : null;
        BytePath path = identity is null ? known.Name : where.Path;
        LocalHistory local = new(path.SeenFrom(logs.Root), known, identity)
        {
            IsReplaced = identity is null && !FileSystem.IsMissing(path),
        };
        local.Files.ForEach(part => met.Add(part.Latest.Id));
        if (!logs.Carries(path))
        {
            local.Files.ForEach(part => Outside.Add(part.Id));
        }
        else if (where.Presence != Presence.OutOfReach && local.Files.Exists(part => part.HasEntries))
        {
            Files.Add(local);
        }
    }
}
