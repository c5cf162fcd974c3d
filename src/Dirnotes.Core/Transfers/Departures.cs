using Dirnotes.Core.Files;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Transfers;

/// <summary>Records the files that are about to be replaced or moved, while they can still be identified.</summary>
internal static class Departures
{
    /// <summary>Records the files, and returns by path the latest version of each file that will be replaced.</summary>
    public static Dictionary<BytePath, VersionId> Record(
        Notebook notebook,
        IReadOnlyList<TransferStep> steps,
        TransferKind kind
    )
    {
        NoteReader reader = new(notebook);
        List<NotedFile> Read(List<LocatedFile> files) => files.Count == 0 ? [] : reader.Read(files, Details.Tags);
        List<NotedFile> replaced = Read([.. steps.SelectMany(Replaced).DistinctBy(file => file.Key)])
            .FindAll(file => file.IsInUse || file.Beside is not null);

        // A file with several hard links ends up recorded under the link that is written last. To keep the file's
        // recorded path unchanged, the link with that path is sorted last.
        replaced = [.. replaced.OrderBy(file => file.Identity?.Name == file.File.Key)];
        List<NotedFile> sources = Read(kind == TransferKind.Move ? [.. steps.Select(step => step.Source)] : []);
        List<NotedFile> moved = [.. sources, .. Read(OriginalsOfBackups(notebook, sources))];
        moved = moved.FindAll(file => file is { Identity: { HasEntries: true, OwnVersion: null } });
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

            return VersionsOfEnding(write.Files[..replaced.Count]);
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

    /// <summary>
    /// Finds the originals of any backups among the sources, so that the originals are recorded first. After an
    /// editor's save, <c>a~</c> has the inode that the database knows as <c>a</c>. Without this, <c>dirnotes mv a~
    /// b</c> would make <c>b</c> look like <c>a</c> itself, moved.
    /// </summary>
    private static List<LocatedFile> OriginalsOfBackups(Notebook notebook, List<NotedFile> sources)
    {
        List<DiskFile> unknown =
        [
            .. sources
                .Select(file => file.Identity)
                .Where(identity => identity is { Known: null, DiskFile.Inode: not null })
                .Select(identity => identity!.DiskFile),
        ];
        IEnumerable<BytePath> Originals(DiskFile file, ICatalog catalog) =>
            catalog
                .NamesOf(file.Inode!.Value)
                .Where(name => BackupName.IsOf(file.Key, name))
                .SelectMany(name => (BytePath[])[name, file.Key.Parent.Join(name.Name)]);

        List<BytePath> paths =
            unknown.Count == 0
                ? []
                : notebook.Reading<List<BytePath>>(
                    tables => tables is null ? [] : [.. unknown.SelectMany(file => Originals(file, tables.Catalog))],
                    without: () => []
                );
        return [.. paths.Distinct().Select(LocatedFile.At).OfType<LocatedFile>()];
    }

    /// <summary>
    /// The latest version of each file that will cease to exist. A file with several hard links is listed once, under
    /// the last of its paths.
    /// </summary>
    private static Dictionary<BytePath, VersionId> VersionsOfEnding(List<NotedFile> replaced)
    {
        // A file lives on if any of its hard links is not replaced.
        static bool Ends(FileStatus file, int replacedLinks) => file.IsDirectory || file.Links <= (ulong)replacedLinks;

        return replaced
            .Where(file => file.Identity?.Known is not null)
            .GroupBy(file => file.File.Status.Id)
            .Where(links => Ends(links.First().File.Status, links.Count()))
            .Select(links => links.Last())
            .ToDictionary(file => file.File.Key, file => file.Identity!.Known!.Latest.Id);
    }

    private static IEnumerable<LocatedFile> Replaced(TransferStep step) =>
        step.Existing is null
            ? []
            : new TreeWalker()
                .Walk(step.Source.Key)
                .Select(entry => LocatedFile.At(entry.Path.Rebase(step.Source.Key, step.DestinationKey)))
                .OfType<LocatedFile>();
}
