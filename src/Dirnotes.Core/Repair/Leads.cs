using Dirnotes.Core.Files;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Repair;

/// <summary>Where a walk has met a known file's inode, or its directory. Nothing is gathered until a file is sought.</summary>
/// <param name="trace">Reads the trees outside the walk, for files with a sought inode or name.</param>
internal sealed class Leads(List<Sighting> sightings, Func<List<TreeEntry>> trace, Folders folders)
{
    private List<TreeEntry> Traced => field ??= trace();

    private ILookup<ulong, BytePath> SightedByInode =>
        field ??= sightings.ToLookup(file => file.Inode, file => file.Key);

    private ILookup<ulong, BytePath> TracedByInode =>
        field ??= Traced.ToLookup(entry => entry.Inode, entry => entry.Path);

    private ILookup<long, Folder> FoldersById =>
        field ??= sightings
            .Select(file => file.Folder)
            .Concat(Traced.Select(entry => folders.Above(entry.Path)).OfType<Folder>())
            .DistinctBy(folder => folder.Path)
            .ToLookup(folder => folder.Id);

    public IEnumerable<BytePath> To(KnownFile record)
    {
        IEnumerable<BytePath> byInode =
            record.Inode == 0 ? [] : SightedByInode[record.Inode].Concat(TracedByInode[record.Inode]);
        IEnumerable<Folder> own = record.Folder == 0 ? [] : FoldersById[record.Folder];
        return byInode.Concat(own.Select(folder => folder.Path.Join(record.Name.Name)));
    }
}
