using Dirnotes.Core.Config;
using Dirnotes.Core.Files;
using Dirnotes.Core.Identification;
using Dirnotes.Core.Interop;
using Dirnotes.Core.Logs;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Text;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Sync;

/// <summary>
/// Lets every read show what the logs of a synced folder say, and has every write in a joined folder sent to its log.
/// </summary>
internal sealed class SyncedNotes(Notebook notebook) : IFolderLogs
{
    private const int BatchSize = 5_000;

    /// <summary>
    /// By root, the unread lines of a folder, with a fingerprint of its logs and their marks. A walk would otherwise
    /// read them for each directory.
    /// </summary>
    private readonly Dictionary<BytePath, (long State, UnreadLines Lines)> unread = [];

    /// <summary>The folders that the user has been told are not joined.</summary>
    private readonly HashSet<BytePath> told = [];

    /// <summary>The joined folders that this notebook's writes have touched.</summary>
    private readonly HashSet<BytePath> joined = [];

    /// <summary>A notebook as every command and browser uses it.</summary>
    public static Notebook Open(Settings settings, Variables variables, IReporter reporter, TimeSpan? patience = null)
    {
        Notebook notebook = new(settings, variables, reporter, patience);
        notebook.Logs = new SyncedNotes(notebook);
        return notebook;
    }

    public List<NotedFile> Preview(List<NotedFile> files, Transaction? tables, DiskView disk)
    {
        Dictionary<BytePath, List<int>> byRoot = [];
        for (int i = 0; i < files.Count; i++)
        {
            if (disk.SyncedFolders.RootOf(DirectoryOf(files[i].File)) is not null)
            {
                foreach (BytePath root in disk.SyncedFolders.RootsOf(DirectoryOf(files[i].File)))
                {
                    byRoot.TryAdd(root, []);
                    byRoot[root].Add(i);
                }
            }
        }

        // Where folders are nested, the innermost has the last word.
        foreach (BytePath root in byRoot.Keys.Order())
        {
            Attempt(() => Preview(files, byRoot[root], View(tables, new LogFolder(root))));
            byRoot[root].ForEach(i => files[i] = files[i] with { Rival = files[i].History.Rival });
        }

        return files;
    }

    public List<int> WorthPreviewing(LocatedFile directory, DirectoryListing listing, DiskView disk)
    {
        // A subdirectory may be a synced folder itself, whose own note is in its logs.
        List<int> positions = [];
        for (int i = 0; i < listing.Count; i++)
        {
            if (listing.KindAt(i) == FileKind.Directory)
            {
                positions.Add(i);
            }
        }

        if (disk.SyncedFolders.RootsOf(directory.Key) is [_, ..] roots)
        {
            positions.AddRange(
                notebook.Reading(tables => WorthPreviewing(directory, listing, roots, tables, disk), without: () => [])
            );
        }

        return positions;
    }

    public void TakeIn(List<LocatedFile> files)
    {
        MarkedTrees trees = MarkedTrees.SyncedFolders();
        List<BytePath> roots = [.. files.Select(DirectoryOf).Distinct().SelectMany(trees.RootsOf).Distinct()];
        foreach (BytePath root in roots)
        {
            Attempt(() => TakeIn(new LogFolder(root), files.Select(file => file.Key), isWrite: true));
        }
    }

    public void TakeInTrees(List<BytePath> roots)
    {
        MarkedTrees trees = MarkedTrees.SyncedFolders();
        foreach (BytePath root in roots.Select(tree => tree.Parent).Distinct().SelectMany(trees.RootsOf).Distinct())
        {
            IEnumerable<BytePath> paths = roots
                .Where(tree => tree.IsWithin(root))
                .SelectMany(new TreeWalker().Walk)
                .Select(entry => entry.Path);
            Attempt(() => TakeIn(new LogFolder(root), paths, isWrite: false));
        }
    }

    public bool IsInJoinedFolder(BytePath file) => joined.Any(file.IsWithin);

    public void Publish()
    {
        Membership membership = new(notebook);
        List<SyncedFolder> folders = [];
        Attempt(() => folders = FoldersWithUnsent());
        foreach (SyncedFolder folder in folders)
        {
            LogFolder logs = new(folder.Path);
            Failure? failure = Failure.Of(() =>
            {
                if (Membership.IsActive(folder, logs))
                {
                    SyncOutcome outcome = new FolderSync(notebook, logs, folder.Id) { TakesInAll = false }.Run([]);
                    Withholding.Messages(outcome.Held, logs.Root).ForEach(notebook.Reporter.Warn);
                }
                else if (!membership.LapseIfDeleted(folder) && logs.Exists)
                {
                    throw new Failure("this machine's log is not there");
                }
            });
            if (failure is not null)
            {
                notebook.Reporter.Warn(
                    $"the change is saved, but is not in the log of {folder.Path} yet: {failure.Message}; "
                        + "'dirnotes sync' there will send it"
                );
            }
        }

        notebook.Database.HasUnsent = false;
    }

    /// <summary>A folder as a read sees it.</summary>
    public FolderView View(Transaction? tables, LogFolder logs)
    {
        SyncedFolder? folder = Membership.Find(tables, logs);
        LogIndex? index = folder is null ? null : tables!.LogIndexOf(folder);
        List<LocatedFile> files = logs.Logs();
        long state = folder?.Id.Value ?? 0;
        files.ForEach(log => state = Fingerprint.Of(state, UnreadLines.StatusOf(log.Status)));
        index?.Marks().ForEach(mark => state = Fingerprint.Of(state, mark.Status));
        if (!unread.TryGetValue(logs.Root, out (long State, UnreadLines Lines) cached) || cached.State != state)
        {
            cached = (state, UnreadLines.Find(files, folder, index, notebook.Reporter));
            cached.Lines.Failures.ForEach(failure => notebook.Reporter.Warn(failure.Message));
            unread[logs.Root] = cached;
        }

        return new FolderView(notebook, tables, logs, folder, cached.Lines);
    }

    /// <summary>A directory may be a synced folder itself.</summary>
    private static BytePath DirectoryOf(LocatedFile file) => file.Status.IsDirectory ? file.Key : file.Key.Parent;

    /// <param name="positions">Those of the files that lie in the folder.</param>
    private static void Preview(List<NotedFile> files, List<int> positions, FolderView view)
    {
        if (!view.HasNews)
        {
            return;
        }

        List<int> concerned = [.. view.WithNews(positions, i => [files[i].File.Key, files[i].Identity?.Known?.Name])];
        SyncPreview preview = new(view.Gather(concerned.ConvertAll(i => files[i].File.Key), []));
        foreach (int i in concerned)
        {
            if (preview.At(files[i].File.Key.SeenFrom(view.Logs.Root)) is { } shown)
            {
                files[i] = shown with { File = files[i].File };
            }
        }
    }

    /// <summary>
    /// A directory's path, and its former ones. After <c>mv d e</c>, the logs and the database still have the files of
    /// <c>e</c> under <c>d</c>.
    /// </summary>
    private static List<BytePath> NamesOfDirectory(BytePath directory, Transaction? tables, DiskView disk)
    {
        List<BytePath> names = [directory];
        if (tables is not null && disk.Folders.AtResolved(directory) is { } folder)
        {
            names.AddRange(new FormerPaths(tables.Catalog).Of(folder));
        }

        return names;
    }

    private List<int> WorthPreviewing(
        LocatedFile directory,
        DirectoryListing listing,
        List<BytePath> roots,
        Transaction? tables,
        DiskView disk
    )
    {
        List<int> positions = [];
        IEnumerable<int> all = Enumerable.Range(0, listing.Count);
        foreach (BytePath root in roots)
        {
            Attempt(() =>
            {
                FolderView view = View(tables, new LogFolder(root));
                if (view.HasNews)
                {
                    List<BytePath> names = NamesOfDirectory(directory.Key, tables, disk);
                    positions.AddRange(view.WithNews(all, i => names.Select(name => name.Join(listing.NameAt(i)))));
                }
            });
        }

        // Only a file's whole history shows a conflict.
        HashSet<long> withoutNewest = [];
        tables?.Sync?.ScanWithoutNewest(directory.Key, name => withoutNewest.Add(Fingerprint.Of(name)));
        positions.AddRange(all.Where(i => withoutNewest.Contains(Fingerprint.Of(listing.NameAt(i)))));
        return positions;
    }

    private void TakeIn(LogFolder logs, IEnumerable<BytePath> paths, bool isWrite)
    {
        SyncedFolder? folder = new Membership(notebook).Follow(logs);
        if (folder is { State: Participation.Joined })
        {
            joined.Add(logs.Root);
        }

        if (isWrite && folder is null && told.Add(logs.Root))
        {
            notebook.Reporter.Remark(
                $"{logs.Root} carries notes, but not yours; to add them, run: dirnotes sync {ShellWord.For(logs.Root)}"
            );
        }

        List<BytePath> concerned;
        using (Transaction? tables = notebook.Database.BeginRead())
        {
            FolderView view = View(tables, logs);
            concerned = view.HasNews ? PathsWithNews(paths, view) : [];
        }

        foreach (BytePath[] batch in concerned.Chunk(BatchSize))
        {
            using OpenFile turn = FolderSync.TakeTurn(notebook);
            for (int round = 0; round < Intake.MostRounds && PlanFor(logs, batch) is { TakesIn: true } plan; round++)
            {
                new Intake(notebook, folder, new SyncOutcome()).Apply(plan);
            }
        }
    }

    private List<BytePath> PathsWithNews(IEnumerable<BytePath> paths, FolderView view)
    {
        DiskView disk = notebook.NewDiskViewForReading();
        NoteLookup lookup = new(notebook, view.Tables, disk, Depth.Note);

        // The file is identified only if its own path has no news.
        IEnumerable<BytePath?> NamesOf(BytePath path)
        {
            yield return path;
            yield return disk.FileAt(path) is { } file ? lookup.Examine(file.File).Identity?.Known?.Name : null;
        }

        return [.. view.WithNews(paths, NamesOf)];
    }

    private SyncPlan PlanFor(LogFolder logs, BytePath[] paths)
    {
        using Transaction? tables = notebook.Database.BeginRead();
        return SyncPlanner.For(View(tables, logs).Gather([.. paths], []), Membership.NewFileId);
    }

    private List<SyncedFolder> FoldersWithUnsent()
    {
        using Transaction tables = notebook.Database.BeginRead()!;
        return tables.Sync!.Folders().FindAll(folder => tables.QueuesOf(folder)!.Outgoing(most: 1).Count > 0);
    }

    private void Attempt(Action step)
    {
        if (Failure.Of(step) is { } failure)
        {
            notebook.Reporter.Warn($"a synced folder's logs were passed over: {failure.Message}");
        }
    }
}
