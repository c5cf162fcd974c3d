using Dirnotes.Core.Basics.Files;
using Dirnotes.Core.Basics.Values;
using Dirnotes.Core.Keeping.Identification;
using Dirnotes.Core.Keeping.Notes;

namespace Dirnotes.Core.Tasks.Transfers;

/// <summary>Puts the files that are about to be replaced or moved on record, while they can still be identified.</summary>
internal static class Departures
{
    /// <summary>Returns the records of those that will be replaced, by path.</summary>
    public static Dictionary<BytePath, long> Record(
        Notebook notebook,
        IReadOnlyList<TransferStep> steps,
        TransferKind kind
    )
    {
        NoteReader reader = new(notebook);
        List<NotedFile> Read(List<LocatedFile> files) => files.Count == 0 ? [] : reader.Read(files, Details.Tags);
        List<NotedFile> replaced = Read([.. steps.SelectMany(Replaced).DistinctBy(file => file.Key)])
            .FindAll(file => file.IsInUse || file.Beside is not null);
        List<NotedFile> sources = Read(kind == TransferKind.Move ? [.. steps.Select(step => step.Source)] : []);
        List<NotedFile> moved = [.. sources, .. Read(OriginalsOfBackups(sources))];
        moved = moved.FindAll(file => file is { Identity: { HasEntries: true, Evidence: not Evidence.Inode } });
        if (replaced.Count + moved.Count == 0)
        {
            return [];
        }

        try
        {
            using PreparedWrite write = PreparedWrite.Begin(
                notebook,
                [.. replaced.Concat(moved).Select(file => file.File)]
            );
            write.Commit();

            return RecordsOfEnding(write.Files[..replaced.Count]);
        }
        catch (Failure failure)
        {
            return replaced.Find(file => file.HasAttribute) is { } atRisk
                ? throw new Failure(
                    $"{atRisk.File.Path}: not overwritten, because its note cannot be kept: {failure.Message}"
                )
                : [];
        }
    }

    /// <summary>Once a save's backup has another name, it would look like the file itself, moved.</summary>
    private static List<LocatedFile> OriginalsOfBackups(List<NotedFile> sources)
    {
        Backups backups = new();
        return
        [
            .. sources
                .Where(file => file is { Identity.Evidence: Evidence.None, HasAttribute: true })
                .Select(file => backups.OriginalOf(file.File.Key))
                .OfType<BytePath>()
                .Select(LocatedFile.At)
                .OfType<LocatedFile>(),
        ];
    }

    /// <summary>A file lives on if any of its hard links is not replaced. Otherwise the name on record keeps its history.</summary>
    private static Dictionary<BytePath, long> RecordsOfEnding(List<NotedFile> replaced) =>
        replaced
            .Where(file => file.Identity?.Record is not null)
            .GroupBy(file => file.File.Status.Id)
            .Where(links =>
                links.First().File.Status is var status && (status.IsDirectory || status.Links <= (ulong)links.Count())
            )
            .Select(links => links.Last())
            .ToDictionary(file => file.File.Key, file => file.Identity!.Record!.Id);

    private static IEnumerable<LocatedFile> Replaced(TransferStep step) =>
        step.Existing is null
            ? []
            : new TreeWalker()
                .Walk(step.Source.Key)
                .Select(entry => LocatedFile.At(entry.Path.Rebase(step.Source.Key, step.DestinationKey)))
                .OfType<LocatedFile>();
}
