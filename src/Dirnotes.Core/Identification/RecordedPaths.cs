using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;
using Dirnotes.Platform.Files;
using Dirnotes.Platform.Values;

namespace Dirnotes.Core.Identification;

/// <summary>
/// Finds the known files that are recorded at a file's path. The path may have been spelled differently then: the
/// directory was renamed, the drive was mounted elsewhere, or the Python tools reached the file through a symlink.
/// </summary>
internal sealed class RecordedPaths(Tables tables)
{
    private readonly Dictionary<BytePath, List<DirectoryRow>> byFolder = [];

    /// <summary>The files that are recorded under any spelling of a file's path, on any volume.</summary>
    public List<KnownFile> FilesAt(DiskFile file)
    {
        List<KnownFile> files = [];
        foreach (DirectoryRow directory in RowsOf(file.Folder, file.File.Alias?.Parent))
        {
            files.AddRange(tables.Files.In(directory, file.Key.Name));
        }

        // A mount point is recorded on its own volume, and not on that of the directory above it.
        return file.Mount == file.Folder.Mount
            ? files
            : [.. files.Union(OnOtherMounts(file.Key, file.Mount.Volume).SelectMany(tables.Files.At))];
    }

    /// <summary>The rows in which a directory's files may be recorded.</summary>
    public List<DirectoryRow> RowsOf(Folder folder, BytePath? alias = null)
    {
        if (!byFolder.TryGetValue(folder.Path, out List<DirectoryRow>? rows))
        {
            IEnumerable<DirectoryRow> byPath = OnOtherMounts(folder.Path, folder.Volume)
                .Prepend(folder.Path)
                .SelectMany(tables.Directories.At);
            byFolder[folder.Path] = rows = [.. byPath.Union(folder.Id is { } id ? tables.Directories.Of(id) : [])];
        }

        return alias is null ? rows : [.. rows.Union(tables.Directories.At(alias))];
    }

    /// <summary>The paths beneath which the files of a tree may be recorded.</summary>
    public IEnumerable<BytePath> RootsOf(Folder folder) =>
        OnOtherMounts(folder.Path, folder.Volume).Prepend(folder.Path).Union(RowsOf(folder).Select(row => row.Path));

    private IEnumerable<BytePath> OnOtherMounts(BytePath path, Volume volume) =>
        tables
            .Directories.Volumes.Values.Where(earlier => earlier != volume && earlier.IsSameFilesystem(volume))
            .Select(earlier => volume.Translate(path, earlier))
            .OfType<BytePath>();
}
