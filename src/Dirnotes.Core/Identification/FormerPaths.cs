using Dirnotes.Core.Files;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Identification;

/// <summary>
/// The other paths under which a file may be recorded, though it has not moved itself: its directory was renamed, its
/// drive was mounted elsewhere, or the Python tools reached it through a symlink. Use one for one transaction.
/// </summary>
internal sealed class FormerPaths(ICatalog catalog)
{
    private readonly Dictionary<BytePath, List<BytePath>> byFolder = [];

    /// <summary>The file's own path first, and then the others.</summary>
    public List<BytePath> Of(DiskFile file)
    {
        List<BytePath> paths = [file.Key];
        if (file.File.Alias is { } alias)
        {
            paths.Add(alias);
        }

        // A mount point is recorded on its own volume, and not on that of the directory above it.
        if (file.Mount != file.Folder.Mount)
        {
            paths.AddRange(OnOtherMounts(file.Key, file.Mount.Volume));
        }

        foreach (BytePath directory in Of(file.Folder))
        {
            paths.Add(directory.Join(file.Key.Name));
        }

        return paths;
    }

    /// <summary>The paths under which a directory's files may be recorded, without its own.</summary>
    public List<BytePath> Of(Folder folder)
    {
        if (!byFolder.TryGetValue(folder.Path, out List<BytePath>? paths))
        {
            paths = folder.Id is { } id ? catalog.NamesOfFolder(id) : [];
            paths.AddRange(OnOtherMounts(folder.Path, folder.Volume));
            paths.RemoveAll(path => path == folder.Path);
            byFolder[folder.Path] = paths;
        }

        return paths;
    }

    private List<BytePath> OnOtherMounts(BytePath path, Volume volume)
    {
        List<BytePath> paths = [];
        foreach (Volume earlier in catalog.Volumes)
        {
            if (earlier != volume && earlier.IsSameFilesystem(volume) && volume.Translate(path, earlier) is { } then)
            {
                paths.Add(then);
            }
        }

        return paths;
    }
}
