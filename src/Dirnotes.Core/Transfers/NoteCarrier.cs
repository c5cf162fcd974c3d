using Dirnotes.Core.Files;
using Dirnotes.Core.Identification;
using Dirnotes.Core.Interop;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Text;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Transfers;

/// <summary>Brings the database in line with files that were just copied or moved, in one transaction.</summary>
internal sealed class NoteCarrier(Notebook notebook, TransferKind kind, Dictionary<BytePath, VersionId> overwritten)
{
    public void Carry(List<Placed> placed)
    {
        // Reading a whole tree may take long, so it is done before the lock is taken.
        DiskView disk = new(notebook.Variables);
        List<List<LocatedFile>> noted = NotedSources(placed, disk, out bool anyRecords);
        if (!anyRecords && noted.TrueForAll(sources => sources.Count == 0))
        {
            return;
        }

        using Transaction tables = notebook.Database.BeginWrite();
        Arrivals arrivals = new(notebook, tables, overwritten, disk);
        foreach ((Placed item, List<LocatedFile> sources) in placed.Zip(noted))
        {
            if (item.Copier is { } copier)
            {
                CarryCopied(item.Step, copier, sources, arrivals, tables);
            }
            else
            {
                CarryRenamed(item.Step, arrivals, tables, disk);
            }
        }

        if (kind == TransferKind.Move)
        {
            tables.Operations!.Add(Upkeep.Move);
        }

        arrivals.Update.Commit();
        if (arrivals.InDatabaseOnly.Count > 0)
        {
            BytePath first = placed[0].Step.DestinationKey;
            BytePath folder = placed.Count == 1 && FileSystem.IsDirectory(first) ? first : first.Parent;
            string advice = arrivals.NeedsSync
                ? $", since that drive has no attributes; to take notes along on it, run: dirnotes sync {ShellWord.For(folder)}"
                : "";
            notebook.Reporter.Warn(
                $"{Wording.Count(arrivals.InDatabaseOnly.Count, "note")} arrived in the database only{advice}"
            );
        }
    }

    /// <summary>A renamed source as if it were still at its old path.</summary>
    private static LocatedFile? AsBefore(TransferStep step) =>
        FileSystem.Find(step.DestinationKey) is { } status
            ? step.Source with
            {
                Path = step.DestinationKey,
                Status = status,
            }
            : null;

    private static IEnumerable<LocatedFile> Sources(Placed item)
    {
        LocatedFile top = item.Step.Source;
        return item.Copier?.Source.Files.Select(file => new LocatedFile(
            file.Path,
            file.Path,
            top.Alias is null ? null : file.Path.Rebase(top.Key, top.Alias),
            file.Status
        ))
            ?? (AsBefore(item.Step) is { } renamed ? [renamed] : []);
    }

    /// <summary>For each step, the source files that have a note, tags or a history to carry over.</summary>
    private List<List<LocatedFile>> NotedSources(List<Placed> placed, DiskView disk, out bool anyRecords)
    {
        using Transaction? tables = placed.Count == 0 ? null : notebook.Database.BeginRead();
        anyRecords =
            tables is not null
            && placed
                .Select(item => item.Step)
                .SelectMany(step => (BytePath?[])[step.Source.Key, step.Source.Alias, step.DestinationKey])
                .Any(root => root is not null && tables.NamesWithin(root).Count > 0);

        // A renamed file keeps its attributes, so only a history has to follow it.
        NoteLookup lookup = new(notebook, tables, disk);
        bool IsNoted(NotedFile file, Placed item) =>
            file.Identity is { HasEntries: true }
            || (item.Copier is not null && (file.IsInUse || file.Beside is not null));
        // Of several hard links to a file, the link whose path the database has recorded comes first.
        return placed.ConvertAll(item =>
            Sources(item)
                .Select(lookup.Examine)
                .Where(file => IsNoted(file, item))
                .OrderBy(file => file.Identity?.Name != file.File.Key)
                .Select(file => file.File)
                .ToList()
        );
    }

    private static void CarryRenamed(TransferStep step, Arrivals arrivals, Transaction tables, DiskView disk)
    {
        (LocatedFile source, _, BytePath destination, _) = step;
        if (AsBefore(step) is { } renamed && arrivals.Lookup.Examine(renamed) is { Identity: { } identity } noted)
        {
            Identity? now = arrivals.Renamed(identity, destination);
            if (identity.HasEntries || now?.Namesakes.Count > 0)
            {
                arrivals.Record(now, noted, Carriage.Moved);
            }
        }

        List<BytePath> stale = tables.Writer.NamesWithin(destination).FindAll(name => name != destination);
        stale.ForEach(name => arrivals.Update.Identities.Displace(name));
        foreach (BytePath root in source.Alias is null ? [source.Key] : (BytePath[])[source.Key, source.Alias])
        {
            foreach (BytePath name in tables.Writer.NamesWithin(root).FindAll(name => name != root))
            {
                foreach (KnownFile known in tables.FilesAt(name).FindAll(known => disk.PlaceOf(known.Latest) == name))
                {
                    tables.Writer.Update(known, version => version with { Name = name.Rebase(root, destination) });
                }
            }
        }

        foreach (NotedFile file in stale.Select(LocatedFile.At).OfType<LocatedFile>().Select(arrivals.Lookup.Examine))
        {
            arrivals.Record(file.Identity, file, Carriage.Moved);
            tables.Writer.Reorder(file.File.Key);
        }
    }

    private void CarryCopied(
        TransferStep step,
        TreeCopier copier,
        List<LocatedFile> noted,
        Arrivals arrivals,
        Transaction tables
    )
    {
        BytePath Destination(BytePath source) => source.Rebase(step.Source.Key, step.DestinationKey);
        bool isCopy = kind == TransferKind.Copy;
        Carriage carriage = isCopy ? Carriage.Copied : Carriage.Duplicated;
        HashSet<BytePath> stale = [.. tables.Writer.NamesWithin(step.DestinationKey)];
        ILookup<InodeId, CopiedFile> links = copier
            .Source.Files.Where(file => file.Status.Links > 1)
            .ToLookup(file => file.Status.Id);
        (HashSet<InodeId> moved, HashSet<InodeId> arrived) = ([], []);
        // A source that was written into a device or a pipe has made no new file, so its note is not carried over.
        foreach (
            LocatedFile source in noted.Where(file => file.Status.IsDirectory || !copier.Merged.Contains(file.Key))
        )
        {
            BytePath key = Destination(source.Key);
            stale.Remove(key);
            NotedFile from = arrivals.Lookup.Examine(source);
            bool isMerged = copier.Merged.Contains(source.Key);
            Identity? to = isMerged ? arrivals.Lookup.Examine(LocatedFile.At(key)!).Identity : arrivals.Newcomer(key);
            if (
                to is null
                || (to.DiskFile.Status is { Links: > 1, IsDirectory: false } && !arrived.Add(to.DiskFile.Status.Id))
            )
            {
                continue;
            }

            // A hard link that stays behind keeps the history too.
            bool leavesALink =
                !source.Status.IsDirectory && source.Status.Links > (ulong)Math.Max(1, links[source.Status.Id].Count());
            if (!isCopy && !leavesALink && from.Identity is { Known: not null } known && moved.Add(source.Status.Id))
            {
                arrivals.Record(
                    known.Files.Aggregate(to, (identity, file) => identity.With(file)),
                    from,
                    Carriage.Moved
                );
            }
            else
            {
                arrivals.Record(to, from, carriage, isMerged);
            }
        }

        // A new file whose source had no note is recorded too if the database knows its path, or it would show the note
        // of the earlier file at that path. A directory that was merged into is not new, and keeps its note.
        foreach (
            CopiedFile file in copier.Source.Files.Where(file =>
                stale.Contains(Destination(file.Path)) && !copier.Merged.Contains(file.Path)
            )
        )
        {
            arrivals.Record(arrivals.Newcomer(Destination(file.Path)), null, carriage);
        }
    }
}
