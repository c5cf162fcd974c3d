using Dirnotes.Core.Files;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Repair;

/// <summary>A directory that has a new path, and nothing but its own files recorded under the old one.</summary>
internal sealed record RenamedFolder(FolderId Id, BytePath From, BytePath To);

/// <summary>
/// The move of a file whose path has changed only because its directory was renamed, and that needs no other repair.
/// </summary>
/// <param name="Field">The field to report: the file's note, or its tags if it has no note.</param>
internal sealed record MoveWithFolder(FileVersion Version, BytePath Path, Field Field, Note Note, RenamedFolder Folder);

/// <summary>
/// Recognizes renamed directories as a walk enters them, so that their files need not be identified one by one.
/// </summary>
internal sealed class RenamedFolders
{
    private readonly Folders folders;
    private readonly Dictionary<FolderId, List<Placement>> gone = [];
    private readonly HashSet<BytePath> withRecords = [];

    public RenamedFolders(List<Placement> placements, Folders folders)
    {
        this.folders = folders;
        if (!placements.Exists(placement => placement.IsDirectoryGone))
        {
            return;
        }

        foreach (
            IGrouping<BytePath, Placement> neighbours in placements.GroupBy(placement => placement.Version.Name.Parent)
        )
        {
            withRecords.Add(neighbours.Key);
            FileVersion first = neighbours.First().Version;
            if (
                first.Folder is { } id
                && neighbours.All(placement =>
                    placement.IsDirectoryGone
                    && placement.Place == placement.Version.Name
                    && placement.Version.Folder == first.Folder
                    && placement.Version.Volume == first.Volume
                )
            )
            {
                gone.TryAdd(id, [.. neighbours]);
            }
        }
    }

    /// <summary>If a directory is a renamed one, the placements of its versions under its new path.</summary>
    public IEnumerable<Placement> Enter(BytePath directory)
    {
        if (
            gone.Count == 0
            || withRecords.Contains(directory)
            || folders.AtResolved(directory) is not { Id: { } id } folder
        )
        {
            return [];
        }

        if (gone.GetValueOrDefault(id) is not [Placement first, ..] placements || first.Version.Volume != folder.Volume)
        {
            return [];
        }

        RenamedFolder renamed = new(id, first.Version.Name.Parent, directory);
        return placements.Select(placement =>
            placement with
            {
                Place = directory.Join(placement.Version.Name.Name),
                Renamed = renamed,
            }
        );
    }
}
