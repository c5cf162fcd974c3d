using Dirnotes.Core.Files;
using Dirnotes.Core.Interop;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Sync;

/// <summary>Fingerprints of a folder's names and entries, and its logs' sizes and times. While they stay, a sync has nothing to do.</summary>
/// <param name="ChangeTimes">Of the folder's files, which show that another program has changed an attribute. 0 unless asked for.</param>
internal sealed record FolderState(long Names, long Entries, string Logs, long ChangeTimes)
{
    /// <summary>As <see cref="SyncedFolder.State"/> stores it.</summary>
    public long Stored => Fingerprint.Of($"{LogLine.Version} {Names} {Entries} {Logs} {ChangeTimes}");

    public bool DiffersOnlyInLogs(FolderState other) => Names == other.Names && Entries == other.Entries;
}

/// <summary>Gathers the facts for a sync. It changes nothing.</summary>
internal sealed class SyncSurvey(Notebook notebook, LogFolder logs)
{
    private readonly BytePath root = logs.Root;

    /// <param name="withChangeTimes">It costs a call for each file. A watcher has seen those changes already.</param>
    public FolderState State(bool withChangeTimes)
    {
        (long names, long changeTimes, long entries) = (0, 0, 0);
        LeftOut leftOut = new(notebook.Settings.Exclude);
        TreeWalker walker = new() { Enter = entry => entry.Path != logs.Path && !leftOut.Skips(entry.Path) };
        void Walk()
        {
            IEnumerable<TreeEntry> files = walker.Walk(root);
            foreach (
                Walked file in files.MapInParallel(entry => new Walked(
                    entry,
                    withChangeTimes ? FileSystem.Find(entry.Path) : null
                ))
            )
            {
                long name = Fingerprint.Of(file.Entry.Path.Bytes);
                names = unchecked(names + Fingerprint.Of(name, (long)file.Entry.Inode));
                if (file.Status is { } status && file.Entry.Path != logs.Path)
                {
                    changeTimes = unchecked(changeTimes + Fingerprint.Of(name, status.Changed.InNanoseconds));
                }
            }
        }

        void AskDatabase() => entries = Reading(tables => tables?.Sync?.FingerprintOf(root) ?? 0);

        OrderedParallel.Both(Walk, AskDatabase, worthAThread: true);
        IEnumerable<string> logStates = logs.Logs()
            .Select(log =>
                FileSystem.Find(log) is { } status ? $"{log} {status.Size} {status.Modified} {status.Id.Inode}" : ""
            );
        return new FolderState(names, entries, string.Join(' ', logStates), changeTimes);
    }

    /// <summary>By log, its lines. One that cannot be read is reported, and has none.</summary>
    public Dictionary<BytePath, List<LogLine>> ReadLogs()
    {
        Dictionary<BytePath, List<LogLine>> lines = [];
        logs.Logs()
            .ForEach(log => notebook.Reporter.Attempt(() => lines[log] = LogFolder.Read(log, notebook.Reporter)));
        return lines;
    }

    public SyncFacts Gather(SyncedFolder folder, Inventory inventory, IEnumerable<LogLine> lines)
    {
        Dictionary<SharedFileId, SharedFile> shared = [];
        foreach (LogLine line in lines)
        {
            if (!shared.TryGetValue(line.File, out SharedFile? file))
            {
                file = new SharedFile(line.File);
                shared[line.File] = file;
            }

            file.Add(line);
        }

        ILookup<BytePath, MoveLine> arrivals = lines
            .OfType<MoveLine>()
            .Where(move => !move.HasLeft)
            .ToLookup(move => move.Path);
        foreach (SharedFile file in shared.Values)
        {
            file.FollowTwin(arrivals, shared);
        }

        List<Tombstone> tombstones = Reading(tables => tables?.Sync?.Tombstones(folder) ?? []);
        tombstones.ForEach(tombstone => shared.GetValueOrDefault(tombstone.Shared)?.Bury(tombstone));
        List<FileBinding> bindings = Reading(tables => tables?.Sync?.Bindings(folder) ?? []);
        List<LocalHistory> local = inventory.Files;

        HashSet<FileId> inside = [.. local.SelectMany(file => file.Files).Select(known => known.Id)];
        List<FileBinding> unmet = bindings.FindAll(binding => !inside.Contains(binding.File));
        List<FileBinding> elsewhere = Reading(tables =>
            unmet.FindAll(binding => tables!.Lookalikes.NameOf(binding.File) is not null)
        );
        return new SyncFacts(shared, local, bindings, tombstones, Present(shared.Values, local))
        {
            Outside = [.. inventory.Outside, .. elsewhere.Select(binding => binding.File)],
            Arrivals = arrivals,
            Strayed = Strayed(shared, arrivals, local, bindings),
        };
    }

    private T Reading<T>(Func<Transaction?, T> read)
    {
        using Transaction? tables = notebook.Database.BeginRead();
        return read(tables);
    }

    private Dictionary<SharedFileId, DiskFile> Strayed(
        Dictionary<SharedFileId, SharedFile> shared,
        ILookup<BytePath, MoveLine> arrivals,
        List<LocalHistory> local,
        List<FileBinding> bindings
    )
    {
        HashSet<FileId> missing = [.. local.Where(file => file.File is null).Select(file => file.Id)];
        ILookup<long, MoveLine> moves = arrivals.SelectMany(some => some).ToLookup(move => move.File.Value);
        DiskView disk = new(notebook.Variables);
        Dictionary<SharedFileId, DiskFile> strayed = [];
        foreach (FileBinding binding in bindings.Where(binding => missing.Contains(binding.File)))
        {
            // A twin has no moves of its own, and goes wherever the file goes that it really is.
            SharedFileId mover = shared.GetValueOrDefault(binding.Shared)?.Twin ?? binding.Shared;
            foreach (MoveLine move in moves[mover.Value].Where(move => move.Sample is not null))
            {
                if (FileAt(move.Path, disk) is { } file && notebook.Database.SampleOf(file.File) == move.Sample)
                {
                    strayed[binding.Shared] = file;
                }
            }
        }

        return strayed;
    }

    /// <summary>A log is other people's text, so a path must stay within the folder, and lead through no symlink.</summary>
    private DiskFile? FileAt(BytePath place, DiskView disk)
    {
        BytePath path = root.Combine(place).Normalize();
        if (!logs.Carries(path) || path.SeenFrom(root) != place)
        {
            notebook.Reporter.Warn(
                $"{logs.Path}: {place}: refused: it is not a plain path within the folder",
                "refused"
            );
            return null;
        }

        return path == root || disk.Folders.At(path.Parent)?.Path == path.Parent ? disk.FileAt(path) : null;
    }

    private Dictionary<BytePath, DiskFile> Present(IEnumerable<SharedFile> shared, List<LocalHistory> local)
    {
        Dictionary<BytePath, DiskFile> present = [];
        local.FindAll(file => file.File is not null).ForEach(file => present[file.Place] = file.Identity!.DiskFile);
        DiskView disk = new(notebook.Variables);
        foreach (
            BytePath place in shared
                .Select(file => file.Place)
                .OfType<BytePath>()
                .Where(place => !present.ContainsKey(place))
        )
        {
            if (FileAt(place, disk) is { } file)
            {
                present[place] = file;
            }
        }

        return present;
    }

    private sealed record Walked(TreeEntry Entry, FileStatus? Status);
}
