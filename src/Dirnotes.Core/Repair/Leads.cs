using Dirnotes.Core.Files;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Repair;

/// <summary>
/// Finds the paths at which a walk has seen a version's inode, or the version's directory. The lookup tables are built
/// only when the first version is looked for.
/// </summary>
/// <param name="trace">Reads the trees outside the walk, for files with a sought inode or name.</param>
internal sealed class Leads(List<FileReading> walked, Func<List<TreeEntry>> trace, DiskView disk)
{
    private List<DiskFile> Walked => field ??= [.. walked.Select(each => disk.Describe(each.File)).OfType<DiskFile>()];

    private List<TreeEntry> Traced => field ??= trace();

    private ILookup<ulong, BytePath> WalkedByInode =>
        field ??= Walked.Where(file => file.Inode is not null).ToLookup(file => file.Inode!.Value, file => file.Key);

    private ILookup<ulong, BytePath> TracedByInode =>
        field ??= Traced.ToLookup(entry => entry.Inode, entry => entry.Path);

    private ILookup<long, Folder> FoldersById =>
        field ??= Walked
            .Select(file => file.Folder)
            .Concat(Traced.Select(entry => disk.Folders.Above(entry.Path)).OfType<Folder>())
            .Where(folder => folder.Id is not null)
            .DistinctBy(folder => folder.Path)
            .ToLookup(folder => folder.Id!.Value.Value);

    public IEnumerable<BytePath> To(FileVersion version)
    {
        List<BytePath> paths = [];
        if (version.Inode is ulong inode)
        {
            paths.AddRange(WalkedByInode[inode].Concat(TracedByInode[inode]));
        }

        if (version.Folder is { } folder)
        {
            paths.AddRange(FoldersById[folder.Value].Select(own => own.Path.Join(version.Name.Name)));
        }

        return paths;
    }
}
