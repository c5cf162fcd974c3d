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

        void AskDatabase() =>
            entries = Reading(tables => tables is { IsCurrent: true } ? tables.Sync.FingerprintOf(root) : 0);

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
        Dictionary<long, SharedFile> shared = [];
        foreach (LogLine line in lines)
        {
            (shared.GetValueOrDefault(line.File) ?? (shared[line.File] = new SharedFile(line.File))).Add(line);
        }

        ILookup<BytePath, MoveLine> arrivals = lines
            .OfType<MoveLine>()
            .Where(move => !move.HasLeft)
            .ToLookup(move => move.Path);
        foreach (SharedFile file in shared.Values)
        {
            file.FollowTwin(arrivals, shared);
        }

        List<Tombstone> tombstones = Reading(tables => tables?.Sync.Tombstones(folder) ?? []);
        tombstones.ForEach(tombstone => shared.GetValueOrDefault(tombstone.File)?.Bury(tombstone));
        List<FileBinding> bindings = Reading(tables => tables?.Sync.Bindings(folder) ?? []);
        List<LocalFile> local = inventory.Files;

        HashSet<long> inside = [.. local.SelectMany(file => file.Records).Select(record => record.Id)];
        List<long> unmet = [.. bindings.Select(binding => binding.Record).Where(record => !inside.Contains(record))];
        List<long> elsewhere = Reading(tables => unmet.FindAll(record => tables!.Sync.HasRecord(record)));
        return new SyncFacts(shared, local, bindings, tombstones, Present(shared.Values, local))
        {
            Outside = [.. inventory.Outside, .. elsewhere],
            Arrivals = arrivals,
            Strayed = Strayed(shared, arrivals, local, bindings),
        };
    }

    private T Reading<T>(Func<Transaction?, T> read)
    {
        using Transaction? tables = notebook.Database.BeginRead();
        return read(tables);
    }

    private Dictionary<long, LocatedFile> Strayed(
        Dictionary<long, SharedFile> shared,
        ILookup<BytePath, MoveLine> arrivals,
        List<LocalFile> local,
        List<FileBinding> bindings
    )
    {
        HashSet<long> missing =
        [
            .. local.Where(file => file.File is null).SelectMany(file => file.Records).Select(record => record.Id),
        ];
        ILookup<long, MoveLine> moves = arrivals.SelectMany(some => some).ToLookup(move => move.File);
        Folders folders = new();
        Dictionary<long, LocatedFile> strayed = [];
        foreach (FileBinding binding in bindings.Where(binding => missing.Contains(binding.Record)))
        {
            // A twin has no moves of its own, and goes wherever the file goes that it really is.
            long mover = shared.GetValueOrDefault(binding.File)?.Twin ?? binding.File;
            foreach (MoveLine move in moves[mover].Where(move => move.Sample is not null))
            {
                if (FileAt(move.Path, folders) is { } file && notebook.Database.SampleOf(file) == move.Sample)
                {
                    strayed[binding.File] = file;
                }
            }
        }

        return strayed;
    }

    /// <summary>A log is other people's text, so a path must stay within the folder, and lead through no symlink.</summary>
    private LocatedFile? FileAt(BytePath place, Folders folders)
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

        return path == root || folders.At(path.Parent)?.Path == path.Parent ? LocatedFile.At(path) : null;
    }

    private Dictionary<BytePath, LocatedFile> Present(IEnumerable<SharedFile> shared, List<LocalFile> local)
    {
        Dictionary<BytePath, LocatedFile> present = [];
        local.FindAll(file => file.File is not null).ForEach(file => present[file.Place] = file.File!);
        Folders folders = new();
        foreach (
            BytePath place in shared
                .Select(file => file.Place)
                .OfType<BytePath>()
                .Where(place => !present.ContainsKey(place))
        )
        {
            if (FileAt(place, folders) is { } file)
            {
                present[place] = file;
            }
        }

        return present;
    }

    private sealed record Walked(TreeEntry Entry, FileStatus? Status);
}
