using Dirnotes.Core.Files;
using Dirnotes.Core.Interop;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;
using Dirnotes.Xattr.Interop;

namespace Dirnotes.Core.Repair;

/// <summary>Gathers the facts for a tree: every path that has a note in either home, or may be where a noted file went.</summary>
internal sealed class Survey(
    Notebook notebook,
    BytePath root,
    int depth,
    Action<JobProgress>? progress,
    CancellationToken cancellation
)
{
    private readonly Dictionary<BytePath, Suspect> suspects = [];

    /// <summary>Beside the tree's own paths, those elsewhere whose files are gone: they may have come here.</summary>
    public List<Suspect> Gather()
    {
        Load(tables => tables.History.NewestWithin(root), withRecords: true);
        Walk();

        // A file that the Python tools noted has no record, but its attributes may match a row under its old name.
        if (!root.IsRoot && suspects.Values.Any(suspect => suspect is { Attribute: not null, Newest: null }))
        {
            Load(
                tables => tables.History.NewestWithin(BytePath.Root).FindAll(row => !row.Name.IsWithin(root)),
                withRecords: false
            );
        }

        using Transaction? tables = notebook.Database.BeginRead();
        foreach (
            Suspect suspect in suspects.Values.Where(suspect => suspect.Newest is null && suspect.Record is not null)
        )
        {
            suspect.Newest = suspect.Tenancy is { } tenancy
                ? tables?.History.Last(tenancy)
                : tables?.History.Newest(suspect.Path);
            suspect.Record = suspect.Newest is null ? null : suspect.Record;
        }

        return [.. suspects.Values];
    }

    private void Load(Func<Transaction, List<NamedEntry>> rows, bool withRecords)
    {
        List<Suspect> loaded = [];
        using (Transaction? tables = notebook.Database.BeginRead())
        {
            List<NamedEntry> entries = tables is null ? [] : rows(tables);
            suspects.EnsureCapacity(suspects.Count + entries.Count);
            entries.ForEach(row => Add(row.Name).Newest = row.Entry);
            foreach (FileRecord record in withRecords ? tables?.Files.All() ?? [] : [])
            {
                (suspects.GetValueOrDefault(record.Name) ?? Add(record.Name)).Record = record;
            }
        }

        foreach (Suspect suspect in loaded.MapInParallel(Look))
        {
            cancellation.ThrowIfCancellationRequested();
            if (!suspect.IsVacated && !suspect.Path.IsWithin(root))
            {
                suspects.Remove(suspect.Path);
            }
        }

        // A path that an earlier load has kept stays as it is, with its record.
        Suspect Add(BytePath path)
        {
            Suspect suspect = new(path);
            if (suspects.TryAdd(path, suspect))
            {
                loaded.Add(suspect);
            }

            return suspect;
        }

        static Suspect Look(Suspect suspect)
        {
            FileStatus? status = null;
            suspect.IsMissing =
                suspect.Tenancy is not null
                || FileSystem.TryStatus(suspect.Path, out status).Kind is Errno.NoEntry or Errno.NotDirectory;
            suspect.Status = status;
            return suspect;
        }
    }

    private void Walk()
    {
        // Most files have no note. They cost a second call only when some noted file has to be looked for.
        List<FileRecord> sought =
        [
            .. suspects
                .Values.Where(suspect => suspect.IsVacated)
                .Select(suspect => suspect.Record)
                .OfType<FileRecord>(),
        ];
        HashSet<ulong> inodes = [.. sought.Select(record => record.Id.Inode)];
        HashSet<ulong> sizes = [.. sought.Select(record => (ulong)record.Size)];

        // The file that has replaced a recorded one may lie behind a symlink, and so be met under another path.
        inodes.UnionWith(
            suspects
                .Values.Where(suspect => suspect is { IsVacated: true, Status: not null })
                .Select(suspect => suspect.Status!.Id.Inode)
        );
        bool wantsAll = suspects.Values.Any(suspect => suspect is { IsMissing: true, Record.Kind: FileKind.Directory });

        long count = 0;
        bool IsKernelTree(TreeEntry entry) =>
            entry.Depth == 1 && root.IsRoot && entry.Path.NameText is "proc" or "sys" or "dev";
        TreeWalker walker = new() { MaxDepth = depth, Enter = entry => !IsTemporary(entry) && !IsKernelTree(entry) };
        List<Suspect> found = FileSystem.IsMissing(root)
            ? []
            : [.. walker.Walk(root).Where(IsWorthALook).MapInParallel(Look).OfType<Suspect>()];
        found.ForEach(suspect => suspects.TryAdd(suspect.Path, suspect));

        bool IsWorthALook(TreeEntry entry)
        {
            cancellation.ThrowIfCancellationRequested();
            progress?.Invoke(new JobProgress(entry.Path, ++count));
            if (entry.Failure is { } failure)
            {
                notebook.Reporter.Fail(failure);
            }
            else if (IsTemporary(entry))
            {
                notebook.Reporter.Warn(
                    $"{entry.Path}: left by a copy that is running or was cut short; it can be deleted afterwards"
                );
            }

            return !entry.Error.Failed && !IsTemporary(entry);
        }

        // Fills in what is on disk, and returns a suspect that is new.
        Suspect? Look(TreeEntry entry)
        {
            Suspect? known = suspects.GetValueOrDefault(entry.Path);
            Suspect suspect = known ?? new Suspect(entry.Path);
            Note? note = notebook.Attributes.Read(entry.Path, entry.Kind, signed: false, out var error);
            bool noted = note is not null || suspect.Newest is not null;
            suspect.Status ??= noted || sought.Count > 0 ? FileSystem.Find(entry.Path) : null;
            if (
                suspect.Status is not { } status
                || !(noted || wantsAll || inodes.Contains(status.Id.Inode) || sizes.Contains((ulong)status.Size))
            )
            {
                return null;
            }

            (suspect.WasSeen, suspect.IsMissing, suspect.AttributeError) = (true, false, error);
            string? stored = suspect.Newest?.Text;
            suspect.Attribute =
                note is null ? null
                : note.Text == stored && !suspect.IsVacated ? new Note(stored)
                : notebook.Attributes.Read(entry.Path, entry.Kind, signed: true);
            return known is null ? suspect : null;
        }
    }

    private static bool IsTemporary(TreeEntry entry) => AtomicFile.IsTemporary(entry.Path);
}
