using Dirnotes.Core.Files;
using Dirnotes.Core.Interop;
using Dirnotes.Core.Logs;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Sync;

/// <summary>
/// Gathers the facts for a sync of some files, within one transaction. It starts from those files and follows every
/// link: from a shared file to its paths and its binding, from a path to the files that have it in the logs, in the
/// database and on disk, and from a known file to its bindings. So the cost follows the change, and no decision lacks a
/// file that it concerns.
/// </summary>
/// <param name="folder">Null when this machine has never joined.</param>
internal sealed class SyncSurvey(
    Notebook notebook,
    Transaction? tables,
    LogFolder logs,
    SyncedFolder? folder,
    FolderLog log
)
{
    private readonly SyncFacts facts = new();
    private readonly DiskView disk = notebook.NewDiskViewForReading();
    private readonly LocalSpelling spelling = new(logs.Root);
    private readonly Queue<BytePath> places = [];
    private readonly Queue<SharedFileId> sharedFiles = [];
    private readonly HashSet<BytePath> metPlaces = [];
    private readonly HashSet<VersionId> metVersions = [];
    private readonly HashSet<FileId> outOfReach = [];

    /// <summary>Every shared file that it has looked at, even if the logs have no line for it now.</summary>
    public HashSet<SharedFileId> MetFiles { get; } = [];

    /// <summary>Every name in the database that it has looked at.</summary>
    public HashSet<BytePath> MetNames { get; } = [];

    private NoteLookup Lookup => field ??= new(notebook, tables, disk);

    private SyncTables? Tables => folder is null ? null : tables!.Sync;

    /// <param name="paths">Resolved. Those that the folder does not carry are passed over.</param>
    public SyncFacts Gather(IEnumerable<BytePath> paths, IEnumerable<SharedFileId> files)
    {
        foreach (BytePath path in paths.Where(logs.Carries))
        {
            VisitName(path);
            Follow(path.SeenFrom(logs.Root));
        }

        foreach (SharedFileId file in files)
        {
            Follow(file);
        }

        while (places.Count + sharedFiles.Count > 0)
        {
            if (sharedFiles.TryDequeue(out SharedFileId file))
            {
                VisitShared(file);
            }
            else
            {
                VisitPlace(places.Dequeue());
            }
        }

        Conclude();
        return facts;
    }

    private BytePath Follow(BytePath place)
    {
        BytePath spelled = spelling.Of(place);
        if (metPlaces.Add(spelled))
        {
            places.Enqueue(spelled);
        }

        return spelled;
    }

    private void Follow(SharedFileId file)
    {
        if (MetFiles.Add(file))
        {
            sharedFiles.Enqueue(file);
        }
    }

    private void VisitShared(SharedFileId id)
    {
        List<LoggedLine>? lines = log.LinesOf(id);
        if (lines is null)
        {
            facts.Refused.Add(id);
        }
        else if (lines.Count > 0)
        {
            SharedFile file = new(id) { Tombstones = Tables?.Tombstones(folder!, id) ?? [] };
            facts.Shared[id] = file;
            lines.ForEach(logged => AddLine(file, logged));
        }

        if (Tables?.BindingOf(folder!, id) is not { } binding)
        {
            return;
        }

        facts.Bindings[id] = binding.Place is null ? binding : binding with { Place = Follow(binding.Place) };
        if (tables!.Lookalikes.NameOf(binding.File) is { } name)
        {
            VisitName(name);
        }
        else
        {
            facts.Forgotten.Add(binding.File);
        }
    }

    private void AddLine(SharedFile file, LoggedLine logged)
    {
        LogLine line = logged.Line with { Path = Follow(logged.Line.Path) };
        file.Add(line);
        switch (line)
        {
            case MoveLine { HasLeft: false } move:
                facts.Moves.Add(move);
                break;
            case SameLine same:
                Follow(same.Other);
                break;
            case EntryLine written when file.IsBuried(written.Entry.Id):
                facts.Unscrubbed.Add((file.Id, logged.Log));
                break;
        }
    }

    private void VisitPlace(BytePath place)
    {
        foreach (SharedFileId file in log.FilesAt(place))
        {
            Follow(file);
        }

        // A log is other people's text, so a path must stay within the folder, and lead through no symlink.
        BytePath path = logs.Root.Combine(place).Normalize();
        if (!logs.Carries(path) || path.SeenFrom(logs.Root) != place)
        {
            notebook.Reporter.Warn(
                $"{logs.Path}: {place}: refused: it is not a plain path within the folder",
                "refused"
            );
            return;
        }

        VisitName(path);
        bool hasPlainDirectory = path == logs.Root || disk.Folders.At(path.Parent)?.Path == path.Parent;
        if (facts.Present.ContainsKey(place) || !hasPlainDirectory || disk.FileAt(path) is not { } onDisk)
        {
            return;
        }

        NotedFile noted = Lookup.Examine(onDisk.File);
        if (noted.Identity is not null)
        {
            facts.Present[place] = noted;
            noted.Identity.Files.ForEach(known => VisitKnown(known, seenAs: noted));
        }
    }

    private void VisitName(BytePath name)
    {
        if (MetNames.Add(name))
        {
            tables?.FilesAt(name).ForEach(known => VisitKnown(known, seenAs: null));
        }
    }

    /// <param name="seenAs">
    /// A file on disk that has been identified as the known file, perhaps far from where that was recorded.
    /// </param>
    private void VisitKnown(KnownFile known, NotedFile? seenAs)
    {
        if (!metVersions.Add(known.Latest.Id))
        {
            return;
        }

        Whereabouts where = Lookup.Follow(known);
        NotedFile? found = where.Presence == Presence.Found ? where.File : seenAs;
        BytePath path = found?.File.Key ?? known.Name;
        LocalHistory local = new(spelling.Of(path.SeenFrom(logs.Root)), known, found?.Identity)
        {
            IsReplaced = found is null && !FileSystem.IsMissing(path),
        };
        metVersions.UnionWith(local.Files.Select(part => part.Latest.Id));
        foreach (KnownFile part in local.Files)
        {
            Tables?.BindingsOf(folder!, part.Id).ForEach(binding => Follow(binding.Shared));
        }

        if (found is null && where.Presence == Presence.OutOfReach)
        {
            outOfReach.Add(known.Id);
        }
        else if (!logs.Carries(path))
        {
            facts.Outside.UnionWith(local.Files.Select(part => part.Id));
        }
        else if (local.Files.Exists(part => part.HasEntries))
        {
            AddLocal(local, found);
        }
    }

    private void AddLocal(LocalHistory local, NotedFile? found)
    {
        facts.Local.Add(local);
        Follow(local.Place);
        if (found is not null)
        {
            facts.Present[local.Place] = found;
        }

        SyncQueues? queues = folder is null ? null : tables!.QueuesOf(folder);
        foreach (Entry entry in local.Versions.SelectMany(version => version.Entries))
        {
            if (queues?.PublicationOf(entry.Id) is { } publication)
            {
                facts.Publications[entry.Id] = publication;
            }
        }
    }

    private void Conclude()
    {
        // Another drive may be mounted in the folder's place, with a copy of it. Its files are bound afresh.
        foreach (FileBinding binding in facts.Bindings.Values.Where(each => outOfReach.Contains(each.File)).ToList())
        {
            facts.Bindings.Remove(binding.Shared);
        }

        SharedFile.ShareMoves(facts.Shared);
        foreach (SharedFile file in facts.Shared.Values)
        {
            file.FollowTwin(facts.Arrivals, facts.Shared);
        }

        FindStrayed();
    }

    private void FindStrayed()
    {
        HashSet<FileId> missing = [.. facts.Local.Where(file => file.File is null).Select(file => file.Id)];
        ILookup<long, MoveLine> moves = facts.Moves.ToLookup(move => move.File.Value);
        foreach (FileBinding binding in facts.Bindings.Values.Where(binding => missing.Contains(binding.File)))
        {
            // The moves may be logged under another id of the same file.
            SharedFile? shared = facts.Shared.GetValueOrDefault(binding.Shared);
            List<SharedFileId> movers = [shared?.Twin ?? binding.Shared, .. shared?.SameAs ?? []];
            foreach (MoveLine move in movers.SelectMany(mover => moves[mover.Value]))
            {
                if (
                    move.Sample is not null
                    && facts.Present.GetValueOrDefault(move.Path) is { } file
                    && notebook.Database.SampleOf(file.File) == move.Sample
                )
                {
                    facts.Strayed[binding.Shared] = file.Identity!.DiskFile;
                }
            }
        }
    }
}
