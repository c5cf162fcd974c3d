using Dirnotes.Core.Identification;
using Dirnotes.Core.LogTraffic;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;
using Dirnotes.Platform;
using Dirnotes.Platform.Files;
using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Text;
using Dirnotes.Platform.Values;

namespace Dirnotes.Core.Notes;

/// <summary>
/// Copies and moves files together with their notes. A copy gets copies of the entries, and a move updates a row.
/// </summary>
internal sealed class Transfer(Notebook notebook, TransferKind kind) : FileTransfer(kind, notebook.Reporter)
{
    private readonly Operation operation = new(notebook.Author);
    private readonly Sending sent = new();

    /// <summary>
    /// By path, the ids of the files that are about to be renamed or overwritten, and are hard to identify afterwards.
    /// </summary>
    private readonly Dictionary<BytePath, long> recorded = [];

    private bool IsMove => Kind == TransferKind.Move;

    protected override bool IsKeptElsewhere(string attribute) => notebook.Attributes.Owns(attribute);

    protected override void Before(IReadOnlyList<TransferStep> steps)
    {
        NoteReader reader = new(notebook);
        List<NotedFile> Noted(IEnumerable<LocatedFile> files) => reader.Read([.. files]).FindAll(file => !file.IsBare);
        List<NotedFile> overwritten = Noted(steps.SelectMany(step => step.Overwritten()));
        List<NotedFile> sources = Noted(steps.Select(step => step.Source));
        DiskView disk = notebook.NewDiskView();
        try
        {
            // A copy needs nothing stored yet, but must not begin if its notes cannot follow.
            HashSet<BytePath> copied = [.. sources.Where(_ => !IsMove).Select(file => file.File.Key)];
            List<NotedFile> found = [];
            new BatchJob(notebook, disk, sent).Run(
                [.. overwritten.Concat(sources).Select(file => file.File)],
                page => page,
                (page, batch) => found.AddRange(Record([.. page.Where(file => !copied.Contains(file.Key))], batch))
            );
            found.ForEach(file => recorded[file.File.Key] = file.Known.Id);
        }
        catch (Failure failure) when (overwritten.Count > 0 || !IsMove)
        {
            throw new Failure(
                overwritten is [NotedFile first, ..]
                    ? $"{first.File.Path}: not overwritten, because its note cannot be kept: {failure.Message}"
                    : $"nothing was copied: {failure.Message}"
            );
        }
        catch (Failure)
        {
            // A renamed file keeps its attributes and its inode, so the database can catch up later.
        }
    }

    protected override bool After(List<Placed> placed)
    {
        DiskView disk = notebook.NewDiskView();
        BatchJob job = new(notebook, disk, sent);
        Failure? failure = Failure.Of(() =>
        {
            job.Run([.. placed.SelectMany(Arrivals)], page => page.Select(arrival => arrival.To), Carry);
            placed
                .Where(item => item is { Copier: null, Step.Source.Status.IsDirectory: true })
                .ToList()
                .ForEach(item => MoveBeneath(item.Step, job));
        });
        sent.Tell(notebook.Reporter, disk);
        HashSet<BytePath> renamed =
        [
            .. placed.Where(item => item.Copier is null).Select(item => item.Step.DestinationKey),
        ];
        TellOf(job.Refusals.FindAll(refusal => !renamed.Contains(refusal.File.Key)), placed);
        if (failure is not null)
        {
            string advice = IsMove ? "move; run 'dirnotes repair' later" : "copy; for those, copy again later";
            notebook.Reporter.Warn($"the database's notes and history did not follow the {advice}: {failure.Message}");
        }

        return failure is null;
    }

    private static List<NotedFile> Record(LocatedFile[] files, Batch batch)
    {
        List<NotedFile> found = [.. batch.Lookup.Examine(files).OfType<NotedFile>()];

        found.ForEach(file => batch.Settle(file, keepsName: file.IsOtherLink(batch.Lookup.Disk)));
        return found;
    }

    /// <summary>
    /// The new files whose sources have a note or a history, or that have arrived where a known file was.
    /// </summary>
    private List<Arrival> Arrivals(Placed item)
    {
        (LocatedFile top, _, BytePath destination, _) = item.Step;
        List<LocatedFile> sources =
        [
            .. item.Copier?.Source.Files.Select(file => new LocatedFile(
                file.Path,
                file.Path,
                top.Alias is null ? null : file.Path.Rebase(top.Key, top.Alias),
                file.Status
            ))
                ?? [top],
        ];
        HashSet<BytePath> known = notebook.Reading(notebook.NewDiskView(), [], lookup =>
            lookup.Tables.Files.Get(lookup.Tables.Files.Within(destination)).Select(file => file.Seen!.Path).ToHashSet()
        );
        NoteReader reader = new(notebook);
        Dictionary<BytePath, BytePath?> noted = item.Copier is null
            ? []
            : sources
                .Chunk(Batch.Size)
                .SelectMany(page => reader.Read(page))
                .Where(file => !file.IsBare)
                .ToDictionary(file => file.File.Key, file => file.Known.Seen?.Path);
        ILookup<InodeId, LocatedFile> links = sources
            .Where(file => file.Status.Links > 1)
            .ToLookup(file => file.Status.Id);
        List<Arrival> arrivals = [];
        // Of several hard links to a file, the one that the database has recorded comes first, and counts.
        foreach (LocatedFile source in sources.OrderBy(file => noted.GetValueOrDefault(file.Key) != file.Key))
        {
            bool isNoted = item.Copier is null ? recorded.ContainsKey(top.Key) : noted.ContainsKey(source.Key);
            // A source that was written into a device or a pipe has made no new file.
            BytePath path = source.Key.Rebase(top.Key, destination);
            bool isMerged = item.Copier?.Merged.Contains(source.Key) == true;
            bool leavesALink =
                !source.Status.IsDirectory && source.Status.Links > (ulong)Math.Max(1, links[source.Status.Id].Count());
            if (
                (isNoted || (known.Contains(path) && !isMerged))
                && (source.Status.IsDirectory || !isMerged)
                && LocatedFile.At(path) is { } to
            )
            {
                arrivals.Add(
                    new Arrival(
                        source,
                        to,
                        IsRenamed: item.Copier is null,
                        IsSameFile: IsMove && (item.Copier is null || !leavesALink),
                        isMerged
                    )
                );
            }
        }

        return [.. arrivals.DistinctBy(arrival => arrival.To.Status.Id)];
    }

    private void Carry(Arrival[] arrivals, Batch batch)
    {
        NoteLookup lookup = batch.Lookup;
        batch.Tables.Operations.Add(IsMove ? Upkeep.Move : Upkeep.None);
        List<NotedFile?> sources =
        [
            .. lookup.Examine(Array.ConvertAll(arrivals, arrival => arrival.IsRenamed ? null : arrival.From)),
        ];
        foreach (
            (Arrival arrival, NotedFile? copied, DiskFile? file) in arrivals.Zip(
                sources,
                lookup.Inspect(Array.ConvertAll(arrivals, arrival => arrival.To))
            )
        )
        {
            KnownFile? renamed = arrival.IsRenamed
                ? batch.Tables.Files.Get(recorded.GetValueOrDefault(arrival.From.Key))
                : null;
            if (file is not null)
            {
                Array.ForEach(copied?.Fields ?? [], Batch.Record);
                Carry(arrival, renamed ?? copied?.Known ?? new KnownFile(), file, batch);
            }
        }
    }

    /// <summary>
    /// The history of an overwritten file goes on as that of the new one, unless a hard link of it lives on.
    /// </summary>
    private void Carry(Arrival arrival, KnownFile source, DiskFile file, Batch batch)
    {
        Note?[] wanted = [source.Notes.Note, source.Tags.Note];
        KnownFile? victim = batch.Tables.Files.Get(recorded.GetValueOrDefault(file.Key));
        victim =
            victim == source
            || (victim?.Seen?.Links > 1 && batch.Lookup.Follow(victim).File is { Identity.Evidence: Evidence.Inode })
                ? null
                : victim;
        KnownFile known = arrival.IsSameFile && source.Id != 0 ? source : victim ?? new KnownFile();
        Entry Owned(Entry entry) => IsMove ? entry : operation.Own(entry, batch.Tables);
        batch.Join(known, victim);
        known.Merge([
            .. source.CopyOfHistory().Where(entry => known != source && !known.Knows([entry.Id])).Select(Owned),
        ]);

        // The Python tools look notes up by path. Without a row of its own, the file would show an earlier file's note.
        Identity identity = batch.Lookup.Identifier.Assume(file, known);
        bool wouldInherit =
            known.Notes.Newest is null
            && batch.Tables.Files.At(file.Key).Exists(other => other != known && other.Notes.Note is not null);
        foreach (Field field in Fields.Both)
        {
            (History history, Note? note) = (known.HistoryOf(field), wanted[(int)field]);
            bool keepsOwn = arrival.IsMerged && note is null;
            bool wouldConflict = victim is not null && identity.Folder is not null && history.Rival is not null;
            if (
                !keepsOwn
                && (history.Note?.Text != note?.Text || wouldConflict || (wouldInherit && field == Field.Note))
            )
            {
                Batch.Add(identity, Owned(operation.EntryFor(note ?? new Note(""), history.Heads, field, batch)));
            }
        }

        batch.Attach(identity, keepsName: arrival.IsRenamed && known == source && known.Seen!.Path != arrival.From.Key);
    }

    /// <summary>
    /// Gives the known files beneath a renamed directory their new paths, without a look at the files.
    /// </summary>
    private void MoveBeneath(TransferStep step, BatchJob job)
    {
        foreach (BytePath root in ((BytePath?[])[step.Source.Key, step.Source.Alias]).OfType<BytePath>())
        {
            List<long> ids = notebook.Reading(notebook.NewDiskView(), [], lookup => lookup.Tables.Files.Within(root));
            job.Change(ids, (known, batch) =>
            {
                if (known.Seen is { } seen && seen.Path != root && batch.Lookup.Disk.PlaceOf(seen) == seen.Path)
                {
                    known.Seen = seen with { Path = seen.Path.Rebase(root, step.DestinationKey) };
                    batch.Tables.Operations.Add(Upkeep.Move);
                }
            });
        }
    }

    private void TellOf(List<Refusal> refusals, List<Placed> placed)
    {
        if (refusals.DistinctBy(refusal => refusal.File.Key).Count() is int count and > 0)
        {
            BytePath first = placed[0].Step.DestinationKey;
            BytePath folder = placed.Count == 1 && FileSystem.IsDirectory(first) ? first : first.Parent;
            bool needsSync = refusals.Exists(refusal =>
                refusal is { IsInJoinedFolder: false, File: { Held.Error: not null } file }
                && AttributeHome.CanHold(file.Status.Kind)
            );
            string advice = needsSync
                ? ", since that drive has no attributes; to take notes along on it, run: "
                    + $"dirnotes sync {ShellWord.For(folder)}"
                : "";
            notebook.Reporter.Warn($"{Wording.Count(count, "note")} arrived in the database only{advice}");
        }
    }

    /// <param name="IsSameFile">Whether the source ends with the transfer, so that its record moves.</param>
    /// <param name="IsMerged">
    /// Whether it is a directory that was there already. It keeps its own note if the source has none.
    /// </param>
    private sealed record Arrival(LocatedFile From, LocatedFile To, bool IsRenamed, bool IsSameFile, bool IsMerged);
}
