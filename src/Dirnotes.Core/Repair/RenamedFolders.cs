using Dirnotes.Core.Files;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Repair;

/// <summary>A directory that has a new path, and nothing but its own files on record under the old one.</summary>
internal sealed record RenamedFolder(long Id, BytePath From, BytePath To);

/// <summary>A file that is in step, in its place in such a directory.</summary>
internal sealed record CarriedFile(KnownFile Record, BytePath Path, Field Field, Note Note, RenamedFolder Folder);

/// <summary>Knows renamed directories again as a walk enters them, so that their files need not be identified one by one.</summary>
internal sealed class RenamedFolders
{
    private readonly Folders folders;
    private readonly Dictionary<long, List<Spot>> gone = [];
    private readonly HashSet<BytePath> withRecords = [];

    public RenamedFolders(List<Spot> spots, Folders folders)
    {
        this.folders = folders;
        foreach (
            IGrouping<BytePath, Spot> neighbours in spots.Exists(spot => spot.IsDirectoryGone)
                ? spots.GroupBy(spot => spot.Record.Name.Parent)
                : []
        )
        {
            withRecords.Add(neighbours.Key);
            KnownFile first = neighbours.First().Record;
            if (
                first.Folder != 0
                && neighbours.All(spot =>
                    spot.IsDirectoryGone
                    && spot.Place == spot.Record.Name
                    && spot.Record.Folder == first.Folder
                    && spot.Record.Volume == first.Volume
                )
            )
            {
                gone.TryAdd(first.Folder, [.. neighbours]);
            }
        }
    }

    /// <summary>The records of a directory's files by their new paths, if it is such a one.</summary>
    public IEnumerable<Spot> Enter(BytePath directory)
    {
        if (gone.Count == 0 || withRecords.Contains(directory) || folders.AtResolved(directory) is not { } folder)
        {
            return [];
        }

        if (gone.GetValueOrDefault(folder.Id) is not [Spot first, ..] spots || first.Record.Volume != folder.Volume)
        {
            return [];
        }

        RenamedFolder renamed = new(folder.Id, first.Record.Name.Parent, directory);
        return spots.Select(spot => spot with { Place = directory.Join(spot.Record.Name.Name), Renamed = renamed });
    }
}
