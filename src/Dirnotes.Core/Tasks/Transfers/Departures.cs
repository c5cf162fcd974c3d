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
        List<NotedFile> replaced = Read([.. steps.SelectMany(Replaced)])
            .FindAll(file => file.IsInUse || file.Beside is not null);
        List<NotedFile> moved = Read(kind == TransferKind.Move ? [.. steps.Select(step => step.Source)] : [])
            .FindAll(file => file is { Identity: { HasEntries: true, Evidence: not Evidence.Inode } });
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

            // A hard link's file lives on under its other name.
            return write
                .Files.Take(replaced.Count)
                .Where(file =>
                    file is { Identity.Record: not null, File.Status: { Links: <= 1 } or { IsDirectory: true } }
                )
                .ToDictionary(file => file.File.Key, file => file.Identity!.Record!.Id);
        }
        catch (Failure failure)
        {
            return replaced.Find(file => (file.State.InAttributes ?? file.Tags.InAttributes) is not null) is { } atRisk
                ? throw new Failure(
                    $"{atRisk.File.Path}: not overwritten, because its note cannot be kept: {failure.Message}"
                )
                : [];
        }
    }

    private static IEnumerable<LocatedFile> Replaced(TransferStep step) =>
        step.Existing is null
            ? []
            : new TreeWalker()
                .Walk(step.Source.Key)
                .Select(entry => LocatedFile.At(entry.Path.Rebase(step.Source.Key, step.DestinationKey)))
                .OfType<LocatedFile>();
}
